//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestKeepsSymbolicLinksAndModes(t *testing.T) {
	path, links := filepath.Join(t.TempDir(), "a"), t.TempDir()
	relative, err := filepath.Rel(links, path)
	link := filepath.Join(links, "first")
	must(t, err, os.Symlink("second", link), os.Symlink(relative, filepath.Join(links, "second")), WriteFile(link, []byte("made")))
	holds(t, path, "made")
	must(t, os.Chmod(path, 0o640), WriteFile(link, []byte("new")))
	holds(t, path, "new")
	if info, err := os.Stat(path); err != nil || info.Mode() != 0o640 {
		t.Error(info, err)
	}
	loop := filepath.Join(links, "loop")
	if must(t, os.Symlink("loop", loop)); WriteFile(loop, nil) == nil {
		t.Error("replaced a link that leads to itself")
	}
}

func TestKeepsHardLinks(t *testing.T) {
	path, other := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "b")
	must(t, os.WriteFile(path, []byte("old and long"), 0o644), os.Link(path, other))
	if Write(path, func(io.Writer) error { return io.ErrUnexpectedEOF }) == nil {
		t.Error("a failure is not reported")
	}
	holds(t, other, "old and long")
	must(t, WriteFile(path, []byte("new")))
	holds(t, path, "new")
	holds(t, other, "new")
}

func TestKeepsTheOwner(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	if must(t, os.WriteFile(path, nil, 0o644)); os.Chown(path, 1234, 5678) != nil {
		t.Skip("needs the right to give a file away")
	}
	must(t, WriteFile(path, []byte("new")))
	holds(t, path, "new")
	var info syscall.Stat_t
	if must(t, syscall.Stat(path, &info)); info.Uid != 1234 || info.Gid != 5678 {
		t.Errorf("the owner is %d:%d", info.Uid, info.Gid)
	}
}

func TestWritesAFileInAClosedFolder(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	must(t, os.WriteFile(path, []byte("old"), 0o644), os.Chmod(dir, 0o555), WriteFile(path, []byte("new")), os.Chmod(dir, 0o755))
	holds(t, path, "new")
}

func TestADescriptorIsWrittenWhereItStands(t *testing.T) {
	// The shell opens a file in these ways for >> and >.
	for mode, want := range map[int]string{os.O_APPEND: "old 1 2 3 4", os.O_TRUNC: " 1 2 3 4"} {
		path, link := filepath.Join(t.TempDir(), "log"), filepath.Join(t.TempDir(), "stdout")
		must(t, os.WriteFile(path, []byte("old"), 0o644))
		f, err := os.OpenFile(path, os.O_WRONLY|mode, 0)
		must(t, err)
		say := func(text string) error {
			_, err := f.WriteString(text)
			return err
		}
		descriptor := fmt.Sprint("/dev/fd/", f.Fd())
		must(t, os.Symlink(descriptor, link), say(" 1"), WriteFile(descriptor, []byte(" 2")), WriteFile(link, []byte(" 3")), say(" 4"), f.Close())
		holds(t, path, want)
	}
}

func TestAPipeIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	r, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer r.Close()
	must(t, WriteFile(path, []byte("new")))
	if got, err := io.ReadAll(r); err != nil || string(got) != "new" {
		t.Errorf("got %q, %v", got, err)
	}
}
