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

// An entry is an item as the search for totals sees it.
type entry struct {
	line    int
	numbers [2]float64
	// selected is set if --where lets the row be an item.
	selected  bool
	blank     labels
	saysTotal bool
}

// subtotals returns the rows that head groups or else end them, if two groups or more
// cover the whole list. Where profit is in proportion to weight, that happens by chance.
func (t *totals) subtotals() []entry {
	if !t.varied || t.items > maxEntries {
		return nil
	} else if heads := groupHeads(t.entries); heads != nil {
		return heads
	}
	return upturned(groupHeads(upturned(t.entries)))
}

func upturned(entries []entry) []entry {
	entries = slices.Clone(entries)
	slices.Reverse(entries)
	return entries
}

func groupHeads(entries []entry) []entry {
	for levels := maxLevels; levels > 0; levels-- {
		for _, tolerance := range [...]float64{exactSum, roundedSum} {
			heads, groups, rest := cover(entries, levels, tolerance)
			// A list in which each row stands twice has no groups.
			if groups < 2 || len(entries)-len(rest) == groups*(levels+1) {
				continue
			}
			// A grand total may follow.
			if len(rest) == 0 || len(rest) == 1 && reach(rest[0], entries, levels+1, tolerance) == len(entries)-1 {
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

// bundle returns the first row that is the sum of the next few, or of the few before
// it, and the furthest of those.
func (t *totals) bundle() (sum, furthest entry, found bool) {
	if t.items > maxBundleEntries {
		return sum, furthest, false
	}
	grain := commonDivisors(t.entries)
	for _, entries := range [...][]entry{t.entries, upturned(t.entries)} {
		for i, e := range entries {
			parts := entries[i+1:][:reach(e, entries[i+1:], 1, exactSum)]
			// A pair of small numbers is the sum of others about once in as many rows as
			// their product, and at one price for each unit, however rounded, only the weights
			// need add up.
			byChance := math.Abs(e.numbers[0]/grain[0]*e.numbers[1]/grain[1]) < 25*float64(t.items) ||
				!slices.ContainsFunc(parts, func(part entry) bool { return !inProportion(part.numbers, e.numbers, labelledSum) })
			if len(parts) > 1 && e.selected && (!byChance || e.saysTotal || e.blank&^t.twice != 0) {
				return e, parts[len(parts)-1], true
			}
		}
	}
	return sum, furthest, false
}

// commonDivisors returns the step in which each of the two numbers goes, such as 10 or 0.05.
func commonDivisors(entries []entry) (grain [2]float64) {
	const finest = 1e-6
	for _, e := range entries {
		for i, x := range e.numbers {
			for x = math.Round(math.Abs(x) / finest); x > 0; {
				grain[i], x = x, math.Mod(grain[i], x)
			}
		}
	}
	return [2]float64{grain[0] * finest, grain[1] * finest}
}
