package sqlserver

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/sql/expr"
	"github.com/irconv/irconv/internal/sql/sqltype"
	"github.com/irconv/irconv/internal/text/charset"
	"github.com/irconv/irconv/schema"
)

// store converts a value to its column's type. A type that the user chose has no name, and changes nothing but a date's spelling.
func (r *reader) store(e *expr.Evaluator, v expr.Value, c *cell.Codec) (expr.Value, error) {
	switch {
	case v.Kind == expr.Null, v.Kind == expr.String && c.Kind == schema.Text && (c.Length == 0 || len(v.Text) <= c.Length):
		return v, nil
	case c.Declared == "" && (!c.Kind.Temporal() || v.Kind == expr.Moment):
		return v, nil
	}
	v, err := e.Decode(v)
	if err != nil {
		return v, err
	}
	if c.Kind == schema.Text && v.Kind == expr.Text {
		return expr.Value{Kind: expr.Text, Text: withoutExcessBlanks(v.Text, c.Length)}, nil
	}
	return r.convert(e, v, target{&c.Type, c.Declared}, e.Formats.Date)
}

// withoutExcessBlanks cuts text to its column's length if only blanks are lost, which the server does not count as an error.
func withoutExcessBlanks(text []byte, most int) []byte {
	excess := utf8.RuneCount(text) - most
	if most > 0 && excess > 0 && len(text)-len(bytes.TrimRight(text, " ")) >= excess {
		return text[:len(text)-excess]
	}
	return text
}

func (r *reader) cast(e *expr.Evaluator, v expr.Value, to *sqltype.Type) (expr.Value, error) {
	return r.castInOrder(e, v, to, e.Formats.Date)
}

func (r *reader) castInOrder(e *expr.Evaluator, v expr.Value, to *sqltype.Type, order string) (expr.Value, error) {
	const defaultLength = 30
	if to.Kind == schema.Binary && v.Kind != expr.Bytes && to.Source != "hierarchyid" {
		return expr.Value{}, expr.ErrUnknown // the bytes depend on the value's own type, or on a code page
	}
	v, err := r.convert(e, v, target{&to.Type, to.Source}, order)
	switch {
	case err != nil || to.Kind != schema.Text:
		return v, err
	case strings.HasSuffix(to.Source, "char"):
		sized := *to
		sized.Length = defaultLength
		return e.StandardCast(v, &sized)
	case strings.HasSuffix(to.Source, "(max)"):
		return v, nil
	}
	return e.StandardCast(v, to)
}

// convert does what a cast and an INSERT have in common.
func (r *reader) convert(e *expr.Evaluator, v expr.Value, to target, order string) (expr.Value, error) {
	switch to.Kind {
	case schema.Date, schema.Time, schema.Datetime, schema.Timestamp:
		return r.toMoment(e, v, to, order)
	case schema.Boolean:
		return toBit(v), nil
	case schema.Integer, schema.Decimal, schema.Float, schema.Double:
		return toNumber(e, v, to)
	case schema.Text:
		return toText(v, to)
	case schema.UUID:
		return toGUID(v), nil
	case schema.Binary:
		if v.Kind == expr.Bytes && to.Fixed && len(v.Text) < to.Length && to.Length <= mostFixedBytes {
			v.Text = slices.Concat(v.Text, make([]byte, to.Length-len(v.Text)))
		}
	}
	return v, nil
}

const mostFixedBytes = 8000

func toBit(v expr.Value) expr.Value {
	text := bytes.TrimSpace(v.Text)
	n, isNumber := cell.SplitNumeral(text)
	n = n.Significant()
	switch {
	case v.Kind == expr.Bytes, !isNumber && len(text) > 0:
		return v
	case len(n.Whole)+len(n.Fraction) == 0:
		return expr.Value{Kind: expr.Number, Text: bitDigits[:1:1]}
	}
	return expr.Value{Kind: expr.Number, Text: bitDigits[1:]}
}

var bitDigits = []byte("01")

func toNumber(e *expr.Evaluator, v expr.Value, to target) (expr.Value, error) {
	if v.Kind == expr.Text {
		v.Text = bytes.TrimSpace(v.Text)
		isMoney := strings.HasSuffix(to.name, "money")
		if isMoney {
			v.Text = bytes.ReplaceAll(bytes.Replace(v.Text, []byte{'$'}, nil, 1), []byte{','}, nil)
		}
		if len(v.Text) == 0 && (to.Kind != schema.Decimal || isMoney) {
			return e.Integer(0), nil
		}
	}
	n, isNumber := cell.SplitNumeral(v.Text)
	switch {
	case !isNumber || v.Kind == expr.Bytes || v.Kind == expr.Text && to.Kind == schema.Integer && len(n.Fraction) > 0:
		return v, nil // for the column to read or refuse
	case to.Kind == schema.Decimal && to.Precision > 0 && len(n.Fraction)-n.Exponent > to.Scale:
		return e.Rounded(expr.Value{Kind: expr.Number, Text: v.Text}, to.Scale)
	case to.Kind == schema.Integer && bytes.ContainsAny(v.Text, ".eE"):
		d, err := v.Decimal()
		return expr.FromDecimal(d.Truncate(0)), err
	}
	return expr.Value{Kind: expr.Number, Text: v.Text}, nil
}

func toText(v expr.Value, to target) (_ expr.Value, err error) {
	switch {
	case to.name == "sql_variant" && v.Kind != expr.Bytes:
	case v.Kind == expr.Bytes && (strings.HasPrefix(to.name, "n") || to.name == "xml"):
		v.Text, err = charset.UTF16LE.Decode(nil, v.Text)
	case v.Kind == expr.Bytes && !charset.IsASCII(v.Text),
		v.Kind == expr.Number && bytes.ContainsAny(v.Text, "eE"):
		return v, fmt.Errorf("the text of %s depends on the server's settings, and %w", cell.Quote(v.Text), expr.ErrUnknown)
	case v.Kind == expr.Number:
		d, err := v.Decimal() // 007 is 7
		return expr.Value{Kind: expr.Text, Text: expr.FromDecimal(d).Text}, err
	}
	return expr.Value{Kind: expr.Text, Text: v.Text}, err
}

func toGUID(v expr.Value) expr.Value {
	b := v.Text
	switch {
	case v.Kind == expr.Bytes && len(b) == 16:
		order := binary.LittleEndian
		return expr.Value{Kind: expr.Text, Text: fmt.Appendf(nil, "%08X-%04X-%04X-%X-%X", order.Uint32(b), order.Uint16(b[4:]), order.Uint16(b[6:]), b[8:10], b[10:])}
	case len(b) > 2 && b[0] == '{' && b[len(b)-1] == '}':
		v.Text = b[1 : len(b)-1]
	}
	return v
}
