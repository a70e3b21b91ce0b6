package pipeline

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"reflect"
	"slices"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/ir"
)

// rewriteWidened makes what is stored agree with the tables as they now are: in place if it can, else by a copy.
func (o *Output) rewriteWidened(ctx context.Context) error {
	if o.gatherer != nil {
		return nil // it is rewritten as soon as a table widens
	}
	if !slices.ContainsFunc(o.spans, o.mayBeOutdated) {
		return nil
	}
	frame, err := format.NewFrame(o.target.Format, o.target.Settings)
	if err != nil {
		return err
	}
	for i := range o.spans {
		s := &o.spans[i]
		if s.kind == rowsSpan {
			if o.stale(s) {
				return o.rewrite(ctx)
			}
			continue
		}
		text, err := frameText(frame, s.kind, o.framed(s.table, false))
		if err != nil {
			return err
		}
		digest := sha256.Sum256(text)
		if digest == s.digest {
			continue
		}
		data := text
		if padder, pads := o.target.Format.(format.HeaderPadder); pads && s.kind == headerSpan {
			data = padder.PadHeader(text, int(s.size))
		}
		if o.target.Method != nil || int64(len(data)) != s.size {
			return o.rewrite(ctx)
		}
		if _, err := o.store.WriteAt(data, s.offset); err != nil {
			return err
		}
		s.digest, s.framed = digest, nil
	}
	o.frame = frame
	return nil
}

// mayBeOutdated saves making a frame again for the many tables that never change.
func (o *Output) mayBeOutdated(s span) bool {
	return s.kind == rowsSpan && o.stale(&s) || s.kind == headerSpan && !reflect.DeepEqual(s.framed, o.framed(s.table, false))
}

func (o *Output) stale(rows *span) bool {
	return o.target.Format.Info().TypedRows && rows.version != rows.table.version.Load()
}

func (o *Output) rewrite(ctx context.Context) (err error) {
	old, spans := o.store, o.spans
	if err := o.startAgain(); err != nil {
		return err
	}
	buffer := make([]byte, format.PieceBytes)
	for _, s := range spans {
		rows := io.NewSectionReader(old, s.offset, s.size)
		switch {
		case s.kind != rowsSpan:
			err = o.add(s.kind, s.table)
		case o.stale(&s):
			err = o.reencode(ctx, s, rows)
		default:
			for left := s.size; left > 0 && err == nil; left -= int64(len(buffer)) {
				piece := buffer[:min(left, int64(len(buffer)))]
				_, err = io.ReadFull(rows, piece)
				if err == nil {
					err = errors.Join(context.Cause(ctx), o.addRows(s.table, s.version, piece))
				}
			}
		}
		if err != nil {
			return err
		}
	}
	return old.Discard()
}

// reencode reads rows back, under the header of their version, and writes them for the present one.
func (o *Output) reencode(ctx context.Context, s span, rows io.Reader) error {
	written := o.target.Settings
	settings := format.ReadSettings{Layout: written.Layout, Limits: written.Limits}
	if !o.target.Format.Info().SelfDescribing {
		settings.Tables = format.OneTable(s.version.Schema)
	}
	frame, err := format.NewFrame(o.target.Format, written)
	if err != nil {
		return err
	}
	header, err := frame.Header(s.version.Schema)
	if err != nil {
		return err
	}
	if o.target.Method != nil && s.size > 0 {
		inflated, err := o.target.Method.NewReader(rows, settings.Limits)
		if err != nil {
			return err
		}
		defer inflated.Close()
		rows = inflated
	}
	in, present := format.NewInput(io.MultiReader(bytes.NewReader(header), rows), settings.Limits), s.table.version.Load()
	return o.encodeAgain(ctx, in, &settings, present, func(piece Piece) error { return o.addRows(s.table, present, piece.Data) })
}

// encodeAgain reads a file of the output's own format, and hands its rows to write, encoded for a wider version.
func (o *Output) encodeAgain(ctx context.Context, in *format.Input, settings *format.ReadSettings, wider *Version, write func(Piece) error) error {
	source, err := o.target.Format.(format.Readable).Open(in, settings)
	if err != nil {
		return err
	}
	again := &Table{Nulled: make([]int64, len(wider.Columns))}
	again.version.Store(wider)
	return Run(ctx, Config{
		Source: source, Target: o.target, Threads: o.threads, Limits: settings.Limits,
		Write:   func(_ *Table, piece Piece) error { return write(piece) },
		Widened: func(_ *Table, cause *ir.Error) error { return cause },
		Reject:  func(cause *ir.Error, _ int64, _ bool) error { return cause },
	}, &Tables{byKey: map[format.Key]*Table{format.KeyOf(source.Tables()[0]): again}})
}

type memoryStore struct{ bytes.Buffer }

func (m *memoryStore) WriteAt(p []byte, offset int64) (int, error) {
	return copy(m.Bytes()[offset:], p), nil
}

func (m *memoryStore) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.Bytes()).ReadAt(p, offset)
}

func (*memoryStore) Discard() error { return nil }
