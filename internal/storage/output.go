package storage

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/irconv/irconv/internal/storage/staging"
)

// Kind is what an output's path stands for.
type Kind uint8

// The kinds.
const (
	FileOutput   Kind = iota // replaced when the outputs are committed
	FolderOutput             // exists, or ends in a slash
	StreamOutput             // standard output, a device or a named pipe; written as the run goes
)

// KindOf says what a path that is not empty stands for.
func KindOf(path string) Kind {
	if path == StandardStream {
		return StreamOutput
	}
	info, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && info.IsDir():
		return FolderOutput
	case err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/")):
		return StreamOutput
	}
	return FileOutput
}

// Outputs is all that one run writes. Its files appear together at [Outputs.Commit].
// The zero value is empty. Call [Outputs.Close] in any case.
type Outputs struct {
	files   staging.Set
	streams []io.Closer
}

// MakeFolder makes a folder and its parents, which stay only if the outputs are committed.
func (o *Outputs) MakeFolder(path string) error { return o.files.MakeFolder(path) }

// Create begins a file.
func (o *Outputs) Create(path string) (*staging.File, error) { return o.files.Create(path) }

// Add creates a file with the given contents.
func (o *Outputs) Add(path string, data []byte) error { return o.files.Add(path, data) }

// Remove makes the commit remove a file.
func (o *Outputs) Remove(path string) { o.files.Remove(path) }

// Probe returns the error that creating a file would give.
func (o *Outputs) Probe(path string) error {
	file, err := o.Create(path)
	if err != nil {
		return err
	}
	return file.Discard()
}

// OpenStream opens a [StreamOutput]. A blocked write is given up when ctx ends.
func (o *Outputs) OpenStream(ctx context.Context, path string) (io.Writer, error) {
	if path == StandardStream {
		return Interruptible(ctx, os.Stdout), nil
	}
	file, err := openSpecial(ctx, path, os.O_WRONLY|os.O_APPEND)
	if err != nil {
		return nil, Named(path, err)
	}
	o.streams = append(o.streams, file)
	return Interruptible(ctx, file), nil
}

// Paths returns the files that a commit would write or remove.
func (o *Outputs) Paths() []string { return o.files.Finals() }

// Commit puts every file in place, unless ctx ends first.
func (o *Outputs) Commit(ctx context.Context) error {
	return o.files.Commit(func() error { return context.Cause(ctx) })
}

// Close aborts whatever was not committed, and closes the streams that were opened here.
func (o *Outputs) Close() error {
	err := o.files.Abort()
	for _, stream := range o.streams {
		err = errors.Join(err, stream.Close())
	}
	return err
}

// Predecessor is [Occupant] for what lay at a path before the run.
func (o *Outputs) Predecessor(path string) *Entry {
	if o.files.WasVacant(path) {
		return nil
	}
	return Occupant(path)
}

// Occupant returns what lies at an output's path now, or nil.
func Occupant(path string) *Entry {
	if path != StandardStream {
		e, _ := Stat(path) // nothing, as far as a write can replace it
		return e
	}
	info, err := os.Stdout.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return &Entry{Name: "standard output", Size: info.Size(), info: info}
}
