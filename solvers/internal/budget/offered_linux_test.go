package budget

import (
	"math"
	"syscall"
	"testing"
	"testing/fstest"
)

func TestOfferedIsTheLeastOfEveryLimit(t *testing.T) {
	const machine, status = "MemTotal:        1000000 kB\nMemFree: 5 kB\n", "VmSize:\t  700 kB\nVmData:\t  100 kB\n"
	for name, c := range map[string]struct {
		files    map[string]string
		resource int
		want     int64
	}{
		"the machine":        {nil, -1, 1000000 << 10},
		"the address space":  {nil, syscall.RLIMIT_AS, 1300 << 10},
		"the data segment":   {nil, syscall.RLIMIT_DATA, 1900 << 10},
		"an unlimited group": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, -1, 1000000 << 10},
		"a group's parent": {map[string]string{
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "9000\n", "sys/fs/cgroup/a/memory.max": "5000\n",
		}, -1, 5000},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup": "3:cpu:/x\n2:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n",
		}, -1, 7000},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte(machine)}, "proc/self/status": {Data: []byte(status)}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		got := offeredBy(root, func(resource int) int64 {
			if resource == c.resource {
				return 2000 << 10
			}
			return math.MaxInt64
		})
		if got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
