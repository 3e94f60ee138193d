package ip

// A Heap gives up its elements least first. It serves where only the first few
// of a long list are wanted, and a sort would be wasted.
type Heap[T any] struct {
	elements []T
	less     func(a, b *T) bool
}

// NewHeap arranges the elements in place.
func NewHeap[T any](elements []T, less func(a, b *T) bool) Heap[T] {
	h := Heap[T]{elements, less}
	for i := len(elements)/2 - 1; i >= 0; i-- {
		h.sink(i)
	}
	return h
}

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return len(h.elements) }

// Push adds an element.
func (h *Heap[T]) Push(element T) {
	h.elements = append(h.elements, element)
	for e, i := h.elements, len(h.elements)-1; i > 0 && h.less(&e[i], &e[(i-1)/2]); i = (i - 1) / 2 {
		e[i], e[(i-1)/2] = e[(i-1)/2], e[i]
	}
}

// Pop removes the least element.
func (h *Heap[T]) Pop() T {
	least, last := h.elements[0], len(h.elements)-1
	h.elements[0], h.elements = h.elements[last], h.elements[:last]
	h.sink(0)
	return least
}

func (h *Heap[T]) sink(i int) {
	for e, child := h.elements, 2*i+1; child < len(e); i, child = child, 2*child+1 {
		if child+1 < len(e) && h.less(&e[child+1], &e[child]) {
			child++
		}
		if !h.less(&e[child], &e[i]) {
			return
		}
		e[i], e[child] = e[child], e[i]
	}
}
