package decimal

import (
	"math"

	"github.com/ukpb/ukpb/internal/cell"
)

// Nobody types a fraction of 14 to 17 significant digits. It is a trace of
// floating point, and is read as the number that was computed, if that shows.
const (
	leastTrace, traceLimit = 1e13, 1e17
	// A trace is a shorter decimal if it is within 10^-nearPlaces of it, and within
	// 10^-gapDigits of its last place.
	nearPlaces, gapDigits = 8, 6
	// With fractionPlaces or more, it may be a multiple of 1/week: thirds, sevenths,
	// sixtieths. Those are more than 10^-gapDigits of a place from any other decimal.
	fractionPlaces = 10
	week           = 7 * 24 * 60 * 60
)

// Fractions is a scale that holds every fraction that a trace is read as.
var Fractions = Scale{places: 7, under: 189 - 1}

// perWeek is 1/week at that scale.
const perWeek = 189e7 / week

// GuessFraction is [Guess] at [Fractions], for a REAL such as minutes / 60.0 gives.
// Below 10^4, the float nearest a fraction has the places of a trace, or is its
// exact decimal. It must be whole at the scale of those before it in its column.
func GuessFraction(v *cell.Value, scale Scale) (int64, bool) {
	k := math.RoundToEven(v.Float * week)
	if v.Kind != cell.Real || v.Float <= 0 || v.Float >= 1e4 || k/week != v.Float {
		return 0, false
	}
	_, held := scale.FromFraction(int64(k) * perWeek)
	return int64(k) * perWeek, held
}

// GuessTrace is [Read] for an arbitrary REAL, as a mantissa and an exponent. It may
// return false for any.
func GuessTrace(v *cell.Value) (mantissa int64, exponent int, ok bool) {
	if v.Kind != cell.Real || !(v.Float >= quickFloor && v.Float < leastTrace) {
		return 0, 0, false
	}
	digits, exponent := roundDigits(v.Float)
	return int64(digits), exponent, digits%100 != 0 && !maySettle(v.Float, digits, exponent)
}

// IsTrace reports whether n has the digits of a trace, as 3.3000000000000003 has.
func (n Number) IsTrace() bool {
	return n.wide == nil && n.exponent < 0 && magnitude(n.small) >= leastTrace && magnitude(n.small) < traceLimit
}

// Settled returns the number of which n is a trace, or else n.
func (n Number) Settled() Number {
	digits, places := int64(magnitude(n.small)), -n.exponent
	if !n.IsTrace() || places < nearPlaces {
		return n
	}
	near := powers[min(places-nearPlaces, len(powers)-1)]
	// The longest comes first, so 0.9999999900000001 is not 1.
	for dropped := gapDigits; dropped <= min(places, 17); dropped++ {
		if kept, off := round(digits, powers[dropped]); kept != 0 && off <= min(near, powers[dropped-gapDigits]) {
			return New(int64(n.Sign())*kept, dropped-places)
		}
	}
	if places < fractionPlaces {
		return n
	}
	// unit is the place of the 14th digit, and the slack is for the floats here.
	unit := int64(1)
	for digits/unit >= 10*leastTrace {
		unit *= 10
	}
	const halfWithSlack = 0.55
	power := math.Pow10(places)
	x := float64(digits) / power
	k := math.Round(x * week)
	// Where floats are as coarse as the fractions are dense, one is near by chance.
	// It must then be nearer than a decimal that could have been typed.
	_, toTyped := round(digits, 10*unit)
	if math.Abs(x-k/week)*power < min(halfWithSlack*float64(unit), float64(toTyped)) {
		return Fractions.Of(int64(n.Sign()) * int64(k) * perWeek)
	}
	return n
}

// round returns how many units x is nearest to, and how far off that is.
func round(x, unit int64) (units, off int64) {
	units = (x + unit/2) / unit
	return units, max(x-units*unit, units*unit-x)
}

// Written returns the cell for a number as a program wrote it, in JSON or in a
// file. That is its TEXT, which is read exactly, unless it is a trace that settles.
func Written(text []byte) cell.Value {
	if len(text) >= len(".23456789012345") {
		if n, err := Parse(text); err == nil && n.Settled() != n {
			return n.Settled().Cell()
		}
	}
	return cell.OfText(text)
}

// maySettle reports whether a positive float with these first 15 digits may be a
// trace of something else than they spell. Few are, and so few need be printed.
func maySettle(x float64, digits uint64, exponent int) bool {
	// Six zeros or nines in a row cover one of these threes.
	isGap := func(three uint64) bool { return (three+1)%1000 <= 2 }
	weeks := x * week
	if !isGap(digits/1e9) && !isGap(digits/1e6) && !isGap(digits/1e3) && (x >= 1e7 || math.Abs(weeks-math.RoundToEven(weeks)) > weeks*1e-13) {
		return false
	}
	return digits%1e6 != 0 && (digits%100 != 0 || -trimZeros(digits, exponent).exponent >= nearPlaces)
}

// settleFloat returns the number of which x is a trace, if there is one.
func settleFloat(x float64) (Number, bool) {
	n := printed(x, 0)
	settled := n.Settled()
	return settled, settled != n
}
