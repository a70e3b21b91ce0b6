// Package staging makes a set of output files appear whole, all together, or not at all.
package staging

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// Fault is for tests. If set, it is asked before each create, write, sync and rename, and its error stands for the system's.
var Fault func(operation string) error

func check(operation string) error {
	if Fault == nil {
		return nil
	}
	return Fault(operation)
}

// Set is files that are put in place together. The zero Set is empty. One goroutine
// at a time uses it, except that one file may be read while another is written.
type Set struct {
	files    []*File
	folders  []string // made here, outermost first
	standIn  standIn
	removals []removal
	empty    map[string]bool        // the folders that had nothing in them when the set came to them
	modes    map[string]fs.FileMode // that a new file gets, by folder
	mutex    sync.Mutex
	open     []*File // least recently used first
}

// MakeFolder makes a folder and its parents. [Set.Abort] removes those that it made.
func (s *Set) MakeFolder(path string) error {
	path = filepath.Clean(path)
	if err := s.makeFolder(path); err != nil {
		return err
	}
	if s.empty == nil {
		s.empty = map[string]bool{}
	}
	s.empty[path] = s.empty[path] || hasAtMost(path, 0)
	return nil
}

// WasVacant reports whether a path is in a folder that [Set.MakeFolder] made or found empty.
// That spares thousands of tables a question to the system each.
func (s *Set) WasVacant(path string) bool { return s.empty[filepath.Dir(path)] }

func (s *Set) makeFolder(path string) error {
	path = throughLinks(filepath.Clean(path))
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil
	}
	if parent := filepath.Dir(path); parent != path {
		if err := s.makeFolder(parent); err != nil {
			return err
		}
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return err
	}
	s.folders = append(s.folders, path)
	return nil
}

func hiddenBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".irconv-"+rand.Text()+".tmp")
}

// Create begins a file that is meant for the given path. Only its owner can read it until
// the commit, since only then is it certain which file it replaces.
func (s *Set) Create(final string) (*File, error) {
	f := &File{Final: final, set: s}
	if err := check("create"); err != nil {
		return nil, f.explain(err)
	}
	if !s.createInStandIn(f) {
		if !s.WasVacant(final) {
			final = throughLinks(final)
		}
		f.temporary = hiddenBeside(final)
		if err := f.openBy(createPrivate); err != nil {
			return nil, f.explain(err)
		}
	}
	s.files = append(s.files, f)
	return f, nil
}

// Add creates a file with the given contents.
func (s *Set) Add(final string, data []byte) error {
	f, err := s.Create(final)
	if err == nil {
		_, err = f.Write(data)
	}
	return err
}

// removal is a file that goes at the commit. Until that has succeeded, it is only hidden.
type removal struct{ path, hidden string }

// Remove makes the commit remove a file.
func (s *Set) Remove(path string) { s.removals = append(s.removals, removal{path: path}) }

func (s *Set) hideRemovals() error {
	for i, r := range s.removals {
		hidden := hiddenBeside(r.path)
		if err := check("rename"); err != nil {
			return err
		}
		if err := os.Rename(r.path, hidden); err != nil {
			return err
		}
		s.removals[i].hidden = hidden
	}
	return nil
}

// Finals returns the paths that a commit would write or remove.
func (s *Set) Finals() (paths []string) {
	for _, f := range s.files {
		paths = append(paths, f.Final)
	}
	for _, r := range s.removals {
		paths = append(paths, r.path)
	}
	return paths
}

// Abort leaves the disk as it was before the set. After a commit it does nothing.
func (s *Set) Abort() (err error) {
	for _, f := range s.files {
		_ = f.close() // its contents no longer matter
		if !f.placed {
			err = errors.Join(err, os.Remove(f.temporary))
		} else if f.backup == "" {
			err = errors.Join(err, os.Remove(f.target))
		}
		if f.backup == "" {
			continue
		}
		if failure := os.Rename(f.backup, f.target); failure != nil {
			err = errors.Join(err, failure)
		} else {
			_ = os.Remove(f.backup) // renaming one link to another of the same file leaves both
		}
	}
	for _, r := range s.removals {
		if r.hidden != "" {
			err = errors.Join(err, os.Rename(r.hidden, r.path))
		}
	}
	s.removeStandIn()
	for _, folder := range slices.Backward(s.folders) {
		_ = os.Remove(folder) // it stays if another program has put files there
	}
	s.files, s.folders, s.removals = nil, nil, nil
	return err
}
