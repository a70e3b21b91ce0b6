//go:build linux

package beamio_test

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
)

// store is the local disk behaving as an object store does: it cannot seek, and it can fail.
type store struct{ filesystem.Interface }

const storeScheme = "store://"

func init() {
	filesystem.Register("store", func(ctx context.Context) filesystem.Interface { return store{local.New(ctx)} })
}

var (
	errWorkerDied = errors.New("the worker died")
	faults        sync.Mutex
	countdown     = map[string]int{}
)

func failAt(operation string, call int) {
	faults.Lock()
	defer faults.Unlock()
	countdown[operation] = call
}

func fails(operation string) bool {
	faults.Lock()
	defer faults.Unlock()
	countdown[operation]--
	return countdown[operation] == 0
}

func onDisk(path string) string { return strings.TrimPrefix(path, storeScheme) }

func (s store) List(ctx context.Context, glob string) ([]string, error) {
	paths, err := s.Interface.List(ctx, onDisk(glob))
	for i := range paths {
		paths[i] = storeScheme + paths[i]
	}
	return paths, err
}

func (s store) Size(ctx context.Context, path string) (int64, error) {
	return s.Interface.Size(ctx, onDisk(path))
}

func (s store) OpenRead(ctx context.Context, path string) (io.ReadCloser, error) {
	file, err := s.Interface.OpenRead(ctx, onDisk(path))
	return struct{ io.ReadCloser }{file}, err
}

func (s store) OpenWrite(ctx context.Context, path string) (io.WriteCloser, error) {
	file, err := s.Interface.OpenWrite(ctx, onDisk(path))
	return failingWriter{file}, err
}

func (store) Remove(_ context.Context, path string) error { return os.Remove(onDisk(path)) }

func (store) Rename(_ context.Context, from, to string) error {
	if fails("rename") {
		return errWorkerDied
	}
	return os.Rename(onDisk(from), onDisk(to))
}

type failingWriter struct{ io.WriteCloser }

func (w failingWriter) Write(p []byte) (int, error) {
	if fails("write") {
		n, _ := w.WriteCloser.Write(p[:len(p)/2])
		return n, errWorkerDied
	}
	return w.WriteCloser.Write(p)
}
