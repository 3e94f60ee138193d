package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
)

// A keyed is a place in some list, and the number to sort it by.
type keyed struct {
	key   int64
	place int32
}

// sortKeys is a stable radix sort on the leading bits in which the keys differ.
// Spare is scratch space at least as long as list.
func sortKeys(m *meter.Meter, list, spare []keyed) error {
	if len(list) <= 24 {
		for i := 1; i < len(list); i++ {
			next, j := list[i], i
			for ; j > 0 && list[j-1].key > next.key; j-- {
				list[j] = list[j-1]
			}
			list[j] = next
		}
		return nil
	}
	low, high := list[0].key, list[0].key
	for _, k := range list {
		low, high = min(low, k.key), max(high, k.key)
	}
	if low == high {
		return nil
	}
	digitBits := min(bits.Len(uint(len(list)))-1, 8)
	shift := max(bits.Len64(uint64(high-low))-digitBits, 0)
	var starts [256]int32
	for _, k := range list {
		starts[uint8((k.key-low)>>shift)]++
	}
	sum := int32(0)
	for digit, count := range starts[:1<<digitBits] {
		starts[digit], sum = sum, sum+count
	}
	for i, k := range list {
		digit := uint8((k.key - low) >> shift)
		spare[starts[digit]] = k
		starts[digit]++
		if err := m.Glance(i); err != nil {
			return err
		}
	}
	copy(list, spare)
	start := int32(0)
	for _, end := range starts[:1<<digitBits] {
		if end-start > meter.Batch/256 && len(list) > meter.Batch {
			if err := m.Poll(); err != nil {
				return err
			}
		}
		if end-start > 1 {
			if err := sortKeys(m, list[start:end], spare); err != nil {
				return err
			}
		}
		start = end
	}
	return nil
}

// A sorter puts candidates in order, and keeps its memory for the next time.
type sorter struct {
	keys   []keyed
	sorted []candidate
}

// sort returns a copy of the pool in order of loss, then weight, then step,
// without the repeats. That order owes nothing to the order of the rows.
func (s *sorter) sort(p *problem, pool []candidate) (sorted []candidate, err error) {
	if s.keys, err = meter.Reuse(p.meter, s.keys, 2*len(pool)); err != nil {
		return nil, err
	}
	keys, spare := s.keys[:len(pool)], s.keys[len(pool):2*len(pool)]
	for i := range pool {
		keys[i] = keyed{pool[i].loss, int32(i)}
	}
	if err := sortKeys(p.meter, keys, spare); err != nil {
		return nil, err
	}
	for start, end := 0, 0; start < len(keys); start = end {
		for end < len(keys) && keys[end].key == keys[start].key {
			end++
		}
		if run := keys[start:end]; len(run) > 1 {
			for i := range run {
				run[i].key = pool[run[i].place].tieKey()
			}
			if err := sortKeys(p.meter, run, spare); err != nil {
				return nil, err
			}
		}
	}
	if s.sorted, err = meter.Reuse(p.meter, s.sorted, len(pool)); err != nil {
		return nil, err
	}
	sorted = s.sorted
	for i, k := range keys {
		c := pool[k.place]
		if n := len(sorted); n == 0 || sorted[n-1].part != c.part {
			sorted = append(sorted, c)
		} else if p.precedes(c.item, sorted[n-1].item) {
			sorted[n-1] = c
		}
		if err := p.meter.Tick(i); err != nil {
			return nil, err
		}
	}
	return sorted, p.meter.Spend(6 * len(pool))
}

// tieKey tells apart candidates of equal loss: by weight, or by step where all
// weigh 1.
func (c *candidate) tieKey() int64 {
	if c.weight == 1 {
		return c.step - ceiling
	}
	return c.weight
}

// magnitude maps a number to one of magnitudes classes, in order. Each class
// spans at most a sixteenth of its numbers' size.
func magnitude(x int64) int {
	shift := max(bits.Len64(uint64(x))-5, 0)
	return shift<<4 + int(x>>shift)
}

const magnitudes = (ceilingBits - 2) << 4

// leastOf returns the smallest number of a class.
func leastOf(class int) int64 {
	shift := max(class>>4-1, 0)
	return int64(class-shift<<4) << shift
}
