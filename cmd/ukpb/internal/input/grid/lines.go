package grid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Lines are those to leave out.
type Lines struct {
	Ranges [][2]int
	// Bad stands for every row that has a bad cell, or too many.
	Bad bool
}

// Set adds those of a list such as 7,10-12,40-,bad.
func (l *Lines) Set(list string) error {
	for text := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		from, to, isRange := strings.Cut(strings.TrimSpace(text), "-")
		if !isRange {
			to = from
		}
		first, badFirst := strconv.Atoi(from)
		last, badLast := strconv.Atoi(cmp.Or(to, strconv.Itoa(math.MaxInt)))
		switch {
		case text == "bad":
			l.Bad = true
		case badFirst != nil || badLast != nil || first < 1 || last < first:
			return fmt.Errorf("%q is not a line or a range of lines, such as 7, 10-12 or 40-", text)
		default:
			l.Ranges = append(l.Ranges, [2]int{first, last})
		}
	}
	return nil
}

// Has reports whether a line is in one of the ranges.
func (l *Lines) Has(line int) bool {
	return slices.ContainsFunc(l.Ranges, func(r [2]int) bool { return r[0] <= line && line <= r[1] })
}
