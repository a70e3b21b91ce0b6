package compress

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/irconv/irconv/internal/limit"
	"github.com/irconv/irconv/schema"
)

// NewReader returns a reader of what r holds, through any number of members.
// Closing it does not close r.
func (m *Method) NewReader(r io.Reader, limits schema.Limits) (io.ReadCloser, error) {
	source := &watched{r: r}
	inner, err := m.newReader(bufio.NewReaderSize(source, 64<<10), limits)
	if err != nil {
		return nil, m.explain(err, source.err, limits)
	}
	return &stream{inner, m, source, limits}, nil
}

// watched remembers a read error, so that it is not blamed on the data.
type watched struct {
	r   io.Reader
	err error
}

func (w *watched) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	if err != io.EOF {
		w.err = err
	}
	return n, err
}

type stream struct {
	inner  io.ReadCloser
	method *Method
	source *watched
	limits schema.Limits
}

func (s *stream) Read(p []byte) (int, error) {
	n, err := s.inner.Read(p)
	if err != nil && err != io.EOF {
		err = s.method.explain(err, s.source.err, s.limits)
	}
	return n, err
}

// Close leaves out the decompressor's error, which only repeats that of Read.
func (s *stream) Close() error {
	_ = s.inner.Close()
	return nil
}

func (m *Method) explain(err, readErr error, limits schema.Limits) error {
	switch {
	case readErr != nil:
		return readErr
	case errors.Is(err, limit.Err):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return limit.RowBytes.Exceeded("the zstd window", limits.RowBytes)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("the %s data is cut short; get a whole copy", m.Name)
	}
	return fmt.Errorf("the %s data is corrupt (%w); get a sound copy", m.Name, err)
}

// mostWindow bounds the history that a file may ask a decompressor to keep.
// A small row limit must not refuse what the usual tools write.
func mostWindow(limits schema.Limits) uint64 {
	return uint64(max(limit.RowBytes.Of(limits.RowBytes), 128<<20))
}

type zstdReader struct{ *zstd.Decoder }

func (z zstdReader) Close() error {
	z.Decoder.Close()
	return nil
}

func newZstdReader(r io.Reader, limits schema.Limits) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(mostWindow(limits)))
	if err != nil {
		return nil, err
	}
	return zstdReader{decoder}, nil
}

func newXzReader(r io.Reader, limits schema.Limits) (io.ReadCloser, error) {
	buffered := bufio.NewReader(r)
	start, _ := buffered.Peek(64) // a failure shows again below
	if xzDictionary(start) > mostWindow(limits) {
		return nil, limit.RowBytes.Exceeded("the xz dictionary", limits.RowBytes)
	}
	tail := &xzTail{r: buffered}
	reader, err := xz.ReaderConfig{DictCap: 1 << 16}.NewReader(tail)
	if err != nil {
		return nil, err
	}
	return io.NopCloser(xzReader{reader, tail}), nil
}

// xzDictionary returns the dictionary size in the first block's header, or 0.
// The library would allocate it unchecked.
func xzDictionary(start []byte) uint64 {
	const flagsAt, lzma2 = 13, 0x21
	if len(start) <= flagsAt {
		return 0
	}
	rest := start[flagsAt+1:]
	for _, sizePresent := range []byte{0x40, 0x80} {
		if _, n := binary.Uvarint(rest); start[flagsAt]&sizePresent != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	if len(rest) < 3 || rest[0] != lzma2 {
		return 0
	}
	return uint64(2|rest[2]&1) << (rest[2]&0x3F/2 + 11)
}

// xzTail keeps the last bytes other than padding. The library takes a file
// that is cut between two of its structures for whole, so the footer is checked here.
type xzTail struct {
	r    io.Reader
	last [2]byte
}

func (t *xzTail) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	for _, b := range p[:n] {
		if b != 0 {
			t.last = [2]byte{t.last[1], b}
		}
	}
	return n, err
}

type xzReader struct {
	r    io.Reader
	tail *xzTail
}

func (x xzReader) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	if err == io.EOF && string(x.tail.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
