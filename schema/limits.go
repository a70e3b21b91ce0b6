package schema

import "github.com/irconv/irconv/internal/limit"

// ErrLimit is wrapped by every error that a larger value in [Limits] would avoid.
var ErrLimit = limit.Err

// Limits bounds what input may ask of memory and time. A zero member takes its default.
type Limits struct {
	// RowBytes bounds a row, an SQL statement that is not data, and an inflated Avro block. Default 256 MiB.
	RowBytes int
	// Nesting bounds the depth of types and values. Default 100.
	Nesting int
	// Columns bounds the columns of a table and the fields of a record. Default 10,000.
	Columns int
	// Precision bounds a decimal type's digits and the exponent in a decimal value. Default 1,000.
	Precision int
	// EmptyItems bounds the rows and items in one Avro block that take no bytes. Default 1,048,576.
	EmptyItems int
}
