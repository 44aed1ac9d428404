package templates

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/monoidgen/monoidgen/internal/text/literal"
)

// settleNat stores a sum of natural costs, unless some of them are infinite. It
// reports false if the last infinite cost has left: the sum was not kept under it.
func settleNat(total *uint64, sum uint64, infinite int64) bool {
	if infinite > 0 {
		sum = literal.Inf
	} else if *total == literal.Inf {
		return false
	}
	*total = sum
	return true
}

// trackInfinity counts the signed costs that are the infinity at which their
// total stands. The worse infinity wins.
func trackInfinity(total, ties *int64, cost, times int64) {
	switch {
	case !isInfinite(cost):
	case cost == *total:
		*ties += times
	case times > 0 && *total != literal.Inf:
		*total, *ties = cost, times
	}
}

// settleInt stores a sum of signed costs, unless the total is infinite. It
// reports false if the last cost that made it so has left.
func settleInt(total *int64, sum, ties int64) bool {
	if isInfinite(*total) {
		return ties > 0
	}
	*total = sum
	return true
}

// trackWorst keeps the worst of some charges, and counts those that equal it.
// The identity is not counted.
func trackWorst[T cmp.Ordered](worst *T, ties *int64, charge T, times int64) {
	var identity T
	if charge > *worst && times > 0 {
		*worst, *ties = charge, times
	} else if charge == *worst && charge != identity {
		*ties += times
	}
}

// trackUncapped keeps what a capped sum would be without its cap. A sum too large
// to hold stays at the largest int64, and no cost can be taken out of that.
func trackUncapped(sum *int64, cost, times int64) bool {
	if times < 0 && cost > 0 && *sum == math.MaxInt64 {
		return false
	}
	if high, low := bits.Mul64(uint64(cost), uint64(times)); times > 0 && (high > 0 || low > uint64(math.MaxInt64-*sum)) {
		*sum = math.MaxInt64
	} else {
		*sum += cost * times
	}
	return true
}

// moveSet applies one change to a mask. For each bit of the mask, ties has
// memberBits bits that count the charges with it. Once a count has been too large
// for those, ties is negative, the counts may be too low, and none may reach 0.
func moveSet(total *partType, ties *int64, charge partType, times int64) bool {
	const most = 1<<memberBits - 1
	for m := 0; charge>>m != 0; m++ {
		if charge>>m&1 == 0 {
			continue
		}
		count := *ties >> (m * memberBits) & most
		step := min(times, most-count)
		if step < times {
			*ties |= math.MinInt64
		}
		switch {
		case count+step > 0:
			*total |= 1 << m
		case times < 0 && *ties < 0:
			return false
		default:
			*total &^= 1 << m
		}
		*ties += step << (m * memberBits)
	}
	return true
}

// moveIdempotent applies one change to a part in which a ⊗ a = a. ties counts the
// charges that equal the total. While there is one, any other can leave.
func moveIdempotent(total *partType, ties *int64, charge partType, times int64) bool {
	var identity partType
	if charge == identity || times == 0 {
		return true
	}
	if both := partCombine(*total, charge); both != *total {
		*total, *ties = both, 0
	}
	if charge == *total {
		*ties += times
	}
	return times > 0 || *ties > 0
}

// moveByTable applies one change to a part that is combined by a table. ties
// counts the charges that are bottom in it. While there is one, any other can
// leave. Otherwise a charge leaves by its inverse, if it has one.
func moveByTable(total *partType, ties *int64, charge partType, times int64) bool {
	if charge == partBottom {
		*ties += times
	}
	if times < 0 && *ties == 0 {
		var identity partType
		inverse := partResidual(identity, charge)
		if partCombine(charge, inverse) != identity {
			return false
		}
		charge, times = inverse, -times
	}
	for ; times > 0; times >>= 1 {
		if times&1 == 1 {
			*total = partCombine(*total, charge)
		}
		charge = partCombine(charge, charge)
	}
	return true
}

// squeezeGrade returns the grade of a distance from one infinity towards the
// other. There are twice as many distances as grades, so the finite numbers
// beyond about ±2⁶² share the grade next to their infinity.
func squeezeGrade(distance uint64) int64 {
	const skipped = 1<<62 - 1
	switch distance {
	case 0:
		return 0
	case 2 * math.MaxInt64:
		return math.MaxInt64
	}
	return int64(min(max(distance, skipped+1)-skipped, math.MaxInt64-1))
}

// spreadGrade returns the least distance from one infinity towards the other that
// has a grade.
func spreadGrade(grade int64) uint64 {
	const skipped = 1<<62 - 1
	switch {
	case grade <= 1:
		return uint64(max(grade, 0))
	case grade == math.MaxInt64:
		return 2 * math.MaxInt64
	}
	return uint64(grade) + skipped
}
