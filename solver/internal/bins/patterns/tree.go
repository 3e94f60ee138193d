package patterns

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A tree is the state of branch and price.
type tree struct {
	seeds     []Batch // the greedy plans, for the program to start with
	relaxed   relaxation
	open      priority.Queue[*node]
	nodes     int
	nextGroup int // the node from which the group relaxation may be tried again
}

// A node is a decision, on top of its parent's.
type node struct {
	parent *node
	decide func(*residual)
	bound  wide.Int
	// discrepancies counts the times that the way here left the program's advice.
	discrepancies, depth, serial int
}

// replay makes the decisions that lead to the node.
func (n *node) replay(r *residual) {
	if n.parent != nil {
		n.parent.replay(r)
		n.decide(r)
	}
}

// byBound is the order for a proof: the weakest bound first, and then depth first.
func byBound(a, b *node) int { return cmp.Or(a.bound.Cmp(b.bound), b.serial-a.serial) }

// byDiscrepancy is the order for finding plans: Harvey and Ginsberg's, which
// doubts the earliest decisions first.
func byDiscrepancy(a, b *node) int {
	return cmp.Or(a.discrepancies-b.discrepancies, a.depth-b.depth, a.serial-b.serial)
}

// branchAndPrice takes the open nodes in each of the two orders by turns.
func (s *Search) branchAndPrice() error {
	method := func(order func(a, b *node) int, proving bool) portfolio.Method {
		return portfolio.Method{Turn: func(work int64) (err error) {
			s.open = priority.Of(s.open.Elements, order)
			for end := s.meter.Work() + work; s.meter.Work() < end && err == nil; {
				if s.open.Len() == 0 || s.isClosed() {
					s.Raise(s.cutoff)
					return portfolio.Solved
				}
				err = s.plunge(s.open.Take(), proving)
			}
			return err
		}}
	}
	return portfolio.Run(nil, portfolio.Pace{First: queueWork, Percent: queuePercent}, method(byBound, true), method(byDiscrepancy, false))
}

func (s *Search) postpone(n *node) error {
	s.nodes++
	n.serial = s.nodes
	s.open.Add(n)
	return s.meter.Reserve(2 * (nodeBytes + int64(n.bound.BitLen()/4))) // with the sibling that went first
}

// plunge follows the program's advice down from a node, and leaves the other
// branches open. For a proof it stops where another node's bound is weaker.
func (s *Search) plunge(n *node, proving bool) (err error) {
	if proving {
		s.Raise(n.bound)
	}
	if !n.bound.Less(s.cutoff) {
		return nil
	}
	r := s.problem.root()
	n.replay(r)
	for err = s.meter.Spend(n.depth * (16 + len(r.quotas))); err == nil && !s.isClosed(); {
		b, bound, stopped := s.explore(n, r)
		if err = stopped; err != nil {
			break
		} else if len(b) == 0 {
			return nil
		}
		for i := len(b) - 1; i > 0; i-- {
			err = cmp.Or(s.postpone(&node{n, b[i], bound, n.discrepancies + 1, n.depth + 1, 0}), err)
		}
		n = &node{n, b[0], bound, n.discrepancies, n.depth + 1, 0}
		if proving && s.open.Len() > 0 && s.open.Least().bound.Less(bound) {
			break
		}
		n.decide(r)
	}
	return cmp.Or(err, s.postpone(n))
}
