package unlimited

import "math/bits"

// A ratio is an exact loss per distance. A distance of 0 makes it infinite.
type ratio struct {
	loss, distance int64
}

var steepest = ratio{1, 0}

// atMost reports whether r ≤ other.
func (r ratio) atMost(other ratio) bool {
	hi, lo := bits.Mul64(uint64(r.loss), uint64(other.distance))
	otherHi, otherLo := bits.Mul64(uint64(other.loss), uint64(r.distance))
	_, borrow := bits.Sub64(otherLo, lo, 0)
	_, borrow = bits.Sub64(otherHi, hi, borrow)
	return borrow == 0
}

// A slope is a ratio in fixed point, which multiplies without a division. It
// rounds down, so a bound that uses it errs on the safe side.
type slope struct {
	whole    int64
	fraction uint64
}

func (r ratio) slope() slope {
	if r.distance == 0 {
		return slope{whole: ceiling}
	}
	fraction, _ := bits.Div64(uint64(r.loss%r.distance), 0, uint64(r.distance))
	return slope{r.loss / r.distance, fraction}
}

// over returns the loss over a distance, rounded down. It is exact below
// ceiling, and never above twice that.
func (s slope) over(distance int64) int64 {
	carry, _ := bits.Mul64(s.fraction, uint64(distance))
	return product(s.whole, distance) + int64(carry)
}
