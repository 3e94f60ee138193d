package layout

import (
	"math"
	"slices"
)

const (
	// maxEntries is the most items among which subtotals are sought.
	maxEntries = 100_000
	// maxLevels is how deep the groups of a pivot table may nest.
	maxLevels = 4
	// maxBundleEntries is the most items among which a lone sum is doubted.
	// In a longer list some rows are sums of the next by chance.
	maxBundleEntries = 200
)

// A ledger holds the numbers of the items, in order to find subtotals that have
// no label to tell them by, as in a compact pivot table.
type ledger struct {
	entries    []entry
	overflowed bool
}

type entry struct {
	line    int
	numbers [2]float64
	// selected is set if --where lets the row be an item.
	selected bool
}

func (l *ledger) add(e entry) {
	if l.overflowed = l.overflowed || len(l.entries) == maxEntries; l.overflowed {
		l.entries = nil
	} else {
		l.entries = append(l.entries, e)
	}
}

// subtotals returns the rows that head groups or else end them, if two groups or more
// cover the whole list. Where profit is in proportion to weight, that happens by chance.
func (l *ledger) subtotals(varied bool) []entry {
	if !varied {
		return nil
	} else if heads := l.heads(); heads != nil {
		return heads
	}
	upturned := ledger{entries: slices.Clone(l.entries)}
	slices.Reverse(upturned.entries)
	feet := upturned.heads()
	slices.Reverse(feet)
	return feet
}

func (l *ledger) heads() []entry {
	for levels := maxLevels; levels > 0; levels-- {
		for _, tolerance := range [...]float64{exactSum, roundedSum} {
			heads, groups, rest := cover(l.entries, levels, tolerance)
			// A list in which each row stands twice has no groups.
			if groups < 2 || len(l.entries)-len(rest) == groups*(levels+1) {
				continue
			}
			// A grand total may follow.
			if len(rest) == 0 || len(rest) == 1 && reach(rest[0], l.entries, levels+1, tolerance) == len(l.entries)-1 {
				return append(heads, rest...)
			}
		}
	}
	return nil
}

// cover cuts entries into groups as far as it can. Below a head with some levels
// of groups, each level repeats its sum.
func cover(entries []entry, levels int, tolerance float64) (heads []entry, groups int, rest []entry) {
	for rest = entries; len(rest) > 0; groups++ {
		size := reach(rest[0], rest[1:], levels, tolerance)
		if size == 0 {
			break
		}
		var inner, left []entry
		if levels > 1 {
			if inner, _, left = cover(rest[1:1+size], levels-1, tolerance); len(left) > 0 {
				break
			}
		}
		heads, rest = append(append(heads, rest[0]), inner...), rest[1+size:]
	}
	return heads, groups, rest
}

// reach returns how many of the first rows add up to so many times the head, or 0.
func reach(head entry, rows []entry, times int, tolerance float64) int {
	goal, sum := [2]float64{head.numbers[0] * float64(times), head.numbers[1] * float64(times)}, [2]float64{}
	for i, row := range rows {
		sum[0], sum[1] = sum[0]+row.numbers[0], sum[1]+row.numbers[1]
		if isNear(goal[0], sum[0], tolerance) && isNear(goal[1], sum[1], tolerance) {
			return i + 1
		}
		if sum[0] > goal[0]*(1+tolerance) {
			break
		}
	}
	return 0
}

// bundle returns the first row that is the sum of the next few, and the last of those.
func (l *ledger) bundle(varied bool) (head, last entry, found bool) {
	for i := 0; varied && i < len(l.entries) && len(l.entries) <= maxBundleEntries; i++ {
		// A pair of small whole numbers is the sum of others about once in as many rows as their product.
		x := l.entries[i].numbers
		byChance := x[0] == math.Trunc(x[0]) && x[1] == math.Trunc(x[1]) && math.Abs(x[0]*x[1]) < 25*float64(len(l.entries))
		if size := reach(l.entries[i], l.entries[i+1:], 1, exactSum); size > 1 && l.entries[i].selected && !byChance {
			return l.entries[i], l.entries[i+size], true
		}
	}
	return entry{}, entry{}, false
}
