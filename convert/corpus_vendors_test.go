package convert_test

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/schema"
)

func TestCorpusSqoopFilesComeBackByteForByte(t *testing.T) {
	for _, name := range []string{"scalars", "times", "collections"} {
		input, folder := Corpus(t, "sqoop2", name+".csv"), t.TempDir()
		Equal(t, run(t, input, filepath.Join(folder, "rows.avro"), convert.Options{}).From, []string{"sqoop2"})
		run(t, filepath.Join(folder, "rows.avro"), filepath.Join(folder, "back.csv"), convert.Options{To: "sqoop2"})
		Equal(t, Contents(t, filepath.Join(folder, "back.csv")), Contents(t, input))
	}
	contains(t, strings.Join(readRows(t, Corpus(t, "sqoop2", "apostrophe.csv"), convert.Options{})[0], " "), "'")
}

func TestCorpusBcpHasItsStatedRowsAndFields(t *testing.T) {
	stated := regexp.MustCompile(`(?m)^\| (bcp/\S+) .* (\d+) rows of (\d+) fields`).FindAllStringSubmatch(Contents(t, Corpus(t, "SOURCES.md")), -1)
	if len(stated) < 20 {
		t.Fatalf("only %d files are described", len(stated))
	}
	for _, file := range stated {
		t.Run(file[1], func(t *testing.T) {
			o := convert.Options{SchemaFile: Corpus(t, filepath.Dir(file[1]), "tables.sql")}
			output := filepath.Join(t.TempDir(), "rows.avro")
			s := run(t, Corpus(t, file[1]), output, o)
			Equal(t, fmt.Sprint(s.From, s.Written, len(s.Tables[0].Schema.Columns)), "[bcp] "+file[2]+" "+file[3])
			same(t, Corpus(t, file[1]), output, o)
		})
	}
}

func TestCorpusBcpValues(t *testing.T) {
	rows := func(folder, file string) [][]string {
		return readRows(t, Corpus(t, "bcp", folder, file), convert.Options{SchemaFile: Corpus(t, "bcp", folder, "tables.sql")})
	}
	// The two years have the same tables, one in UTF-8 and one in UTF-16.
	narrow, wide := rows("adventureworks-2025", "ProductDescription.csv"), rows("adventureworks-2017", "ProductDescription.csv")
	for n := range narrow {
		Equal(t, narrow[n][:2], wide[n][:2])
	}
	Equal(t, rows("adventureworks-2025", "Shift.csv")[0][:4], []string{"1", "Day", "07:00:00.0000000", "15:00:00.0000000"})
	product := rows("adventureworks-2025", "Product.csv")[0]
	Equal(t, []string{product[1], product[3], product[5], product[8]}, []string{"Adjustable Race", "0", Null, "0.0000"})
	Equal(t, rows("widechar-fmt", "DimPromotion.txt")[2][5], "0.05")
	native := readRows(t, Corpus(t, "bcp", "native", "product.bcp"), convert.Options{})
	Equal(t, len(native), 14)
	Equal(t, native[0], []string{"Adjustable Race", "Magenta", "100.0000", "62", "75", `{"Type":"Part","MadeIn":"China"}`, Null})
	for _, file := range []string{"golf.xml", "traffic.xml"} {
		path := Corpus(t, "bcp", "xml-format", file)
		Equal(t, len(Must(convert.Describe(t.Context(), path, convert.Options{}))(t).Tables[0].Columns), strings.Count(Contents(t, path), "<COLUMN "))
	}
}

func teradata(t *testing.T, file, sqlColumns string) ([][]string, *schema.Table) {
	t.Helper()
	var named []string
	for i, sqlType := range strings.Split(sqlColumns, ", ") {
		named = append(named, fmt.Sprintf("c%d %s", i, strings.NewReplacer(" LATIN", " CHARACTER SET LATIN", " UNICODE", " CHARACTER SET UNICODE").Replace(sqlType)))
	}
	o := convert.Options{SchemaFile: File(t, "t.sql", "CREATE MULTISET TABLE t ("+strings.Join(named, ", ")+") NO PRIMARY INDEX;")}
	output := filepath.Join(t.TempDir(), "rows.avro")
	run(t, Corpus(t, "teradata", file), output, o)
	return read(t, output, convert.Options{}).only(t)
}

