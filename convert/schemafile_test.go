package convert_test

import (
	"strings"
	"testing"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
)

func TestSchemaFileInACodePageIsReadWithAWarning(t *testing.T) {
	path := File(t, "t.sql", "CREATE TABLE t (gr\xf6\xdfe int);")
	var warnings []string
	o := convert.Options{Warn: func(message string) { warnings = append(warnings, message) }}
	Equal(t, Must(convert.Describe(t.Context(), path, o))(t).Tables[0].Columns[0].Name, "größe")

	var out strings.Builder
	o.SchemaFile, o.To = path, "jsonl"
	Must(convert.Stream(t.Context(), strings.NewReader("1\n"), &out, o))(t)
	Equal(t, out.String(), "{\"größe\":1}\n")
	Equal(t, strings.Count(strings.Join(warnings, "\n"), "Windows-1252 is assumed"), 2)
}
