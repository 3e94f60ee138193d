package patterns

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/binstest"
)

func anyProblem(r *rand.Rand) *bins.Problem {
	p := binstest.Cutting(r)
	if r.IntN(3) > 0 {
		p = binstest.Packing(r)
	}
	if r.IntN(4) == 0 {
		binstest.MakeOptional(r, p)
	}
	return p
}

// solve returns the proven cost of a checked plan, or −1 if there is no plan. It
// stops the search and runs it again, many times over.
func solve(p *bins.Problem, most int64) (cost wide.Int, err error) {
	m := meter.New(0, 1<<30)
	s := New(m, bins.NewRules(p))
	for work := int64(300); ; work *= 10 {
		if err = m.WithinWork(min(work, most), s.Run); err == nil {
			break
		} else if work >= most || !errors.Is(err, meter.ErrWork) {
			return cost, fmt.Errorf("%w at cost %v and bound %v", err, s.cost, s.bound)
		}
	}
	if _, found := s.Cost(); !found {
		return wide.Of(-1), nil
	}
	if cost, err = check(p, s, s.Bound()); err == nil && cost.Cmp(s.Bound()) != 0 {
		err = fmt.Errorf("it ended at cost %v and bound %v", cost, s.Bound())
	}
	return cost, err
}

// check returns the cost of the search's plan, if that keeps the rules.
func check(p *bins.Problem, s *Search, bound wide.Int) (wide.Int, error) {
	plan, err := s.Plan()
	if err != nil {
		return wide.Int{}, err
	}
	return bins.NewRules(p).Check(plan, bound)
}

func expect(t *testing.T, p *bins.Problem, want wide.Int) {
	t.Helper()
	if cost, err := solve(p, 1e9); err != nil || cost.Cmp(want) != 0 {
		t.Fatalf("%+v: cost %v, %v; want %v", p, cost, err, want)
	}
}

func checkRandomProblem(t *testing.T, r *rand.Rand) {
	p := anyProblem(r)
	want := binstest.Least(p)
	if want == binstest.None {
		want = -1
	}
	expect(t, p, wide.Of(want))
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range trial.Count(3000) {
		checkRandomProblem(t, r)
	}
}

func FuzzSearch(f *testing.F) { trial.Fuzz(f, checkRandomProblem) }

// The heuristics solve most small problems, and would hide a bound or a branch that
// loses the optimum. So this tree has none, branches on patterns at random, and
// looks for nothing dearer than the optimum.
func TestBoundsAndBranchesKeepAnOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	used, visits, epoch := make([]int, 3), make([]visit, visitSlots), int32(0)
	for range trial.Count(3000) {
		problem, m := anyProblem(r), meter.New(0, 1<<30)
		want, s := binstest.Least(problem), New(m, bins.NewRules(problem))
		p := s.problem
		if want == binstest.None || len(p.lengths) == 0 {
			continue
		}
		root, cutoff := p.root(), wide.Of(want+1)
		master, err := newMaster(m, root, nil)
		if err != nil {
			t.Fatal(err)
		}
		x := relaxation{master: master, pricer: newPricer(m, p)}
		if x.pricer.open(0); x.pricer.roomSaysAll() { // or no problem so small would have them
			x.pricer.visits = visits
			x.pricer.epoch, epoch = epoch, epoch+1<<14
		}
		var reaches func(at *residual) bool
		reaches = func(at *residual) bool {
			if s.offer(at); (p.profits != nil || at.isDone()) && s.cost.Less(cutoff) {
				return true
			} else if s.found = false; at.isDone() {
				return false
			}
			shares, err := x.solve(at, wide.Int{}, cutoff)
			if err == nil && shares != nil && !x.isCutOff() && r.IntN(2) == 0 {
				if err = x.certify(false); err == nil && p.plain && p.profits == nil && len(at.quotas) == 0 {
					var raised wide.Int
					raised, _, _, err = groupBound(m, at, x.proof, cutoff)
					x.bound = wide.Max(x.bound, raised)
				}
			}
			if err != nil {
				t.Fatal(err)
			}
			if x.isCutOff() {
				return false
			}
			var b branching
			for i, branch := range []func(*residual, []share) branching{branchOnTally, branchOnKind, branchOnPiece} {
				if b = branch(at, shares); b != nil {
					used[i]++
					break
				}
			}
			if b == nil {
				batch, ok := roundedUp(at, shares[r.IntN(len(shares)+1):])
				if !ok {
					if batch, ok, _ = anyBatch(at, x.pricer); !ok {
						return false
					}
				}
				b = branchOnPattern(batch)
			}
			return slices.ContainsFunc(r.Perm(len(b)), func(i int) bool {
				child := at.clone()
				b[i](child)
				return reaches(child)
			})
		}
		if err := s.boundFleet(); err != nil || !wide.Max(s.bound, root.lengthBound()).Less(cutoff) || !reaches(root) {
			t.Fatalf("%+v: the optimum %d was lost: %v", problem, want, err)
		}
	}
	if slices.Min(used) < 20 {
		t.Errorf("the rules of branching were used %v times", used)
	}
}