func TestCorpusTeradataHasItsExpectedRows(t *testing.T) {
	const hive = "BYTEINT, SMALLINT, INTEGER, BIGINT, FLOAT, DECIMAL(15,2), DATE, TIMESTAMP(%d), CHAR(1) %s, VARCHAR(40), VARBYTE(500)"
	for file, sqlColumns := range map[string]string{
		"teradata_binary_table.deflate":        fmt.Sprintf(hive, 0, "LATIN"),
		"td_data_with_1mb_rowsize.teradata.gz": fmt.Sprintf(hive, 6, "UNICODE"),
		"td_data_type_example.teradata": "CHAR(3) LATIN, VARCHAR(100) UNICODE, BIGINT, INTEGER, SMALLINT, BYTEINT, FLOAT, DOUBLE PRECISION, NUMBER(9,2), DECIMAL(31,30), " +
			"CHAR(2) UNICODE, DATE, TIME(0), TIME(3) WITH TIME ZONE, INTERVAL DAY(4) TO SECOND(3), TIMESTAMP(6), TIMESTAMP(0), " +
			"TIMESTAMP(6) WITH TIME ZONE, CHAR(2) LATIN, VARBYTE(64), BLOB(2048), JSON(1024), CLOB(8K), SMALLINT",
	} {
		t.Run(file, func(t *testing.T) {
			rows, table := teradata(t, file, sqlColumns)
			stem, _, _ := strings.Cut(file, ".")
			expected := strings.Split(strings.TrimSpace(Contents(t, Corpus(t, "teradata", stem+".expected.jsonl"))), "\n")
			Equal(t, len(rows), len(expected))
			for n, line := range expected {
				var want []*string
				OK(t, json.Unmarshal([]byte(line), &want))
				for i, c := range table.Columns {
					Equal(t, rows[n][i], respelled(t, c.Type, orNull(want[i])))
				}
			}
		})
	}
}

// respelled turns a cell of the expected files into our spelling.
func respelled(t *testing.T, typ schema.Type, text string) string {
	switch {
	case text == Null:
	case typ.Kind == schema.Binary:
		return string(Must(hex.DecodeString(text))(t))
	case typ.Kind == schema.Double:
		return string(Must(json.Marshal(Must(strconv.ParseFloat(text, 64))(t)))(t))
	case typ.Kind == schema.Decimal:
		number, _ := new(big.Rat).SetString(text)
		return number.FloatString(typ.Scale)
	case typ.Offset:
		return strings.TrimSuffix(text, ":00")
	}
	return text
}

func TestCorpusTeradataFollowsItsRules(t *testing.T) {
	rows, _ := teradata(t, "td_data_type_example_01.teradata", "CHAR(3) LATIN, VARCHAR(100) UNICODE, BIGINT, INTEGER, SMALLINT, BYTEINT, FLOAT, "+
		"NUMBER(9,2), DECIMAL(31,30), DATE, TIME(6), TIMESTAMP(6), VARBYTE(64)")
	Equal(t, len(rows), 5000)
	unless := func(null bool, text string) string { return map[bool]string{true: Null, false: text}[null] }
	for n, row := range rows {
		day := time.Date(1911, 11, 11+n, 0, 0, 0, 0, time.UTC)
		k, y, m := int(day.Sub(time.Date(1899, 12, 31, 0, 0, 0, 0, time.UTC)).Hours()/24), day.YearDay(), day.Day()
		Equal(t, []string{strings.TrimSpace(row[0]), row[2], row[4], row[6], row[7], row[8], row[9], row[10], row[11]}, []string{
			day.Format("Jan"), fmt.Sprint(k), day.Format("2006"), unless(y%12 == 0, fmt.Sprint(k/y)), unless(y%30 == 0, fmt.Sprint(k/m, ".00")),
			"3.141592653589793238462643383279", day.Format(time.DateOnly), "19:20:21.456789",
			unless(m%8 == 0, fmt.Sprintf("%s 19:20:21.%d00", day.Format(time.DateOnly), k)),
		})
	}
}
