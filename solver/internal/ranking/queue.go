package ranking

import "container/heap"

// A queue gives out its elements least first.
type queue[T any] struct {
	elements []T
	order    func(a, b T) int
}

func (q *queue[T]) add(x T) { heap.Push(q, x) }

func (q *queue[T]) least() T { return q.elements[0] }

func (q *queue[T]) take() T { return heap.Pop(q).(T) }

// The rest is [heap.Interface].

func (q *queue[T]) Len() int           { return len(q.elements) }
func (q *queue[T]) Less(i, j int) bool { return q.order(q.elements[i], q.elements[j]) < 0 }
func (q *queue[T]) Swap(i, j int)      { q.elements[i], q.elements[j] = q.elements[j], q.elements[i] }
func (q *queue[T]) Push(x any)         { q.elements = append(q.elements, x.(T)) }

func (q *queue[T]) Pop() any {
	last := q.elements[len(q.elements)-1]
	q.elements = q.elements[:len(q.elements)-1]
	return last
}
