package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// dualBound returns the Lagrangian bound, with the costs times weight.
func dualBound(p *Program, y []float64, weight float64) (bound float64) {
	for i := range p.variables {
		v := &p.variables[i]
		if reduced := weight*v.cost - Dot(y, v.entries); math.Abs(reduced) > 1e-7 {
			bound += reduced * v.boundTowards(reduced)
		}
	}
	return bound
}

// An optimum is feasible and meets its dual bound, and a ray gives a negative
// one. Small whole coefficients make most of these programs degenerate.
func TestEverySolveCarriesItsCertificate(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	seen := map[Status]int{}
	for trial := range 1500 {
		rows := 1 + r.IntN(6)
		p, err := New(meter.New(0, 1<<30), rows)
		if err != nil {
			t.Fatal(err)
		}
		for range 12 {
			for range r.IntN(4) {
				var entries []Entry
				for i := range rows {
					if a := r.IntN(7) - 2; a != 0 {
						entries = append(entries, Entry{int32(i), float64(a)})
					}
				}
				cost, high := float64(r.IntN(9)-4), float64(r.IntN(5))
				if cost <= 0 && r.IntN(2) == 0 {
					high = math.Inf(1)
				}
				if _, err := p.AddColumn(cost, 0, high, entries); err != nil {
					t.Fatal(err)
				}
			}
			low := float64(r.IntN(12) - 4)
			bounds := [][2]float64{{low, low}, {low, low + 5}, {low, math.Inf(1)}, {math.Inf(-1), low}}[r.IntN(4)]
			p.SetRow(r.IntN(rows), bounds[0], bounds[1])
			if p.Columns() > 0 {
				p.SetBounds(r.IntN(p.Columns()), float64(r.IntN(2)), float64(1+r.IntN(3)))
			}
			if r.IntN(5) == 0 {
				p.basis.updates = math.MaxInt32
			}
			status, err := p.Solve()
			seen[status]++
			switch {
			case err != nil || status == Failed:
				t.Fatalf("trial %d: status %d, %v", trial, status, err)
			case status == Infeasible:
				if bound := dualBound(p, p.Ray(), 0); bound > -1e-9 {
					t.Fatalf("trial %d: the ray gives %v", trial, bound)
				}
			default:
				checkOptimum(t, p)
			}
		}
	}
	if seen[Optimal] < 1000 || seen[Infeasible] < 1000 {
		t.Errorf("the statuses are lopsided: %v", seen)
	}
}

func checkOptimum(t *testing.T, p *Program) {
	t.Helper()
	sums := make([]float64, p.rows)
	for _, v := range p.variables {
		if v.value < v.low-1e-7 || v.value > v.high+1e-7 {
			t.Fatalf("%+v is out of bounds", v)
		}
		for _, e := range v.entries {
			sums[e.Row] += e.Value * v.value
		}
	}
	for _, sum := range sums {
		if math.Abs(sum) > 1e-7 {
			t.Fatalf("the activities are off by %v", sums)
		}
	}
	if bound := dualBound(p, p.Duals(), 1); math.Abs(bound-p.Objective()) > 1e-6 {
		t.Fatalf("objective %v, dual bound %v", p.Objective(), bound)
	}
}

func TestAddScaledRoundsAsThePlainLoopDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for n := range 40 {
		to, from, want, factor := make([]float64, n+1), make([]float64, n), make([]float64, n+1), r.NormFloat64()
		for i := range from {
			to[i], from[i] = r.NormFloat64(), r.NormFloat64()
			want[i] = to[i] + float64(from[i]*factor)
		}
		if AddScaled(to, from, factor); !slices.Equal(to, want) {
			t.Fatalf("%d numbers: got %v, want %v", n, to, want)
		}
	}
}
