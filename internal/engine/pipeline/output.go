package pipeline

import (
	"context"
	"crypto/sha256"
	"io"
	"slices"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/schema"
)

// Store holds an output while it can still change.
type Store interface {
	io.Writer
	io.WriterAt
	io.ReaderAt
	// Discard throws the store away.
	Discard() error
}

// heldBytes is how much of a stream is held back, so that early odd values can still widen it.
const heldBytes = 4 << 20

// keyRoom is left in a header for a primary key that may be declared after the rows.
const keyRoom = 256

// Output is one output file. It remembers what lies where, so that it can be put right when a table turns out wider.
type Output struct {
	target   *Target
	threads  int
	newStore func() (Store, error)
	store    Store
	stream   io.Writer // where the output goes in the end, if not in a store
	flowing  bool      // bytes have gone to the stream

	frame     format.Frame
	spans     []span
	size      int64
	tables    []*Table
	known     map[*Table]bool
	begun     *Table
	databases bool // the script has tables of several

	gathering
}

type spanKind uint8

const (
	headerSpan spanKind = iota
	beginSpan
	rowsSpan
	endSpan
)

type span struct {
	kind         spanKind
	table        *Table
	version      *Version          // of rows
	digest       [sha256.Size]byte // of the text of any other kind, before padding and compression
	framed       *schema.Table     // of a header: the table as it was then
	offset, size int64
}

// NewOutput returns an output in a store. It makes further stores if it has to be rewritten.
func NewOutput(target *Target, threads int, newStore func() (Store, error)) (*Output, error) {
	o := &Output{target: target, threads: threads, newStore: newStore, known: map[*Table]bool{}}
	return o, o.startAgain()
}

// startAgain makes the output empty, in a new store.
func (o *Output) startAgain() (err error) {
	o.frame, err = o.target.newFrame()
	if err != nil {
		return err
	}
	o.gatherer, _ = o.frame.(format.Gatherer)
	o.spans, o.size = nil, 0
	o.store, err = o.newStore()
	return err
}

// NewStreamOutput returns an output to w.
func NewStreamOutput(target *Target, threads int, w io.Writer) (*Output, error) {
	o, err := NewOutput(target, threads, func() (Store, error) { return new(memoryStore), nil })
	_, framed := target.Format.(format.Framer)
	o.stream, o.flowing = w, !framed && !target.Format.Info().TypedRows
	return o, err
}

// Store returns what holds the output.
func (o *Output) Store() Store { return o.store }

// Size returns the number of bytes in the output, with an estimate for the rows of an open row group.
func (o *Output) Size() int64 {
	if o.gatherer != nil {
		return o.size + o.gatherer.Held()
	}
	return o.size
}

// CanWiden reports whether a table can still change without spoiling what has been written.
func (o *Output) CanWiden(t *Table) bool {
	if !o.flowing || !o.known[t] {
		return true
	}
	// Where a header holds only names, it stays right.
	frame, err := format.NewFrame(o.target.Format, o.target.Settings)
	if err != nil || o.target.Format.Info().TypedRows || o.target.Format.Info().Script {
		return false
	}
	header, err := frame.Header(t.Schema())
	return err == nil && sha256.Sum256(header) == o.spans[0].digest
}

// Write adds rows.
func (o *Output) Write(ctx context.Context, t *Table, piece Piece) error {
	var err error
	if o.gatherer != nil {
		err = o.gather(ctx, t, piece)
	} else {
		err = o.addPiece(t, piece)
	}
	// Until the pieces have caught up with the table, more may come that need rewriting.
	if err == nil && o.stream != nil && !o.flowing && o.size > heldBytes && piece.Version == t.version.Load() {
		return o.flow(ctx)
	}
	return err
}

func (o *Output) addPiece(t *Table, piece Piece) error {
	if o.begun != t {
		if err := o.enter(t); err != nil {
			return err
		}
		if err := o.add(beginSpan, t); err != nil {
			return err
		}
		o.begun = t
	}
	return o.addRows(t, piece.Version, piece.Data)
}

