package patterns

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A tree is the state of branch and price.
type tree struct {
	seeds            []*Pattern
	relaxed          relaxation
	proving, finding queue
	nodes            int
	nextGroup        int // the node from which the group relaxation may be tried again
}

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

// A queue holds the open nodes in one order.
type queue struct {
	priority.Queue[*node]
	credit int64 // the work that it was given, less that spent on its nodes
}

// first returns the next node that is open and below the cutoff, or nil.
func (q *queue) first(cutoff wide.Int) *node {
	for ; q.Len() > 0; q.Take() {
		if n := q.Least(); !n.taken && n.bound.Less(cutoff) {
			return n
		}
	}
	return nil
}
