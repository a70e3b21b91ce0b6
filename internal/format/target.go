package format

import (
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/schema"
)

// PieceBytes is about how many bytes of rows are sealed at a time.
const PieceBytes = 512 << 10

// Encoder turns rows into bytes. Each goroutine has its own.
type Encoder interface {
	// AppendRow appends one row. If it cannot, it returns [Bad] with the column, and the caller
	// drops what was appended. An error from [cell.Codec.Refuse] says that the value would fit if
	// the column were AsText; what not even text can hold, such as a terminator, needs a plain error.
	AppendRow(dst []byte, row []cell.Value) ([]byte, error)
}

// Successor is an [Encoder] that may go on to another table, which costs less than a new encoder.
type Successor interface {
	// TurnTo makes it an encoder of t with the same settings, or changes nothing and returns false.
	TurnTo(t *cell.Table) bool
}

// Sealer is an [Encoder] whose rows need wrapping, as in an Avro block or an INSERT.
type Sealer interface {
	// Seal appends count > 0 rows, given as AppendRow made them, as a piece that stands alone.
	// They are all that AppendRow took since it was last given an empty dst. So an encoder may
	// keep the rows itself, and lengthen dst by their size only for the caller to see a piece fill.
	Seal(dst, rows []byte, count int) ([]byte, error)
}

// Frame gives the bytes of one output file that are not rows. A new frame given the same
// calls returns the same bytes, since frames are replayed when a table turns out wider.
//
// The calls are Header once for each table, before its rows; Begin and End around each
// run of a table's rows; and Footer. A script may have no table at all.
// Tables have a Database only if the file holds several.
type Frame interface {
	Header(t *schema.Table) ([]byte, error)
	Begin(t *schema.Table) []byte
	End(t *schema.Table) []byte
	// Footer is given the tables as they finally are, with primary keys that Header did not see.
	Footer(tables []*schema.Table) ([]byte, error)
}

// HeaderOnly is the frame of a format that has a header and nothing else. One may serve many files, in turn.
type HeaderOnly func(t *schema.Table) ([]byte, error)

// Header implements [Frame].
func (h HeaderOnly) Header(t *schema.Table) ([]byte, error) { return h(t) }

// Begin implements [Frame].
func (HeaderOnly) Begin(*schema.Table) []byte { return nil }

// End implements [Frame].
func (HeaderOnly) End(*schema.Table) []byte { return nil }

// Footer implements [Frame].
func (HeaderOnly) Footer([]*schema.Table) ([]byte, error) { return nil, nil }

// WithDefaults returns the settings for writing a format, with the layout's defaults filled in.
func (s WriteSettings) WithDefaults(f Writable) (_ *WriteSettings, err error) {
	if defaulter, ok := f.(LayoutDefaulter); ok {
		s.Layout, err = defaulter.DefaultLayout(s.Layout)
	}
	return &s, err
}

// NewFrame returns the frame for a new file of a format.
func NewFrame(f Writable, s *WriteSettings) (Frame, error) {
	if framer, ok := f.(Framer); ok {
		return framer.NewFrame(s)
	}
	return HeaderOnly(func(*schema.Table) ([]byte, error) { return nil, nil }), nil
}
