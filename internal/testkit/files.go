package testkit

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

// File writes a file into a new temporary folder, and returns its path.
func File(t testing.TB, name, contents string) string {
	t.Helper()
	return Put(t, t.TempDir(), name, contents)
}

// Put writes a file into a folder, and returns its path.
func Put(t T, folder, name, contents string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	OK(t, os.MkdirAll(filepath.Dir(path), 0o777))
	OK(t, os.WriteFile(path, []byte(contents), 0o666))
	return path
}

// Contents returns what a file holds.
func Contents(t T, path string) string {
	t.Helper()
	return string(Must(os.ReadFile(path))(t))
}

// Tree returns every file under a folder, hidden ones too, by its relative path.
func Tree(t T, folder string) map[string]string {
	t.Helper()
	files := map[string]string{}
	OK(t, fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			files[path] = Contents(t, filepath.Join(folder, path))
		}
		return err
	}))
	return files
}
