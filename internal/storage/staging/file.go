package staging

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

// File is a hidden file that [Set.Commit] gives its final name.
type File struct {
	// Final is the path that the file is meant for. It may be changed until the commit.
	Final string

	set       *Set
	temporary string
	target    string      // Final, through any links; known from the commit on
	old       fs.FileInfo // of what lies at the target, or nil; likewise
	mode      fs.FileMode // that it is to have; likewise
	handle    *os.File
	size      int64
	backup    string
	placed    bool
}

// Write appends to the file.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.WriteAt(p, f.size)
	f.size += int64(n)
	return n, err
}

// WriteAt replaces bytes that were written before.
func (f *File) WriteAt(p []byte, offset int64) (n int, err error) {
	err = f.open()
	if err == nil {
		err = check("write")
		if err == nil {
			n, err = f.handle.WriteAt(p, offset)
		}
	}
	return n, f.explain(err)
}

// ReadAt implements [io.ReaderAt].
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	if err := f.open(); err != nil {
		return 0, f.explain(err)
	}
	return f.handle.ReadAt(p, offset)
}

// Discard removes the file from the disk and from its set.
func (f *File) Discard() error {
	f.set.files = slices.DeleteFunc(f.set.files, func(other *File) bool { return other == f })
	return errors.Join(f.close(), os.Remove(f.temporary))
}

// mostOpen keeps thousands of tables within any limit on open files.
const mostOpen = 16

// readWrite has O_NONBLOCK, which means nothing to a regular file, but spares package os four system calls.
const readWrite = os.O_RDWR | syscall.O_NONBLOCK

func reopen(path string) (*os.File, error) { return os.OpenFile(path, readWrite, 0) }

func (f *File) open() error { return f.openBy(reopen) }

func (f *File) openBy(open func(path string) (*os.File, error)) (err error) {
	s := f.set
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if f.handle != nil {
		if s.open[len(s.open)-1] != f {
			s.open = append(slices.DeleteFunc(s.open, func(other *File) bool { return other == f }), f)
		}
		return nil
	}
	if len(s.open) == mostOpen {
		if err := s.open[0].close(); err != nil {
			return err
		}
	}
	f.handle, err = open(f.temporary)
	if err == nil {
		s.open = append(s.open, f)
	}
	return err
}

func (f *File) close() error {
	if f.handle == nil {
		return nil
	}
	handle := f.handle
	f.handle, f.set.open = nil, slices.DeleteFunc(f.set.open, func(other *File) bool { return other == f })
	return handle.Close()
}

// prepare puts the file beside its target.
func (f *File) prepare(vacant bool) (err error) {
	f.target = f.Final
	if !vacant {
		f.findTarget()
	}
	if err := check("sync"); err != nil {
		return err
	}
	if err := f.moveBesideTarget(); err != nil {
		return err
	}
	f.mode, err = f.wantedMode()
	return err
}

// settle makes a prepared file final on the disk, and closes it. It may run beside that of other files.
func (f *File) settle() (err error) {
	handle := f.handle
	f.handle = nil
	if handle == nil {
		handle, err = reopen(f.temporary)
		if err != nil {
			return err
		}
	}
	f.takePermissions(handle)
	return errors.Join(handle.Sync(), handle.Close())
}

// explain names the final file, since the hidden one means nothing to the user.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	} else if link, ok := errors.AsType[*os.LinkError](err); ok {
		err = link.Err
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("writing %s: %w; free some space or write elsewhere", f.Final, err)
	}
	return fmt.Errorf("writing %s: %w", f.Final, err)
}
