package csv

import (
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/quoted"
)

type encoder struct {
	columns []*cell.Codec
	spelled []byte
}

func newEncoder(t *cell.Table, _ *format.Settings) (format.Encoder, error) {
	return &encoder{columns: t.Columns}, nil
}

func (e *encoder) AppendRow(dst []byte, row []cell.Value) ([]byte, error) {
	if len(row) == 0 {
		return append(dst, '\n'), nil
	}
	for i, v := range row {
		switch c := e.columns[i]; {
		case v.IsNull():
			dst = append(dst, "NULL"...)
		case c.Bare(v):
			dst = c.Append(dst, v)
		case v.IsNumber():
			dst = append(c.Append(append(dst, '\''), v), '\'')
		case c.Textual():
			dst = quoted.Append(dst, v.Bytes())
		default:
			e.spelled = c.Append(e.spelled[:0], v)
			dst = quoted.Append(dst, e.spelled)
		}
		dst = append(dst, ',')
	}
	dst[len(dst)-1] = '\n'
	return dst, nil
}
