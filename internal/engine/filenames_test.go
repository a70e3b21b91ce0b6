package engine

import (
	"strings"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/schema"
)

func TestSafeName(t *testing.T) {
	for name, want := range map[string]string{
		"orders": "orders", "Straße 東京": "Straße 東京", "": "_", "../x": "_.._x", `a/b\c:d`: "a_b_c_d", "a\nb": "a_b",
		"-rf": "_-rf", "CON": "_CON", "nul.txt": "_nul.txt", "console": "console", "Com² .a": "_Com² .a", "lpt9": "_lpt9", "com10": "com10", "com": "com",
		"conout$": "_conout$", strings.Repeat("é", 200): strings.Repeat("é", 90),
	} {
		Equal(t, safeName(name), want)
	}
}

func TestFileStemsDifferWhereCaseIsIgnored(t *testing.T) {
	tables := []*schema.Table{{Name: "a/b"}, {Name: "a_b"}, {Name: "A_B"}, {Name: "t", Namespace: "sales"}}
	Equal(t, fileStems(tables), []string{"a_b_2", "a_b", "A_B_3", "sales.t"})
}

func TestDatabaseIsNamedOnlyAmongSeveral(t *testing.T) {
	tables := []*schema.Table{{Database: "x", Name: "a"}, {Database: "x", Name: "b"}, {Database: "y", Name: "a"}}
	Equal(t, displayNames(tables[:2]), []string{"a", "b"})
	Equal(t, displayNames(tables), []string{"x.a", "x.b", "y.a"})
}
