// Package pipeline converts a source's chunks on many goroutines and writes the results in order.
//
// Each worker takes a free job, fills it from the source under a lock, and decodes and encodes
// it. Whoever finishes the oldest job commits all that are ready. Each worker has three jobs,
// each of which owns its buffers, so memory is bounded and nothing is allocated per row.
package pipeline

import (
	"context"
	"errors"
	"io"
	"sync"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage/compress"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/schema"
)

// OddPolicy says what becomes of an odd value.
type OddPolicy uint8

// The policies.
const (
	KeepOdd OddPolicy = iota
	NullifyOdd
	FailOdd
)

// Target is what rows are encoded as.
type Target struct {
	Format   format.Writable
	Settings *format.WriteSettings
	// Method, if set, compresses each piece of the output.
	Method *compress.Method
	// Budget, if set, is shared with the other outputs of the run.
	Budget *Budget

	headerOnly format.HeaderOnly // shared likewise, if that is the format's frame
}

func (t *Target) newFrame() (format.Frame, error) {
	if t.headerOnly != nil {
		return t.headerOnly, nil
	}
	frame, err := format.NewFrame(t.Format, t.Settings)
	t.headerOnly, _ = frame.(format.HeaderOnly)
	return frame, err
}

// Piece is some encoded rows that stand alone.
type Piece struct {
	// Version is the one that they were encoded for.
	Version *Version
	Rows    int
	// Data lasts for the call that it is given to.
	Data []byte
}

// Config describes a run. Its functions are called one at a time, in the order of the input.
type Config struct {
	Source format.Source
	// Target is nil to decode and write nothing.
	Target  *Target
	Threads int
	Limits  schema.Limits
	Odd     OddPolicy
	// FixedSchema forbids widening a table that has an Avro schema of its own.
	FixedSchema bool
	// Limit, if set, is the most rows of each table. With OneTable, the run ends as soon as it has them.
	Limit    *int64
	OneTable bool
	// PartRows, if positive, makes a piece end after every so many rows of a table.
	PartRows int64
	// PieceBytes, if positive, makes pieces smaller than usual.
	PieceBytes int

	// Write takes encoded rows of t.
	Write func(t *Table, piece Piece) error
	// Widened is told of each column that had to change, and why. Its error ends the run.
	Widened func(t *Table, cause *ir.Error) error
	// Reject is told of each bad row, or block of that many rows. Its error ends the run.
	Reject func(cause *ir.Error, rows int64, block bool) error
	// Conceal, if set, may take values out of an error in a row before anything else sees it.
	Conceal func(*ir.Error)
	// Failed, if set, is told of the error that ends the run, so that it can wake a blocked source.
	Failed func(error)
	// Committed is called after each chunk.
	Committed func(t *Table, rows int64)
}

type run struct {
	Config
	ctx    context.Context
	tables *Tables

	reading pollingLock
	drained bool
	issued  int

	mutex      sync.Mutex
	changed    *sync.Cond
	free       [][]*job // of each worker
	ready      map[int]*job
	next       int // the job to commit
	committing bool
	err        error
}

// errEnough ends a run that has all the rows it wants.
var errEnough = errors.New("the limit is reached")

// jobsOfWorker bounds the chunks in flight, and so the memory.
const jobsOfWorker = 3

// Run converts the whole source, adding to tables as it meets them. No goroutine outlives it.
func Run(ctx context.Context, c Config, tables *Tables) error {
	r := &run{Config: c, ctx: ctx, tables: tables, ready: map[int]*job{}}
	if r.PieceBytes <= 0 || r.PieceBytes > format.PieceBytes {
		r.PieceBytes = format.PieceBytes
	}
	r.changed = sync.NewCond(&r.mutex)
	r.free = make([][]*job, c.Threads)
	var workers sync.WaitGroup
	for worker := range c.Threads {
		workers.Go(func() {
			// A job stays with its worker, so that two cores do not write to one cache line.
			for range jobsOfWorker {
				r.free[worker] = append(r.free[worker], &job{run: r, worker: worker})
			}
			for j := r.take(worker); j != nil; j = r.take(worker) {
				if j.err == nil && !j.table.full.Load() {
					j.start(r.mostRows())
				}
				r.finish(j)
			}
		})
	}
	workers.Wait()
	if r.err == errEnough {
		tables.Stopped = true
		return nil
	}
	return r.err
}

// take returns a job with the next chunk, or with the source's error, or nil at the end.
func (r *run) take(worker int) *job {
	j := r.freeJob(worker)
	if j == nil {
		return nil
	}
	r.reading.lock()
	defer r.reading.unlock()
	return r.cut(j)
}

// cut is the part of take that one worker does at a time.
func (r *run) cut(j *job) *job {
	if r.drained {
		return nil
	}
	j.err = context.Cause(r.ctx)
	if j.err == nil {
		j.err = r.Source.Next(&j.chunk)
	}
	if j.err == nil {
		j.table, j.err = r.tables.of(j.chunk.Segment, r.Limits)
	}
	r.drained = j.err != nil
	if j.err == io.EOF {
		return nil
	}
	j.pieces, j.events, j.number = j.pieces[:0], j.events[:0], r.issued
	j.base, j.sourceErr = nil, j.err
	r.issued++
	return j
}

// freeJob takes the one last used, whose buffers are still in the cache.
func (r *run) freeJob(worker int) *job {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.free[worker]) == 0 && r.err == nil {
		r.changed.Wait()
	}
	if r.err != nil {
		return nil
	}
	free := r.free[worker]
	r.free[worker] = free[:len(free)-1]
	return free[len(free)-1]
}

func (r *run) finish(j *job) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.ready[j.number] = j
	if r.committing {
		return
	}
	r.committing = true
	for j := r.ready[r.next]; j != nil && r.err == nil; j = r.ready[r.next] {
		delete(r.ready, r.next)
		r.mutex.Unlock()
		err := r.commit(j)
		if err != nil && err != errEnough && r.Failed != nil {
			r.Failed(err)
		}
		r.mutex.Lock()
		r.free[j.worker], r.next, r.err = append(r.free[j.worker], j), r.next+1, err
		r.changed.Broadcast()
	}
	r.committing = false
}
