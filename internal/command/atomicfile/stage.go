package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
)

// staged is content that waits in a temporary file. With no temporary file,
// there is nothing left to do.
type staged struct {
	temporary, target string
	// inPlace says that the content must be copied into the target.
	inPlace bool
}

func stage(path string, fill func(io.Writer) error) (*staged, error) {
	s := &staged{}
	f, err := s.open(path)
	if err != nil {
		return nil, writeError(path, err)
	}
	w := bufio.NewWriterSize(f, 64<<10)
	if err = fill(w); err == nil {
		err = w.Flush()
	}
	if err == nil && s.temporary != "" {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err != nil {
		s.discard()
		return nil, err
	}
	return s, nil
}

// writeError names the path that the caller gave, not that of a temporary file.
func writeError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

// open returns the file that takes the content for path.
func (s *staged) open(path string) (f *os.File, err error) {
	if s.target, err = follow(path); err != nil {
		return nil, err
	}
	if isDescriptor(s.target) {
		return openDescriptor(s.target)
	}
	old, err := os.Stat(s.target)
	switch {
	case err != nil:
		return s.create(filepath.Dir(s.target), 0o666)
	case !old.Mode().IsRegular():
		return os.OpenFile(s.target, os.O_WRONLY, 0)
	}
	if f, err = s.create(filepath.Dir(s.target), 0o600); errors.Is(err, fs.ErrPermission) {
		s.inPlace = true // The file may be writable, though its folder is not.
		return s.create(os.TempDir(), 0o600)
	} else if err != nil {
		return nil, err
	}
	if s.inPlace = !takeOver(f, old); !s.inPlace {
		_ = f.Chmod(old.Mode()) // Some file systems have no modes.
	}
	return f, nil
}

func (s *staged) create(dir string, mode fs.FileMode) (*os.File, error) {
	// The go command ignores a name that starts with a dot.
	s.temporary = filepath.Join(dir, fmt.Sprintf(".monoidgen-%016x.tmp", rand.Uint64()))
	return os.OpenFile(s.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (s *staged) commit() error {
	if s.temporary == "" {
		return nil
	}
	if !s.inPlace {
		// A file that is mounted by itself, as in a container, is busy.
		if err := os.Rename(s.temporary, s.target); !errors.Is(err, syscall.EBUSY) {
			return err
		}
	}
	return s.overwrite()
}

func (s *staged) overwrite() error {
	from, err := os.Open(s.temporary)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(s.target, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return writeError(s.target, err)
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Sync(), to.Close())
}

// discard removes the temporary file, if it is still there.
func (s *staged) discard() {
	if s.temporary != "" {
		os.Remove(s.temporary)
	}
}
