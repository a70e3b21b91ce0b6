package sqlrows_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"io"
)

// openDatabase stands in for sql.Open, so that the example needs no server. Every query gives the same two rows.
func openDatabase() *sql.DB { return sql.OpenDB(cannedDatabase{}) }

type cannedDatabase struct{ driver.Conn }

func (d cannedDatabase) Connect(context.Context) (driver.Conn, error) { return d, nil }
func (cannedDatabase) Driver() driver.Driver                          { return nil }
func (cannedDatabase) Close() error                                   { return nil }

func (cannedDatabase) QueryContext(context.Context, string, []driver.NamedValue) (driver.Rows, error) {
	return &cannedRows{{int64(1), "it's"}, {int64(2), nil}}, nil
}

type cannedRows [][]driver.Value

func (*cannedRows) Columns() []string                       { return []string{"id", "body"} }
func (*cannedRows) ColumnTypeDatabaseTypeName(i int) string { return []string{"INT8", "TEXT"}[i] }
func (*cannedRows) Close() error                            { return nil }

func (r *cannedRows) Next(row []driver.Value) error {
	if len(*r) == 0 {
		return io.EOF
	}
	copy(row, (*r)[0])
	*r = (*r)[1:]
	return nil
}
