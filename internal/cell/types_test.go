package cell

import (
	"testing"

	"github.com/irconv/irconv/schema"
)

func kind(k schema.Kind) schema.Type { return schema.Type{Kind: k, Nullable: true} }

func sized(k schema.Kind, length int) schema.Type { return schema.Type{Kind: k, Length: length} }

func integer(bits int, unsigned bool) schema.Type {
	return schema.Type{Kind: schema.Integer, Bits: bits, Unsigned: unsigned, Nullable: true}
}

func decimal(precision, scale int) schema.Type {
	return schema.Type{Kind: schema.Decimal, Precision: precision, Scale: scale}
}

func fraction(k schema.Kind, digits int) schema.Type { return schema.Type{Kind: k, Fraction: &digits} }

func zoned(k schema.Kind) schema.Type { return schema.Type{Kind: k, Offset: true} }

func labelled(k schema.Kind, labels ...string) schema.Type {
	return schema.Type{Kind: k, Labels: labels}
}

func arrayOf(elem schema.Type) schema.Type {
	return schema.Type{Kind: schema.Array, Elem: &elem, Nullable: true}
}

func mapOf(elem schema.Type) schema.Type { return schema.Type{Kind: schema.Map, Elem: &elem} }

// pair returns a record or union with the members a and b.
func pair(k schema.Kind, a, b schema.Type) schema.Type {
	return schema.Type{Kind: k, Name: "pair", Fields: []schema.Column{{Name: "a", Type: a}, {Name: "b", Type: b}}}
}

var (
	int32Type = integer(32, false)
	textType  = kind(schema.Text)
	treeType  = pair(schema.Record, int32Type, arrayOf(schema.Type{Kind: schema.Reference, Name: "pair"}))

	// everyType has each kind, in each form that takes a path of its own.
	everyType = []schema.Type{
		kind(schema.Boolean), integer(8, false), integer(24, true), int32Type, integer(64, false), integer(64, true),
		decimal(0, 0), decimal(4, 4), decimal(12, 2), decimal(18, 0), decimal(19, 9), decimal(65, 30),
		kind(schema.Float), kind(schema.Double), sized(schema.Bit, 7), textType, sized(schema.Text, 3),
		kind(schema.JSON), kind(schema.UUID), kind(schema.Binary), labelled(schema.Enum, "a", "1"), labelled(schema.Set, "a", "1"),
		kind(schema.Date), zoned(schema.Date), kind(schema.Time), zoned(schema.Time), fraction(schema.Time, 7),
		kind(schema.Datetime), fraction(schema.Datetime, 0), fraction(schema.Datetime, 3), fraction(schema.Datetime, 9),
		kind(schema.Timestamp), fraction(schema.Timestamp, 6), zoned(schema.Timestamp),
		arrayOf(int32Type), arrayOf(arrayOf(textType)), arrayOf(kind(schema.Binary)), arrayOf(kind(schema.Date)),
		mapOf(arrayOf(decimal(0, 0))), pair(schema.Union, kind(schema.Double), textType), treeType, kind(schema.Null),
	}
)

func compile(t interface{ Fatal(...any) }, typ schema.Type) *Codec {
	table, err := Compile(&schema.Table{Columns: []schema.Column{{Name: "c", Type: typ}}}, schema.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return table.Columns[0]
}

// show spells a value so that different values never look alike.
func show(c *Codec, v Value) string {
	switch {
	case v.IsNull():
		return "<null>"
	case c.HasOdd(v):
		return "<odd>" + string(c.Append(nil, v))
	}
	return string(c.Append(nil, v))
}

const bad = "<bad>"

// respell returns what becomes of text in a column of codec c.
func respell(c *Codec, text string) string {
	v, err := c.Parse([]byte(text), new(Arena))
	if err != nil {
		return bad
	}
	return show(c, v)
}

// spellings maps input to what respell returns for it.
type spellings map[string]string

func (s spellings) check(t *testing.T, typ schema.Type) {
	t.Helper()
	c := compile(t, typ)
	for text, want := range s {
		if got := respell(c, text); got != want {
			t.Errorf("%s: %s became %q, want %q", typ, Quote([]byte(text)), got, want)
		}
	}
}

func all(prefix string, texts ...string) spellings {
	s := spellings{}
	for _, text := range texts {
		s[text] = prefix + text
	}
	return s
}

func kept(texts ...string) spellings { return all("", texts...) }

func keptOdd(texts ...string) spellings { return all("<odd>", texts...) }

func refused(texts ...string) spellings {
	s := spellings{}
	for _, text := range texts {
		s[text] = bad
	}
	return s
}
