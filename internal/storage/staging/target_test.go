//go:build unix

package staging_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"github.com/irconv/irconv/internal/storage/staging"
	. "github.com/irconv/irconv/internal/testkit"
)

func modeOf(t *testing.T, path string) fs.FileMode { return Must(os.Lstat(path))(t).Mode() }

func TestHiddenFilesArePrivateUntilTheCommit(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	folder := t.TempDir()
	old := Put(t, folder, "old", "old")
	OK(t, os.Chmod(old, 0o604))
	var set staging.Set
	OK(t, set.Add(old, []byte("a")))
	OK(t, set.Add(filepath.Join(folder, "new"), []byte("b")))
	hidden := Must(filepath.Glob(filepath.Join(folder, ".*")))(t)
	Equal(t, []fs.FileMode{modeOf(t, hidden[0]), modeOf(t, hidden[1])}, []fs.FileMode{0o600, 0o600})

	OK(t, set.Commit(proceed))
	Equal(t, Tree(t, folder), map[string]string{"old": "a", "new": "b"})
	Equal(t, []fs.FileMode{modeOf(t, old), modeOf(t, filepath.Join(folder, "new"))}, []fs.FileMode{0o604, 0o640})
}

func TestLinksAreWrittenThrough(t *testing.T) {
	root := t.TempDir()
	Put(t, root, "elsewhere/a", "old")
	OK(t, os.Mkdir(filepath.Join(root, "out"), 0o777))
	link := func(name string) string { return filepath.Join(root, "out", name) }
	OK(t, os.Symlink("../elsewhere/a", link("a")))
	OK(t, os.Symlink("../elsewhere/not-yet", link("b")))

	var set staging.Set
	renamed := Must(set.Create(link("first name")))(t)
	Must(renamed.Write([]byte("new a")))(t)
	renamed.Final = link("a")
	OK(t, set.Add(link("b"), []byte("new b")))
	OK(t, set.Commit(proceed))
	Equal(t, Tree(t, root), map[string]string{"elsewhere/a": "new a", "elsewhere/not-yet": "new b"})
	Equal(t, modeOf(t, link("a")).Type()&modeOf(t, link("b")).Type(), fs.ModeSymlink)
}

func TestLinksThatWouldLoseAnOutputAreRefused(t *testing.T) {
	for target, want := range map[string]string{"a": "the same file as", "pipe": "a pipe", "b": "loop"} {
		folder := t.TempDir()
		a, b := Put(t, folder, "a", "old"), filepath.Join(folder, "b")
		OK(t, syscall.Mkfifo(filepath.Join(folder, "pipe"), 0o600))
		OK(t, os.Symlink(target, b))
		var set staging.Set
		OK(t, set.Add(a, []byte("1")))
		OK(t, set.Add(b, []byte("2")))
		Fails(t, set.Commit(proceed), want)
		OK(t, set.Abort())
		Equal(t, Tree(t, folder), map[string]string{"a": "old"})
	}
}

func TestANewFolderOfManyFilesAppearsAtOnce(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	m := newManyFiles(t)
	staging.Fault = func(operation string) error {
		if operation == "rename" {
			t.Error("a file is renamed by itself")
		}
		return nil
	}
	defer func() { staging.Fault = nil }()
	OK(t, m.Commit(proceed))
	Equal(t, []fs.FileMode{modeOf(t, m.path("out")).Perm(), modeOf(t, m.path("out/0")), modeOf(t, m.path("out/99"))}, []fs.FileMode{0o750, 0o640, 0o640})
}

func TestAFolderThatWasThereStaysTheSameFolder(t *testing.T) {
	folder := t.TempDir()
	before := Must(os.Stat(folder))(t)
	var set staging.Set
	OK(t, set.MakeFolder(folder))
	for i := range 100 {
		OK(t, set.Add(filepath.Join(folder, strconv.Itoa(i)), nil))
	}
	late := Put(t, folder, "7", "old")
	OK(t, os.Chmod(late, 0o604))
	OK(t, set.Commit(proceed))
	Equal(t, os.SameFile(before, Must(os.Stat(folder))(t)), true)
	Equal(t, modeOf(t, late), 0o604)
}

func TestAccessThatChangesDuringTheRunStays(t *testing.T) {
	m := newManyFiles(t)
	OK(t, os.Chmod(m.path("out"), 0o710))
	OK(t, m.Commit(proceed))
	Equal(t, Tree(t, m.root), m.want)
	Equal(t, modeOf(t, m.path("out")).Perm(), 0o710)
}

// But for root, such a file cannot be opened for writing a second time.
func TestAUmaskMayMakeFilesReadOnly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new")
	defer syscall.Umask(syscall.Umask(0o222))
	var set staging.Set
	OK(t, set.Add(path, []byte("a")))
	OK(t, set.Commit(proceed))
	Equal(t, modeOf(t, path), 0o444)
}
