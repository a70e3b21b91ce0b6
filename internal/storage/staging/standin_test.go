package staging_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/irconv/irconv/internal/storage/staging"
	. "github.com/irconv/irconv/internal/testkit"
)

func proceed() error { return nil }

// manyFiles is a set that writes 100 files into the new folder "out" of root.
type manyFiles struct {
	staging.Set
	root  string
	files []*staging.File
	want  map[string]string
}

func newManyFiles(t *testing.T) *manyFiles {
	m := &manyFiles{root: t.TempDir(), want: map[string]string{}}
	OK(t, m.MakeFolder(m.path("out")))
	for i := range 100 {
		name := fmt.Sprint("out/", i)
		file := Must(m.Create(m.path(name)))(t)
		Must(file.Write([]byte(name)))(t)
		m.files, m.want[name] = append(m.files, file), name
	}
	return m
}

func (m *manyFiles) path(name string) string { return filepath.Join(m.root, name) }

func (m *manyFiles) hidden(t *testing.T) []string {
	return append(Must(filepath.Glob(m.path(".*")))(t), Must(filepath.Glob(m.path("out/.*")))(t)...)
}

var changesBeforeTheCommit = map[string]func(t *testing.T, m *manyFiles){
	"none": func(*testing.T, *manyFiles) {},
	"a file is written again": func(t *testing.T, m *manyFiles) {
		OK(t, m.Add(m.path("out/80"), []byte("again")))
		OK(t, m.files[80].Discard())
		m.want["out/80"] = "again"
	},
	"a file gets another name": func(_ *testing.T, m *manyFiles) {
		m.files[80].Final, m.want["out/new"] = m.path("out/new"), "out/80"
		delete(m.want, "out/80")
	},
	"two swap their names": func(_ *testing.T, m *manyFiles) {
		m.files[80].Final, m.files[90].Final = m.files[90].Final, m.files[80].Final
		m.want["out/80"], m.want["out/90"] = "out/90", "out/80"
	},
	"one moves into a folder": func(t *testing.T, m *manyFiles) {
		OK(t, m.MakeFolder(m.path("out/parts")))
		m.files[80].Final, m.want["out/parts/0"] = m.path("out/parts/0"), "out/80"
		delete(m.want, "out/80")
	},
	"one lies outside": func(t *testing.T, m *manyFiles) {
		OK(t, m.Add(m.path("rejects"), []byte("bad")))
		m.want["rejects"] = "bad"
	},
	"another program writes there": func(t *testing.T, m *manyFiles) {
		Put(t, m.root, "out/theirs", "kept")
		Put(t, m.root, "out/80", "replaced")
		m.want["out/theirs"] = "kept"
	},
}

func TestManyFilesAppearWhateverChanges(t *testing.T) {
	for name, change := range changesBeforeTheCommit {
		t.Run(name, func(t *testing.T) {
			m := newManyFiles(t)
			Equal(t, len(Must(filepath.Glob(m.path("out/[^.]*")))(t)), 0)
			change(t, m)
			OK(t, m.Commit(proceed))
			Equal(t, Tree(t, m.root), m.want)
			Equal(t, len(m.hidden(t)), 0)
		})
	}
}

func TestAFileThatAppearsDuringTheSyncIsKept(t *testing.T) {
	m := newManyFiles(t)
	staging.Fault = func(string) error { return os.WriteFile(m.path("out/theirs"), []byte("kept"), 0o600) }
	defer func() { staging.Fault = nil }()
	OK(t, m.Commit(proceed))
	m.want["out/theirs"] = "kept"
	Equal(t, Tree(t, m.root), m.want)
	Equal(t, len(m.hidden(t)), 0)
}

func TestManyFilesAreTakenBack(t *testing.T) {
	stopped := errors.New("stopped")
	for name, change := range changesBeforeTheCommit {
		t.Run(name, func(t *testing.T) {
			for _, late := range []bool{false, true} {
				m := newManyFiles(t)
				change(t, m)
				theirs := Tree(t, m.root)
				maps.DeleteFunc(theirs, func(_, text string) bool { return text != "kept" && text != "replaced" })
				if late { // when all others are in place
					OK(t, m.Add(m.path("last"), nil))
					OK(t, os.Mkdir(m.path("last"), 0o700))
					Fails(t, m.Commit(proceed), "a folder has that name")
				} else {
					Fails(t, m.Commit(func() error { return stopped }), "stopped")
				}
				OK(t, m.Abort())
				Equal(t, Tree(t, m.root), theirs)
				Equal(t, len(m.hidden(t)), 0)
				_, err := os.Stat(m.path("out"))
				Equal(t, err == nil, len(theirs) > 0)
			}
		})
	}
}
