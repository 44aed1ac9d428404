package differential

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/cbc"
	"github.com/monoidgen/monoidgen/internal/testkit/technique"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

// usualCount is enough problems to reach every engine.
const usualCount = 300

// shard is what the checks on one goroutine share.
type shard struct {
	kinds   []kind
	tally   *tally
	clingo  []string
	cbc     bool
	scratch string // a path for the peer's input
}

// seeds reads MONOIDGEN_DIFFERENTIAL.
func seeds(t *testing.T) (count, first uint64) {
	usual := usualCount
	if testing.Short() {
		usual = 2 * len(families())
	}
	counted, from, _ := strings.Cut(cmp.Or(os.Getenv("MONOIDGEN_DIFFERENTIAL"), strconv.Itoa(usual)), ",")
	count, errCount := strconv.ParseUint(counted, 10, 32)
	first, errFirst := strconv.ParseUint(cmp.Or(from, "0"), 10, 63)
	if err := errors.Join(errCount, errFirst); err != nil {
		t.Fatalf("MONOIDGEN_DIFFERENTIAL must be COUNT or COUNT,FIRST: %v", err)
	}
	return count, first
}

func TestAgainstPeers(t *testing.T) {
	count, first := seeds(t)
	shared := shard{kinds: kinds(t), tally: newTally(), clingo: findClingo(), cbc: cbc.Installed()}
	if shared.clingo == nil || !shared.cbc {
		t.Logf("clingo is installed: %t; cbc is installed: %t. Without a peer, solves are only compared with each other.", shared.clingo != nil, shared.cbc)
	}
	var taken atomic.Uint64
	t.Run("shards", func(t *testing.T) {
		for i := range runtime.GOMAXPROCS(0) {
			t.Run(strconv.Itoa(i), func(t *testing.T) {
				t.Parallel()
				s := shared
				s.scratch = filepath.Join(t.TempDir(), "problem.lp")
				for n := taken.Add(1); n <= count; n = taken.Add(1) {
					s.test(t, first+n-1)
				}
			})
		}
	})
	t.Log(shared.tally)
	if count >= usualCount {
		checkReach(t, shared)
	}
}

// test checks the problem of one seed.
func (s *shard) test(t *testing.T, seed uint64) {
	c := newCheck(t.Context(), s, seed)
	fail := func(err error) {
		var text bytes.Buffer
		path := filepath.Join(t.ArtifactDir(), fmt.Sprint(seed, ".json"))
		err = errors.Join(err, c.algebra.write(&text, c.Problem, formats.JSON), os.WriteFile(path, text.Bytes(), 0o644))
		t.Errorf("MONOIDGEN_DIFFERENTIAL=1,%d (%s in %s, with the limits %v): %v", seed, c.family.name, c.Algebra.Name, c.Limits, err)
	}
	defer func() {
		if cause := recover(); cause != nil {
			fail(fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	if n := len(c.Variables); n < 20 || n > 80 {
		fail(fmt.Errorf("it has %d variables", n))
	}
	if err := c.run(); err != nil {
		fail(err)
	}
}

// checkReach fails if the problems have left an engine or a peer idle.
func checkReach(t *testing.T, s shard) {
	for _, each := range technique.Distinct() {
		reached := func(engine string) bool {
			c := s.tally.engines[engine]
			return c.found+c.bounded > 0
		}
		if !slices.ContainsFunc(technique.Engines(each), reached) {
			t.Errorf("no engine of the technique %s gave a solution or a bound", each)
		}
		if technique.Proves(each) && s.tally.engines[string(each)].proved == 0 {
			t.Errorf("the engine %s never had a part in a proof with the others off", each)
		}
	}
	for peer, installed := range map[string]bool{"clingo": s.clingo != nil, "clingo, on lists": s.clingo != nil, "cbc": s.cbc} {
		if w := s.tally.work[[2]string{"all", peer}]; installed && w.decided <= w.tried/4 {
			t.Errorf("%s confirmed only %d of %d answers", peer, w.decided, w.tried)
		}
	}
}
