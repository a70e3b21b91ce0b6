package cell

import (
	"math"
	"math/big"
	"slices"

	"github.com/irconv/irconv/schema"
)

// Table is a schema compiled into one codec for each column. Goroutines may share it.
type Table struct {
	Schema  *schema.Table
	Columns []*Codec
	Limits  schema.Limits
}

// Codec reads, checks and spells the values of one type.
type Codec struct {
	// Type is never a Reference: those are resolved, so codecs can form cycles.
	schema.Type
	// Field is the name of the column, field or branch.
	Field string
	// Declared is a column's type as its source named it, or empty.
	Declared string
	// Spelled is set for types that no number holds: decimals without a precision,
	// and dates and times with a kept offset or more than six fraction digits.
	Spelled bool
	Elem    *Codec
	Fields  []*Codec

	limits   schema.Limits
	min, max int64    // of an integer, or of an unscaled decimal as far as int64 goes
	bound    *big.Int // 10^Precision, for decimals wider than int64
	digits   int      // declared fraction digits, or -1
	names    map[string]int
	asText   bool // the column is stored as strings, so any text is at least odd
}

// Compile validates t and builds its codecs.
func Compile(t *schema.Table, limits schema.Limits) (*Table, error) {
	return CompileLike(t, nil, limits)
}

// CompileLike is [Compile] that takes over the codecs of an earlier table, which may be nil, where that has the
// same column in the same place. A dump of thousands of tables mostly has shards or partitions of a few.
func CompileLike(t *schema.Table, earlier *Table, limits schema.Limits) (*Table, error) {
	if err := t.Validate(limits); err != nil {
		return nil, err
	}
	c := compiler{limits: limits, records: map[string]*Codec{}}
	table := &Table{Schema: t, Columns: make([]*Codec, len(t.Columns)), Limits: limits}
	for i, column := range t.Columns {
		if earlier != nil && earlier.Limits == limits && i < len(earlier.Columns) && earlier.Columns[i].serves(&column) {
			table.Columns[i] = earlier.Columns[i]
			continue
		}
		codec := c.compile(column.Name, column.Type)
		codec.Declared, codec.asText = column.SourceType, column.AsText && !codec.Raw()
		table.Columns[i] = codec
	}
	return table, nil
}

// serves reports whether a column would get just this codec. A nested one may refer to the records of other columns.
func (c *Codec) serves(column *schema.Column) bool {
	return c.Field == column.Name && c.Declared == column.SourceType && c.asText == column.AsText && !c.Nested() && c.Equal(column.Type)
}

// Scalar returns the codec of a valid type that has no elements or fields.
func Scalar(t schema.Type) *Codec { return compiler{}.compile("", t) }

type compiler struct {
	limits  schema.Limits
	records map[string]*Codec
}

func (p compiler) compile(field string, t schema.Type) *Codec {
	c := &Codec{Type: t, Field: field, limits: p.limits, digits: -1}
	switch t.Kind {
	case schema.Integer:
		c.min, c.max = math.MinInt64>>(64-t.Bits), math.MaxInt64>>(64-t.Bits)
		if t.Unsigned {
			c.min, c.max = 0, int64(min(uint64(math.MaxUint64)>>(64-t.Bits), math.MaxInt64))
		}
	case schema.Decimal:
		c.Spelled = t.Precision == 0
		if t.Precision <= int64Digits {
			c.max = pow10[t.Precision] - 1
			c.min = -c.max
		} else {
			c.min, c.max = math.MinInt64, math.MaxInt64
			c.bound = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(t.Precision)), nil)
		}
	case schema.Date, schema.Time, schema.Datetime, schema.Timestamp:
		if t.Fraction != nil {
			c.digits = *t.Fraction
		}
		c.Spelled = t.Offset || c.digits > 6
	case schema.Enum, schema.Set:
		c.names = make(map[string]int, len(t.Labels))
		for i, label := range t.Labels {
			c.names[label] = i
		}
	case schema.Array, schema.Map:
		c.Elem = p.compile("", *t.Elem)
	case schema.Record, schema.Union:
		// References copy this codec while it is being built, so what they share is made first.
		c.Fields, c.names = make([]*Codec, len(t.Fields)), make(map[string]int, len(t.Fields))
		if t.Kind == schema.Record {
			p.records[t.Name] = c
		}
		for i, f := range t.Fields {
			c.Fields[i], c.names[f.Name] = p.compile(f.Name, f.Type), i
		}
	case schema.Reference:
		*c = *p.records[t.Name]
		c.Field, c.Nullable = field, t.Nullable
	case schema.Null:
		c.Nullable = true
	}
	return c
}

// Index returns the position of an enum's or set's label, a record's field or a union's branch.
func (c *Codec) Index(name []byte) (int, bool) {
	i, ok := c.names[string(name)]
	return i, ok
}

// Limits returns those that the codec was compiled with.
func (c *Codec) Limits() schema.Limits { return c.limits }

// Nested reports whether values are lists or branches.
func (c *Codec) Nested() bool { return schema.Array <= c.Kind && c.Kind <= schema.Union }

// Numeric reports whether values are integers, decimals or floats.
func (c *Codec) Numeric() bool { return schema.Integer <= c.Kind && c.Kind <= schema.Double }

// Raw reports whether values are bytes that need not be UTF-8.
func (c *Codec) Raw() bool { return c.Kind == schema.Binary || c.Kind == schema.Bit }

// Textual reports whether every value is held as the bytes that [Codec.Append] would give.
func (c *Codec) Textual() bool { return c.Spelled || schema.Bit <= c.Kind && c.Kind <= schema.Set }

// Item returns the codec of item i in a list of this array, map or record.
func (c *Codec) Item(i int) *Codec {
	switch {
	case c.Kind == schema.Record:
		return c.Fields[i]
	case c.Kind == schema.Map && i%2 == 0:
		return mapKey
	}
	return c.Elem
}

var mapKey = &Codec{Type: schema.Type{Kind: schema.Text}}

// HasOdd reports whether v is odd or holds an odd value.
func (c *Codec) HasOdd(v Value) bool {
	switch {
	case v.IsOdd():
		return true
	case v.IsNull() || !c.Nested():
		return false
	case c.Kind == schema.Union:
		branch, inner := v.Branch()
		return c.Fields[branch].HasOdd(inner)
	case c.Kind == schema.Array && !c.Elem.Nested():
		return slices.ContainsFunc(v.Items(), Value.IsOdd)
	}
	for i, item := range v.Items() {
		if c.Item(i).HasOdd(item) {
			return true
		}
	}
	return false
}

// Clone copies what v borrows into the arena.
func (c *Codec) Clone(v Value, a *Arena) Value {
	switch {
	case v.IsNull() || v.IsNumber():
		return v
	case v.IsOdd():
		return Odd(a.Copy(v.Bytes()))
	case !c.Nested():
		return Bytes(Keep(a, v.Bytes()))
	case c.Kind == schema.Union:
		branch, inner := v.Branch()
		return a.Union(branch, c.Fields[branch].Clone(inner, a))
	}
	mark := a.BeginList()
	for i, item := range v.Items() {
		a.Push(c.Item(i).Clone(item, a))
	}
	return a.EndList(mark)
}
