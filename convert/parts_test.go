package convert_test

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/schema/avsc"
)

func TestAvroPartsWrittenOverTimeAreOneTable(t *testing.T) {
	const (
		older = `{"type":"record","name":"r","fields":[{"name":"id","type":"int"}]}`
		newer = `{"type":"record","name":"r","fields":[{"name":"id","type":"long"},{"name":"note","type":"string","default":"none"}]}`
	)
	folder := t.TempDir()
	for name, part := range map[string]struct {
		schema string
		row    []string
	}{"part-0.avro": {older, []string{"1"}}, "part-1.avro": {newer, []string{"2", "x"}}} {
		var file bytes.Buffer
		table := Must(avsc.Parse([]byte(part.schema), avsc.ParseOptions{}))(t)
		WriteAll(t, Must(avro.NewWriter(&file, table, avro.WriterOptions{Metadata: map[string][]byte{"owner": []byte("shop")}}))(t), table, [][]string{part.row})
		Put(t, folder, name, file.String())
	}
	Put(t, folder, "_SUCCESS", "")
	output := filepath.Join(t.TempDir(), "all.avro")
	run(t, folder, output, convert.Options{Codec: "zstd"})

	r := Must(avro.NewReader(strings.NewReader(Contents(t, output)), avro.ReaderOptions{}))(t)
	Equal(t, Must(ReadAll(r))(t), [][]string{{"1", "none"}, {"2", "x"}})
	Equal(t, []string{r.Codec(), string(r.Metadata()["owner"]), r.Table().Avro}, []string{"zstandard", "shop", newer})
}

func TestTextPartsGetOneInferredSchema(t *testing.T) {
	folder := t.TempDir()
	Put(t, folder, "part-m-00000", "1,'a'\n")
	Put(t, folder, "part-m-00001", "2.5,NULL\n")
	Equal(t, readRows(t, folder, convert.Options{}), [][]string{{"1.0", "a"}, {"2.5", Null}})
}

func TestSeveralTablesNeedAFolder(t *testing.T) {
	input := File(t, "in.sql", strings.Replace(twoTables, "'bad'", "3", 1))
	_, err := convert.File(t.Context(), input, filepath.Join(t.TempDir(), "t.avro"), convert.Options{})
	Fails(t, err, `"a", "b"`, "--table")
	// The table that is left out is not decoded, so its bad row does not matter.
	Equal(t, Must(stream(twoTables, "csv", convert.Options{Tables: []string{"b*"}}))(t), "'x'\n")
	_, err = stream(twoTables, "csv", convert.Options{Tables: []string{"c"}})
	Fails(t, err, "matches none", `"a", "b"`)
}

func TestFormatsAreToldByContent(t *testing.T) {
	for text, want := range map[string]string{
		"1,'a',NULL\n":                "csv",
		"1,NaN,'[\"a\"]'\n":           "sqoop2",
		"id,note\n1,'a'\n":            "rfc4180",
		"1,2\n3,4\n":                  "rfc4180",
		"a\tb\n1\t2\n":                "tsv",
		" a | b\n---+---\n 1 | 2\n":   "nzsql",
		"a  b\n-  --\n1  2\n":         "bteq",
		"CREATE TABLE `t` (a int);\n": "mysqldump",
		"CREATE TABLE public.t (a int);\nCOPY public.t (a) FROM stdin;\n\\.\n": "pg_dump",
	} {
		Equal(t, Must(convert.Describe(t.Context(), File(t, "unnamed", text), convert.Options{}))(t).Format, want)
	}
}
