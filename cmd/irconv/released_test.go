package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	. "github.com/irconv/irconv/internal/testkit"
)

// A line of api/flags.txt is never removed or changed, since scripts depend on it.
func TestFlagsAreThoseRecorded(t *testing.T) {
	var lines []string
	for _, command := range newRoot().Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) {
			line := command.Name() + " --" + f.Name
			if f.Shorthand != "" {
				line += " -" + f.Shorthand
			}
			lines = append(lines, line+"\n")
		})
	}
	slices.Sort(lines)
	Equal(t, strings.Join(lines, ""), Contents(t, filepath.Join(Root(t), "api", "flags.txt")))
}
