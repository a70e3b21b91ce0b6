package dump

import (
	"errors"
	"io"
	"slices"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/sql/expr"
	"github.com/irconv/irconv/internal/sql/lex"
)

// commonEscapes are those that mean the same to MySQL and to PostgreSQL.
const commonEscapes = "n\nr\rt\tb\b''\"\"\\\\"

// tupleDecoder reads rows of SQL literals.
type tupleDecoder struct {
	format.Rows
	reading
	joint     joint
	fields    []field
	evaluator *expr.Evaluator
	scanner   *cell.Scanner // nil if the dialect must see every value
	shortcuts shortcuts
}

func (r *reading) newTupleDecoder(fields []*cell.Codec, between joint, end byte) *tupleDecoder {
	d := &tupleDecoder{reading: *r, joint: between, evaluator: r.evaluator(), shortcuts: r.shortcuts(fields), fields: make([]field, len(fields))}
	for i, c := range fields {
		d.fields[i] = d.field(c)
	}
	syntax := cell.Syntax{Separator: ',', End: end, Quote: '\'', Doubled: true, Literal: true, Null: "NULL", Parse: r.parser, KeepsUsual: r.shiftsOffset}
	if r.syntax.Backslash {
		syntax.Escapes = commonEscapes
		if r.dialect.CStyleEscapes {
			syntax.Escapes += "0\x00Z\x1a"
		}
	}
	if keeps := r.dialect.KeepsLiterals; keeps == nil || !slices.ContainsFunc(fields, func(c *cell.Codec) bool { return !keeps(c) }) {
		d.scanner = cell.NewScanner(fields, syntax)
	}
	return d
}

func (r reading) tuples(between joint) decoderMaker {
	return func(fields []*cell.Codec) format.Decoder {
		return insertDecoder{r.newTupleDecoder(fields, between, ')')}
	}
}

func (d *tupleDecoder) Reset(c *format.Chunk) {
	d.Rows.Reset(c)
	d.shortcuts.present = nil
	if d.scanner != nil {
		d.scanner.Reset(c.Data, &c.Marks)
	}
}

var errLostTrack = errors.New("the rows cannot be told apart from here on; a quote or a parenthesis is missing")

func (d *tupleDecoder) Next(row []cell.Value, a *cell.Arena) error {
	if d.End == len(d.Data) {
		return io.EOF
	}
	d.Start = d.End
	if d.Start > 0 {
		gap := d.joint.nextRow(d.Data[d.End:])
		if gap < 0 {
			return errLostTrack
		}
		d.Start += gap
	}
	if d.Data[d.Start] != '(' { // DEFAULT VALUES
		d.End = len(d.Data)
		return nil
	}
	d.End = -1
	if d.scanner != nil {
		d.End = d.scanner.Row(d.Start+1, row, a)
	}
	if d.End < 0 && !d.syntax.Backslash {
		d.End = d.quickRow(d.Start+1, row, a)
	}
	if d.End >= 0 {
		return nil
	}
	l := lex.New(d.syntax, d.Data[d.Start+1:])
	err := d.parse(&l, row, a)
	d.End = d.Start + 1 + l.End
	if !l.Is(")") {
		return errLostTrack
	}
	return err
}

// parse is the plain decoder. It leaves the lexer on what ends the row.
func (d *tupleDecoder) parse(l *lex.Lexer, row []cell.Value, a *cell.Arena) error {
	d.evaluator.Arena = a
	fields := format.Fields{Row: row}
	for more := !l.Is(")") && !l.Done(); more; more = l.Accept(",") {
		start := *l
		if fields.Wanted() {
			v, err := d.fields[fields.Count].read(d.evaluator, l)
			fields.Add(v, err)
			if err != nil {
				*l = start
			}
		} else {
			fields.Skip()
		}
		l.SkipItem()
	}
	if fields.Count == 0 && d.joint.header != nil || d.dialect.ShortRows && !d.listed && !d.byTool && d.declared != nil {
		for fields.Count < len(row) {
			fields.Add(d.fields[fields.Count].defaultValue(a))
		}
	}
	return fields.End()
}
