package wide

import (
	"math"
	"math/bits"
)

// A Divisor divides its multiples with a multiplication, by the inverse of its
// odd part modulo 2⁶⁴ (Granlund and Montgomery).
type Divisor struct {
	twos          int
	inverse, most uint64
}

// NewDivisor prepares a positive divisor.
func NewDivisor(d int64) Divisor {
	twos := bits.TrailingZeros64(uint64(d))
	odd := uint64(d) >> twos
	inverse := odd // right in 3 bits, and each of Newton's steps doubles that
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return Divisor{twos, inverse, math.MaxUint64 / uint64(d)}
}

// Divides reports whether x is a multiple. The zero Divisor divides nothing.
func (d Divisor) Divides(x int64) bool {
	return d.most > 0 && bits.RotateLeft64(uint64(max(x, -x))*d.inverse, -d.twos) <= d.most
}

// Into returns the quotient of a multiple.
func (d Divisor) Into(x int64) int64 { return x >> (d.twos & 63) * int64(d.inverse) }
