package budget

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// offered returns the memory that the machine, the process's control groups and its
// resource limits leave it.
func offered() int64 {
	return offeredBy(os.DirFS("/"), func(resource int) int64 {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil {
			return math.MaxInt64
		}
		return int64(min(limit.Cur, math.MaxInt64))
	})
}

func offeredBy(root fs.FS, rlimit func(resource int) int64) int64 {
	least := min(addressable, groupLimit(root))
	if total, ok := kibibytes(root, "proc/meminfo", "MemTotal:"); ok {
		least = min(least, total)
	}
	for resource, field := range map[int]string{syscall.RLIMIT_AS: "VmSize:", syscall.RLIMIT_DATA: "VmData:"} {
		if limit := rlimit(resource); limit < math.MaxInt64 {
			used, _ := kibibytes(root, "proc/self/status", field) // the runtime has reserved much already
			least = min(least, limit-used)
		}
	}
	return least
}

// kibibytes returns, in bytes, the number that follows a name in a file.
func kibibytes(root fs.FS, file, name string) (int64, bool) {
	text, _ := fs.ReadFile(root, file)
	_, rest, _ := strings.Cut(string(text), name)
	number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	n, err := strconv.ParseInt(number, 10, 53)
	return n << 10, err == nil
}

// groupLimit returns the least limit of the process's control groups and their
// ancestors, in either version.
func groupLimit(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if fields[1] != "" {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for group, more := path.Clean("/"+fields[2]), true; more; group, more = path.Dir(group), group != "/" {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				least = min(least, limit)
			}
		}
	}
	return least
}
