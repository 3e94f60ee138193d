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
	stack []waiting
	// work is what was done, and searched is the share of the tree that it took,
	// if each branch is half of its parent.
	work     int64
	searched float64
}

// A node bounds some counts. It returns the parts of them that are left to search, from
// the last to the first.
type node func() ([]node, error)

type waiting struct {
	node
	share float64
	bytes int64 // of the ancestors that end with it
}

// Start sets the program to search.
func (s *Search) Start(p *ip.Program) {
	s.stack = []waiting{{node: s.within(p, p.Box(), false), share: 1}}
}

// Forecast guesses the work that is left.
func (s *Search) Forecast() float64 { return float64(s.work) * (1 - s.searched) / (s.searched + 1e-12) }

// Turn is a [portfolio.Method]'s. It closes the gap once all is searched.
func (s *Search) Turn(work int64) (err error) {
	m := s.Meter
	s.work += work
	for until := m.Work() + work; len(s.stack) > 0; {
		if err == nil && (m.Work() >= until || s.Best.Closed()) {
			return nil
		}
		last := len(s.stack) - 1
		top, held := s.stack[last], m.Held()-s.stack[last].bytes
		s.stack = slices.Delete(s.stack, last, last+1)
		var parts []node
		if err == nil { // otherwise the stack is only emptied
			parts, err = top.node()
		}
		for _, part := range parts {
			s.stack = append(s.stack, waiting{node: part, share: top.share / float64(len(parts))})
		}
		if len(parts) > 0 {
			s.stack[last].bytes = m.Held() - held
		} else {
			s.searched += top.share
			m.ReleaseTo(held)
		}
	}
	if err != nil {
		return err
	}
	s.Close(Name)
	return portfolio.Retire
}

// within returns the node that starts afresh on a box of p.
func (s *Search) within(p *ip.Program, box ip.Box, exact bool) node {
	return func() ([]node, error) {
		q, err := p.Restrict(s.Meter, box)
		if q == nil || err != nil {
			return nil, err
		} else if exact || q.CountBits > relax.FloatBits {
			return s.splitExactly(q)
		}
		return s.plant(q)
	}
}

func (s *Search) splitExactly(p *ip.Program) ([]node, error) {
	v, fractional, err := relax.Exact(s.Meter, p)
	if err != nil || v.Gap(s.Need(p)).Sign() < 0 {
		return nil, err
	}
	if s.Try(p, ip.PicksOf(v.Point)); len(fractional) == 0 {
		if !p.KeepAll || len(p.Columns) == 0 {
			return nil, nil
		}
		// The other solutions are wanted too, and the nearest differ in a cheap count.
		cheapest := slices.MinFunc(v.Columns, func(a, b wide.Int) int { return a.Abs().Cmp(b.Abs()) })
		j := slices.Index(v.Columns, cheapest)
		v.Point[j], fractional = wide.Min(v.Point[j], p.Columns[j].High.Plus(-1)), []int{j}
	}
	// A count near a bound is soon settled. One far from both can be split for
	// ever without moving the bound.
	room := func(j int) wide.Int { return wide.Min(v.Point[j], p.Columns[j].High.Sub(v.Point[j])) }
	j := slices.MinFunc(fractional, func(a, b int) int { return room(a).Cmp(room(b)) })
	side := func(counts ip.Row) node {
		return func() ([]node, error) {
			gap := v.Gap(s.Need(p))
			if gap.Sign() < 0 {
				return nil, nil
			}
			box := v.Core(p, gap)
			box[j] = box[j].Intersect(counts)
			return s.within(p, box, false)()
		}
	}
	return []node{side(ip.Row{Low: v.Point[j].Plus(1), High: p.Columns[j].High}), side(ip.Row{High: v.Point[j]})}, nil
}
