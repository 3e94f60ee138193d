// Package priority is a typed priority queue. It is written out because
// container/heap boxes every element, and some searches queue millions.
package priority

// A Queue gives out its elements least first.
type Queue[T any] struct {
	Order func(a, b T) int
	// Elements is a heap under that order.
	Elements []T
}

// Of arranges the elements in place, in linear time. That beats a sort where only
// the first few are wanted.
func Of[T any](elements []T, order func(a, b T) int) Queue[T] {
	q := Queue[T]{order, elements}
	for i := len(elements)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
	return q
}

// Len returns the number of elements.
func (q *Queue[T]) Len() int { return len(q.Elements) }

// Add adds an element.
func (q *Queue[T]) Add(x T) {
	q.Elements = append(q.Elements, x)
	for e, i := q.Elements, len(q.Elements)-1; i > 0 && q.Order(e[i], e[(i-1)/2]) < 0; i = (i - 1) / 2 {
		e[i], e[(i-1)/2] = e[(i-1)/2], e[i]
	}
}

// Least returns the least element, of which there must be one.
func (q *Queue[T]) Least() T { return q.Elements[0] }

// Take removes the least element, and returns it.
func (q *Queue[T]) Take() T {
	least, last := q.Elements[0], len(q.Elements)-1
	q.Elements[0], q.Elements = q.Elements[last], q.Elements[:last]
	q.sink(0)
	return least
}

func (q *Queue[T]) sink(i int) {
	for e, child := q.Elements, 2*i+1; child < len(e); i, child = child, 2*child+1 {
		if child+1 < len(e) && q.Order(e[child+1], e[child]) < 0 {
			child++
		}
		if q.Order(e[child], e[i]) >= 0 {
			return
		}
		e[i], e[child] = e[child], e[i]
	}
}
