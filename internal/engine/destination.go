package engine

import (
	"errors"
	"io"
	"path/filepath"

	"github.com/irconv/irconv/internal/engine/pipeline"
	"github.com/irconv/irconv/internal/engine/reshape"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
)

// destination is where a conversion goes: a file, a folder with one file or some parts for each table, or a stream.
type destination struct {
	run
	path   string // empty for the caller's stream
	kind   storage.Kind
	stream io.Writer

	// candidates are the formats that the extension allows; the tables' dialect settles it.
	candidates []format.Writable
	target     pipeline.Target

	files storage.Outputs
	parts map[*pipeline.Table][]*part // one under nil, unless it is a folder
	gate  *gate                       // in front of the stream, if any
}

func (r run) newDestination(output Output) (*destination, error) {
	d := &destination{run: r, path: output.Path}
	switch {
	case output.Stream != nil:
		d.kind, d.stream = storage.StreamOutput, storage.Interruptible(r.caller, output.Stream)
	case output.Path == "":
		return nil, Usagef("no output is given")
	default:
		d.kind = storage.KindOf(output.Path)
	}
	if r.writesParts() && !d.isFolder() {
		return nil, Usagef("--part-rows and --part-size write TABLE/part-00000 and onward into a folder; end the output's name in /")
	}
	return d, d.listCandidates()
}

func (d *destination) isFolder() bool { return d.kind == storage.FolderOutput }

// single reports whether the destination holds just one table.
func (d *destination) single() bool { return !d.isFolder() && !d.target.Format.Info().Script }

// name returns the path as a summary has it, which is empty for standard output.
func (d *destination) name() string {
	if d.path == storage.StandardStream {
		return ""
	}
	return d.path
}

// open fails early if the destination cannot be written.
func (d *destination) open(stage *reshape.Stage) (err error) {
	d.parts = map[*pipeline.Table][]*part{}
	switch {
	case d.isFolder():
		return d.files.MakeFolder(d.path)
	case d.kind == storage.FileOutput:
		return d.files.Probe(d.path)
	case d.stream == nil:
		d.stream, err = d.files.OpenStream(d.ctx, d.path)
	}
	d.gate = &gate{w: d.stream, mayOpen: func() bool { return !d.Reshape.MayHide() && !d.Reshape.MaySkipRows() || stage.Unmatched() == nil }}
	return err
}

// close removes whatever was not committed. A file or folder can then be opened again.
func (d *destination) close() error {
	err := d.files.Close()
	d.files = storage.Outputs{}
	if d.gate != nil {
		err = errors.Join(err, d.gate.close())
	}
	return err
}

func (d *destination) write(t *pipeline.Table, piece pipeline.Piece) error {
	last, err := d.lastPart(t)
	if err == nil && d.isFull(last, piece) {
		last, err = d.addPart(t)
	}
	if err != nil {
		return err
	}
	last.rows += int64(piece.Rows)
	return last.Write(d.ctx, t, piece)
}

// canWiden reports whether a table can still change without spoiling what has gone out.
func (d *destination) canWiden(t *pipeline.Table) bool {
	return d.parts[nil] == nil || d.parts[nil][0].CanWiden(t)
}

func (d *destination) keyOf(t *pipeline.Table) *pipeline.Table {
	if d.isFolder() {
		return t
	}
	return nil
}

// lastPart returns where the rows of t go. t is nil for a script without tables.
func (d *destination) lastPart(t *pipeline.Table) (*part, error) {
	if parts := d.parts[d.keyOf(t)]; parts != nil {
		return parts[len(parts)-1], nil
	}
	return d.addPart(t)
}

func (d *destination) addPart(t *pipeline.Table) (_ *part, err error) {
	target := &d.target
	if t != nil && t.Segment.Metadata != nil {
		target = &pipeline.Target{Format: target.Format, Settings: new(*target.Settings), Method: target.Method, Budget: target.Budget}
		target.Settings.Metadata = t.Segment.Metadata
	}
	added := new(part)
	if d.stream != nil {
		added.Output, err = pipeline.NewStreamOutput(target, d.Threads, d.gate)
	} else {
		final := d.path
		if d.isFolder() {
			final = filepath.Join(d.path, safeName(t.Schema().QualifiedName())+d.extension())
		}
		added.Output, err = pipeline.NewOutput(target, d.Threads, func() (pipeline.Store, error) { return d.files.Create(final) })
	}
	d.parts[d.keyOf(t)] = append(d.parts[d.keyOf(t)], added)
	return added, err
}

func (d *destination) extension() string { return d.target.Format.Info().Extensions[0] }

func (d *destination) size() (total int64) {
	for _, parts := range d.parts {
		for _, p := range parts {
			total += p.Size()
		}
	}
	return total
}
