package schema

import (
	"fmt"
	"slices"
)

// Type says which values a column, element or field may hold.
// The constants of [Kind] list the members that each kind uses.
type Type struct {
	Kind     Kind `json:"kind"`
	Nullable bool `json:"nullable,omitempty"`

	// Bits is an integer's width, 8 to 64.
	Bits     int  `json:"bits,omitempty"`
	Unsigned bool `json:"unsigned,omitempty"`

	// Precision is a decimal's number of digits, Scale of them after the point.
	// With no precision, any number is allowed and is kept as spelled.
	Precision int `json:"precision,omitempty"`
	Scale     int `json:"scale,omitempty"`

	// Length is the most characters, bytes or bits; 0 is no bound for text and binary.
	Length int `json:"length,omitempty"`
	// Fixed marks CHAR(n) and BINARY(n). irconv neither pads nor trims such values.
	Fixed bool `json:"fixed,omitempty"`

	// Fraction is the declared number of digits after the seconds, 0 to 9,
	// or nil if none is declared.
	Fraction *int `json:"fraction,omitempty"`
	// Offset says that each value keeps the offset from UTC that it was written
	// with, as in TIME WITH TIME ZONE and SQL Server's datetimeoffset.
	Offset bool `json:"offset,omitempty"`

	Labels []string `json:"labels,omitempty"`
	Elem   *Type    `json:"elem,omitempty"`
	Fields []Column `json:"fields,omitempty"`
	// Name is the full name of a named enum or record, if it has one.
	Name string `json:"name,omitempty"`
}

// String describes the type for messages, as in "decimal(12,2)".
// It leaves out nullability.
func (t Type) String() string {
	name := t.Kind.String()
	switch {
	case t.Kind == Integer && t.Unsigned:
		return fmt.Sprintf("uint%d", t.Bits)
	case t.Kind == Integer:
		return fmt.Sprintf("int%d", t.Bits)
	case t.Precision > 0:
		return fmt.Sprintf("%s(%d,%d)", name, t.Precision, t.Scale)
	case t.Length > 0:
		return fmt.Sprintf("%s(%d)", name, t.Length)
	case t.Elem != nil:
		return fmt.Sprintf("%s<%s>", name, t.Elem)
	case t.Kind == Reference:
		return t.Name
	case t.Fraction != nil:
		name = fmt.Sprintf("%s(%d)", name, *t.Fraction)
	}
	if t.Offset {
		name += " with offset"
	}
	return name
}

// Equal reports whether t and u are the same type.
// Of the fields of a record or union, only names and types count.
func (t Type) Equal(u Type) bool {
	return t.Kind == u.Kind && t.Nullable == u.Nullable && t.Bits == u.Bits && t.Unsigned == u.Unsigned &&
		t.Precision == u.Precision && t.Scale == u.Scale && t.Length == u.Length && t.Fixed == u.Fixed &&
		t.Offset == u.Offset && t.Name == u.Name && slices.Equal(t.Labels, u.Labels) &&
		(t.Fraction == u.Fraction || t.Fraction != nil && u.Fraction != nil && *t.Fraction == *u.Fraction) &&
		(t.Elem == u.Elem || t.Elem != nil && u.Elem != nil && t.Elem.Equal(*u.Elem)) &&
		sameColumns(t.Fields, u.Fields)
}

func sameColumns(a, b []Column) bool {
	return slices.EqualFunc(a, b, func(x, y Column) bool { return x.Name == y.Name && x.Type.Equal(y.Type) })
}

func (t Type) clone() Type {
	if t.Fraction != nil {
		t.Fraction = new(*t.Fraction)
	}
	if t.Elem != nil {
		t.Elem = new(t.Elem.clone())
	}
	t.Labels = slices.Clone(t.Labels)
	t.Fields = cloneColumns(t.Fields)
	return t
}

func cloneColumns(columns []Column) []Column {
	columns = slices.Clone(columns)
	for i := range columns {
		columns[i].Type = columns[i].Type.clone()
	}
	return columns
}
