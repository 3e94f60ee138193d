// Package branch is Land and Doig's branch and bound, depth first. It is the
// method that always ends, and the best where many rows bind at once.
//
// Floats solve each node's relaxation and choose the branch. A node is pruned,
// and a count narrowed, only by the exact Lagrangian of the rounded duals. Where
// floats cannot tell counts apart, or propose something that proves nothing, the
// node is solved by the exact simplex method instead.
package branch

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Name is what the method is called in an answer.
const Name = "branch and bound"

// A Search goes on from turn to turn.
type Search struct {
	*ip.Search
	stack []frame
}

// A frame is a program under way, and the memory that was held before it.
type frame struct {
	task
	held int64
}

// A task searches one program.
type task interface {
	// step does a little, and may start a part of the program as a task of its own.
	step(*Search) (done bool, err error)
}

// Start adds a box of p to what is to be searched.
func (s *Search) Start(p *ip.Program, box ip.Box) error { return s.start(p, box, false) }

func (s *Search) start(p *ip.Program, box ip.Box, exact bool) error {
	f := frame{held: s.Meter.Held()}
	q, err := p.Restrict(s.Meter, box)
	if q != nil && err == nil {
		if exact || q.CountBits() > relax.FloatBits {
			f.task, err = newSplit(s.Search, q)
		} else {
			f.task, err = newTree(s.Search, q)
		}
	}
	if q == nil || err != nil {
		s.Meter.ReleaseTo(f.held)
		return err
	}
	s.stack = append(s.stack, f)
	return nil
}

// Turn is a [portfolio.Method]'s. It closes the gap once all is searched.
func (s *Search) Turn(work int64) error {
	for until := s.Meter.Work() + work; len(s.stack) > 0; {
		if s.Meter.Work() >= until || s.Best.Closed() {
			return nil
		}
		top := s.stack[len(s.stack)-1]
		if done, err := top.step(s); err != nil {
			s.Meter.ReleaseTo(s.stack[0].held)
			s.stack = nil
			return err
		} else if done {
			s.stack[len(s.stack)-1] = frame{}
			s.stack = s.stack[:len(s.stack)-1]
			s.Meter.ReleaseTo(top.held)
		}
	}
	s.Close(Name)
	return portfolio.Retire
}

// A split is one node, solved exactly.
type split struct {
	program *ip.Program
	vertex  relax.Vertex
	column  int
	sides   int // still to search
}

func newSplit(s *ip.Search, p *ip.Program) (*split, error) {
	v, fractional, err := relax.Exact(s.Meter, p)
	if err != nil || v.Gap(s.Need(p)).Sign() < 0 {
		return &split{}, err
	}
	if s.Try(p, ip.PicksOf(v.Point)); len(fractional) == 0 {
		return &split{}, nil
	}
	// A count near a bound is soon settled. One far from both can be split for
	// ever without moving the bound.
	room := func(j int) wide.Int { return wide.Min(v.Point[j], p.Columns[j].High.Sub(v.Point[j])) }
	return &split{p, v, slices.MinFunc(fractional, func(a, b int) int { return room(a).Cmp(room(b)) }), 2}, nil
}

func (n *split) step(s *Search) (done bool, err error) {
	if n.sides--; n.sides < 0 {
		return true, nil
	}
	gap := n.vertex.Gap(s.Need(n.program))
	if gap.Sign() < 0 {
		return true, nil
	}
	box, floor := n.vertex.Core(n.program, gap), n.vertex.Point[n.column]
	if n.sides == 1 {
		box[n.column].High = floor
	} else {
		box[n.column].Low = floor.Plus(1)
	}
	return false, s.Start(n.program, box)
}
