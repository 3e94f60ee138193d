package source

import (
	"math"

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

	// places is the most decimal places of any row, and finest is that row.
	places, finest int
	scratch        []int64
}

const isWide = math.MaxInt16

// add appends n, and returns how many bytes it holds beyond a usual row's.
func (c *numbers) add(n decimal.Number) (size int) {
	mantissa, fits := n.Mantissa()
	exponent := n.Exponent()
	if -exponent > c.places {
		c.places, c.finest = -exponent, c.mantissas.len()
	}
	if !fits {
		mantissa, exponent, size = int64(c.wide.len()), isWide, bigSize(n, -exponent)
		c.wide.add(n)
	}
	c.push(mantissa, exponent)
	return size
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
	if exponent == isWide {
		return c.wide.at(int(mantissa))
	}
	return decimal.New(mantissa, exponent)
}

// scaledBlock returns the block that begins at row start, as whole numbers at
// the common scale, if they all fit. It is valid until the next call.
func (c *numbers) scaledBlock(start int) ([]int64, bool) {
	mantissas := c.mantissas.block(start)
	if c.exponents.len() == 0 {
		return mantissas, true
	}
	c.scratch = append(c.scratch[:0], mantissas...)
	exponents := c.exponents.block(start)
	for i, mantissa := range mantissas {
		digits := c.places
		if i < len(exponents) {
			digits += int(exponents[i])
		}
		if digits == 0 {
			continue
		}
		scaled, fits := decimal.Shift(mantissa, digits)
		if !fits {
			return nil, false
		}
		c.scratch[i] = scaled
	}
	return c.scratch, c.wide.len() == 0
}

// bigSize returns the bytes that n·10^places takes as a big.Int, with the
// pointer to it.
func bigSize(n decimal.Number, places int) int {
	const overhead = 48
	return overhead + n.BitLen(places)/8
}
