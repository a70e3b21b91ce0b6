package csv

import (
	"bytes"
	"fmt"
	"io"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/schema"
)

func open(in *format.Input, s *format.Settings) (format.Source, error) {
	table, err := s.Given(in)
	if err != nil {
		return nil, err
	}
	if table == nil {
		if table, err = inferTable(in, s); err != nil {
			return nil, err
		}
	}
	if err := in.Text(s.Encoding); err != nil {
		return nil, err
	}
	return format.OpenLines(in, newPart(table, in), s), nil
}

// newPart returns the rows of t in an input, or in single lines if in is nil.
func newPart(t *schema.Table, in *format.Input) *format.Part {
	return &format.Part{Table: t, NewDecoder: func(t *cell.Table) (format.Decoder, error) {
		d := &decoder{columns: t.Columns, lineEnd: '\n'}
		if in != nil {
			if d.lineEnd = in.LineEnd; in.Charset() != nil && !in.Charset().Wide() {
				d.legacy = in
			}
		}
		d.scanner = cell.NewScanner(t.Columns, cell.Syntax{
			Separator: ',', End: d.lineEnd, Quote: '\'', Literal: true, Escapes: escapes, Null: "NULL", Parse: d.parser,
		})
		return d, nil
	}}
}

type decoder struct {
	columns     []*cell.Codec
	scanner     *cell.Scanner
	lineEnd     byte
	legacy      *format.Input // set if the input was converted from a code page
	data        []byte
	start, next int
}

// parser undoes the conversion from a code page for binary values, which were never text.
func (d *decoder) parser(c *cell.Codec) cell.ParseFunc {
	if d.legacy == nil || !c.Raw() {
		return nil
	}
	return func(c *cell.Codec, text []byte, a *cell.Arena) (cell.Value, error) {
		start := len(a.Buffer)
		a.Buffer = d.legacy.Original(a.Buffer, text)
		return c.Parse(a.Since(start), a)
	}
}

func (d *decoder) Reset(c *format.Chunk) {
	d.data, d.start, d.next = c.Data, 0, 0
	d.scanner.Reset(c.Data)
}

func (d *decoder) Last() ([]byte, int) { return d.data[d.start:d.next], d.start }

func (d *decoder) Next(row []cell.Value, a *cell.Arena) error {
	for d.next < len(d.data) {
		d.start = d.next
		if d.next = d.scanner.Row(d.start, row, a); d.next >= 0 {
			return nil
		}
		d.next = len(d.data)
		if i := bytes.IndexByte(d.data[d.start:], d.lineEnd); i >= 0 {
			d.next = d.start + i + 1
		}
		// A blank line is a row only in a table without columns. DOS ends a file with 1A.
		line := trimBlanks(d.data[d.start:d.next])
		if len(line) > 0 && string(line) != "\x1a" || len(d.columns) == 0 {
			return d.parseLine(line, row, a)
		}
	}
	return io.EOF
}

// parseLine is the plain decoder, for every line that the scanner declines.
func (d *decoder) parseLine(line []byte, row []cell.Value, a *cell.Arena) error {
	var misfit error
	count := 0
	for more := len(line) > 0; more; count++ {
		var f field
		var err error
		if f, line, more, err = cutField(line, a); err != nil {
			return format.Bad(count, err)
		}
		if count < len(row) && misfit == nil {
			if row[count], err = d.parseField(d.columns[count], f, a); err != nil {
				misfit = format.Bad(count, err)
			}
		}
	}
	if count != len(row) {
		return format.Bad(-1, format.FieldCount(count, len(row)))
	}
	return misfit
}

func (d *decoder) parseField(c *cell.Codec, f field, a *cell.Arena) (cell.Value, error) {
	if f.isNull() {
		return c.Null()
	}
	if !f.quoted && !c.Numeric() && c.Kind != schema.Boolean && !isBareWord(f.text) {
		return cell.Value{}, fmt.Errorf("%s is not in single quotes, as a value of type %s must be; for ordinary CSV give --from rfc4180", cell.Quote(f.text), c.Type)
	}
	if parse := d.parser(c); parse != nil {
		return parse(c, f.text, a)
	}
	return c.Parse(f.text, a)
}

// isBareWord reports whether text may stand without quotes. In a text column it is taken as spelled.
func isBareWord(text []byte) bool {
	_, number := cell.SplitNumeral(text)
	return number || bytes.EqualFold(text, []byte("true")) || bytes.EqualFold(text, []byte("false"))
}
