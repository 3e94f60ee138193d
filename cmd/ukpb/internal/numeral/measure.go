package numeral

import (
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
)

// measure matches a number with its sign and currency, and then a unit such as
// GiB, m³, €/kg or "per hour".
var measure = lazy.Regexp(`^(\D*\d(?:[\d.,'’_\p{Zs}]*\d)?(?:[eE][-+]?\d+)?)\p{Zs}*([\pL°%/"″\p{Sc}][\pL\p{No}\p{Sc}°%/. ]{0,19}[23]?)$`)

// multipliers change the scale of a number, so they are not to be dropped.
var multipliers = strings.Fields(`k K M MM B mn bn thousand million billion Tsd Mio Mrd 千 万 億 亿`)

// ParseMeasure reports whether text is a number with a unit after it, such as
// "2.5 kg". A currency by itself is no unit here: [Parse] takes that.
func ParseMeasure(text []byte) (n Numeral, unit string, ok bool) {
	const longest = 256
	if len(text) == 0 || len(text) > longest || isDigit(text[len(text)-1]) && (len(text) < 3 || isDigit(text[len(text)-2])) {
		return Numeral{}, "", false
	}
	parts := measure().FindSubmatch(text)
	if parts == nil {
		return Numeral{}, "", false
	}
	unit = string(parts[2])
	first, _, _ := strings.Cut(unit, " ")
	n, ok = Parse(parts[1])
	return n, unit, ok && !IsCurrency(unit) && !slices.Contains(multipliers, strings.TrimSuffix(first, "."))
}

// SameUnit reports whether two units differ at most as "hour" and "hours" do.
// Letter case counts, as it does in Gb and GB.
func SameUnit(a, b string) bool {
	return a == b || len(a) > 1 && b == a+"s" || len(b) > 1 && a == b+"s"
}
