package csv

import (
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/scan"
)

var needsEscape = scan.NewSet("\x00\n\r\x1a\"'\\")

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
			dst = appendString(dst, v.Bytes())
		default:
			e.spelled = c.Append(e.spelled[:0], v)
			dst = appendString(dst, e.spelled)
		}
		dst = append(dst, ',')
	}
	dst[len(dst)-1] = '\n'
	return dst, nil
}

func appendString(dst, text []byte) []byte {
	dst = append(dst, '\'')
	for {
		i := scan.Index(text, needsEscape)
		if dst = append(dst, text[:i]...); i == len(text) {
			return append(dst, '\'')
		}
		dst, text = append(dst, '\\', escaped[text[i]]), text[i+1:]
	}
}
