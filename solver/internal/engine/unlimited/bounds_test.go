package unlimited

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/residue"
)

// leastCost returns the cost of the best solution that holds a path.
func (in *instance) leastCost(p *group.Problem, held group.Path) int64 {
	rest := in.optimum(in.capacity - held.Weight)
	if rest == infeasible {
		return group.Ceiling
	}
	return held.Cost + p.BestProfit.Int64()*(in.capacity-held.Weight) - p.Modulus.Int64()*rest
}

// A bound must not pass the cost of the best solution that holds a path, if that
// solution is of use. To show that it was put to the test, it must also be
// tight now and then.
func TestEachBoundAlone(t *testing.T) {
	for name, build := range map[string]func(*search, *rand.Rand) bound.Estimate{
		"Gomory": func(s *search, _ *rand.Rand) bound.Estimate {
			leaders := bound.NewLeaders(&s.Narrow)
			leaders.Add(&s.Narrow, s.pool)
			s.assessment.Gomory(&s.Narrow, leaders)
			return s.assessment.Estimate
		},
		"cardinality": func(s *search, _ *rand.Rand) bound.Estimate {
			a := bound.Assessment{Lower: -group.Ceiling}
			if !s.Loose {
				a.Cardinality(&s.Narrow, s.pool)
			}
			return a.Estimate
		},
		"state space": func(s *search, r *rand.Rand) (e bound.Estimate) {
			for shift := 3 + r.IntN(6); shift >= 0 && !s.Loose; shift -= 1 + r.IntN(4) {
				e.StateSpace = bound.Relax(&s.Narrow, s.pool, &e.StateSpace, uint(shift), s.Cutoff)
			}
			return e
		},
	} {
		t.Run(name, func(t *testing.T) {
			tight := 0
			eachInstance(2000, 20, 400, func(in *instance, r *rand.Rand) {
				p := in.pose(t)
				if p == nil {
					return
				}
				s := unpruned(t, p)
				e := build(s, r)
				if must(t, p.Err); !p.Open() {
					in.expect(t, in.capacity, p.Incumbent)
				}
				for held := (group.Path{}); held.Weight <= s.Room && held.Cost < s.Cutoff; held = s.Join(held, s.pool[r.IntN(len(s.pool))].Path) {
					got, want := e.Total(&s.Group, held), in.leastCost(p, held)
					if want < s.Cutoff && got > want {
						t.Fatalf("%v: a bound of %d with %+v, but a solution costs %d", in, got, held, want)
					}
					if got > held.Cost && got > want-s.Modulus {
						tight++
					}
					if len(s.pool) == 0 || held.Weight > in.capacity {
						break
					}
				}
			})
			if tight < 100 {
				t.Errorf("the bound was tight only %d times", tight)
			}
		})
	}
}

func TestADearPieceShrinksTheTable(t *testing.T) {
	shrunk := 0
	eachInstance(4000, 40, 500, func(in *instance, r *rand.Rand) {
		p := in.pose(t)
		if p == nil {
			return
		}
		s, least := unpruned(t, p), in.leastCost(p, group.Path{})
		threshold := min(s.Cutoff, least+1+r.Int64N(least/4+1))
		dearest := bound.Dearest(&s.Narrow, s.pool, threshold, 1<<r.IntN(16))
		if must(t, p.Err); dearest == 0 || least >= threshold {
			return
		}
		shrunk++
		table := residue.Table{Group: s.Group, Tab: s.Tab}
		table.Start(s.pool, &bound.Estimate{}, threshold, threshold)
		table.Shrink(threshold, dearest)
		table.Meet(&s.Narrow, nil, residue.MaxStates)
		must(t, p.Err)
		in.expect(t, in.capacity, p.Incumbent)
	})
	if shrunk < 100 {
		t.Errorf("only %d tables were shrunk", shrunk)
	}
}

func TestBasisSearch(t *testing.T) {
	raised, solved := 0, 0
	eachInstance(6000, 40, 500, func(in *instance, r *rand.Rand) {
		p := in.pose(t)
		if p == nil {
			return
		}
		s := unpruned(t, p)
		a, cutoff := &s.assessment, s.Cutoff
		a.Assess(&s.Narrow, s.pool, bound.StateSpace{})
		before := a.Lower
		must(t, new(residue.BasisSearch).Run(&s.Narrow, s.pool, a, cutoff, 1<<r.IntN(10)))
		if want := in.leastCost(p, group.Path{}); min(a.Lower, cutoff) > want {
			t.Fatalf("%v: a bound of %d, but a solution costs %d", in, a.Lower, want)
		}
		if a.Lower > before {
			raised++
		}
		if s.Raise(a.Lower); !p.Open() && s.Cutoff < cutoff {
			in.expect(t, in.capacity, p.Incumbent)
			solved++
		}
	})
	if raised < 100 || solved < 100 {
		t.Errorf("bases raised only %d bounds, and solved only %d problems", raised, solved)
	}
}
