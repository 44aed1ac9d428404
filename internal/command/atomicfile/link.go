package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
)

// follow returns the path that the symbolic links from path lead to, whether or
// not a file is there. It stops at a descriptor, which links to the file that
// is open but does not stand for it.
func follow(path string) (string, error) {
	const most = 255
	for range most {
		// Split keeps any "..", whose meaning depends on the links before it.
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			path = filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			target = filepath.Dir(path) + string(filepath.Separator) + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether a path, with no links in its folder, names a
// descriptor of some process.
func isDescriptor(path string) bool {
	path, _ = filepath.Abs(path)
	for _, pattern := range [...]string{"/dev/fd/*", "/proc/*/fd/*", "/proc/*/task/*/fd/*"} {
		if found, _ := filepath.Match(pattern, path); found {
			return true
		}
	}
	return false
}