// enter ends the present run of rows, and writes the header of t if it is new.
func (o *Output) enter(t *Table) error {
	if o.begun != nil {
		if err := o.add(endSpan, o.begun); err != nil {
			return err
		}
		o.begun = nil
	}
	if t == nil || o.known[t] {
		return nil
	}
	o.tables, o.known[t] = append(o.tables, t), true
	o.databases = o.databases || t.Schema().Database != o.tables[0].Schema().Database
	return o.add(headerSpan, t)
}

// framed returns a table as the frame is to see it. A script gets late keys in its footer.
func (o *Output) framed(t *Table, final bool) *schema.Table {
	s := t.Final()
	if o.target.Format.Info().Script {
		if !final {
			s = new(*t.Schema())
			t.dropBrokenKey(s)
		}
		if !o.databases {
			s.Database = ""
		}
	}
	return s
}

func frameText(frame format.Frame, kind spanKind, s *schema.Table) ([]byte, error) {
	switch kind {
	case beginSpan:
		return frame.Begin(s), nil
	case endSpan:
		return frame.End(s), nil
	default:
		return frame.Header(s)
	}
}

func (o *Output) add(kind spanKind, t *Table) error {
	if _, headerOnly := o.frame.(format.HeaderOnly); headerOnly && kind != headerSpan {
		return nil
	}
	framed := o.framed(t, false)
	text, err := frameText(o.frame, kind, framed)
	if err != nil {
		return err
	}
	data := text
	if padder, pads := o.target.Format.(format.HeaderPadder); pads && kind == headerSpan && t.Segment.KeyMayFollow {
		if padded := padder.PadHeader(text, len(text)+keyRoom); padded != nil {
			data = padded
		}
	}
	start := o.size
	if err := o.writeText(data); err != nil {
		return err
	}
	added := span{kind: kind, table: t, digest: sha256.Sum256(text), offset: start, size: o.size - start}
	if kind == headerSpan {
		added.framed = framed
	}
	o.note(added)
	return nil
}

func (o *Output) addRows(t *Table, version *Version, piece []byte) error {
	o.note(span{kind: rowsSpan, table: t, version: version, offset: o.size, size: int64(len(piece))})
	return o.write(piece)
}

func (o *Output) note(s span) {
	switch last := len(o.spans) - 1; {
	case last >= 0 && s.kind == rowsSpan && o.spans[last].version == s.version:
		o.spans[last].size += s.size
	case last < 0 || !o.flowing:
		o.spans = append(o.spans, s)
	}
}

func (o *Output) writeText(text []byte) (err error) {
	if o.target.Method != nil && len(text) > 0 {
		text, err = o.target.Method.Append(nil, text)
		if err != nil {
			return err
		}
	}
	return o.write(text)
}

func (o *Output) write(data []byte) (err error) {
	o.size += int64(len(data))
	switch {
	case len(data) == 0:
	case o.flowing:
		_, err = o.stream.Write(data)
	default:
		_, err = o.store.Write(data)
	}
	return err
}

// flow puts right what was held back and sends it.
func (o *Output) flow(ctx context.Context) error {
	if err := o.rewriteWidened(ctx); err != nil {
		return err
	}
	o.flowing = true
	_, err := io.Copy(o.stream, io.NewSectionReader(o.store, 0, o.size))
	o.store = nil
	return err
}

// Close completes the output. It holds the given tables, with or without rows.
func (o *Output) Close(ctx context.Context, tables ...*Table) error {
	if o.gatherer != nil {
		return o.closeGathered(ctx, slices.Concat(o.tables, tables)[0])
	}
	for _, t := range append(slices.Clone(tables), nil) {
		if err := o.enter(t); err != nil {
			return err
		}
	}
	var err error
	if o.stream == nil {
		err = o.rewriteWidened(ctx)
	} else if !o.flowing {
		err = o.flow(ctx)
	}
	if err != nil {
		return err
	}
	var finals []*schema.Table
	for _, t := range o.tables {
		finals = append(finals, o.framed(t, true))
	}
	footer, err := o.frame.Footer(finals)
	if err != nil {
		return err
	}
	if err := o.writeText(footer); err != nil || o.size > 0 || o.target.Method == nil {
		return err
	}
	empty, err := o.target.Method.Append(nil, nil) // no bytes at all are not a compressed file
	if err != nil {
		return err
	}
	return o.write(empty)
}
