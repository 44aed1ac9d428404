// Package atomicfile replaces files so that a reader sees the old content or
// the new, and a failure leaves the old.
//
// A replaced file keeps its links, owner and mode. Where a new file could not
// take those over, the old one is overwritten once the content is complete,
// which is not atomic. Only regular files are replaced: a device, a pipe or an
// open descriptor such as /dev/stdout is written to where it stands.
package atomicfile

import "io"

// WriteFile replaces the file at path with data.
func WriteFile(path string, data []byte) error {
	return WriteFiles([]File{{path, data}})
}

// Write replaces the file at path with what fill writes, unless fill fails.
// The writer is buffered.
func Write(path string, fill func(io.Writer) error) error {
	s, err := stage(path, fill)
	if err != nil {
		return err
	}
	defer s.discard()
	return s.commit()
}

// File is the new content of a path.
type File struct {
	Path string
	Data []byte
}

// WriteFiles replaces several files. It touches none until all are written in
// full beside their targets.
func WriteFiles(files []File) error {
	var ready []*staged
	defer func() {
		for _, s := range ready {
			s.discard()
		}
	}()
	for _, f := range files {
		s, err := stage(f.Path, func(w io.Writer) error {
			_, err := w.Write(f.Data)
			return err
		})
		if err != nil {
			return err
		}
		ready = append(ready, s)
	}
	for _, s := range ready {
		if err := s.commit(); err != nil {
			return err
		}
	}
	return nil
}
