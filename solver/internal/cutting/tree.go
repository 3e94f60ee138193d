package cutting

import (
	"cmp"
	"container/heap"

	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A node is a decision, on top of its parent's.
type node struct {
	parent *node
	decide func(*residual)
	bound  wide.Int
	// discrepancies counts the times that the way here left the program's advice.
	discrepancies, depth int
	serial               int
	taken                bool // from one of the two queues
}

// replay makes the decisions that lead to the node.
func (n *node) replay(r *residual) {
	path := make([]*node, n.depth)
	for ; n.parent != nil; n = n.parent {
		path[n.depth-1] = n
	}
	for _, step := range path {
		step.decide(r)
	}
}

// byBound is the order for a proof: the weakest bound first, and then depth first.
func byBound(a, b *node) int { return cmp.Or(a.bound.Cmp(b.bound), b.serial-a.serial) }

// byDiscrepancy is the order for finding plans: Harvey and Ginsberg's, which
// doubts the earliest decisions first.
func byDiscrepancy(a, b *node) int {
	return cmp.Or(a.discrepancies-b.discrepancies, a.depth-b.depth, a.serial-b.serial)
}

// A queue is a heap of the open nodes.
type queue struct {
	nodes   []*node
	compare func(a, b *node) int
	work    int64 // spent on the nodes that it gave
}

func (q *queue) Len() int           { return len(q.nodes) }
func (q *queue) Less(i, j int) bool { return q.compare(q.nodes[i], q.nodes[j]) < 0 }
func (q *queue) Swap(i, j int)      { q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i] }
func (q *queue) Push(n any)         { q.nodes = append(q.nodes, n.(*node)) }

func (q *queue) Pop() any {
	last := q.nodes[len(q.nodes)-1]
	q.nodes = q.nodes[:len(q.nodes)-1]
	return last
}

// first returns the next node that is open and below the cutoff, or nil.
func (q *queue) first(cutoff wide.Int) *node {
	for len(q.nodes) > 0 {
		if n := q.nodes[0]; !n.taken && n.bound.Less(cutoff) {
			return n
		}
		heap.Pop(q)
	}
	return nil
}
