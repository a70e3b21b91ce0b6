package staging

import (
	"os"
	"path/filepath"
	"slices"
)

// manyFiles is how many files a set has before it takes a stand-in.
const manyFiles = 64

// standIn is a hidden folder within one that the set has made. Files are written there under their final names,
// and at the commit it takes the outer one's place, which is one rename for thousands of files.
type standIn struct{ outer, path string }

// createInStandIn reports whether it has created the file. A name may be taken there, for one.
func (s *Set) createInStandIn(f *File) bool {
	folder := filepath.Dir(f.Final)
	if s.standIn.path == "" && len(s.files) == manyFiles && slices.Contains(s.folders, folder) {
		if path := hiddenBeside(f.Final); os.Mkdir(path, 0o777) == nil {
			s.standIn = standIn{folder, path}
		}
	}
	if folder != s.standIn.outer {
		return false
	}
	f.temporary = s.standIn.pathOf(f)
	return f.openBy(createPrivate) == nil
}

func (in standIn) pathOf(f *File) string { return filepath.Join(in.path, filepath.Base(f.Final)) }

// hasSameAccess is false if somebody has changed who may use the outer folder since it was made.
func (in standIn) hasSameAccess() bool {
	outer, outerErr := os.Lstat(in.outer)
	own, ownErr := os.Lstat(in.path)
	return outerErr == nil && ownErr == nil && outer.Mode() == own.Mode() && sameOwner(outer, own)
}

// placeStandIn puts in place all files that are meant for the outer folder, which must hold no others.
// Wherever it cannot, they are left to be renamed one by one.
func (s *Set) placeStandIn() {
	in := &s.standIn
	files := slices.DeleteFunc(slices.Clone(s.files), func(f *File) bool { return filepath.Dir(f.target) != in.outer })
	for _, f := range files {
		if path := in.pathOf(f); f.temporary != path {
			if _, err := os.Lstat(path); err == nil || renameFile(f.temporary, path) != nil {
				return
			}
			f.temporary = path
		}
	}
	aside := hiddenBeside(in.outer)
	if !in.hasSameAccess() || os.Rename(in.path, aside) != nil {
		return
	}
	in.path = aside
	replaced := renameFile(aside, in.outer) == nil // only if that is still empty, and not on every system
	for _, f := range files {
		f.placed = replaced
		if !replaced {
			f.temporary = in.pathOf(f)
		}
	}
}

// removeStandIn removes it once it is empty, if it has not taken the other's place.
func (s *Set) removeStandIn() {
	if s.standIn.path != "" {
		_ = os.Remove(s.standIn.path)
	}
	s.standIn = standIn{}
}
