package rfc4180

import (
	"bytes"
	"slices"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/text/infer"
)

// sampleRows is how many rows the layout is told from.
const sampleRows = 500

// sample is the start of an input.
type sample struct {
	text       []byte
	whole      bool // the input has no more
	mostFields int
}

// trial is a sample read with one syntax.
type trial struct {
	syntax
	records []record
	width   int     // the commonest number of fields
	fit     float64 // the share of rows that have it
	rows    int     // that are neither empty nor comments
	// swallows says that strings span lines which would all be good rows if quotes were plain text.
	swallows bool
	// rival is another delimiter that reads the sample about as well, or 0.
	rival byte
}

func (s sample) try(with syntax) trial {
	t := trial{syntax: with}
	var arena cell.Arena
	hashed, plain, lastWidth := 0, 0, 0
	for rest := s.text; len(rest) > 0 && hashed < 4*sampleRows && plain < sampleRows && len(t.records) < 100*sampleRows; {
		r := record{fields: make([]field, 0, lastWidth)}
		with.read(&r, rest, s.mostFields, &arena)
		lastWidth = len(r.fields)
		if !r.ended && !s.whole && len(t.records) > 0 {
			break
		}
		t.records, rest = append(t.records, r), rest[len(r.raw):]
		if r.hashed() {
			hashed++
		} else if !r.empty() {
			plain++
		}
	}
	// Lines that begin with # have no say in the table's shape, unless there is hardly anything else.
	t.measure(slices.DeleteFunc(slices.Clone(t.records), func(r record) bool { return r.empty() || r.hashed() && plain > 1 }))
	if table := belowFacts(t.records); t.fit < 1 && len(table) > 1 && len(table[0].fields) > t.width {
		t.width, t.fit = len(table[0].fields), float64(len(table))/float64(t.rows)
	}
	return t
}

// belowFacts returns the even rows that end a sample, if an empty row parts them from lines of at most a label and a value.
// The facts above a short statement of account may well outnumber its rows.
func belowFacts(records []record) []record {
	first := slices.IndexFunc(records, func(r record) bool { return r.filled() > 2 })
	if first < 2 || first > mostTitleRows || !records[first-1].empty() {
		return nil
	}
	table := slices.DeleteFunc(slices.Clone(records[first:]), func(r record) bool { return r.empty() })
	if slices.ContainsFunc(table, func(r record) bool { return r.err != nil || len(r.fields) != len(table[0].fields) }) {
		return nil
	}
	return table
}

func (t *trial) measure(rows []record) {
	counts := map[int]int{}
	for _, r := range rows {
		if r.err == nil {
			n := len(r.fields)
			counts[n]++
			if n > 1 && counts[n] > counts[t.width] {
				t.width = n
			}
		}
	}
	// Lines of one field may be a title, but only above all the others.
	first := slices.IndexFunc(rows, func(r record) bool { return len(r.fields) > 1 })
	lone, wide := counts[1], counts[t.width]
	if first < 0 || first > mostTitleRows || lone > wide && first > 0 && (wide == 1 || lone > first+2*wide || first > 4*wide) {
		t.width = 1
	}
	t.rows, t.fit = len(rows), float64(counts[t.width])/float64(max(len(rows), 1))
}

// faults counts the rows of the whole sample that are malformed or have another width.
// Escapes may be rare, so they are looked for further than a trial goes.
func (s sample) faults(with syntax, width int) (count int) {
	var r record
	var arena cell.Arena
	for rest := s.text; len(rest) > 0; rest = rest[len(r.raw):] {
		arena.Reset()
		with.read(&r, rest, s.mostFields, &arena)
		unclosed := !r.ended && s.whole && with.quote != 0 && bytes.HasSuffix(rest, []byte{with.lineEnd})
		if unclosed || (r.ended || s.whole) && (r.err != nil || len(r.fields) != width && !r.empty()) {
			count++
		}
	}
	return count
}

func (t trial) anyField(test func(field) bool) bool {
	return slices.ContainsFunc(t.records, func(r record) bool { return slices.ContainsFunc(r.fields, test) })
}

func (t trial) malformed() bool {
	return slices.ContainsFunc(t.records, func(r record) bool { return r.err != nil })
}

// firstRow returns the first record that is neither empty nor like a comment, or else an empty one.
func (t trial) firstRow() *record {
	for i := range t.records {
		if r := &t.records[i]; !r.empty() && !r.hashed() {
			return r
		}
	}
	return &record{}
}

// observe returns what is known of the columns of the rows that have about that many.
func observe(rows []record, width int) infer.Columns {
	columns := make(infer.Columns, width)
	for _, r := range rows {
		for i := 0; len(r.fields) >= width && r.used() <= width && i < width; i++ {
			columns[i].Observe(r.fields[i].value())
		}
	}
	return columns
}
