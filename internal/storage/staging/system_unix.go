//go:build unix

package staging

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// takeOwner gives a file the owner and group of another, as far as we may, and reports whether it has that group.
func takeOwner(file *os.File, other fs.FileInfo) bool {
	stat, ok := other.Sys().(*syscall.Stat_t)
	return !ok || file.Chown(int(stat.Uid), int(stat.Gid)) == nil || file.Chown(-1, int(stat.Gid)) == nil
}

func sameOwner(a, b fs.FileInfo) bool {
	first, knowsFirst := a.Sys().(*syscall.Stat_t)
	second, knowsSecond := b.Sys().(*syscall.Stat_t)
	return knowsFirst && knowsSecond && first.Uid == second.Uid && first.Gid == second.Gid
}

// renameFile is [os.Rename] without its look at the new name, which only matters when a folder is moved.
func renameFile(from, to string) error {
	for {
		if err := syscall.Rename(from, to); !errors.Is(err, syscall.EINTR) {
			return err
		}
	}
}
