//go:build !unix

package staging

import (
	"io/fs"
	"os"
)

func takeOwner(*os.File, fs.FileInfo) bool { return true }

// sameOwner cannot be told here. Nor can a folder be renamed over another, which is what it is asked for.
func sameOwner(_, _ fs.FileInfo) bool { return false }

func renameFile(from, to string) error { return os.Rename(from, to) }
