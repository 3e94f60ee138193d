package gomory

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Ceiling is the most that a cost or a distance may be, so that a sum of up to
// seven of them cannot overflow.
const Ceiling = 1 << 60

// Product returns a·b, or Ceiling if that is less. Neither may be negative.
func Product(a, b int64) int64 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	if hi != 0 {
		return Ceiling
	}
	return int64(min(lo, Ceiling))
}

// A Rate is an exact cost per distance. A distance of 0 makes it infinite.
type Rate struct{ Cost, Distance int64 }

// AtMost reports whether r ≤ other.
func (r Rate) AtMost(other Rate) bool {
	return wide.ProductAtMost(r.Cost, other.Distance, other.Cost, r.Distance, 0)
}

// A Slope is a rate in fixed point, which multiplies without a division. It
// rounds down, so a bound that uses it errs on the safe side.
type Slope struct {
	Whole    int64
	fraction uint64
}

// Slope returns the rate in fixed point.
func (r Rate) Slope() Slope {
	if r.Distance == 0 {
		return Slope{Whole: Ceiling}
	}
	fraction, _ := bits.Div64(uint64(r.Cost%r.Distance), 0, uint64(r.Distance))
	return Slope{r.Cost / r.Distance, fraction}
}

// Over returns the cost over a distance, rounded down. It is exact below the
// ceiling, and never above twice that.
func (s Slope) Over(distance int64) int64 {
	carry, _ := bits.Mul64(s.fraction, uint64(distance))
	return Product(s.Whole, distance) + int64(carry)
}
