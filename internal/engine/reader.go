package engine

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/schema"
)

// Reader reads the tables of a plan on the caller's goroutine.
type Reader struct {
	rows *format.Reader
	feed *feed

	files   storage.Outputs
	rejects *rejects
	// given counts the rows of each table, and count is that of the present one.
	given map[format.Key]*int64
	count *int64
	err   error // that ended the reading
}

// Open returns a reader of the inputs.
func Open(ctx context.Context, inputs Inputs, o Options) (*Reader, error) {
	o.Reshape.ForReader = true
	return newRun(ctx, o).open(inputs)
}

func (run run) open(inputs Inputs) (*Reader, error) {
	p, err := run.planReading(inputs)
	r := p.reader()
	if err == nil {
		err = p.refuseOverwrite(storage.Occupant, p.Rejects)
	}
	if err == nil {
		r.rejects, err = p.newRejects(&r.files)
	}
	if err != nil {
		r.err = err
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

func (p *plan) reader() *Reader {
	f := p.feed(p.inputs, false)
	r := &Reader{rows: format.NewSourceReader(f, f, p.Limits), feed: f, given: map[format.Key]*int64{}, count: new(int64)}
	if p.Limit != nil {
		f.full = func(key format.Key) bool { return r.given[key] != nil && *r.given[key] >= *p.Limit }
	}
	return r
}

// Table implements [ir.Reader].
func (r *Reader) Table() *schema.Table { return r.rows.Table() }

// NextTable also reports, at the end, a table or column that an option named and that never came.
func (r *Reader) NextTable() (*schema.Table, error) {
	if r.err != nil {
		return nil, r.err
	}
	t, err := r.rows.NextTable()
	if err == io.EOF {
		return nil, cmp.Or(r.feed.complete(), err)
	}
	if err != nil {
		return nil, err
	}
	key := format.KeyOf(t)
	if r.given[key] == nil {
		r.given[key] = new(int64)
	}
	r.count = r.given[key]
	return t, nil
}

// Read implements [ir.Reader]. It passes the bad rows that the options set aside.
func (r *Reader) Read() (ir.Row, error) {
	p := r.feed.plan
	for r.err == nil {
		if p.Limit != nil && *r.count >= *p.Limit {
			return ir.Row{}, io.EOF
		}
		row, err := r.rows.Read()
		if err == nil {
			*r.count++
			return row, nil
		}
		err = p.conceal(err)
		bad, placed := errors.AsType[*ir.Error](err)
		if !placed || !bad.Skippable || !p.setsAside() {
			return row, err
		}
		if err := r.rejects.add(bad, 1, false); err != nil {
			r.err = &finalError{err}
		}
	}
	return ir.Row{}, r.err
}

// finalError ends the reading, though it may tell of a bad row.
type finalError struct{ error }

func (e *finalError) Is(target error) bool {
	return target != ir.ErrBadRow && errors.Is(e.error, target)
}

// Close ends the run that [Open] began, and puts the rejects file in place.
func (r *Reader) Close() error {
	p := r.feed.plan
	defer p.cancel(nil)
	var err error
	if r.err == nil {
		r.err = errors.New("the reader is closed")
		err = r.rejects.flush()
		if err == nil {
			err = r.files.Commit(p.ctx)
		}
	}
	return errors.Join(err, r.files.Close(), r.rows.Close(), p.close())
}

// SingleTable reports whether the input is one file of a format that holds one table.
func (r *Reader) SingleTable() bool {
	inputs := r.feed.plan.inputs
	return len(inputs) == 1 && !inputs[0].format.Info().Script
}
