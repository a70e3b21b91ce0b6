package sqlrows

import (
	"database/sql"
	"reflect"
	"strings"

	"github.com/irconv/irconv/schema"
	"github.com/irconv/irconv/schema/ddl"
)

// kinds has the names that mean something else in a result than in CREATE TABLE, where they have arguments.
var kinds = map[string]schema.Kind{
	"CHAR": schema.Text, "BPCHAR": schema.Text, "NCHAR": schema.Text, "ENUM": schema.Text, "SET": schema.Text, "MONEY": schema.Text,
	"_BYTEA": schema.Text, "_BIT": schema.Text, "_BOX": schema.Text, "BINARY": schema.Binary, "GEOMETRY": schema.Binary,
	"NUMERIC": schema.Decimal, "DECIMAL": schema.Decimal, "TIMESTAMP": schema.Datetime,
}

func typeOf(column *sql.ColumnType) schema.Type {
	t := namedType(strings.ToUpper(column.DatabaseTypeName()), column.ScanType())
	nullable, known := column.Nullable()
	t.Nullable = nullable || !known

	// Drivers report a numeric without a precision as one with a huge precision.
	const mostDigits = 999
	if precision, scale, known := column.DecimalSize(); known && t.Kind == schema.Decimal && 0 <= scale && scale <= precision && precision <= mostDigits {
		t.Precision, t.Scale = int(precision), int(scale)
	}
	return t
}

func namedType(name string, scanned reflect.Type) schema.Type {
	switch {
	case kinds[name] != 0:
		return schema.Type{Kind: kinds[name]}
	case name == "BIT" && scanned != reflect.TypeFor[string]():
		return schema.Type{Kind: schema.Binary}
	case strings.HasPrefix(name, "_"): // PostgreSQL's name for an array
		elem := namedType(name[1:], nil)
		elem.Nullable = true
		return schema.Type{Kind: schema.Array, Elem: &elem}
	}
	if signed, unsigned := strings.CutPrefix(name, "UNSIGNED "); unsigned {
		name = signed + " UNSIGNED"
	}
	t, err := ddl.ParseType(name, ddl.Options{})
	if err != nil || t.Kind == schema.Bit {
		return schema.Type{Kind: schema.Text}
	}
	t.Length, t.Fixed, t.Fraction = 0, false, nil // the name alone does not tell them
	return t
}
