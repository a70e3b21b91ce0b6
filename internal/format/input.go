package format

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync/atomic"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/limit"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/internal/text/charset"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/schema"
)

// ChunkBytes is the usual size of a chunk: large enough to make hand-overs rare,
// small enough that a chunk and its output stay in a core's cache.
const ChunkBytes = 256 << 10

// smallInputBytes is read before a full buffer is made, since a table may be thousands of small files.
const smallInputBytes = 8 << 10

// Input is a stream that knows its position and can be looked ahead in.
// It always reads as much as it asked for, so nothing depends on how a reader sizes its reads.
type Input struct {
	// Name is for messages. Path is the file's path without a compression extension, or empty.
	Name, Path string
	// LineEnd is the byte that lines are counted by: LF at first, and 0 for a binary format.
	LineEnd byte
	// ChunkBytes is what Cut aims at. Tests make it tiny.
	ChunkBytes int
	// Rivals is set by [Readable.Detect] to the dialects that had as much evidence as the chosen one, so that the source can say where that matters.
	Rivals []schema.Dialect

	entry      *storage.Entry // nil unless it was opened from one
	opener     storage.Opener
	compressed bool
	reopen     func() (io.ReadCloser, error) // if set, gives the same bytes again from the start

	limits       schema.Limits
	r            io.Reader
	err          error                           // that ended r
	buffer, rest []byte                          // rest is the unread end of buffer
	offset, line int64                           // of rest
	charset      atomic.Pointer[charset.Charset] // a guess may set it while workers decode
	closers      []io.Closer
}

// NewInput returns an input that reads r.
func NewInput(r io.Reader, limits schema.Limits) *Input {
	return &Input{LineEnd: '\n', ChunkBytes: ChunkBytes, limits: limits, r: r, line: 1}
}

// Own makes Close close c too.
func (in *Input) Own(c io.Closer) { in.closers = append(in.closers, c) }

// Close closes what the input owns. It may be called again.
func (in *Input) Close() (err error) {
	closers := in.closers
	in.closers = nil // a chain that it owns may have it as a link, and close it in turn
	for _, c := range slices.Backward(closers) {
		err = errors.Join(err, c.Close())
	}
	in.buffer, in.rest = nil, nil // a table outlives its input, and may point to it
	return err
}

// Offset returns the position of the next unread byte.
func (in *Input) Offset() int64 { return in.offset }

// MoveTo declares that the next unread byte lies at offset, in a line that is not known.
func (in *Input) MoveTo(offset int64) { in.offset, in.line = offset, 0 }

// Peek returns the next n bytes, which last until the next call on the input. It returns
// fewer only with an error, which is io.EOF at the end. Memory grows with what is really there.
func (in *Input) Peek(n int) ([]byte, error) {
	for len(in.rest) < n && in.err == nil {
		size := min(max(n, 4096), 2*len(in.rest)+ChunkBytes)
		size = max(size, len(in.rest)+len(in.rest)/2+min(in.ChunkBytes, 32<<10)) // keeps creeping peeks linear
		if cap(in.buffer) == 0 && len(in.rest) == 0 && size > smallInputBytes {
			in.buffer = in.fill(make([]byte, 0, smallInputBytes), smallInputBytes)
			in.rest = in.buffer
		}
		if in.err == nil {
			in.buffer = in.fill(append(slices.Grow(in.buffer[:0], size), in.rest...), size)
			in.rest = in.buffer
		}
	}
	if len(in.rest) < n {
		return in.rest, in.failure(in.rest)
	}
	return in.rest[:n], nil
}

// Ends reports whether all that is left of the input has been peeked at.
func (in *Input) Ends() bool { return in.err == io.EOF }

// Skip passes n bytes that Peek has returned.
func (in *Input) Skip(n int) {
	in.advance(in.rest[:n])
	in.rest = in.rest[n:]
}

// Read implements [io.Reader], for a source that decompresses part of its input.
func (in *Input) Read(p []byte) (int, error) {
	if len(in.rest) == 0 {
		if _, err := in.Peek(1); err != nil {
			return 0, err
		}
	}
	n := copy(p, in.rest)
	in.Skip(n)
	return n, nil
}

// Border returns the length of the whole rows that data begins with, or 0 if it needs more data.
// At the end of the input, 0 means that the last row is cut short. With an error, n is where it lies.
// After 0 it is called again on the same start, so it keeps no state from such a call.
type Border func(data []byte, atEnd bool) (n int, err error)

