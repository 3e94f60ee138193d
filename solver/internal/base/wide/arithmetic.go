package wide

import (
	"math/big"
	"math/bits"
)

// roomy reports whether |x| is at most 2^125, so that a sum cannot spill.
func (x Int) roomy() bool { return x.spill == nil && uint64(x.hi+1<<61) < 1<<62 }

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if !x.roomy() || !y.roomy() {
		return FromBig(new(big.Int).Add(x.view(), y.view()))
	}
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	return Int{lo: lo, hi: x.hi + y.hi + int64(carry)}
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	if !x.roomy() || !y.roomy() {
		return FromBig(new(big.Int).Sub(x.view(), y.view()))
	}
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	return Int{lo: lo, hi: x.hi - y.hi - int64(borrow)}
}

// Plus returns x + y.
func (x Int) Plus(y int64) Int { return x.Add(Of(y)) }

// Neg returns -x.
func (x Int) Neg() Int { return Int{}.Sub(x) }

// Abs returns |x|.
func (x Int) Abs() Int {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if x.IsInt64() && y.IsInt64() {
		return Product(int64(x.lo), int64(y.lo))
	}
	if x.spill != nil || y.spill != nil || x.BitLen()+y.BitLen() > 127 {
		return FromBig(new(big.Int).Mul(x.view(), y.view()))
	}
	hi, lo := bits.Mul64(x.lo, y.lo)
	return Int{lo: lo, hi: int64(hi) + x.hi*int64(y.lo) + y.hi*int64(x.lo)}
}

// Times returns x·y.
func (x Int) Times(y int64) Int { return x.Mul(Of(y)) }

// Lsh returns x·2^n.
func (x Int) Lsh(n int) Int {
	if n < 63 {
		return x.Times(1 << n)
	}
	return FromBig(new(big.Int).Lsh(x.view(), uint(n)))
}

// Rsh returns ⌊x/2^n⌋.
func (x Int) Rsh(n int) Int {
	if x.spill == nil && n < 64 {
		return Int{lo: x.lo>>n | uint64(x.hi)<<(64-n), hi: x.hi >> n}
	}
	return FromBig(new(big.Int).Rsh(x.view(), uint(n)))
}

// DivMod returns ⌊x/y⌋ and the remainder, which is never negative. The
// divisor must be positive.
func (x Int) DivMod(y Int) (quotient, remainder Int) {
	if x.spill != nil || !y.IsInt64() {
		if x.Sign() >= 0 && x.Less(y) {
			return Int{}, x
		}
		q, r := new(big.Int).DivMod(x.view(), y.view(), new(big.Int))
		return FromBig(q), FromBig(r)
	}
	if x.hi == 0 {
		return Int{lo: x.lo / y.lo}, Int{lo: x.lo % y.lo}
	}
	hi, lo := x.magnitude()
	low, rest := bits.Div64(hi%y.lo, lo, y.lo)
	quotient = withSign(hi/y.lo, low, x.hi < 0)
	if x.hi < 0 && rest != 0 {
		return quotient.Plus(-1), Int{lo: y.lo - rest}
	}
	return quotient, Int{lo: rest}
}

// Div returns ⌊x/y⌋ for a positive y.
func (x Int) Div(y Int) Int {
	quotient, _ := x.DivMod(y)
	return quotient
}

// CeilDiv returns ⌈x/y⌉ for a positive y.
func (x Int) CeilDiv(y Int) Int {
	quotient, remainder := x.DivMod(y)
	if remainder.IsZero() {
		return quotient
	}
	return quotient.Plus(1)
}

// Mod returns the remainder of [Int.DivMod].
func (x Int) Mod(y Int) Int {
	_, remainder := x.DivMod(y)
	return remainder
}

// GCD returns the greatest common divisor of x and y, and 0 for two zeros.
func GCD(x, y Int) Int {
	x, y = x.Abs(), y.Abs()
	if !x.IsInt64() || !y.IsInt64() {
		return FromBig(new(big.Int).GCD(nil, nil, x.view(), y.view()))
	}
	return Of(GCD64(int64(x.lo), int64(y.lo)))
}

// GCD64 is [GCD] for numbers that are not negative. It takes one division
// when x divides y, which is the usual step in the gcd of a list.
func GCD64(x, y int64) int64 {
	for x != 0 {
		x, y = y%x, x
	}
	return y
}

// Mod64 is [Int.Mod] for 64 bits.
func Mod64(x, modulus int64) int64 {
	if x %= modulus; x < 0 {
		return x + modulus
	}
	return x
}

// Work returns the cost, in the meter's units, of a few products of wide
// numbers that have the given bits.
func Work(length int) int {
	if words := length / 64; length > 120 {
		return 64 + words*words/2
	}
	return 8
}
