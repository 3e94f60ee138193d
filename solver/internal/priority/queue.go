// Package priority is a typed priority queue.
package priority

import "container/heap"

// A Queue gives out its elements least first.
type Queue[T any] struct {
	Order func(a, b T) int
	// Elements is a heap under that order.
	Elements []T
}

// Len returns the number of elements.
func (q *Queue[T]) Len() int { return len(q.Elements) }

// Add adds an element.
func (q *Queue[T]) Add(x T) { heap.Push((*asHeap[T])(q), x) }

// Least returns the least element, of which there must be one.
func (q *Queue[T]) Least() T { return q.Elements[0] }

// Take removes the least element, and returns it.
func (q *Queue[T]) Take() T { return heap.Pop((*asHeap[T])(q)).(T) }

type asHeap[T any] Queue[T]

func (h *asHeap[T]) Len() int           { return len(h.Elements) }
func (h *asHeap[T]) Less(i, j int) bool { return h.Order(h.Elements[i], h.Elements[j]) < 0 }
func (h *asHeap[T]) Swap(i, j int)      { h.Elements[i], h.Elements[j] = h.Elements[j], h.Elements[i] }
func (h *asHeap[T]) Push(x any)         { h.Elements = append(h.Elements, x.(T)) }

func (h *asHeap[T]) Pop() any {
	last := h.Elements[len(h.Elements)-1]
	h.Elements = h.Elements[:len(h.Elements)-1]
	return last
}
