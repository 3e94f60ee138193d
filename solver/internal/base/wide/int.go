// Package wide is exact integer arithmetic with value semantics. Numbers of
// up to 128 bits need no allocation, and larger ones spill into math/big, so
// nothing ever overflows.
package wide

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// An Int is an immutable integer of any size. The zero value is 0. Compare
// with Cmp: == tells spilled values apart by their address.
type Int struct {
	lo    uint64
	hi    int64
	spill *big.Int // set exactly when the magnitude needs more than 127 bits
}

// Of returns x as an Int.
func Of(x int64) Int { return Int{lo: uint64(x), hi: x >> 63} }

// Product returns a·b.
func Product(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Int{lo: lo, hi: int64(hi) - (a>>63)&b - (b>>63)&a}
}

// ProductAtMost reports whether a·b + margin ≤ c·d, without a branch. No factor may
// be negative, and the margin is 0 or 1.
func ProductAtMost(a, b, c, d int64, margin uint64) bool {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	otherHi, otherLo := bits.Mul64(uint64(c), uint64(d))
	_, borrow := bits.Sub64(otherLo, lo, margin)
	_, borrow = bits.Sub64(otherHi, hi, borrow)
	return borrow == 0
}

// A Sum adds up products in 128 bits. The caller must know that they fit in 127.
type Sum struct {
	lo uint64
	hi int64
}

// Add returns s + a·b, for a b that is not negative.
func (s Sum) Add(a, b int64) Sum {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(s.lo, lo, 0)
	return Sum{lo, s.hi + int64(hi+carry) - (a>>63)&b}
}

// Int returns the sum.
func (s Sum) Int() Int { return Int{lo: s.lo, hi: s.hi} }

// FromBig returns x as an Int. The caller must not change x afterwards.
func FromBig(x *big.Int) Int {
	if x.IsInt64() {
		return Of(x.Int64())
	}
	if x.BitLen() > 127 {
		return Int{spill: x}
	}
	var words [2]uint64
	for i, word := range x.Bits() {
		words[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
	}
	return withSign(words[1], words[0], x.Sign() < 0)
}

// Big returns x as a new big.Int.
func (x Int) Big() *big.Int {
	if x.spill != nil {
		return new(big.Int).Set(x.spill)
	}
	// The number and its digits take one allocation.
	var b struct {
		number big.Int
		words  [128 / bits.UintSize]big.Word
	}
	hi, lo := x.magnitude()
	for i := range b.words {
		b.words[i] = big.Word([2]uint64{lo, hi}[i*bits.UintSize/64] >> (i * bits.UintSize % 64))
	}
	b.number.SetBits(b.words[:])
	if x.hi < 0 {
		b.number.Neg(&b.number)
	}
	return &b.number
}

// view returns x as a big.Int that must not be changed.
func (x Int) view() *big.Int {
	if x.spill != nil {
		return x.spill
	}
	return x.Big()
}

func (x Int) magnitude() (hi, lo uint64) {
	if x.hi >= 0 {
		return uint64(x.hi), x.lo
	}
	lo, borrow := bits.Sub64(0, x.lo, 0)
	return -uint64(x.hi) - borrow, lo
}

func withSign(hi, lo uint64, negative bool) Int {
	if !negative {
		return Int{lo: lo, hi: int64(hi)}
	}
	lo, borrow := bits.Sub64(0, lo, 0)
	return Int{lo: lo, hi: int64(-hi - borrow)}
}

func (x Int) String() string { return x.view().String() }

// IsInt64 reports whether x fits in an int64.
func (x Int) IsInt64() bool { return x.spill == nil && x.hi == int64(x.lo)>>63 }

// Int64 returns x, or the nearest int64 if x does not fit.
func (x Int) Int64() int64 {
	switch {
	case x.IsInt64():
		return int64(x.lo)
	case x.Sign() > 0:
		return math.MaxInt64
	default:
		return math.MinInt64
	}
}

// BitLen returns the length of |x| in bits.
func (x Int) BitLen() int {
	if x.spill != nil {
		return x.spill.BitLen()
	}
	hi, lo := x.magnitude()
	if hi != 0 {
		return 64 + bits.Len64(hi)
	}
	return bits.Len64(lo)
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int {
	switch {
	case x.spill != nil:
		return x.spill.Sign()
	case x.hi < 0:
		return -1
	case x.hi == 0 && x.lo == 0:
		return 0
	default:
		return 1
	}
}

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x == Int{} }

// Cmp returns -1, 0 or 1 as x is below, equal to or above y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.spill != nil && y.spill != nil:
		return x.spill.Cmp(y.spill)
	case x.spill != nil:
		return x.spill.Sign()
	case y.spill != nil:
		return -y.spill.Sign()
	case x.hi != y.hi:
		return cmp.Compare(x.hi, y.hi)
	default:
		return cmp.Compare(x.lo, y.lo)
	}
}

// Less reports whether x < y.
func (x Int) Less(y Int) bool {
	if x.spill != y.spill {
		return x.Cmp(y) < 0
	}
	return x.hi < y.hi || x.hi == y.hi && x.lo < y.lo
}

// Min returns the smaller of x and y.
func Min(x, y Int) Int {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Int) Int {
	if x.Less(y) {
		return y
	}
	return x
}

// A Key stands for an Int in a map.
type Key struct {
	lo     uint64
	hi     int64
	digits string
}

// Key returns a value that is equal exactly for equal numbers.
func (x Int) Key() Key {
	if x.spill == nil {
		return Key{lo: x.lo, hi: x.hi}
	}
	return Key{hi: int64(x.spill.Sign()), digits: string(x.spill.Bytes())}
}

// Approximate returns about x/2^exponent.
func Approximate(x Int, exponent int) float64 {
	if x.IsInt64() && uint(exponent) < 63 {
		return float64(x.Int64()) / float64(int64(1)<<exponent)
	}
	excess := max(x.BitLen()-62, 0)
	return math.Ldexp(float64(x.Rsh(excess).Int64()), excess-exponent)
}
