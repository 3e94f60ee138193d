package unlimited

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A widePath is a [group.Path] in numbers of any size.
type widePath struct {
	residue, weight, cost wide.Int
}

func (w *widePath) compare(other widePath) int {
	return cmp.Or(w.cost.Cmp(other.cost), w.weight.Cmp(other.weight))
}

type wideCandidate struct {
	widePath
	item int
}

// A wideSearch is what the two methods in numbers of any size share.
type wideSearch struct {
	*group.Problem
	pool []wideCandidate // in order of cost and weight, without repeats
	room wide.Int
	// The memory and the work that a number may take beyond a 128-bit one.
	numberBytes int64
	numberWork  int
	// Rounded costs may be too coarse to prove an optimum, but a bound on them is
	// still a bound, and rules out nearly everything else. Narrow is nil for none.
	narrow     *group.Narrow
	assessment bound.Assessment
}

// solveWide closes a problem that the 64-bit methods could not. Branching wins
// on few items and shortest paths on many, so the two take turns.
func solveWide(p *group.Problem) error {
	if !p.Open() {
		return nil
	}
	s := wideSearch{Problem: p}
	if err := s.borrowBounds(); err != nil {
		return err
	}
	if err := s.scan(); err != nil {
		return err
	}
	return portfolio.Run(p.Incumbent.Closed, portfolio.Pace{First: firstWideTurn, Percent: turnGrowth},
		portfolio.Method{Turn: s.branch}, portfolio.Method{Turn: s.shortestPaths})
}

// branchAlone gives branching one turn, without the 64-bit bounds.
func branchAlone(p *group.Problem, work int64) error {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	s := wideSearch{Problem: p}
	if err := s.scan(); err != nil {
		return err
	}
	return s.branch(work)
}

// borrowBounds sets the 64-bit bounds on the solutions below the cutoff. All the
// work so far pays for their state-space relaxations.
func (s *wideSearch) borrowBounds() error {
	if !s.IsNarrow() {
		return nil
	}
	n, a := new(s.Narrow(leastShift(s.Problem))), &s.assessment
	pool, err := group.Candidates(n, n.Cutoff)
	if err == nil {
		err = a.Assess(n, pool, bound.StateSpace{})
	}
	if err == nil {
		_, err = new(bound.Refiner).Refine(n, pool, a, n.Cutoff)
		s.narrow = n
		n.Raise(a.Lower)
	}
	return err
}

// useful reports whether a better solution may hold the path.
func (s *wideSearch) useful(w widePath) bool {
	if n := s.narrow; !w.cost.Less(s.Cutoff) || s.room.Less(w.weight) {
		return false
	} else if n != nil {
		rounded := group.Path{Residue: w.residue.Int64(), Weight: min(w.weight.Int64(), group.Ceiling), Cost: group.RoundDown(w.cost, n.Shift)}
		return s.assessment.Total(&n.Group, rounded) <= group.RoundDown(s.Cutoff.Plus(-1), n.Shift)
	}
	return true
}

func (s *wideSearch) join(a, b widePath) widePath {
	sum := a.residue.Add(b.residue)
	if !sum.Less(s.Modulus) {
		sum = sum.Sub(s.Modulus)
	}
	return widePath{sum, a.weight.Add(b.weight), a.cost.Add(b.cost)}
}

// slack returns the distance from a path to the target.
func (s *wideSearch) slack(w widePath) wide.Int {
	slack := s.Target.Sub(w.residue)
	if slack.Sign() < 0 {
		return slack.Add(s.Modulus)
	}
	return slack
}

// promising reports whether slack would make the path a better solution,
// provided that it fits.
func (s *wideSearch) promising(w widePath) bool {
	return w.cost.Add(s.SlackCost.Mul(s.slack(w))).Less(s.Cutoff)
}

// scan is [group.Candidates] in numbers of any size.
func (s *wideSearch) scan() (err error) {
	s.room = s.Room()
	if size := max(s.Cutoff.BitLen(), s.Modulus.Mul(s.Heaviest).BitLen()); size >= 126 {
		s.numberBytes, s.numberWork = 96+int64(size/8), 32+size/16
	}
	for i := range s.Items.Len() {
		item := s.Items.At(i)
		err = s.Meter.Spend(model.WideWork + s.numberWork)
		if c := (widePath{s.Residue(item.Weight), item.Weight, s.Cost(item)}); err == nil && !c.residue.IsZero() && s.Worthwhile(item) && s.useful(c) {
			if s.pool, err = meter.Grow(s.Meter, s.pool, 1); err == nil {
				s.pool, err = append(s.pool, wideCandidate{c, i}), s.Meter.Reserve(2*s.numberBytes)
			}
		}
		if err != nil {
			return err
		}
	}
	err = meter.Sort(s.Meter, s.pool, func(a, b wideCandidate) int { return cmp.Or(a.compare(b.widePath), a.item-b.item) })
	s.pool = slices.CompactFunc(s.pool, func(a, b wideCandidate) bool { return a.compare(b.widePath) == 0 })
	return err
}
