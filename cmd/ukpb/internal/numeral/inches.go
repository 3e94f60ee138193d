package numeral

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A Notation is how far a length is written in the imperial way.
type Notation uint8

// The notations.
const (
	Bare     Notation = iota // 21.5
	Fraction                 // 21 1/2
	Inches                   // 21 1/2"
	Feet                     // 1'-9 1/2"
)

// finest is the denominator of the least fraction on a tape measure.
const finest = 64

var (
	imperial = lazy.Regexp(`(?i)^(?:(\d*\.?\d+) *(?:['′’]|ft\.?|feet|foot)[ -]*)?` +
		`(?:(\d*\.?\d+)(?:[ -]+(\d+/\d+))?|(\d+/\d+))? *(["″”]|''|in\.?|inch|inches)?$`)
	fractions = strings.NewReplacer("¼", " 1/4", "½", " 1/2", "¾", " 3/4", "⅛", " 1/8", "⅜", " 3/8", "⅝", " 5/8", "⅞", " 7/8", "⁄", "/", "\u00a0", " ")
)

// ParseInches reads a length such as 8'-6 1/2" as a decimal number of inches. The
// notation is [Bare] for any other text, and for what [Parse] takes.
func ParseInches(text []byte) (inches string, notation Notation) {
	const longest = 64
	if _, isPlain := Parse(text); isPlain || len(text) == 0 || len(text) > longest {
		return "", Bare
	}
	parts := imperial().FindStringSubmatch(strings.TrimSpace(fractions.Replace(string(text))))
	if parts == nil || strings.Join(parts[1:5], "") == "" {
		return "", Bare
	}
	number := func(digits string) *big.Rat {
		x, _ := new(big.Rat).SetString(cmp.Or(digits, "0"))
		return x
	}
	over, under, _ := strings.Cut(cmp.Or(parts[3], parts[4], "0/1"), "/")
	numerator, _ := strconv.ParseInt(over, 10, 64)
	denominator, _ := strconv.ParseInt(under, 10, 64)
	if numerator >= denominator || finest%denominator != 0 {
		return "", Bare
	}
	sum, feet := number(parts[2]), number(parts[1])
	sum.Add(sum, big.NewRat(numerator, denominator)).Add(sum, feet.Mul(feet, big.NewRat(12, 1)))
	if notation = Fraction; parts[1] != "" {
		notation = Feet
	} else if parts[5] != "" {
		notation = Inches
	}
	places, _ := sum.FloatPrec()
	return sum.FloatString(places), notation
}

// WithFraction writes a length as a tape measure shows it, if one can: 21 1/2.
func WithFraction(length decimal.Number) string {
	parts, ok := length.Times(big.NewInt(finest)).Scaled(0)
	if !ok || parts%finest <= 0 {
		return length.String()
	}
	return strings.TrimPrefix(strconv.FormatInt(parts/finest, 10)+" ", "0 ") + big.NewRat(parts%finest, finest).String()
}
