package staging

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

// Commit syncs every file, asks proceed, from any goroutine, and then renames them. After an error, call [Set.Abort].
func (s *Set) Commit(proceed func() error) error {
	vacant := s.vacantFolders()
	if err := s.syncAll(vacant, proceed); err != nil {
		return err
	}
	finals := map[string]string{} // by target
	for _, f := range s.files {
		target, _ := filepath.Abs(f.target) // without a working folder, nothing could have been created
		if other, taken := finals[target]; taken {
			return f.explain(fmt.Errorf("a link makes it the same file as %s", other))
		}
		finals[target] = f.Final
	}
	if err := s.hideRemovals(); err != nil {
		return err
	}
	folders := map[string]bool{} // whose entries change
	if vacant[s.standIn.outer] {
		s.placeStandIn()
		folders[filepath.Dir(s.standIn.outer)] = true
	}
	for i, f := range s.files {
		// Nothing can fail after the last rename, so the file that it replaces need not be kept.
		if err := f.place(i < len(s.files)-1); err != nil {
			return f.explain(err)
		}
	}
	for _, r := range s.removals {
		_ = os.Remove(r.hidden) // as for a backup
	}
	s.removeStandIn()
	for _, f := range s.files {
		folders[filepath.Dir(f.target)] = true
		if f.backup != "" {
			_ = os.Remove(f.backup) // the output is in place; a failure here must not undo that
		}
	}
	for folder := range folders {
		if handle, err := os.Open(folder); err == nil {
			_, _ = handle.Sync(), handle.Close() // not every system can sync a folder
		}
	}
	s.files, s.folders, s.removals = nil, nil, nil
	return nil
}

// syncAll syncs several files at a time, since a file system can then wait for the disk once for all of them.
func (s *Set) syncAll(vacant map[string]bool, proceed func() error) error {
	for _, f := range s.files {
		if err := proceed(); err != nil {
			return err
		}
		if err := f.prepare(vacant[filepath.Dir(f.Final)]); err != nil {
			return f.explain(err)
		}
	}
	s.open = nil // each file now sees to its own handle
	var syncing sync.WaitGroup
	failures := make([]error, min(len(s.files), mostOpen))
	for first := range failures {
		syncing.Go(func() {
			for i := first; i < len(s.files) && failures[first] == nil; i += len(failures) {
				failures[first] = cmp.Or(s.files[i].explain(s.files[i].settle()), proceed())
			}
		})
	}
	syncing.Wait()
	return cmp.Or(cmp.Or(failures...), proceed())
}

func (f *File) place(keepOld bool) error {
	switch {
	case f.placed:
		return nil
	case f.old == nil:
	case f.old.IsDir():
		return errors.New("a folder has that name")
	case !f.replacesFile():
		return errors.New("a device, a pipe or a loop of links has that name")
	case keepOld:
		backup := hiddenBeside(f.target)
		// A link leaves the old file under its name all the while.
		if os.Link(f.target, backup) != nil {
			if err := os.Rename(f.target, backup); err != nil {
				return err
			}
		}
		f.backup = backup
	}
	err := check("rename")
	if err == nil {
		err = renameFile(f.temporary, f.target)
	}
	f.placed = err == nil
	return err
}
