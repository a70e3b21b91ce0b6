package ir

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/schema"
)

// Value is one value of a row, with its type. It lasts as long as the row. The zero Value is NULL.
//
// An accessor gives the value unchanged or fails: for NULL with [ErrNull], for an odd value
// with [ErrOddValue], and for a type or a number that its result cannot hold.
type Value cell.Typed

// ErrNull is what an accessor returns for NULL.
var ErrNull = errors.New("the value is NULL")

func (v Value) parts() (*cell.Codec, cell.Value) { return cell.Typed(v).Parts() }

// Type returns the value's type, which is never a reference and must not be changed.
func (v Value) Type() schema.Type {
	if c, _ := v.parts(); c != nil {
		return c.Type
	}
	return schema.Type{Kind: schema.Null, Nullable: true}
}

// IsNull reports whether v is NULL.
func (v Value) IsNull() bool {
	_, value := v.parts()
	return value.IsNull()
}

// IsOdd reports whether v is legal in its source and has no place in its type,
// as the date 0000-00-00. [Value.String] gives its spelling.
func (v Value) IsOdd() bool {
	_, value := v.parts()
	return value.IsOdd()
}

// String returns v as the intermediate format spells it, without quotes or escapes.
// NULL gives "NULL"; use [Value.IsNull] to tell it from that text.
func (v Value) String() string {
	c, value := v.parts()
	if value.IsNull() {
		return "NULL"
	}
	return string(c.Append(nil, value))
}

// as checks that v is an ordinary value of one of the kinds.
func (v Value) as(result string, kinds ...schema.Kind) (*cell.Codec, cell.Value, error) {
	c, value := v.parts()
	switch {
	case value.IsNull():
		return nil, value, ErrNull
	case !slices.Contains(kinds, c.Kind):
		return nil, value, fmt.Errorf("a value of type %s cannot be read as %s", c.Type, result)
	case value.IsOdd():
		return nil, value, c.Refuse(value, result)
	}
	return c, value, nil
}

// Bool returns a boolean.
func (v Value) Bool() (bool, error) {
	_, value, err := v.as("bool", schema.Boolean)
	return err == nil && value.Int() != 0, err
}

// Int64 returns an integer.
func (v Value) Int64() (int64, error) {
	c, value, err := v.as("int64", schema.Integer)
	switch {
	case err != nil:
		return 0, err
	case c.Unsigned && value.Int() < 0:
		return 0, fmt.Errorf("%s does not fit int64; use Uint64", v)
	}
	return value.Int(), nil
}

// Uint64 returns an integer that is not negative.
func (v Value) Uint64() (uint64, error) {
	c, value, err := v.as("uint64", schema.Integer)
	switch {
	case err != nil:
		return 0, err
	case !c.Unsigned && value.Int() < 0:
		return 0, fmt.Errorf("%s does not fit uint64; use Int64", v)
	}
	return uint64(value.Int()), nil
}

// Float64 returns a float or a double.
func (v Value) Float64() (float64, error) {
	_, value, err := v.as("float64", schema.Float, schema.Double)
	if err != nil {
		return 0, err
	}
	return value.Float(), nil
}

// Decimal returns a decimal or an integer.
func (v Value) Decimal() (decimal.Decimal, error) {
	c, value, err := v.as("decimal.Decimal", schema.Decimal, schema.Integer)
	switch {
	case err != nil:
		return decimal.Decimal{}, err
	case c.Spelled || c.Unsigned:
		return decimal.NewFromString(v.String())
	}
	return decimal.NewFromBigInt(cell.Unscaled(value, new(big.Int)), -int32(c.Scale)), nil
}

// Time returns a date, time, datetime or timestamp. It is in UTC unless the value has
// an offset of its own. A date is at midnight, and a time is on 1970-01-01.
func (v Value) Time() (time.Time, error) {
	c, value := v.parts()
	if !value.IsNull() && c.Kind.Temporal() {
		if m, ok := c.Moment(value); ok {
			return m.Time(), nil
		}
		return time.Time{}, c.Refuse(value, "time.Time")
	}
	_, _, err := v.as("time.Time")
	return time.Time{}, err
}

// Bytes returns binary, bits or any kind of text. The bytes are borrowed, and must not be changed.
func (v Value) Bytes() ([]byte, error) {
	_, value, err := v.as("[]byte", schema.Binary, schema.Bit, schema.Text, schema.JSON, schema.UUID, schema.Enum, schema.Set)
	if err != nil {
		return nil, err
	}
	return value.Bytes(), nil
}

// Member is an element of an array, an entry of a map, a field of a record or the branch of a union.
type Member struct {
	// Name is the key, or the name of the field or branch. Elements have none.
	Name  string
	Value Value
}

// Members returns what an array, map, record or union holds, in order.
func (v Value) Members() ([]Member, error) {
	c, value, err := v.as("members", schema.Array, schema.Map, schema.Record, schema.Union)
	if err != nil {
		return nil, err
	}
	if c.Kind == schema.Union {
		branch, inner := value.Branch()
		return []Member{{c.Fields[branch].Field, Value(cell.NewTyped(c.Fields[branch], inner))}}, nil
	}
	var members []Member
	for i, items := 0, value.Items(); i < len(items); i++ {
		name := c.Item(i).Field
		if c.Kind == schema.Map {
			name = string(items[i].Bytes())
			i++
		}
		members = append(members, Member{name, Value(cell.NewTyped(c.Item(i), items[i]))})
	}
	return members, nil
}

// Interface returns v as an ordinary Go value that borrows nothing and that [Builder.Row] takes back:
// nil, bool, int64 (uint64 if unsigned), float64, decimal.Decimal, time.Time, []byte, string,
// []string for a set, []any for an array, and map[string]any for a map, a record or a union's
// one branch. An odd value is its spelling.
func (v Value) Interface() any {
	c, value := v.parts()
	switch {
	case value.IsNull():
		return nil
	case value.IsOdd():
	case c.Kind == schema.Boolean:
		return value.Int() != 0
	case c.Kind == schema.Integer && c.Unsigned:
		return uint64(value.Int())
	case c.Kind == schema.Integer:
		return value.Int()
	case c.Kind == schema.Float || c.Kind == schema.Double:
		return value.Float()
	case c.Kind == schema.Decimal:
		if d, err := v.Decimal(); err == nil {
			return d
		}
	case c.Kind.Temporal():
		// A time.Time cannot say that it has no offset.
		if m, ok := c.Moment(value); ok && (m.HasOffset || !c.Offset) {
			return m.Time()
		}
	case c.Raw():
		return append([]byte{}, value.Bytes()...)
	case c.Kind == schema.Set:
		return strings.FieldsFunc(v.String(), func(r rune) bool { return r == ',' })
	case c.Nested():
		return v.nested(c.Kind)
	}
	return v.String()
}

func (v Value) nested(kind schema.Kind) any {
	members, _ := v.Members() // the caller has checked the kind
	if kind == schema.Array {
		list := make([]any, len(members))
		for i, m := range members {
			list[i] = m.Value.Interface()
		}
		return list
	}
	named := make(map[string]any, len(members))
	for _, m := range members {
		named[m.Name] = m.Value.Interface()
	}
	return named
}
