package decimal

import (
	"math/big"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Scale is a factor that makes some numbers whole, as the solver needs them:
// a power of ten, times a divisor of 189 if there are fractions such as thirds.
// The zero value is 1.
type Scale struct {
	places int
	under  divisor
}

// A divisor divides 189. It is stored less 1, so that the zero value is 1.
type divisor int64

func (d divisor) value() int64 { return int64(d) + 1 }

func (d divisor) join(e divisor) divisor {
	return divisor(d.value()/gcd(d.value(), e.value())*e.value() - 1)
}

// Scale returns the least scale at which n is whole.
func (n Number) Scale() Scale { return Scale{max(-n.exponent, 0), n.under} }

// Join returns the least scale that holds all that s or t does.
func (s Scale) Join(t Scale) Scale {
	if t.under != 0 {
		s.under = s.under.join(t.under)
	}
	return Scale{max(s.places, t.places), s.under}
}

// Places returns the exponent of the power of ten.
func (s Scale) Places() int { return s.places }

// IsDecimal reports whether s is just a power of ten.
func (s Scale) IsDecimal() bool { return s.under == 0 }

// Holds reports whether n is whole at this scale.
func (s Scale) Holds(n Number) bool {
	return n.exponent+s.places >= 0 && (n.under == 0 || s.under.join(n.under) == s.under)
}

// Int64 returns n·s, and whether that is whole and fits.
func (s Scale) Int64(n Number) (int64, bool) { return s.lift(n).Scaled(s.places) }

// FromDecimal is [Scale.Int64] for mantissa·10^exponent.
func (s Scale) FromDecimal(mantissa int64, exponent int) (int64, bool) {
	x, fits := Shift(mantissa, s.places+exponent)
	x, stillFits := multiply(x, s.under.value())
	return x, fits && stillFits
}

// FromFraction is [Scale.Int64] for a number at the scale [Fractions].
func (s Scale) FromFraction(x int64) (int64, bool) {
	ratio := int64(189/uint8(s.under.value())) * powers[max(Fractions.places-s.places, 0)]
	scaled, fits := Shift(x/ratio, max(s.places-Fractions.places, 0))
	return scaled, fits && x%ratio == 0
}

// Floor sets z to ⌊n·s⌋ and returns it.
func (s Scale) Floor(z *big.Int, n Number) *big.Int { return s.lift(n).Floor(z, s.places) }

// Round returns n·s, rounded up or else down.
func (s Scale) Round(n Number, up bool) *big.Int {
	z := s.Floor(new(big.Int), n)
	if up && !s.Holds(n) {
		z.Add(z, big.NewInt(1))
	}
	return z
}

// BitLen returns about how many bits n·s takes, and never too few.
func (s Scale) BitLen(n Number) int {
	if n = s.lift(n); n.Sign() == 0 {
		return 0
	}
	return n.mantissa().BitLen() + (max(n.exponent+s.places, 0)*10+2)/3 // a digit is under 10/3 bits
}

// lift multiplies n by the part of s that is no power of ten.
func (s Scale) lift(n Number) Number {
	if s.under == 0 {
		return n
	}
	return n.Times(big.NewInt(s.under.value()))
}

// Of returns x/s.
func (s Scale) Of(x int64) Number { return New(x, -s.places).over(s.under) }

// Undo is [Scale.Of] for any size. x must not change afterwards.
func (s Scale) Undo(x *big.Int) Number { return NewBig(x, -s.places).over(s.under) }

// Cell is [Scale.Undo] as a cell, which is NULL for nil.
func (s Scale) Cell(x *big.Int) cell.Value {
	if x == nil {
		return cell.Value{}
	}
	return s.Undo(x).Cell()
}

// over returns the finite decimal n divided by d, in lowest terms.
func (n Number) over(d divisor) Number {
	if d == 0 {
		return n
	}
	return n.reduce(d.value())
}

func (n Number) reduce(under int64) Number {
	var common int64
	if n.wide == nil {
		common = gcd(under, int64(magnitude(n.small%under)))
		n.small /= common
	} else {
		common = new(big.Int).GCD(nil, nil, n.wide, big.NewInt(under)).Int64()
		n = NewBig(new(big.Int).Quo(n.wide, big.NewInt(common)), n.exponent)
	}
	n.under = divisor(under/common - 1)
	return n
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
