package meter

import (
	"slices"

	"github.com/ukpb/ukpb/internal/budget"
)

// Make reserves and allocates a slice of n zeroed elements.
func Make[T any](m *Meter, n int64) ([]T, error) {
	bytes := budget.Size[T](n)
	if bytes > m.Available() {
		return nil, m.excess(bytes)
	}
	s, err := budget.Make[T](&m.account, n)
	return s, m.hold(bytes, err)
}

// Afford must come before n elements are allocated for a copy of the input or
// for an answer. Those draw on the budget, but count towards no solve's limit.
func Afford[T any](m *Meter, n int) error {
	return asMemory(m.account.Draw(budget.Size[T](int64(n))))
}

// Grow returns s with room for n more elements. The array left behind stays
// reserved, because the collector may not free it before the call ends.
func Grow[T any](m *Meter, s []T, n int) ([]T, error) {
	if cap(s)-len(s) >= n {
		return s, nil
	}
	grown, err := Make[T](m, int64(max(2*cap(s), len(s)+n, 16)))
	if err != nil {
		return s, err
	}
	for start := 0; start < len(s); start += Batch {
		if err := m.Spend(copy(grown[start:], s[start:min(start+Batch, len(s))])); err != nil {
			return s, err
		}
	}
	return grown[:len(s)], nil
}

// Reuse returns s emptied, with room for n elements. It allocates less to spare
// than Grow, for a buffer that is filled only a few times.
func Reuse[T any](m *Meter, s []T, n int) ([]T, error) {
	if cap(s) >= n {
		return s[:0], nil
	}
	s, err := Make[T](m, int64(n+n/4))
	return s[:0], err
}

// Fill sets every element of s.
func Fill[T any](m *Meter, s []T, value T) error {
	for batch := range slices.Chunk(s, Batch) {
		for i := range batch {
			batch[i] = value
		}
		if err := m.Spend(len(batch) / 4); err != nil {
			return err
		}
	}
	return nil
}

// Batch is how many elements a tight loop may pass between two reports.
const Batch = 1 << 13

// Tick reports the work of a loop over a slice, given the index it is at.
func (m *Meter) Tick(index int) error {
	if ^index&(m.stride-1) != 0 {
		return nil
	}
	m.work += int64(m.stride)
	return m.Poll()
}

// Glance is Tick for a loop whose length depends on the order of the items. It
// records no work, so that no later choice depends on that order.
func (m *Meter) Glance(index int) error {
	if ^index&(m.stride-1) != 0 {
		return nil
	}
	return m.Poll()
}

// Sort is [slices.SortFunc] that can be stopped. The work it records depends
// on the length alone, not on the order it finds.
func Sort[T any](m *Meter, s []T, compare func(a, b T) int) error {
	var err error
	comparisons := 0
	slices.SortFunc(s, func(a, b T) int {
		if comparisons++; err == nil {
			err = m.Glance(comparisons)
		}
		if err != nil {
			return 0 // a list of equals sorts at once
		}
		return compare(a, b)
	})
	if err != nil {
		return err
	}
	return m.Spend(16 * len(s))
}
