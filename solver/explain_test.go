package solver_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

func newSolver(t *testing.T, p problem) *solver.Solver {
	t.Helper()
	s, err := solver.New(p.items, p.options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRegretIsTheCostOfForcingATypeIn(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range trial.Count(6000) {
		p := randomVariant(random)
		if p.unbounded() || !p.oracle().feasible {
			continue
		}
		regrets, err := newSolver(t, p).Regrets(t.Context(), big.NewInt(p.capacity))
		if err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		for i, regret := range regrets {
			forced := p
			forced.options.Stock = make([]solver.Stock, len(p.items))
			copy(forced.options.Stock, p.options.Stock)
			least, most, limited := p.limits(i)
			forced.options.Stock[i].Min = big.NewInt(max(least, 1))
			want := forced.oracle()
			want.feasible = want.feasible && (!limited || most > 0)
			gap := p.oracle().value - want.value
			if want.feasible != (regret != nil) || regret != nil && regret.Int64() != max(gap, -gap) {
				t.Fatalf("%+v: item %d has regret %v, but forcing it gives %+v", p, i, regret, want)
			}
		}
	}
}

// replaces tries every number of copies of i against one of j.
func (p problem) replaces(i, j int) bool {
	if _, _, limited := p.limits(i); limited || i == j {
		return false
	}
	for copies := int64(1); copies <= 40; copies++ {
		weight, value := copies*p.items[i].Weight-p.items[j].Weight, copies*p.items[i].Profit-p.items[j].Profit
		if p.options.Goal == solver.Cover {
			weight, value = -weight, -value
		}
		if value >= 0 && (weight == 0 || weight < 0 && !p.options.Exact) {
			return true
		}
	}
	return false
}

func TestDominatorsAgainstEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range trial.Count(20000) {
		p := randomVariant(random)
		if p.unbounded() {
			continue
		}
		dominators, err := newSolver(t, p).Dominators(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for j, named := range dominators {
			if named >= 0 && (!p.replaces(named, j) || dominators[named] >= 0) {
				t.Fatalf("%+v: %v is wrong for item %d", p, dominators, j)
			}
			for i := range p.items {
				// Of types that replace each other, one must be left unnamed.
				if named < 0 && p.replaces(i, j) && !p.replaces(j, i) {
					t.Fatalf("%+v: %v misses that %d replaces %d", p, dominators, i, j)
				}
			}
		}
	}
}

func TestClasses(t *testing.T) {
	items := []solver.Item{{Weight: 3, Profit: 4}, {Weight: 4, Profit: 6}, {Weight: 20, Profit: 99}, {Weight: 0, Profit: 0}, {Weight: 2, Profit: 3}}
	for goal, want := range map[solver.Goal][]solver.Class{
		solver.Pack:  {solver.N2, solver.N1, solver.TooHeavy, solver.N2, solver.N1},
		solver.Cover: {solver.N1, solver.N2, solver.N2, solver.N2, solver.N2},
	} {
		got, err := newSolver(t, problem{items: items, options: solver.Options{Goal: goal}}).Classes(t.Context(), big.NewInt(10))
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("goal %d: got %v, %v, want %v", goal, got, err, want)
		}
	}
}
