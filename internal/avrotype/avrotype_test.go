package avrotype_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/linkedin/goavro/v2"
	"pgregory.net/rapid"

	"github.com/irconv/irconv/internal/avrotype"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/schema"
)

func TestCanonicalForm(t *testing.T) {
	for text, want := range map[string]string{
		`{"type":"int","logicalType":"date"}`:                                 `"int"`,
		`{"type":{"type":"array","items":{"type":"map","values":["null"]}}}`:  `{"type":"array","items":{"type":"map","values":["null"]}}`,
		`{"size":"2","type":"fixed","namespace":"a","name":"f","doc":"gone"}`: `{"name":"a.f","type":"fixed","size":2}`,
		`{"type":"enum","namespace":"ignored","name":"b.e","symbols":["A"]}`:  `{"name":"b.e","type":"enum","symbols":["A"]}`,
		`{"type":"error","name":"a.r","fields":[{"name":"next","type":["null","r"]},{"name":"f","type":{"type":"fixed","name":"f","size":1}}]}`: `{"name":"a.r","type":"record","fields":` +
			`[{"name":"next","type":["null","a.r"]},{"name":"f","type":{"name":"a.f","type":"fixed","size":1}}]}`,
	} {
		Equal(t, Must(avrotype.Parse([]byte(text), schema.Limits{}))(t).Canonical(), want)
	}
}

func TestBadSchemasSayWhatIsWrong(t *testing.T) {
	const fixed = `{"type":"fixed","name":"f","size":1}`
	for text, says := range map[string]string{
		`{"type":`:                      "not valid JSON",
		`"int" /* not closed`:           "not valid JSON",
		`7`:                             "7 is not a type",
		`"integer"`:                     `"integer" is not defined`,
		`{"type":"array"}`:              "a type is missing",
		`["int",["long"]]`:              "another union",
		`["int",{"type":"int"}]`:        "cannot hold this int",
		`[` + fixed + `,` + fixed + `]`: "defined twice",
		`{"type":"fixed","name":"f"}`:   "has no size",
		`{"type":"enum","name":"e"}`:    "no list of symbols",
		`{"type":"record","fields":[]}`: "has no name",
		`{"type":"record","name":"r"}`:  "no list of fields",
		strings.Repeat(`{"type":`, 500) + `"int"` + strings.Repeat("}", 500): "--max-nesting",
		`{"type":"record","name":"r","fields":[{"name":"a","type":"b"}]}`:    `field "a"`,
		`{"type":"record","name":"r","fields":[],"irconv":{"version":2}}`:    "upgrade irconv",
	} {
		_, _, err := avrotype.ParseTable([]byte(text), schema.Limits{})
		Fails(t, err, says)
	}
}

const commented = `/* A licence, with "one quote. */ // and a line
{"type": "record", /**/ "name": "r", // to the end
 "doc": "http://a/* \" // b */\\", "fields": []} //`

func TestCommentsAreLeftOut(t *testing.T) {
	_, table, err := avrotype.ParseTable([]byte(commented), schema.Limits{})
	OK(t, err)
	Equal(t, table.Avro, `{"type":"record","name":"r","doc":"http://a/* \" // b */\\","fields":[]}`)
}

func TestGeneratedSchemasGiveTheirTableBack(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		table := random.Table(t)
		text := Must(avrotype.Text(table, false, schema.Limits{}))(t)
		_, back, err := avrotype.ParseTable(text, schema.Limits{})
		OK(t, err)
		Equal(t, back.SameColumns(table), true)
		Must(goavro.NewCodec(string(text)))(t)

		back.Avro = string(text)
		generated, parsed := Must(avrotype.Of(table, false, schema.Limits{}))(t), Must(avrotype.Of(back, false, schema.Limits{}))(t)
		Equal(t, generated.Canonical(), parsed.Canonical())
		for i, field := range generated.Fields {
			Equal(t, field.Type.String(), parsed.Fields[i].Type.String())
		}
		Must(avrotype.Text(back, false, schema.Limits{}))(t)
		_, illegal := avrotype.Portable(back, schema.Limits{})
		Equal(t, illegal, "")
	})
}

func TestASeriesGivesEachTableItsOwnSchema(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		series, table := avrotype.Series{DatesAsText: rapid.Bool().Draw(t, "dates as text")}, random.Table(t)
		names := rapid.SampledFrom([]string{"a", "b c", `,"fields":`, table.Columns[0].Name})
		for range 8 {
			table = table.Clone()
			table.Name, table.Comment = names.Draw(t, "name"), names.Draw(t, "comment")
			switch first := &table.Columns[0]; rapid.IntRange(0, 8).Draw(t, "change") {
			case 0:
				first.Comment += "x"
			case 1:
				first.SourceType += "x"
			case 2:
				first.AsText = !first.AsText
			case 3:
				first.Type = schema.Type{Kind: schema.Enum, Labels: []string{"x"}}
			}
			Equal(t, string(Must(series.Text(table))(t)), string(Must(avrotype.Text(table, series.DatesAsText, schema.Limits{}))(t)))
		}
	})
}

// Whatever is read pairs with its own table, and comments never hide in a string.
func FuzzParseTable(f *testing.F) {
	f.Add([]byte(commented))
	f.Add([]byte(`{"type":"record","name":"a.r","fields":[{"name":"a b","type":["null","r",{"type":"map","values":"int"}],"irconv":{"name":"x"}}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		if json.Valid(text) {
			Equal(t, avrotype.WithoutComments(text), text)
		}
		_, table, err := avrotype.ParseTable(text, schema.Limits{})
		if err == nil {
			_, err = avrotype.Of(table, false, schema.Limits{})
			OK(t, err)
		}
	})
}
