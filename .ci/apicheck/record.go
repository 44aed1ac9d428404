package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// record holds the declarations of each package, by its folder in the module.
type record map[string]string

const recordFile = "api.txt"

func readRecord(dir string) (record, error) {
	r := record{}
	files := os.DirFS(dir)
	err := fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Base(name) != recordFile {
			return err
		}
		text, err := fs.ReadFile(files, name)
		r[path.Dir(name)] = string(text)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	if len(r) == 0 {
		return nil, fmt.Errorf("%s holds no record", dir)
	}
	return r, nil
}

// write creates dir and fills it. It never replaces a record.
func (r record) write(dir string) error {
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	for folder, text := range r {
		sub := filepath.Join(dir, filepath.FromSlash(folder))
		if err := os.MkdirAll(sub, 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(sub, recordFile), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}
