// Package decimal reads and writes exact decimal numbers, and the few fractions
// such as thirds that floating point leaves traces of. One with up to 18 digits
// needs no allocation.
package decimal

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

// A Number is an immutable mantissa·10^exponent/under. The zero value is 0.
type Number struct {
	small int64
	// exponent is negative only if the last digit of the mantissa is not 0.
	exponent int
	// wide is the mantissa if, and only if, that does not fit small.
	wide *big.Int
	// under has no factor in common with the mantissa.
	under divisor
}

// New returns mantissa·10^exponent.
func New(mantissa int64, exponent int) Number {
	if mantissa == 0 {
		return Number{}
	}
	for exponent < 0 && mantissa%10 == 0 {
		mantissa /= 10
		exponent++
	}
	return Number{small: mantissa, exponent: exponent}
}

// NewBig returns mantissa·10^exponent. The mantissa must not change afterwards.
func NewBig(mantissa *big.Int, exponent int) Number {
	// Long strides first, so that a thousand zeros take few divisions.
	for stride := 256; stride > 0 && !mantissa.IsInt64(); {
		if exponent+stride <= 0 && mantissa.TrailingZeroBits() >= uint(stride) {
			quotient, rest := new(big.Int).QuoRem(mantissa, bigPower(stride), new(big.Int))
			if rest.Sign() == 0 {
				mantissa, exponent = quotient, exponent+stride
				continue
			}
		}
		stride /= 4
	}
	if mantissa.IsInt64() {
		return New(mantissa.Int64(), exponent)
	}
	return Number{wide: mantissa, exponent: exponent}
}

// Mantissa returns the mantissa, and whether n is a finite decimal whose mantissa
// fits an int64.
func (n Number) Mantissa() (int64, bool) { return n.small, n.wide == nil && n.under == 0 }

// Exponent returns the power of ten of a finite decimal, which is negative just
// for a fraction. To make any number whole, use [Number.Scale].
func (n Number) Exponent() int { return n.exponent }

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	if n.wide != nil {
		return n.wide.Sign()
	}
	return int(n.small>>63) | int(uint64(-n.small)>>63)
}

// Times returns n·count.
func (n Number) Times(count *big.Int) Number {
	if product, ok := multiply(n.small, count.Int64()); ok && n.wide == nil && count.IsInt64() {
		return New(product, n.exponent).over(n.under)
	}
	return NewBig(new(big.Int).Mul(n.mantissa(), count), n.exponent).over(n.under)
}

// Add returns n + m.
func (n Number) Add(m Number) Number { return n.Sub(m.Times(big.NewInt(-1))) }

// Sub returns n - m.
func (n Number) Sub(m Number) Number {
	scale := n.Scale().Join(m.Scale())
	a, fits := scale.Int64(n)
	if b, ok := scale.Int64(m); fits && ok && a^b >= 0 { // with one sign they cannot overflow
		return scale.Of(a - b)
	}
	return scale.Undo(new(big.Int).Sub(scale.Round(n, false), scale.Round(m, false)))
}

// Cmp returns the sign of n - m.
func (n Number) Cmp(m Number) int { return n.Sub(m).Sign() }

// IsWholeAt reports whether n·10^places is a whole number.
func (n Number) IsWholeAt(places int) bool { return n.exponent+places >= 0 && n.under == 0 }

// Scaled returns n·10^places, and whether that is whole and fits an int64.
func (n Number) Scaled(places int) (int64, bool) {
	if n.wide != nil || n.under != 0 {
		return 0, false
	}
	return Shift(n.small, n.exponent+places)
}

// Shift returns x·10^digits, and whether digits is not negative and the result
// fits an int64.
func Shift(x int64, digits int) (int64, bool) {
	if uint(digits) >= uint(len(powers)) {
		return 0, x == 0
	}
	return multiply(x, powers[digits])
}

// Floor sets z to ⌊n·10^places⌋ and returns it. Places must not be negative,
// unless the result is whole.
func (n Number) Floor(z *big.Int, places int) *big.Int {
	if x, ok := n.Scaled(places); ok {
		return z.SetInt64(x)
	}
	digits := n.exponent + places
	if digits < 0 {
		z.Div(n.mantissa(), bigPower(-digits))
	} else {
		z.Mul(n.mantissa(), bigPower(digits))
	}
	if n.under != 0 {
		z.Div(z, big.NewInt(n.under.value()))
	}
	return z
}

// mantissa returns a number that must not be changed.
func (n Number) mantissa() *big.Int {
	if n.wide != nil {
		return n.wide
	}
	return big.NewInt(n.small)
}

func multiply(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	// The signed product fits if its high word only repeats the sign.
	return int64(lo), int64(hi)-(a>>63)&b-(b>>63)&a == int64(lo)>>63
}

func magnitude(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}

// powers holds every power of ten that fits an int64.
var powers = func() (table [19]int64) {
	for i := range table {
		table[i] = int64(math.Pow10(i))
	}
	return table
}()

// bigPowers maps n to 10^n. A column scales all its rows by the same few
// powers, and [MaxDigits] keeps the whole set to a few megabytes.
var bigPowers sync.Map

// bigPower returns 10^n, which must not be changed.
func bigPower(n int) *big.Int {
	known, _ := bigPowers.Load(n)
	power, ok := known.(*big.Int)
	if !ok {
		power = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
		bigPowers.Store(n, power)
	}
	return power
}
