package convert_test

import (
	"archive/zip"
	"bytes"
	"fmt"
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

// Small parts are looked at several at a time.
func TestManyPartsAreToldOfInTheirOrder(t *testing.T) {
	files := map[string]string{}
	for i := range 60 {
		name, rows := fmt.Sprintf("t/part-%05d.csv", i), strings.Repeat(fmt.Sprintf("%d,x\n", i), 1+i%7*20)
		files[name] = "id,name\n" + rows
		switch i % 10 {
		case 2:
			files[name] += "1.5,caf\xe9 cr\xe8me\n"
		case 5:
			files[name] = "%PDF-1.4"
		case 7:
			files[name] = zipped(t, zip.Deflate, map[string]string{"inner.csv": files[name]})
		case 9:
			files[name] = ""
		}
	}
	inFolderAndZip(t, files, func(t *testing.T, path string) {
		alone := read(t, path, convert.Options{Threads: 1})
		contains(t, alone.warnings, "part-00002.csv", "part-00052.csv", "part-00055.csv", "part-00059.csv")
		Equal(t, columns(alone.tables["t"]), "id decimal(38,1), name text")
		for range 2 {
			together := read(t, path, convert.Options{Threads: 8})
			Equal(t, together.warnings, alone.warnings)
			Equal(t, together.rows, alone.rows)
		}
	})

	files["t/part-00030.csv"] = "id,name\n" + strings.Repeat("1,x\n", 20_000) + `2,"open`
	files["t/part-00031.csv"] = "id,name\n1,x\n2,\"open"
	inFolderAndZip(t, files, func(t *testing.T, path string) {
		_, err := tryRead(path, convert.Options{Threads: 8})
		Fails(t, err, "part-00030.csv")
	})
}
