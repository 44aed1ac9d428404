//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

func openDescriptor(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
}

func takeOver(*os.File, fs.FileInfo) bool { return true }
