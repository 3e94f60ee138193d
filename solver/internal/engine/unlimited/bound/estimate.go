// Package bound holds the lower bounds on the cost of an unbounded knapsack:
// Gomory's mixed-integer bound, a cardinality bound, a state-space relaxation
// (Christofides, Mingozzi and Toth, 1981) and the table of exact fills. Each is worked
// out from a list of candidates, and holds for the solutions that are made of those.
package bound

import (
	"sort"

	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// An Estimate bounds what is still to pay after a path. The zero value says 0.
type Estimate struct {
	gomory gomory.Bound
	// StateSpace takes long to build. It is built for the whole pool when work has paid
	// for it, and holds for any part of that.
	StateSpace  StateSpace
	cardinality cardinality
	counted     bool // whether the cardinality bound is set
}

// Total returns a cost that no solution holding the path is below.
func (e *Estimate) Total(g *group.Group, p group.Path) int64 {
	rest := max(e.gomory.Over(g.Distance(p.Residue, g.Target)), e.StateSpace.Over(g.Capacity-p.Weight))
	if e.counted {
		rest = max(rest, e.cardinality.over(g, g.Capacity-p.Weight))
	}
	return p.Cost + rest
}

// Sift sets the bound of each candidate, and keeps those below the cutoff.
func (e *Estimate) Sift(n *group.Narrow, pool []group.Candidate, cutoff int64) []group.Candidate {
	kept := 0
	for _, c := range group.Each(n.Tab, pool) {
		// Every one is written, and only those that pass are counted, since a branch
		// could not be predicted.
		lower := max(c.Lower, e.Total(&n.Group, c.Path))
		pool[kept] = *c
		pool[kept].Lower = lower
		kept -= int((lower - cutoff) >> 63)
	}
	return pool[:kept]
}

// An Assessment is what the bounds say of the solutions made of some candidates.
type Assessment struct {
	Estimate
	Lower     int64
	Roundings []Rounding
	Bases     [2]Basis // of the cardinality bound if that is set, and else of Gomory's
}

// Assess bounds the candidates anew. The relaxation must hold for them.
func (a *Assessment) Assess(n *group.Narrow, candidates []group.Candidate, relaxed StateSpace) {
	leaders := NewLeaders(n)
	for batch := range group.Batches(n.Tab, candidates) {
		leaders.Add(n, batch)
	}
	a.Gomory(n, leaders)
	if a.StateSpace = relaxed; !n.Loose {
		a.Cardinality(n, candidates)
	}
}

// Dearest returns a cost that some piece of every solution below the cutoff
// reaches, or 0, after about the given work. The candidates must be sorted.
//
// Call a piece dear if it costs half the cutoff, so that no solution has two. If
// the bounds show that the cheap ones make no solution alone, every solution has
// one. The bounds are tangents, tight only for spaces like the one they were
// fitted to. So Dearest fits them to the space that the first dear candidate
// leaves, and to the pieces that it can afford. That may rule it out, and those
// after it, which can afford no more.
func Dearest(n *group.Narrow, candidates []group.Candidate, cutoff, work int64) int64 {
	below := func(cost int64) int {
		return sort.Search(len(candidates), func(i int) bool { return candidates[i].Cost >= cost })
	}
	var a Assessment
	first, maxWork := below((cutoff+1)/2), n.Meter.Work()+work
	if a.Assess(n, candidates[:first], StateSpace{}); a.Lower < cutoff {
		return 0
	}
	for fitted := false; first < len(candidates) && candidates[first].Cost < cutoff; first++ {
		c := &candidates[first]
		if fitted && a.Total(&n.Group, c.Path) >= cutoff || c.Lower >= cutoff {
			continue
		}
		after := *n
		after.Capacity, after.Target = n.Capacity-c.Weight, n.Distance(c.Residue, n.Target)
		if after.Capacity < 0 || n.Meter.Work() > maxWork || n.Err != nil {
			return c.Cost
		}
		if a.Assess(&after, candidates[:below(cutoff-c.Cost)], StateSpace{}); a.Total(&n.Group, c.Path) < cutoff {
			return c.Cost
		}
		fitted = true
	}
	return cutoff
}

// A Refiner decides how much work the state-space relaxations get: a share of
// what the rest of the search has had. The share falls each time that one fails
// to rule out a tenth of the candidates or of the gap, and rises when one
// halves the gap.
type Refiner struct {
	Start    int64 // the meter's work when the search began
	Failures int
	spent    int64
}

// Refine gives the assessment ever finer relaxations of the solutions below the
// cutoff, and returns the candidates that those leave.
func (r *Refiner) Refine(n *group.Narrow, candidates []group.Candidate, a *Assessment, cutoff int64) []group.Candidate {
	for a.Lower < cutoff && n.Err == nil {
		shift, work, ok := a.StateSpace.finer(n, len(candidates))
		start, before, gap := n.Meter.Work(), len(candidates), cutoff-max(a.Lower, n.Lower)
		if share := firstShare * (start - r.Start - r.spent) >> min(2*r.Failures, 4); !ok || r.spent+work > share {
			break
		}
		a.StateSpace = Relax(n, candidates, &a.StateSpace, shift, cutoff)
		a.Lower, candidates = max(a.Lower, a.StateSpace.Over(n.Capacity)), a.Sift(n, candidates, cutoff)
		r.spent += n.Meter.Work() - start
		if len(candidates) >= before-before/10 && cutoff-a.Lower >= gap-gap/10 {
			r.Failures++
		} else if cutoff-a.Lower <= gap/2 {
			r.Failures = max(r.Failures-1, 0)
		}
	}
	return candidates
}
