//go:build !unix

package staging

import (
	"io/fs"
	"os"
)

func takeOwner(*os.File, fs.FileInfo) bool { return true }

func renameFile(from, to string) error { return os.Rename(from, to) }
