package convert_test

import (
	"path/filepath"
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

func TestFormatFileBesideIsOnlyForBcpsOwnFile(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"a.tsv": "name\tid\nAnn\t1\n", "b.csv": "Ann,1\n"} {
		source := Put(t, folder, name, text)
		stem := strings.TrimSuffix(source, filepath.Ext(source))
		Must(convert.File(t.Context(), source, stem+".dat", convert.Options{To: "bcp", WriteFormatFile: stem + ".fmt", NoSchemaFile: true}))(t)
		Equal(t, Must(convert.Describe(t.Context(), stem+".dat", convert.Options{}))(t).Format, "bcp")
		Equal(t, Must(convert.Diff(t.Context(), source, stem+".dat", convert.Options{}))(t).Count, 0)
	}
}

func TestOlderSchemaFileIsPointedOut(t *testing.T) {
	input, output := File(t, "in.csv", "a,b\n1,x\n"), filepath.Join(t.TempDir(), "out.csv")
	Must(convert.File(t.Context(), input, output, convert.Options{To: "rfc4180"}))(t)
	var warning string
	Must(convert.File(t.Context(), input, output, convert.Options{NoSchemaFile: true, Warn: func(message string) { warning = message }}))(t)
	Equal(t, strings.Contains(warning, "out.csv.schema.json is older"), true)
}
