package relax

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// degenerate returns a program of small numbers, with two links and then the groups.
func degenerate(t *testing.T, r *rand.Rand, groups int) *ip.Program {
	t.Helper()
	p := &ip.Program{Columns: make([]ip.Column, 3*groups+4), Rows: make([]ip.Row, 2+groups)}
	for j := range p.Columns {
		c := &p.Columns[j]
		c.Profit, c.High = wide.Of(r.Int64N(6)-2), wide.Of(1+r.Int64N(3))
		c.Put(0, wide.Of(r.Int64N(5)))
		if c.Put(1, wide.Of(r.Int64N(7)-3)); j < 3*groups {
			c.Put(2+j/3, wide.Of(1))
		}
	}
	for i := range p.Rows {
		low := r.Int64N(2)
		if i < 2 {
			low = r.Int64N(int64(len(p.Columns)))
		}
		p.Rows[i] = ip.Row{Low: wide.Of(low), High: wide.Of(low + r.Int64N(3))}
	}
	var err error
	if p.Shape, err = ip.Survey(meter.New(0, 0), p, len(p.Rows)); err != nil {
		t.Fatal(err)
	}
	return p
}

// byBland solves a relaxation with no long steps.
func byBland(m *meter.Meter, p *ip.Program) (ip.Lagrangian, error) {
	t, err := newTableau(m, p)
	for err == nil && !t.prices.Scale.IsZero() {
		j, excess, stopped := t.outOfBounds(0)
		if err = stopped; excess.IsZero() {
			break
		}
		err = t.pivot(&t.variables[j], excess, true)
	}
	if err != nil {
		return ip.Lagrangian{}, err
	}
	return ip.Price(m, p, t.prices)
}

// Long steps and Bland's rule reach one bound exactly, and the floats come close to it.
func TestTheRelaxationsAgree(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for draw := range trial.Count(400) {
		m, p := meter.New(0, 64<<20), degenerate(t, r, []int{1, 4, decomposedGroups}[draw%3])
		exact, _, err := Exact(m, p)
		bland, blandErr := byBland(m, p)
		float, groups, floatErr := Solve(&ip.Search{Meter: m}, p)
		if err != nil || blandErr != nil || floatErr != nil {
			t.Fatal(err, blandErr, floatErr)
		}
		feasible := !exact.Scale.IsZero()
		seen[feasible]++
		for name, l := range map[string]ip.Lagrangian{"long steps": exact.Lagrangian, "Bland's rule": bland, "floats": float.Lagrangian} {
			over := l.Value.Mul(exact.Scale).Sub(exact.Value.Mul(l.Scale))
			if name == "floats" && over.Sign() > 0 {
				over = over.Lsh(16).Div(l.Scale.Mul(exact.Scale))
			}
			if l.Scale.IsZero() == feasible || !over.IsZero() || !feasible && l.Value.Sign() >= 0 {
				t.Fatalf("draw %d: %s give %v/%v, want %v/%v", draw, name, l.Value, l.Scale, exact.Value, exact.Scale)
			}
		}
		if feasible && draw%3 == 2 && len(groups.List) < decomposedGroups {
			t.Fatalf("draw %d: the rounded mix keeps only %d groups", draw, len(groups.List))
		}
	}
	if seen[true] < trial.Count(60) || seen[false] < trial.Count(60) {
		t.Errorf("feasibility is lopsided: %v", seen)
	}
}
