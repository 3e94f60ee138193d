package group

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A Keyed is a place in some list, and the number to sort it by.
type Keyed struct {
	Key   int64
	Place int32
}

// SortKeys is a stable radix sort on the leading bits in which the keys differ.
// Spare is scratch space at least as long as list.
func SortKeys(t *Tab, list, spare []Keyed) {
	if len(list) <= 24 {
		for i := 1; i < len(list); i++ {
			next, j := list[i], i
			for ; j > 0 && list[j-1].Key > next.Key; j-- {
				list[j] = list[j-1]
			}
			list[j] = next
		}
		return
	}
	low, high := list[0].Key, list[0].Key
	for _, k := range list {
		low, high = min(low, k.Key), max(high, k.Key)
	}
	if low == high {
		return
	}
	digitBits := min(bits.Len(uint(len(list)))-1, 8)
	shift := max(bits.Len64(uint64(high-low))-digitBits, 0)
	var starts [256]int32
	for _, k := range list {
		starts[uint8((k.Key-low)>>shift)]++
	}
	sum := int32(0)
	for digit, count := range starts[:1<<digitBits] {
		starts[digit], sum = sum, sum+count
	}
	for i, k := range list {
		digit := uint8((k.Key - low) >> shift)
		spare[starts[digit]] = k
		if starts[digit]++; !t.Check(t.Meter.Glance(i)) {
			return
		}
	}
	copy(list, spare)
	start := int32(0)
	for _, end := range starts[:1<<digitBits] {
		if end-start > meter.Batch/256 && len(list) > meter.Batch && !t.Check(t.Meter.Poll()) {
			return
		} else if end-start > 1 {
			SortKeys(t, list[start:end], spare)
		}
		start = end
	}
}

// A Sorter puts candidates in order, and keeps its memory for the next time.
type Sorter struct {
	keys   []Keyed
	sorted []Candidate
}

// Sort returns a copy of the pool in order of cost, then weight, then residue,
// without the repeats. That order owes nothing to the order of the rows.
func (s *Sorter) Sort(n *Narrow, pool []Candidate) []Candidate {
	if !Resize(n.Tab, &s.keys, 2*len(pool)) || !Resize(n.Tab, &s.sorted, len(pool)) {
		return nil
	}
	keys, spare, sorted := s.keys[:len(pool)], s.keys[len(pool):], s.sorted[:0]
	for i := range pool {
		keys[i] = Keyed{pool[i].Cost, int32(i)}
	}
	SortKeys(n.Tab, keys, spare)
	for start, end := 0, 0; start < len(keys) && n.Err == nil; start = end {
		for cost := keys[start].Key; end < len(keys) && keys[end].Key == cost; end++ {
			keys[end].Key = pool[keys[end].Place].tieKey()
		}
		SortKeys(n.Tab, keys[start:end], spare)
		n.Spend(5 * (end - start))
	}
	for _, k := range Each(n.Tab, keys) {
		if c, last := &pool[k.Place], len(sorted)-1; last < 0 || sorted[last].Path != c.Path {
			sorted = append(sorted, *c)
		} else if n.Problem.Items.Precedes(c.Item, sorted[last].Item) {
			sorted[last] = *c
		}
	}
	return sorted
}

// tieKey tells apart candidates of equal cost: by weight, or by residue where all
// weigh 1.
func (c *Candidate) tieKey() int64 {
	if c.Weight == 1 {
		return c.Residue - Ceiling
	}
	return c.Weight
}

// Magnitude maps a number to one of Magnitudes classes, in order. Each class
// spans at most a sixteenth of its numbers' size.
func Magnitude(x int64) int {
	shift := max(bits.Len64(uint64(x))-5, 0)
	return shift<<4 + int(x>>shift)
}

// Magnitudes is how many classes the numbers up to the ceiling fall in.
const Magnitudes = (CeilingBits - 2) << 4

// LeastOf returns the smallest number of a class.
func LeastOf(class int) int64 {
	shift := max(class>>4-1, 0)
	return int64(class-shift<<4) << shift
}
