package convert

import (
	"context"
	"errors"
	"io"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/schema"
)

// Reader reads the tables of an input in any format, on the caller's goroutine.
// It implements [ir.DumpReader], so call NextTable before the first Read.
type Reader struct {
	rows *format.Reader
	feed *feed
}

// Open returns a reader of a file or a folder. The options about output do not apply.
func Open(ctx context.Context, input string, options Options) (*Reader, error) {
	return openReader(options, func(o *Options) (*plan, error) { return planReading(ctx, o, []string{input}) })
}

// NewReader returns a reader of a stream, which may be compressed. Closing it does not close r.
func NewReader(ctx context.Context, r io.Reader, options Options) (*Reader, error) {
	return openReader(options, func(o *Options) (*plan, error) { return planStream(ctx, o, r) })
}

func openReader(options Options, makePlan func(*Options) (*plan, error)) (*Reader, error) {
	o, err := options.prepared()
	if err != nil {
		return nil, err
	}
	p, err := makePlan(o)
	if err != nil {
		return nil, errors.Join(err, p.close())
	}
	return p.reader(p.inputs), nil
}

func (p *plan) reader(inputs []*input) *Reader {
	f := p.feed(inputs, false)
	return &Reader{format.NewSourceReader(f, f, p.options.Limits), f}
}

// NextTable implements [ir.DumpReader].
func (r *Reader) NextTable() (*schema.Table, error) {
	t, err := r.rows.NextTable()
	if err == io.EOF {
		if incomplete := r.feed.complete(); incomplete != nil {
			return nil, incomplete
		}
	}
	return t, err
}

// Table implements [ir.Reader].
func (r *Reader) Table() *schema.Table { return r.rows.Table() }

// Read implements [ir.Reader].
func (r *Reader) Read() (ir.Row, error) { return r.rows.Read() }

// Close implements [ir.Reader].
func (r *Reader) Close() error { return errors.Join(r.rows.Close(), r.feed.plan.close()) }

// SingleTable reports whether the input is one file of a format that holds one table.
func (r *Reader) SingleTable() bool {
	inputs := r.feed.plan.inputs
	return len(inputs) == 1 && !inputs[0].format.Script
}
