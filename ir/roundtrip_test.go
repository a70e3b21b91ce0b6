package ir_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/internal/format"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/schema"
)

func eachVariant(t *testing.T, test func(*testing.T, variant)) {
	for name, v := range variants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, v)
		})
	}
}

func TestRandomTablesRoundTrip(t *testing.T) {
	eachVariant(t, func(t *testing.T, v variant) {
		random.Check(t, func(t *rapid.T) {
			table := random.Table(t)
			file, want := v.write(t, table, random.Rows(t, table, 12))
			v.compare(t, table, Must(v.read(bytes.NewReader(file), table, format.ChunkBytes, nil))(t), want)
			chunkBytes := rapid.IntRange(1, 300).Draw(t, "chunk bytes")
			v.compare(t, table, Must(v.read(iotest.OneByteReader(bytes.NewReader(file)), table, chunkBytes, nil))(t), want)
		})
	})
}

// sample is a few rows whose text holds every format's special characters.
func sample(t T) (*schema.Table, [][]string) {
	return Table(t, "id int not null, note text, total decimal(12,2), raw blob, at timestamp(3), amount int not null"), [][]string{
		{"1", "plain", "66.60", "\x00\xff'", "2012-06-06 06:06:06.123", "100"},
		{"2", "it's \"a\"\nb\\c,d|é),(", "-0.05", "", Null, "2000"},
		{"3", Null, Null, Null, "1969-12-31 23:59:59.999", "30000"},
		{"4", "NULL", "0.00", "\n", "0001-01-01 00:00:00.000", "400000"},
		{"5", "", "9999999999.99", "x", "9999-12-31 23:59:59.999", "5000000"},
	}
}

func TestChunkBordersAtEveryPosition(t *testing.T) {
	eachVariant(t, func(t *testing.T, v variant) {
		table, rows := sample(t)
		file, want := v.write(t, table, rows)
		Equal(t, want, rows)
		for chunkBytes := 1; chunkBytes <= len(file); chunkBytes++ {
			v.compare(t, table, Must(v.read(bytes.NewReader(file), table, chunkBytes, nil))(t), rows)
		}
	})
}

func TestCutAtEveryByte(t *testing.T) {
	eachVariant(t, func(t *testing.T, v variant) {
		table, rows := sample(t)
		file, _ := v.write(t, table, rows)
		for size := range file {
			var warnings []string
			got, err := v.read(bytes.NewReader(file[:size]), table, format.ChunkBytes, func(message string) { warnings = append(warnings, message) })
			warned := slices.ContainsFunc(warnings, func(message string) bool { return strings.Contains(message, "cut short") })
			if v.hidesCuts && warned && len(got) > 0 && err == nil {
				got = got[:len(got)-1]
			}
			v.compare(t, table, got, rows[:len(got)])
			if format.Lookup(v.format).Script && len(got) < len(rows) && err == nil && !warned {
				t.Fatalf("the script was cut at %d of %d bytes, and nothing was said", size, len(file))
			}
		}
	})
}

func TestEdgeValues(t *testing.T) {
	var allBytes []byte
	for b := range 256 {
		allBytes = append(allBytes, byte(b))
	}
	nines := strings.Repeat("9", 35) + "." + strings.Repeat("9", 30)
	edges := map[string][]string{
		"blob":                {string(allBytes), ""},
		"text":                {Null, "", "NULL", `\N`, " padded "},
		"decimal(65,30)":      {nines, "-" + nines},
		"decimal(5,2)":        {"2.55", "1.28", "-1.28", "-1.29", "1.27"},
		"bigint unsigned":     {"18446744073709551615", "9223372036854775808", "0"},
		"bigint":              {"-9223372036854775808", "9223372036854775807"},
		"double":              {"NaN", "Infinity", "-Infinity", "-0", "5e-324", "1.7976931348623157e+308"},
		"real":                {"5.5e-39", "666.6", "-0", "3.4028235e+38"},
		"date":                {"0001-01-01", "9999-12-31", "1582-10-10", "1000-02-28"},
		"datetime":            {"1969-12-31 23:59:59.000001", "0001-01-01 00:00:00", "9999-12-31 23:59:59.999999"},
		"time with time zone": {"09:09:09+11:30", "23:59:59.5-08"},
		"datetimeoffset(7)":   {"2012-06-06 06:06:06.1234567+11:30"},
	}
	for _, name := range []string{"csv", "sqoop2", "avro", "avro-strings", "rfc4180", "netezza", "bcp"} {
		for sqlType, values := range edges {
			t.Run(name+"/"+sqlType, func(t *testing.T) {
				v, table := variants[name], Table(t, "v "+sqlType)
				rows := slices.Collect(slices.Chunk(values, 1))
				file, _ := v.write(t, table, rows)
				v.compare(t, table, Must(v.read(bytes.NewReader(file), table, format.ChunkBytes, nil))(t), rows)
			})
		}
	}
}

func TestValueOf100MB(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: short run")
	}
	table := Table(t, "id int, body text")
	rows := [][]string{{"1", strings.Repeat(strings.Repeat("x", 997)+"'é", 100_000)}, {"2", "after"}}
	for _, name := range []string{"csv", "avro-deflate", "rfc4180", "mysqldump", "pg_dump"} {
		file, _ := variants[name].write(t, table, rows)
		got := Must(variants[name].read(bytes.NewReader(file), table, format.ChunkBytes, nil))(t)
		if len(got) != 2 || got[0].At(1).String() != rows[0][1] || got[1].At(1).String() != "after" {
			t.Errorf("%s changed the rows", name)
		}
	}
}
