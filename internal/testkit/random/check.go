package random

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// seed makes runs repeatable. -rapid.seed and -rapid.checks explore further.
var seed = sync.OnceFunc(func() {
	if f := flag.Lookup("rapid.seed"); f.Value.String() == "0" {
		_ = f.Value.Set("1") // it takes any number
	}
})

// Check is [rapid.Check] with a fixed seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	seed()
	rapid.Check(t, property)
}
