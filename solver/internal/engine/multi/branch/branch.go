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

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// Name is what the method is called in an answer.
const Name = "branch and bound"

// A Search goes on from turn to turn.
type Search struct {
	*ip.Search
	stack []frame
	// work is what was done, and searched is the share of the tree that it took,
	// if each branch is half of its parent.
	work     int64
	searched float64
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
func (s *Search) Start(p *ip.Program, box ip.Box) error { return s.start(p, box, false, 1) }

// Forecast guesses the work that is left.
func (s *Search) Forecast() float64 { return float64(s.work) * (1 - s.searched) / (s.searched + 1e-12) }

func (s *Search) start(p *ip.Program, box ip.Box, exact bool, share float64) error {
	f := frame{held: s.Meter.Held()}
	q, err := p.Restrict(s.Meter, box)
	if q != nil && err == nil {
		if exact || q.CountBits() > relax.FloatBits {
			f.task, err = newSplit(s.Search, q, share)
		} else {
			f.task, err = newTree(s.Search, q, share)
		}
	}
	if q == nil || err != nil {
		s.Meter.ReleaseTo(f.held)
		s.searched += share
		return err
	}
	s.stack = append(s.stack, f)
	return nil
}

// Turn is a [portfolio.Method]'s. It closes the gap once all is searched.
func (s *Search) Turn(work int64) error {
	s.work += work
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
	sides   int     // still to search
	share   float64 // of what is left
}

func newSplit(s *ip.Search, p *ip.Program, share float64) (*split, error) {
	v, fractional, err := relax.Exact(s.Meter, p)
	if err != nil || v.Gap(s.Need(p)).Sign() < 0 {
		return &split{share: share}, err
	}
	if s.Try(p, ip.PicksOf(v.Point)); len(fractional) == 0 {
		if !p.KeepAll || len(p.Columns) == 0 {
			return &split{share: share}, nil
		}
		// The other solutions are wanted too, and the nearest differ in a cheap count.
		cheapest := slices.MinFunc(v.Columns, func(a, b wide.Int) int { return a.Abs().Cmp(b.Abs()) })
		j := slices.Index(v.Columns, cheapest)
		v.Point[j], fractional = wide.Min(v.Point[j], p.Columns[j].High.Plus(-1)), []int{j}
	}
	// A count near a bound is soon settled. One far from both can be split for
	// ever without moving the bound.
	room := func(j int) wide.Int { return wide.Min(v.Point[j], p.Columns[j].High.Sub(v.Point[j])) }
	return &split{p, v, slices.MinFunc(fractional, func(a, b int) int { return room(a).Cmp(room(b)) }), 2, share}, nil
}

func (n *split) step(s *Search) (done bool, err error) {
	if n.sides == 0 || n.vertex.Gap(s.Need(n.program)).Sign() < 0 {
		s.searched += n.share
		return true, nil
	}
	gap, share := n.vertex.Gap(s.Need(n.program)), n.share/float64(n.sides)
	n.sides, n.share = n.sides-1, n.share-share
	box, floor := n.vertex.Core(n.program, gap), n.vertex.Point[n.column]
	if n.sides == 1 {
		box[n.column].High = floor
	} else {
		box[n.column].Low = floor.Plus(1)
	}
	return false, s.start(n.program, box, false, share)
}
