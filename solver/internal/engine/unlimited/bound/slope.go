package bound

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A ratio is an exact cost per distance. A distance of 0 makes it infinite.
type ratio struct {
	cost, distance int64
}

var steepest = ratio{1, 0}

// atMost reports whether r ≤ other.
func (r ratio) atMost(other ratio) bool { return r.within(other, 0) }

// within is atMost for a strict of 0, and reports whether r < other for 1.
func (r ratio) within(other ratio, strict uint64) bool {
	hi, lo := bits.Mul64(uint64(r.cost), uint64(other.distance))
	otherHi, otherLo := bits.Mul64(uint64(other.cost), uint64(r.distance))
	_, borrow := bits.Sub64(otherLo, lo, strict)
	_, borrow = bits.Sub64(otherHi, hi, borrow)
	return borrow == 0
}

// A Slope is a ratio in fixed point, which multiplies without a division. It
// rounds down, so a bound that uses it errs on the safe side.
type Slope struct {
	Whole    int64
	fraction uint64
}

func (r ratio) slope() Slope {
	if r.distance == 0 {
		return Slope{Whole: group.Ceiling}
	}
	fraction, _ := bits.Div64(uint64(r.cost%r.distance), 0, uint64(r.distance))
	return Slope{r.cost / r.distance, fraction}
}

// Over returns the cost over a distance, rounded down. It is exact below
// ceiling, and never above twice that.
func (s Slope) Over(distance int64) int64 {
	carry, _ := bits.Mul64(s.fraction, uint64(distance))
	return group.Product(s.Whole, distance) + int64(carry)
}
