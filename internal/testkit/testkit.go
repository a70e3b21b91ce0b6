// Package testkit finds what tests need from outside the module: real files, tools and servers.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Root returns the folder of the main module.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "LICENSE")); err == nil {
			return dir
		}
	}
	t.Fatalf("no module above the working folder (%v)", err)
	return ""
}

// Corpus returns a path in the collection of real files, which lies in shared/corpus
// beside the checkout or where IRCONV_CORPUS says. Without one, it skips the test.
func Corpus(t testing.TB, elem ...string) string {
	t.Helper()
	dir := os.Getenv("IRCONV_CORPUS")
	if dir == "" {
		dir = filepath.Join(Root(t), "..", "shared", "corpus")
	}
	if _, err := os.Stat(dir); err != nil {
		t.Skip("skipped: no corpus of real files; set IRCONV_CORPUS")
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}

// Tool returns the path of a program on PATH or in a folder that matches one of the patterns.
// Without it, the test is skipped, or fails if CI is true.
func Tool(t testing.TB, name string, folders ...string) string {
	t.Helper()
	for _, folder := range folders {
		if found, _ := filepath.Glob(filepath.Join(folder, name)); len(found) > 0 {
			return found[len(found)-1]
		}
	}
	path, err := exec.LookPath(name)
	switch {
	case err == nil:
	case os.Getenv("CI") == "true":
		t.Fatalf("%s is not installed; make test installs it", name)
	default:
		t.Skipf("skipped: %s is not installed; make test installs it", name)
	}
	return path
}
