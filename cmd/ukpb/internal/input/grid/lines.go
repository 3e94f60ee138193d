package grid

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Lines is a set of line numbers.
type Lines []lineRange

type lineRange struct{ first, last int }

// Set adds a line or a range, such as 7, 10-12 or 40-.
func (l *Lines) Set(text string) error {
	from, to, isRange := strings.Cut(strings.TrimSpace(text), "-")
	first, err := strconv.Atoi(from)
	last := first
	if isRange && to == "" {
		last = math.MaxInt
	} else if isRange && err == nil {
		last, err = strconv.Atoi(to)
	}
	if err != nil || first < 1 || last < first {
		return fmt.Errorf("%q is not a line or a range of lines, such as 7, 10-12 or 40-", text)
	}
	*l = append(*l, lineRange{first, last})
	return nil
}

// Has reports whether line is in the set.
func (l *Lines) Has(line int) bool {
	for _, r := range *l {
		if r.first <= line && line <= r.last {
			return true
		}
	}
	return false
}
