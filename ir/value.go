package ir

import "github.com/irconv/irconv/internal/cell"

// Value is one value of a row, with its type. It lasts as long as the row. The zero Value is NULL.
type Value cell.Typed

// IsNull reports whether v is NULL.
func (v Value) IsNull() bool {
	_, value := cell.Typed(v).Parts()
	return value.IsNull()
}

// String returns v as the intermediate format spells it, without quotes or escapes.
// NULL gives "NULL"; use [Value.IsNull] to tell it from that text.
func (v Value) String() string {
	codec, value := cell.Typed(v).Parts()
	if value.IsNull() {
		return "NULL"
	}
	return string(codec.Append(nil, value))
}
