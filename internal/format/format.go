// Package format is the contract between a format and the code that drives it.
//
// Reading has a serial half and a parallel one. A [Source] cuts its [Input] into chunks
// of whole rows, doing as little as it can; any number of decoders then turn chunks into
// rows. Writing mirrors that: encoders turn rows into pieces that stand alone, and a
// [Frame] gives the bytes around them. [NewReader] and [NewWriter] drive the same parts
// on one goroutine for the library.
package format

import (
	"io"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/schema"
)

// Format describes one format. Members that do not apply are zero.
type Format struct {
	// Name is what --from and --to take.
	Name string
	// Extensions choose this format for an output file; the first names files in a folder.
	// Where two formats list one, the earlier in convert's table has it.
	Extensions []string
	// SelfDescribing formats hold their schema, so none is written beside them.
	SelfDescribing bool

	// Detect says how well the start of an input fits.
	Detect func(*Probe) Match
	// Open begins to read. It is nil for a format that is only written.
	Open func(*Input, *Settings) (Source, error)
	// Reads lists the options that Open heeds.
	Reads []Option
	// Folder is given the names of a folder's files. If the folder as a whole is of this
	// format, it returns those to open; their sources reach the rest by [Input.Sibling].
	Folder func(names []string) (entries []string)
	// ParseSchema reads the format's own kind of schema file, given as UTF-8.
	// It returns nil and no error for text of another kind.
	ParseSchema func(text []byte, limits schema.Limits) ([]*schema.Table, error)
	// Join returns the table that parts with these tables can all be read as, through [Settings.Tables].
	Join func(tables []*schema.Table, limits schema.Limits) (*schema.Table, error)
	// Range aligns the bytes from start to end of an uncompressed file, so that any partition
	// gives each row once. The file's first header bytes followed by [from, to) can be opened.
	Range func(file io.ReaderAt, size, start, end int64, s *Settings) (header, from, to int64, err error)

	// NewEncoder is nil for a format that is only read.
	NewEncoder func(*cell.Table, *Settings) (Encoder, error)
	// NewFrame is nil for a format whose files are nothing but rows.
	NewFrame func(*Settings) (Frame, error)
	// Writes lists the options that NewEncoder and NewFrame heed.
	Writes []Option
	// Complete returns the layout that is written, with its defaults filled in, so that reading it back need not guess.
	// Its error says what is wrong with the options.
	Complete func(Layout) (Layout, error)
	// Dialect is the SQL of the server that the format belongs to, if any.
	Dialect schema.Dialect
	// Script formats hold any number of tables in one file.
	Script bool
	// Rewrites is set if rows already encoded become wrong when a column turns AsText or
	// nullable. They are then read back with Open and encoded again. Otherwise only the
	// frame is made anew, and earlier rows must read the same under it.
	Rewrites bool
	// PadHeader returns a header lengthened to exactly size bytes, or nil if it cannot.
	// That leaves room to add a primary key later without moving the rows.
	PadHeader func(header []byte, size int) []byte
	// FormatFile returns a file that tells the vendor's tool how the written fields lie.
	FormatFile func(t *schema.Table, s *Settings, xml bool) ([]byte, error)
}

var registry = map[string]*Format{}

// Register is called by a format's init. That keeps these internals out of its public API.
func Register(f *Format) { registry[f.Name] = f }

// Lookup returns the registered format of that name, or nil.
func Lookup(name string) *Format { return registry[name] }

// Probe is the start of an input, after decompression.
type Probe struct {
	// Name is the file's name without a compression extension, or empty.
	Name string
	Raw  []byte
	// Text is Raw without its byte-order mark, and as UTF-8 if it was UTF-16 or UTF-32.
	Text []byte
	// Whole is set if the input has no more than this.
	Whole    bool
	Settings *Settings
	// Best is the best grade so far, so that a format that cannot reach it need not look.
	Best Match
	// Input is for looking at siblings. It must not be read.
	Input *Input
}

// Match grades a format's fit. The best wins, and among equals the earlier in convert's table.
type Match uint8

// The grades.
const (
	No        Match = iota
	Possible        // nothing speaks against it
	Plausible       // the rows parse, as they might in other formats
	Likely          // the rows show a feature that other formats lack
	Certain         // there is a signature
)
