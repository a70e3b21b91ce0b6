package ir

import (
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/schema"
)

// Row is one row of a table. Every value in it is legal for its column.
type Row cell.Row

// Table returns the row's table, which must not be changed.
func (r Row) Table() *schema.Table {
	if t := cell.Row(r).Table(); t != nil {
		return t.Schema
	}
	return nil
}

// Len returns the number of columns.
func (r Row) Len() int { return len(cell.Row(r).Values()) }

// At returns the value of column i, which must be less than [Row.Len].
func (r Row) At(i int) Value {
	return Value(cell.NewTyped(cell.Row(r).Table().Columns[i], cell.Row(r).Values()[i]))
}

// Get returns the value of the column with exactly this name, and whether there is one.
func (r Row) Get(column string) (Value, bool) {
	if t := r.Table(); t != nil {
		if i := t.Index(column); i >= 0 {
			return r.At(i), true
		}
	}
	return Value{}, false
}

// Clone returns a row that borrows nothing.
func (r Row) Clone() Row { return Row(cell.Row(r).Clone()) }
