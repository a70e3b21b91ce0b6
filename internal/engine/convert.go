package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/irconv/irconv/internal/engine/pipeline"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/ir"
)

// Convert converts the inputs. Files appear whole and together, or not at all.
func Convert(ctx context.Context, inputs Inputs, output Output, o Options) (_ *Result, err error) {
	r := newRun(ctx, o)
	defer r.cancel(nil)
	defer r.meter.start(Converting)()
	d, err := r.newDestination(output)
	if err != nil {
		return nil, err
	}
	if d.isFolder() {
		r.outputFolder = d.path
	}
	p, err := r.newPlan(inputs)
	defer func() { err = errors.Join(err, p.close()) }()
	if err != nil {
		return nil, err
	}
	return p.convertTo(d)
}

type conversion struct {
	*plan
	destination *destination
	rejects     *rejects
	tables      pipeline.Tables
}

func (p *plan) convertTo(d *destination) (result *Result, _ error) {
	if err := d.chooseFormat(p); err != nil {
		return nil, err
	}
	if info := d.target.Format.Info(); info.Script {
		p.script = info.Dialect
	} else {
		p.followsRenames = true
	}
	if err := p.refuseOverwrite(storage.Occupant, d.path, d.Rejects, d.WriteFormatFile); err != nil {
		return nil, err
	}
	err := p.withGuess(d.kind != storage.StreamOutput, func() (err error) {
		c := &conversion{plan: p, destination: d}
		result, err = c.attempt()
		return errors.Join(err, d.close())
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (c *conversion) attempt() (_ *Result, err error) {
	d := c.destination
	if err := d.open(c.stage); err != nil {
		return nil, err
	}
	if err := c.joinParts(d.single()); err != nil {
		return nil, err
	}
	c.rejects, err = d.newRejects(&d.files)
	if err != nil {
		return nil, err
	}
	config := pipeline.Config{
		Target: &d.target, Write: d.write, Reject: c.rejects.add, Widened: c.widened, Odd: c.Odd,
		FixedSchema: c.given.exact && c.given.tables != nil,
		// A part ends between two pieces, so it comes near its size only if they are much smaller.
		PartRows: d.PartRows, PieceBytes: int(min(format.PieceBytes, (d.PartSize+7)/8)),
	}
	if err := c.runWorkers(c.ctx, config, c.feed(c.inputs, d.single()), &c.tables); err != nil {
		return nil, err
	}
	return c.commit()
}

func (c *conversion) widened(t *pipeline.Table, cause *ir.Error) error {
	if !c.destination.canWiden(t) {
		return fmt.Errorf("%w, and the output has begun and cannot be rewritten; write to a file, or give --type %q", cause, cause.Column+"=text null")
	}
	if c.Odd != pipeline.NullifyOdd {
		c.warnf("%v, so the whole column is written as strings; see --odd-values", cause)
	}
	return nil
}

func (c *conversion) commit() (*Result, error) {
	d := c.destination
	if len(c.tables.List) == 0 {
		if d.single() {
			return nil, fmt.Errorf("%s has no table", c.inputs[0].Name)
		}
		c.warnf("%s has no table", c.inputs[0].Name)
	}
	paths, err := d.finish(c.tables.List)
	if err != nil {
		return nil, err
	}
	if c.writesParts() {
		for _, folder := range paths {
			c.warnOfEarlierWhole(folder)
		}
	}
	if err := errors.Join(c.rejects.flush(), c.refuseOverwrite(d.files.Predecessor, d.files.Paths()...)); err != nil {
		return nil, err
	}
	if err := d.files.Commit(c.ctx); err != nil {
		return nil, err
	}
	result := c.result(c.tables.List)
	result.To, result.BytesWritten, result.LostBytes = d.target.Format.Info().Name, d.size(), c.rejects.lostBytes
	for i, t := range c.tables.List {
		result.Tables[i].Path = paths[i]
		if d.writesParts() {
			result.Tables[i].Parts = len(d.parts[t])
		}
		if t.Shifted {
			c.warnf(`table %q: timestamps keep their instant and are written in UTC; to keep each offset, give --type COLUMN=datetimeoffset`, result.Tables[i].Name)
		}
	}
	return result, nil
}
