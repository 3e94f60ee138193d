package unlimited

import (
	"math/rand/v2"
	"testing"
)

// leastLoss returns the loss of the best solution that holds a part.
func (in *instance) leastLoss(p *problem, held part) int64 {
	rest := in.optimum(in.capacity - held.weight)
	if rest == infeasible {
		return ceiling
	}
	return held.loss + p.baseProfit.Int64()*(in.capacity-held.weight) - p.period.Int64()*rest
}

// A bound must not pass the loss of the best solution that holds a part, if that
// solution is of use. To show that it was put to the test, it must also be
// tight now and then.
func TestEachBoundAlone(t *testing.T) {
	for name, bound := range map[string]func(*testing.T, *search, *rand.Rand) estimate{
		"tent": func(t *testing.T, s *search, _ *rand.Rand) estimate {
			must(t, s.pitchTent(over(s.meter, s.pool), &s.assessment))
			return s.assessment.estimate
		},
		"count": func(t *testing.T, s *search, _ *rand.Rand) estimate {
			a := assessment{bound: -ceiling}
			if !s.loose {
				must(t, s.boundByCount(s.pool, &a))
			}
			return a.estimate
		},
		"sketch": func(t *testing.T, s *search, r *rand.Rand) (e estimate) {
			for shift := 3 + r.IntN(6); shift >= 0 && !s.loose; shift -= 1 + r.IntN(4) {
				finer, err := s.draw(s.pool, &e.sketch, uint(shift), s.limit)
				must(t, err)
				e.sketch = finer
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
				s, _ := unpruned(t, p)
				e := bound(t, s, r)
				for held := (part{}); held.weight <= s.room && held.loss < s.limit; held = s.join(held, s.pool[r.IntN(len(s.pool))].part) {
					got, want := e.total(&s.ring, held), in.leastLoss(p, held)
					if want < s.limit && got > want {
						t.Fatalf("%v: a bound of %d with %+v, but a solution loses %d", in, got, held, want)
					}
					if got > held.loss && got > want-s.period {
						tight++
					}
					if len(s.pool) == 0 || held.weight > in.capacity {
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

func TestEdges(t *testing.T) {
	raised, solved := 0, 0
	eachInstance(6000, 40, 500, func(in *instance, r *rand.Rand) {
		p := in.pose(t)
		if p == nil {
			return
		}
		s, sorted := unpruned(t, p)
		a, limit := &s.assessment, s.limit
		must(t, s.assess(sorted, a))
		before := a.bound
		must(t, s.walkEdges(sorted, a, limit, 1<<r.IntN(10)))
		if want := in.leastLoss(p, part{}); min(a.bound, limit) > want {
			t.Fatalf("%v: a bound of %d, but a solution loses %d", in, a.bound, want)
		}
		if a.bound > before {
			raised++
		}
		if s.raise(a.bound); !p.open() && s.limit < limit {
			in.expect(t, in.capacity, p.out)
			solved++
		}
	})
	if raised < 100 || solved < 100 {
		t.Errorf("edges raised only %d bounds, and solved only %d problems", raised, solved)
	}
}
