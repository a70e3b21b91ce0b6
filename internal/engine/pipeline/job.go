package pipeline

import (
	"errors"
	"io"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/ir"
)

// A job pauses at these sizes, since a small chunk can inflate to anything.
const (
	mostOutput = 4 << 20
	mostEvents = 1024
	mostRows   = 4 << 20
)

// job converts one chunk at a time.
type job struct {
	worker int
	run    *run
	number int
	chunk  format.Chunk
	table  *Table
	// sourceErr is set if there is no chunk.
	sourceErr error

	segment  *format.Segment // of the decoder
	decoder  format.Decoder
	locator  format.Locator
	row      []cell.Value
	arena    cell.Arena
	batching batching

	base    *Version // that the job began with
	version *Version // of the encoder
	encoder format.Encoder
	rows    []byte
	pending int
	sealed  []byte

	// The results since the job last paused. Rows are counted from the chunk's start.
	output                 []byte
	pieces                 []sealedPiece
	events                 []event
	nulled                 []int64
	read, written, leftOut int64
	done                   bool
	err                    error
}

// sealedPiece is a [Piece] whose data ends at a place in the job's output.
type sealedPiece struct {
	version   *Version
	rows, end int
}

// event is a bad row or block or, if it has a version, an odd value that widened the table.
type event struct {
	cause   *ir.Error
	rows    int64
	block   bool
	version *Version
}

// start begins the chunk with the table as it now is, and works until it ends or pauses.
func (j *job) start(room int64) {
	j.base, j.read, j.done, j.arena.Shifted = j.table.version.Load(), 0, false, false
	j.pieces, j.events = j.pieces[:0], j.events[:0]
	j.err = errors.Join(j.useDecoder(), j.useVersion(j.base))
	if j.err != nil {
		return
	}
	j.decoder.Reset(&j.chunk)
	j.locator = j.chunk.Locator()
	j.resume(room)
}

func (j *job) useDecoder() (err error) {
	if j.segment == j.chunk.Segment {
		return nil
	}
	codecs := j.base
	if codecs.Schema != j.chunk.Segment.Table {
		codecs, err = cell.Compile(j.chunk.Segment.Table, j.run.Limits)
		if err != nil {
			return err
		}
	}
	j.decoder, err = j.chunk.Segment.NewDecoder(codecs)
	if err == nil {
		j.segment, j.row = j.chunk.Segment, make([]cell.Value, len(codecs.Columns))
	}
	return err
}

func (j *job) useVersion(version *Version) (err error) {
	successor, _ := j.encoder.(format.Successor)
	if target := j.run.Target; target != nil && j.version != version && (successor == nil || !successor.TurnTo(version)) {
		j.encoder, err = target.Format.NewEncoder(version, target.Settings)
		if err != nil {
			j.version = nil
			return &ir.Error{Table: version.Schema.QualifiedName(), Err: err}
		}
	}
	j.version = version
	return nil
}

// resume works until the chunk ends, the job has as much as it may hold, or room rows are written.
func (j *job) resume(room int64) {
	j.output, j.rows = j.reuse(j.output), j.reuse(j.rows)
	j.pieces, j.events, j.written, j.pending = j.pieces[:0], j.events[:0], 0, 0
	j.leftOut, room = 0, min(room, mostRows)
	j.nulled = append(j.nulled[:0], make([]int64, len(j.row))...)
	for !j.done && j.err == nil && len(j.output) < mostOutput && len(j.events) < mostEvents && j.written < room {
		if err := j.convertRows(int(min(room-j.written, format.PieceBytes))); err == io.EOF {
			j.done = true
		} else if err != nil {
			j.fault(format.AsFault(err))
			continue
		}
		j.seal()
	}
	j.seal()
}

// reuse lets go of what a huge row needed, and makes room at once, since growing would touch five times the memory.
func (j *job) reuse(buffer []byte) []byte {
	if size := min(len(j.chunk.Data), format.PieceBytes); cap(buffer) > 2*mostOutput || cap(buffer) < size && j.encoder != nil {
		return make([]byte, 0, 2*size)
	}
	return buffer[:0]
}

// convertRows is the hot loop. It returns nil when a piece is full, or has the most rows.
func (j *job) convertRows(most int) error {
	decoder, row, screens := j.decoder, j.row, j.run.Odd != KeepOdd
	batches, _ := decoder.(format.BatchDecoder)
	// Rows can take no bytes at all, and readers bound how many a block may hold.
	for len(j.rows) < j.run.PieceBytes && j.pending < most {
		j.arena.Reset()
		if batches != nil && j.batching.due() && j.convertBatch(batches, most) {
			continue
		}
		if err := decoder.Next(row, &j.arena); err == format.ErrLeftOut {
			j.read++
			j.leftOut++
			continue
		} else if err != nil {
			return err
		}
		if screens || j.arena.Misfits {
			j.arena.Misfits = false
			if err := j.screen(); err != nil {
				return err
			}
		}
		if j.encoder != nil {
			rows, err := j.encoder.AppendRow(j.rows, row)
			if err != nil {
				rows, err = j.retry(err)
				if err != nil {
					return err
				}
			}
			j.rows = rows
		}
		j.read++
		j.pending++
	}
	return nil
}

func (j *job) fault(f *format.Fault) {
	if j.err != nil {
		return
	}
	e := event{cause: j.locator.Locate(f, j.decoder, j.read+1), rows: 1}
	if j.run.Conceal != nil {
		j.run.Conceal(e.cause)
	}
	switch f.Severity {
	case format.Fatal:
		j.err = e.cause
		return
	case format.Lost:
		e.rows, e.block = f.Rows, true
	}
	j.events, j.read = append(j.events, e), j.read+e.rows
}

// seal turns the pending rows into a piece.
func (j *job) seal() {
	j.written += int64(j.pending)
	if j.pending == 0 || j.encoder == nil || j.err != nil {
		j.rows, j.pending = j.rows[:0], 0
		return
	}
	sealer, seals := j.encoder.(format.Sealer)
	switch method := j.run.Target.Method; {
	case method != nil && seals:
		j.sealed, j.err = sealer.Seal(j.reuse(j.sealed), j.rows, j.pending)
		if j.err == nil {
			j.output, j.err = method.Append(j.output, j.sealed)
		}
	case method != nil:
		j.output, j.err = method.Append(j.output, j.rows)
	case seals:
		j.output, j.err = sealer.Seal(j.output, j.rows, j.pending)
	case len(j.output) == 0:
		j.output, j.rows = j.rows, j.output
	default:
		j.output = append(j.output, j.rows...)
	}
	if j.err == nil {
		j.pieces = append(j.pieces, sealedPiece{j.version, j.pending, len(j.output)})
	}
	j.rows, j.pending = j.rows[:0], 0
}
