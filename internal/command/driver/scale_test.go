package driver_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/monoidgen/monoidgen/internal/command/driver"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/solvers"
)

// chain returns a file of n variables, each tied to the next. Its least cost is
// n-1, except in uai and wcnf.
func chain(format string, n int) []byte {
	var text []byte
	add := func(format string, args ...any) { text = fmt.Appendf(text, format, args...) }
	each := func(n int, line func(i int)) {
		for i := range n {
			line(i)
		}
	}
	comma := func(i int) string { return ","[:min(i, 1)] }
	switch format {
	case "wcsp":
		add("chain %d 3 %d %d\n", n, n-1, 10*n)
		each(n, func(int) { add("3 ") })
		each(n-1, func(i int) { add("\n2 %d %d %d 3\n0 1 1\n1 2 1\n2 0 1", i, i+1, 2+i%7) })
	case "uai":
		add("MARKOV %d\n", n)
		each(n, func(int) { add("3 ") })
		add("\n%d\n", n-1)
		each(n-1, func(i int) { add("2 %d %d\n", i, i+1) })
		each(n-1, func(i int) { add("9\n0.%d 0.9 0.125 0.3 0.0625 0.9 0.9 0.41 1e-3\n", 100+i%700) })
	case "wcnf":
		add("p wcnf %d %d 99\n", n, 2*(n-1))
		each(n-1, func(i int) { add("%d %d %d 0\n99 -%[2]d -%[3]d 0\n", 1+i%7, i+1, i+2) })
	case "cfn":
		add(`{"problem": {"name": "chain", "mustbe": "<%d.0"}, "variables": {`, 10*n)
		each(n, func(i int) { add("%s\n\"v%d\": 3", comma(i), i) })
		add(`}, "functions": {`)
		each(n-1, func(i int) {
			add("%s\n"+`"f%d": {"scope": ["v%[2]d", "v%d"], "costs": [2.5, 1, 3, 4, 2, 1, 1, 3, %d]}`, comma(i), i, i+1, 2+i%7)
		})
		add("}}")
	case "json":
		add(`{"algebra": {"carrier": "nat", "order": "minimize", "operator": "add"}, "variables": {`)
		each(n, func(i int) { add("%s\n\"v%d\": 3", comma(i), i) })
		add(`}, "constraints": [`)
		each(n-1, func(i int) {
			add("%s\n"+`{"scope": ["v%d", "v%d"], "values": [2, 1, 3, 4, 2, 1, 1, 3, %d]}`, comma(i), i, i+1, 2+i%7)
		})
		add("]}")
	}
	return text
}

func read(tb testing.TB, format string, text []byte) *driver.Problem {
	tb.Helper()
	p, err := driver.Load(tb.Context(), driver.Input{Paths: []string{"-"}, Stdin: bytes.NewReader(text), Format: format})
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func solveChain(tb testing.TB, p *driver.Problem, algorithm solvers.Algorithm) {
	tb.Helper()
	r, err := p.Solve(tb.Context(), solvers.Options[string]{Algorithm: algorithm, Threads: 1})
	if want := strconv.Itoa(len(p.Variables) - 1); err != nil || len(r.Solutions) != 1 || r.Solutions[0].Value != want || r.Bound[0] != want {
		tb.Fatalf("%s does not find %s: %v", algorithm, want, err)
	}
}

func algorithms() []solvers.Algorithm {
	return []solvers.Algorithm{solvers.Auto, solvers.BE, solvers.MBE, solvers.DFBB}
}

func TestLoadingAllocatesNothingPerFunction(t *testing.T) {
	const n = 20_000
	for _, format := range []string{"wcsp", "uai", "wcnf"} {
		text := chain(format, n)
		if got := testing.AllocsPerRun(1, func() { read(t, format, text) }); got > n/10 {
			t.Errorf("%s: %v allocations for %d functions", format, got, n)
		}
	}
}

// cool gives free memory back to the system, off the clock. Otherwise small runs
// would reuse pages that large ones, like a new process, have to fault in.
func cool(b *testing.B) {
	b.StopTimer()
	debug.FreeOSMemory()
	b.StartTimer()
}

// BenchmarkLoad shows that loading is linear: MB/s, and the bytes allocated and
// kept for each byte of the file, should not depend on the size.
func BenchmarkLoad(b *testing.B) {
	for _, format := range []string{"wcsp", "uai", "wcnf", "cfn", "json"} {
		for _, megabytes := range []int{10, 30, 100} {
			b.Run(fmt.Sprintf("%s/%dMB", format, megabytes), func(b *testing.B) {
				const sample = 200_000
				text := chain(format, int(int64(sample*megabytes)*1e6/int64(len(chain(format, sample)))))
				var before, after runtime.MemStats
				var p *driver.Problem
				runtime.GC()
				runtime.ReadMemStats(&before)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					cool(b)
					p = read(b, format, text)
				}
				runtime.GC()
				runtime.ReadMemStats(&after)
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)/float64(len(text)), "allocated/byte")
				b.ReportMetric(float64(after.HeapAlloc-before.HeapAlloc)/float64(len(text)), "kept/byte")
				runtime.KeepAlive(p)
				runtime.KeepAlive(text)
			})
		}
	}
}

// BenchmarkChain shows that solving is linear: ns/variable should not depend on
// the length.
func BenchmarkChain(b *testing.B) {
	for _, algorithm := range algorithms() {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", algorithm, n), func(b *testing.B) {
				p := read(b, "wcsp", chain("wcsp", n))
				for b.Loop() {
					cool(b)
					solveChain(b, p, algorithm)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(n), "ns/variable")
			})
		}
	}
}

// BenchmarkLoadPublic loads each one-objective benchmark instance, unpacked.
func BenchmarkLoadPublic(b *testing.B) {
	paths, _ := filepath.Glob(corpus.Public(b, "bench", "single", "*.xz"))
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".xz")
		b.Run(name, func(b *testing.B) {
			packed, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			r, err := xz.NewReader(bytes.NewReader(packed))
			if err != nil {
				b.Fatal(err)
			}
			text, err := io.ReadAll(r)
			if err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				read(b, filepath.Ext(name), text)
			}
		})
	}
}
