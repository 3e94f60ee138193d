package group

import (
	"iter"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A Tab is a meter that keeps its first error, as a bufio.Writer does. From then on
// every loop of the search ends at once, and what it has built may be incomplete. No
// harm comes of that, since [Problem.Raise] then takes no proof.
type Tab struct {
	Meter *meter.Meter
	Err   error
}

// Check keeps an error, and reports whether the search may go on. So do the functions below.
func (t *Tab) Check(err error) bool {
	if err != nil && t.Err == nil {
		t.Err = err
	}
	return t.Err == nil
}

// Spend is [meter.Meter.Spend].
func (t *Tab) Spend(work int) bool { return t.Err == nil && t.Check(t.Meter.Spend(work)) }

// Grow gives a slice room for n more elements.
func Grow[T any](t *Tab, s *[]T, n int) bool {
	if t.Err == nil && cap(*s)-len(*s) < n {
		*s, t.Err = meter.Grow(t.Meter, *s, n)
	}
	return t.Err == nil
}

// Resize gives a slice n elements, whose values are left over or zero. It has none if that fails.
func Resize[T any](t *Tab, s *[]T, n int) bool {
	if *s = (*s)[:0]; Grow(t, s, n) {
		*s = (*s)[:n]
	}
	return t.Err == nil
}

// Batches yields a list part by part, and records a unit of work for each element.
func Batches[T any](t *Tab, list []T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for batch := range slices.Chunk(list, meter.Batch) {
			if !t.Spend(len(batch)) || !yield(batch) {
				return
			}
		}
	}
}

// Each yields the places and the elements of a list, and records a unit of work for each.
func Each[T any](t *Tab, list []T) iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		for i := range list {
			if i%meter.Batch == 0 && !t.Spend(min(len(list)-i, meter.Batch)) || !yield(i, &list[i]) {
				return
			}
		}
	}
}
