package source

import (
	"math"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// numbers is a column of decimals, each kept as it was read until the last row
// has shown what the common scale must be.
type numbers struct {
	mantissas list[int64]
	// exponents ends at the last row that has one, so whole numbers need none.
	exponents list[int16]
	// wide holds the numbers whose mantissa passes 64 bits. Such a row has the
	// exponent isWide, and its index here for a mantissa.
	wide list[decimal.Number]

	// scale makes every row whole, and finest is the row with the most decimal places.
	scale  decimal.Scale
	finest int
	// fractions counts the rows with no finite decimal, and traces those with the
	// many digits of a float.
	fractions, traces int
	scratch           []int64
}

// A row with the exponent isFraction has its number at [decimal.Fractions].
const isWide, isFraction = math.MaxInt16, math.MaxInt16 - 1

// add appends n, and returns how many bytes it holds beyond a usual row's.
func (c *numbers) add(n decimal.Number) (size int64) {
	mantissa, fits := n.Mantissa()
	exponent := n.Exponent()
	if -exponent > c.scale.Places() {
		c.scale, c.finest = c.scale.Join(n.Scale()), c.mantissas.len()
	}
	switch {
	case fits && n.IsTrace():
		c.traces++
	case fits:
	case !n.Scale().IsDecimal():
		mantissa, _ = decimal.Fractions.Int64(n)
		c.scale, c.fractions, exponent = c.scale.Join(n.Scale()), c.fractions+1, isFraction
	default:
		mantissa, exponent, size = int64(c.wide.len()), isWide, bigSize(n.Scale().BitLen(n))
		c.wide.add(n)
	}
	c.push(mantissa, exponent)
	return size
}

// guess appends a cell if that is quick, as it is for most of a column of hours, of
// arbitrary floats, or of decimals with no more places than those before.
func (c *numbers) guess(v *cell.Value) bool {
	if c.fractions > c.traces {
		if x, ok := decimal.GuessFraction(v, c.scale); ok {
			c.fractions++
			c.push(x, isFraction)
			return true
		}
	} else if c.traces > 0 && 2*c.traces > c.mantissas.len() {
		if mantissa, exponent, ok := decimal.GuessTrace(v); ok && -exponent <= c.scale.Places() {
			c.traces++
			c.push(mantissa, exponent)
			return true
		}
	}
	scaled, ok := decimal.Guess(v, c.scale.Places())
	if ok = ok && scaled >= 0; ok {
		c.push(scaled, -c.scale.Places())
	}
	return ok
}

// dropChanceFractions rounds the fractions of a long column of arbitrary floats,
// like its other rows. Up to one such float in sixteen is near a fraction by chance,
// and a single one would make every row 189 times as large.
func (c *numbers) dropChanceFractions() {
	const manyTraces, tracesPerFraction = 1000, 10
	if c.fractions == 0 || c.traces < max(manyTraces, tracesPerFraction*c.fractions) {
		return
	}
	c.scale, c.fractions = decimal.New(1, -c.scale.Places()).Scale(), 0
	for row := range c.exponents.len() {
		if c.exponents.at(row) == isFraction {
			n := c.at(row).Rounded()
			c.mantissas.block(row)[row%blockRows], _ = n.Mantissa()
			c.scale, c.exponents.block(row)[row%blockRows] = c.scale.Join(n.Scale()), int16(n.Exponent())
		}
	}
}

func (c *numbers) push(mantissa int64, exponent int) {
	if exponent != 0 {
		for range c.mantissas.len() - c.exponents.len() {
			c.exponents.add(0)
		}
		c.exponents.add(int16(exponent))
	}
	c.mantissas.add(mantissa)
}

func (c *numbers) at(i int) decimal.Number {
	mantissa, exponent := c.mantissas.at(i), 0
	if i < c.exponents.len() {
		exponent = int(c.exponents.at(i))
	}
	switch exponent {
	case isWide:
		return c.wide.at(int(mantissa))
	case isFraction:
		return decimal.Fractions.Of(mantissa)
	default:
		return decimal.New(mantissa, exponent)
	}
}

// scaledBlock returns the block that begins at row start, as whole numbers at
// the common scale, or nil unless they all fit. It is valid until the next call.
func (c *numbers) scaledBlock(start int) []int64 {
	mantissas := c.mantissas.block(start)
	if c.exponents.len() == 0 && c.scale == (decimal.Scale{}) {
		return mantissas
	}
	c.scratch = append(c.scratch[:0], mantissas...)
	exponents := c.exponents.block(start)
	for i, mantissa := range mantissas {
		exponent := 0
		if i < len(exponents) {
			exponent = int(exponents[i])
		}
		scaled, fits := mantissa, true
		switch digits := c.scale.Places() + exponent; {
		case exponent == isFraction:
			scaled, fits = c.scale.FromFraction(mantissa)
		case !c.scale.IsDecimal():
			scaled, fits = c.scale.FromDecimal(mantissa, exponent)
		case digits != 0:
			scaled, fits = decimal.Shift(mantissa, digits)
		}
		if !fits || exponent == isWide {
			return nil
		}
		c.scratch[i] = scaled
	}
	return c.scratch
}

// bigSize returns the bytes that so many bits take as a big.Int, with the
// pointer to it.
func bigSize(bits int) int64 {
	const overhead = 48
	return overhead + int64(bits/8)
}
