package form

import "github.com/monoidgen/monoidgen/solvers/internal/tuning"

// Deepen raises a bound in rounds, until the host stops it or a round is incomplete. Each
// round offers the best assignment that costs at most a ceiling, if that beats the best
// known. The ceilings are spaced so that each round takes a few times the effort of the last.
func Deepen(host Host, bound int64, round func(ceiling int64) (effort int, complete bool)) {
	for stride, before := int64(1), 0; !host.Stopped(); {
		effort, complete := round(bound + stride - 1)
		if !complete {
			return
		}
		bound += stride
		host.Prove(bound)
		switch {
		case effort < tuning.LeastRoundGrowth*before:
			stride *= 2
		case effort > tuning.MostRoundGrowth*before:
			stride = (stride + 1) / 2
		}
		before = effort
	}
}
