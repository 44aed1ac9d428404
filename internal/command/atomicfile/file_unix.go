//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// openDescriptor opens a path that [isDescriptor]. One of this process is
// duplicated, so that what else is written to it stays in order.
func openDescriptor(path string) (*os.File, error) {
	fd, err := strconv.Atoi(filepath.Base(path))
	own := strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/"+strconv.Itoa(os.Getpid())+"/")
	if err != nil || !own {
		return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	if fd, err = syscall.Dup(fd); err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), path), nil
}

// takeOver gives f the owner and group of old, and reports whether f can then
// stand in for it. It cannot if old has other names.
func takeOver(f *os.File, old fs.FileInfo) bool {
	want, ok := old.Sys().(*syscall.Stat_t)
	return !ok || want.Nlink <= 1 && f.Chown(int(want.Uid), int(want.Gid)) == nil
}
