package ir

import (
	"errors"
	"io"
	"iter"

	"github.com/irconv/irconv/schema"
)

// Reader reads the rows of one table. It is not safe for concurrent use.
type Reader interface {
	// Table describes the rows. It must not be changed.
	Table() *schema.Table
	// Read returns the next row, which lasts until the next call, or [io.EOF] after the last.
	// After an error that wraps [ErrBadRow] it goes on with the next row; any other is final.
	Read() (Row, error)
	// Close frees what the reader holds. It does not close a stream that the caller opened.
	Close() error
}

// Writer writes the rows of one table. It is not safe for concurrent use.
type Writer interface {
	// Write adds a row and keeps nothing of it. The row may be from another table with as many
	// columns, if its values fit unchanged. After an error that wraps [ErrBadRow] the row is
	// left out and the writer is still usable; any other is final.
	Write(Row) error
	// Close completes the output. It does not close a stream that the caller opened.
	Close() error
}

// DumpReader reads several tables in turn, as [archive/tar.Reader] does files.
type DumpReader interface {
	Reader
	// NextTable skips to the next table and returns it, or [io.EOF]. Call it before the first Read.
	// A table comes again if its rows lie in several places; those without rows come last.
	NextTable() (*schema.Table, error)
}

// DumpWriter writes several tables in turn.
type DumpWriter interface {
	Writer
	// NextTable ends the current table and begins t.
	NextTable(t *schema.Table) error
}

// Rows iterates over the rows of r. A bad row is yielded as an error and the
// iteration goes on; any other error is yielded last.
func Rows(r Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for {
			row, err := r.Read()
			if err == io.EOF || !yield(row, err) || err != nil && !errors.Is(err, ErrBadRow) {
				return
			}
		}
	}
}

// Copy writes the rows of src to dst until the first error, and returns how many it wrote.
// It closes neither.
func Copy(dst Writer, src Reader) (rows int64, _ error) {
	for row, err := range Rows(src) {
		if err == nil {
			err = dst.Write(row)
		}
		if err != nil {
			return rows, err
		}
		rows++
	}
	return rows, nil
}
