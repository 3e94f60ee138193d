package decimal

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

const (
	// realDigits is how many digits survive the trip through a float64.
	realDigits = 15
	realLimit  = 1e15
	// A whole float64 up to here has no neighbour nearer than 1.
	wholeLimit = 1 << 53
	// From here up, the 15 digits end within 22 places: see roundDigits.
	quickFloor = 0x1p-26
)

// FromFloat returns x itself if it is whole and at most 2^53, then the number of
// which x is a trace (see [Number.Settled]), and otherwise x rounded to 15
// significant digits. So 0.1 + 0.2 is 0.3, and 40 / 60.0 is two thirds.
func FromFloat(x float64) (Number, error) {
	switch size := math.Abs(x); {
	case size <= wholeLimit && float64(int64(x)) == x:
		return Number{small: int64(x)}, nil
	case size >= quickFloor && size < realLimit:
		digits, exponent := roundDigits(size)
		if maySettle(size, digits, exponent) {
			if n, ok := settleFloat(x); ok {
				return n, nil
			}
		}
		n := trimZeros(digits, exponent)
		if x < 0 {
			n.small = -n.small
		}
		return n, nil
	case math.IsNaN(x) || math.IsInf(x, 0):
		return Number{}, ErrInfinite
	default:
		if n, ok := settleFloat(x); ok {
			return n, nil
		}
		return printed(x, realDigits), nil
	}
}

// printed returns a finite x to so many digits, or for 0 to the fewest that identify it.
func printed(x float64, digits int) Number {
	n, _ := Parse(strconv.AppendFloat(make([]byte, 0, 32), x, 'e', digits-1, 64))
	return n
}

// guessFloat returns the digits of x if it has at most the given places. The
// guess is then proved: the division has exact operands, so it gives the float
// nearest that decimal, and a decimal too short to be a trace survives the trip
// there and back.
func guessFloat(x float64, places int) (int64, bool) {
	if places >= len(powers) {
		return 0, false
	}
	power, limit := float64(powers[places]), leastTrace
	if places < nearPlaces {
		limit = realLimit
	}
	digits := math.RoundToEven(x * power)
	return int64(digits), math.Abs(digits) < limit && digits/power == x
}

// roundDigits rounds x to 15 digits, half to even, in integer arithmetic.
// With x = f·2^e, x·10^k is f·5^k shifted right by -e-k bits. For
// quickFloor ≤ x < realLimit, k is at most 22 and the shift is from 1 to 59.
func roundDigits(x float64) (digits uint64, exponent int) {
	const fractionBits, bias = 52, 1023
	raw := math.Float64bits(x)
	f, log2 := raw&(1<<fractionBits-1)|1<<fractionBits, int(raw>>fractionBits)-bias
	log10 := log2 * 78913 >> 18 // ⌊log2·log10(2)⌋, which is ⌊log10(x)⌋ or one less
	for k := realDigits - 1 - log10; ; k-- {
		hi, lo := bits.Mul64(f, powersOfFive[k])
		shift := uint(fractionBits-log2-k) & 63
		digits, rest := hi<<(64-shift)|lo>>shift, lo<<(64-shift)
		if digits < realLimit {
			_, carry := bits.Add64(rest, 1<<63-1, digits&1)
			return digits + carry, -k
		}
	}
}

// trimZeros is [New] for the up to 15 zeros that end a rounded float.
func trimZeros(digits uint64, exponent int) Number {
	if digits%1e8 == 0 {
		digits, exponent = digits/1e8, exponent+8
	}
	if digits%1e4 == 0 {
		digits, exponent = digits/1e4, exponent+4
	}
	if digits%100 == 0 {
		digits, exponent = digits/100, exponent+2
	}
	if digits%10 == 0 {
		digits, exponent = digits/10, exponent+1
	}
	return Number{small: int64(digits), exponent: exponent}
}

var powersOfFive = func() (table [23]uint64) {
	table[0] = 1
	for i := 1; i < len(table); i++ {
		table[i] = 5 * table[i-1]
	}
	return table
}()

// float returns the float64 that reads back as the fraction n, if there is one.
// Without a finite decimal, the nearest will do.
func (n Number) float() (float64, bool) {
	const smallestNormal = 0x1p-1022
	if n.under != 0 {
		scale := n.Scale()
		x, _ := new(big.Rat).SetFrac(scale.Floor(new(big.Int), n), scale.Floor(new(big.Int), New(1, 0))).Float64()
		return x, !math.IsInf(x, 0) && math.Abs(x) >= smallestNormal
	}
	if n.wide != nil || n.exponent >= 0 || magnitude(n.small) >= realLimit {
		return 0, false
	}
	if -n.exponent < len(powersOfFive) {
		// Both operands are exact, so the one rounding is the right one.
		return float64(n.small) / math.Pow10(-n.exponent), true
	}
	x, err := strconv.ParseFloat(n.String(), 64)
	return x, err == nil && math.Abs(x) >= smallestNormal
}