// ErrCut is the cause when an input ends inside a row.
var ErrCut = errors.New("the input ends inside a row; it is probably cut short")

// Cut moves the next whole rows into c, or returns io.EOF. It sets all of c but Part and State.
func (in *Input) Cut(c *Chunk, border Border) error {
	most := limit.RowBytes.Of(in.limits.RowBytes)
	if cap(c.Data) > 8*ChunkBytes {
		c.Data = nil // let go of a huge row's memory
	}
	for size, again := min(in.ChunkBytes, most), false; ; size, again = min(2*size, most), true {
		data := in.rest
		// Reading straight into the chunk saves a copy, unless much is buffered already.
		direct := len(data) < size/2 && in.err == nil
		if direct {
			data = in.fill(append(slices.Grow(c.Data[:0], size+cell.Slack), data...), size)
			c.Data = data
		} else if again {
			_, _ = in.Peek(size) // a failure stays in in.err
			data = in.rest
		}
		whole := len(data) <= size && in.err != nil
		n, err := 0, error(nil)
		if len(data) > 0 {
			n, err = border(data[:min(len(data), size)], whole && in.err == io.EOF)
		}
		// Where the rows end early, as a small table's do, it is less to copy them than what follows them.
		if direct && (err != nil || n <= len(data)/2) {
			in.buffer, in.rest, c.Data, direct = data, data, in.buffer[:0], false
		}
		switch {
		case err == nil && n > 0:
			in.take(c, data, n, direct)
			return nil
		case err != nil:
			return in.ErrorAt(n, err)
		case whole && len(data) > 0 && in.err == io.EOF:
			return in.ErrorAt(0, ErrCut)
		case whole:
			return in.failure(data)
		case len(data) >= most && size == most:
			return in.ErrorAt(0, limit.RowBytes.Exceeded("the row", in.limits.RowBytes))
		}
	}
}

// take makes the first n bytes of data the chunk's, and leaves the others unread.
func (in *Input) take(c *Chunk, data []byte, n int, direct bool) {
	if direct {
		in.buffer = append(in.buffer[:0], data[n:]...)
		c.Data, in.rest = data[:n], in.buffer
	} else {
		c.Data, in.rest = append(slices.Grow(c.Data[:0], n+cell.Slack), data[:n]...), data[n:]
		if cap(in.buffer) > 8*ChunkBytes && len(in.rest) < ChunkBytes {
			in.buffer = slices.Clone(in.rest)
			in.rest = in.buffer
		}
	}
	c.input, c.offset, c.line = in, in.offset, in.lineAt(nil)
	in.advance(c.Data)
}

func (in *Input) fill(data []byte, size int) []byte {
	for idle := 0; len(data) < size && in.err == nil; {
		var n int
		n, in.err = in.r.Read(data[len(data):size])
		data = data[:len(data)+n]
		if n > 0 {
			idle = 0
		} else {
			idle++
			if idle > 100 && in.err == nil {
				in.err = io.ErrNoProgress
			}
		}
	}
	return data
}

func (in *Input) advance(passed []byte) {
	in.offset += int64(len(passed))
	if line := in.lineAt(passed); line > 0 {
		in.line = line
	}
}

func (in *Input) lineAt(before []byte) int64 {
	if in.line == 0 || in.LineEnd == 0 {
		return 0
	}
	return in.line + int64(bytes.Count(before, []byte{in.LineEnd}))
}

func (in *Input) failure(unread []byte) error {
	if in.err == io.EOF {
		return io.EOF
	}
	return in.ErrorAt(len(unread), in.err)
}

// ErrorAt positions err at index i of the unread bytes, unless it has a position already.
func (in *Input) ErrorAt(i int, err error) error {
	if placed, ok := errors.AsType[*ir.Error](err); ok && (placed.Source != "" || placed.Line+placed.Offset > 0) {
		return err
	}
	e := &ir.Error{Err: err}
	if named, ok := errors.AsType[*ir.Error](err); ok { // it names only a table, row or column
		*e = *named
	}
	i = min(i, len(in.rest))
	e.Source, e.Offset, e.Line = in.Name, in.offset+int64(i), in.lineAt(in.rest[:i])
	return e
}

// Named names the input in an error that has no one place in it, unless it has a name already.
func (in *Input) Named(err error) error {
	if placed, ok := errors.AsType[*ir.Error](err); ok && placed.Source != "" {
		return err
	}
	return &ir.Error{Source: in.Name, Err: err}
}
