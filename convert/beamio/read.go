package beamio

import (
	"context"
	"fmt"
	"io"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/irconv/irconv/convert"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
)

func init() {
	register.DoFn5x1[context.Context, *sdf.LockRTracker, file, func(attempt), func(convert.Problem), error](&convertFn{})
	register.DoFn5x1[context.Context, *sdf.LockRTracker, file, func(Row), func(convert.Problem), error](&readFn{})
	register.Emitter1[Row]()
	register.Emitter1[attempt]()
	register.Emitter1[convert.Problem]()
}

type convertFn struct {
	splitter
	Folder string
}

func (fn *convertFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, f file, emit func(attempt), bad func(convert.Problem)) error {
	o := fn.options.reading(ctx)
	o.To, o.Codec, o.Dates = fn.options.To, fn.options.Codec, fn.options.Dates
	o.BadRow = func(p convert.Problem) error {
		bad(p)
		return nil
	}
	return eachPiece(tracker, func(piece int64) error {
		name := fmt.Sprintf("%05d-%05d.%s", f.Number, piece, o.To)
		at := place{Group: f.Number, Size: fn.CreateInitialRestriction(f).End, Groups: f.Files}
		return writePart(ctx, fn.Folder, name, at, emit, func(w io.Writer) (bool, error) {
			rows, err := f.convert(ctx, piece, w, o)
			return rows > 0 || f.Number+piece == 0, err // a table without rows still has one part
		})
	})
}

type readFn struct{ splitter }

// ProcessElement reads back a conversion to Avro, so that its rows and its bad rows are those of [Convert].
func (fn *readFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, f file, emit func(Row), bad func(convert.Problem)) error {
	codec, err := NewCodec(fn.options)
	if err != nil {
		return err
	}
	var emitting sync.Mutex
	o := fn.options.reading(ctx)
	o.To, o.Codec = "avro", "null"
	o.BadRow = func(p convert.Problem) error {
		emitting.Lock()
		defer emitting.Unlock()
		bad(p)
		return nil
	}
	return eachPiece(tracker, func(piece int64) error {
		return piped(func(w io.Writer) error {
			_, err := f.convert(ctx, piece, w, o)
			return err
		}, func(r io.Reader) error {
			return eachElement(r, codec, fn.options, func(element Row) {
				emitting.Lock()
				defer emitting.Unlock()
				emit(element)
			})
		})
	})
}

// piped gives consume what produce writes, and returns when both have.
func piped(produce func(io.Writer) error, consume func(io.Reader) error) error {
	r, w := io.Pipe()
	var producer sync.WaitGroup
	producer.Go(func() { w.CloseWithError(produce(w)) })
	defer producer.Wait()
	defer r.Close()
	return consume(r)
}

func eachElement(r io.Reader, codec *Codec, o Options, emit func(Row)) error {
	rows, err := avro.NewReader(r, avro.ReaderOptions{Limits: o.Limits})
	if err != nil {
		return err
	}
	for row, err := range ir.Rows(rows) {
		var element Row
		if err == nil {
			element, err = codec.Encode(row)
		}
		if err != nil {
			return err
		}
		emit(element)
	}
	return nil
}
