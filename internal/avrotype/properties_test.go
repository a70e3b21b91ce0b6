package avrotype

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/schema"
)

func byReflection[P tableProperties | columnProperties](t *rapid.T, p P) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	testkit.OK(t, encoder.Encode(p))
	return string(bytes.TrimSpace(out.Bytes()))
}

func TestPropertiesAreSpelledAsPackageJSONWould(t *testing.T) {
	// A new member must be added to appendType.
	testkit.Equal(t, reflect.TypeFor[schema.Type]().NumField(), 14)
	random.Check(t, func(t *rapid.T) {
		table := rapid.Make[tableProperties]().Draw(t, "table")
		testkit.Equal(t, string(table.appendJSON(nil)), byReflection(t, table))
		for _, c := range random.Table(t).Columns {
			column := columnProperties{
				Name: rapid.Ptr(rapid.String(), true).Draw(t, "name"), Type: rapid.Ptr(rapid.Just(c.Type), true).Draw(t, "type"),
				SourceType: rapid.String().Draw(t, "source"), AsText: rapid.Bool().Draw(t, "as text"),
			}
			testkit.Equal(t, string(column.appendJSON(nil)), byReflection(t, column))
		}
	})
}
