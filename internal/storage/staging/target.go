package staging

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// throughLinks returns the path that a symbolic link leads to, where a file may have yet to be made, so that the link stays.
func throughLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, err := filepath.EvalSymlinks(filepath.Dir(path))
			if err != nil {
				break
			}
			target = filepath.Join(folder, target)
		}
		path = target
	}
	return path
}

func createPrivate(path string) (*os.File, error) {
	return os.OpenFile(path, readWrite|os.O_CREATE|os.O_EXCL, 0o600)
}

// hasAtMost reports whether a folder is known to have no more than so many entries.
func hasAtMost(folder string, entries int) bool {
	handle, err := os.Open(folder)
	if err != nil {
		return false
	}
	defer handle.Close()
	names, err := handle.Readdirnames(entries + 1)
	return (err == nil || err == io.EOF) && len(names) <= entries
}

// vacantFolders returns those that hold hidden files of the set and nothing else, so that no file there replaces another.
func (s *Set) vacantFolders() map[string]bool {
	hidden, vacant := map[string]int{}, map[string]bool{}
	for _, f := range s.files {
		hidden[filepath.Dir(f.temporary)]++
	}
	if s.standIn.path != "" {
		hidden[s.standIn.outer]++
	}
	for folder, count := range hidden {
		vacant[folder] = s.empty[folder] && hasAtMost(folder, count)
	}
	return vacant
}

// findTarget looks at what the file is to replace.
func (f *File) findTarget() {
	f.old, _ = os.Lstat(f.Final) // any fault but that there is nothing shows again at the rename
	if f.old != nil && !f.old.Mode().IsRegular() {
		f.target = throughLinks(f.Final)
		f.old, _ = os.Lstat(f.target)
	}
}

func (f *File) replacesFile() bool { return f.old != nil && f.old.Mode().IsRegular() }

// moveBesideTarget is for a file whose final name has changed. A link may lead to another disk, and only a rename within one is atomic.
func (f *File) moveBesideTarget() error {
	wanted, present := filepath.Dir(f.target), filepath.Dir(f.temporary)
	if present == wanted || f.set.standIn == (standIn{wanted, present}) {
		return nil
	}
	if err := f.close(); err != nil {
		return err
	}
	old, moved := f.temporary, hiddenBeside(f.target)
	if os.Rename(old, moved) == nil {
		f.temporary = moved
		return nil
	}
	from, err := os.Open(old)
	if err != nil {
		return err
	}
	to, err := createPrivate(moved)
	if err != nil {
		return errors.Join(err, from.Close())
	}
	f.temporary = moved
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Close(), from.Close(), os.Remove(old))
}

// wantedMode returns the permissions of the file that is replaced, or else those of any new file.
func (f *File) wantedMode() (fs.FileMode, error) {
	if f.replacesFile() {
		return f.old.Mode().Perm(), nil
	}
	return f.set.newFileMode(f.target)
}

func (f *File) takePermissions(handle *os.File) {
	mode := f.mode
	if f.replacesFile() && !takeOwner(handle, f.old) { // our own group may be a wider one, so it gets no more than anyone
		mode = mode&^0o070 | mode&(mode<<3)&0o070
	}
	_ = handle.Chmod(mode) // some file systems have no permissions
}

// newFileMode makes an empty file to see what the umask and the folder leave of its permissions.
func (s *Set) newFileMode(beside string) (fs.FileMode, error) {
	if mode, known := s.modes[filepath.Dir(beside)]; known {
		return mode, nil
	}
	probe, err := os.OpenFile(hiddenBeside(beside), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return 0, err
	}
	info, err := probe.Stat()
	if err := errors.Join(err, probe.Close(), os.Remove(probe.Name())); err != nil {
		return 0, err
	}
	if s.modes == nil {
		s.modes = map[string]fs.FileMode{}
	}
	s.modes[filepath.Dir(beside)] = info.Mode().Perm()
	return info.Mode().Perm(), nil
}
