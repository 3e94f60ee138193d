package frontier

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A change is one lot of one copy. Those of negative weight are removed.
type change struct{ weight, profit int64 }

// A problem is a break item and the changes around it, in the order of the stages.
type problem struct {
	brk              change
	least, most, gap int64
	exact            bool
	changes          []change
}

func (p *problem) cost(c change) int64 { return c.weight*p.brk.profit - c.profit*p.brk.weight }

func draw(r *rand.Rand) (p problem) {
	span := 20 + r.Int64N(300)
	p = problem{brk: change{1 + r.Int64N(span), 1 + r.Int64N(span)}, exact: r.IntN(3) == 0}
	if p.gap = r.Int64N(p.brk.weight); r.IntN(2) == 0 {
		p.least, p.most = -r.Int64N(5), r.Int64N(5)
	}
	noise := 1 + r.Int64N(20)
	for range r.IntN(50) {
		weight := (1 + r.Int64N(span)) * (1 - 2*r.Int64N(2))
		if profit := wide.Of(weight*p.brk.profit).Div(wide.Of(p.brk.weight)).Int64() - r.Int64N(noise); p.exact || profit*weight > 0 {
			p.changes = append(p.changes, change{weight, profit})
		}
	}
	slices.SortFunc(p.changes, func(a, b change) int { return cmp.Compare(p.cost(a)*abs(b.weight), p.cost(b)*abs(a.weight)) })
	return p
}

// optimum keeps the best gain of every gap, and drops nothing.
func (p *problem) optimum() (best int64, found bool) {
	gains := map[int64]int64{p.gap: 0}
	for _, c := range p.changes {
		var offered [][2]int64
		for gap, gain := range gains {
			offered = append(offered, [2]int64{gap - c.weight, gain + c.profit})
		}
		for _, s := range offered {
			if old, ok := gains[s[0]]; !ok || old < s[1] {
				gains[s[0]] = s[1]
			}
		}
	}
	for gap, gain := range gains {
		for copies := p.least; copies <= p.most; copies++ {
			if slack, total := gap-copies*p.brk.weight, gain+copies*p.brk.profit; (slack == 0 || slack > 0 && !p.exact) && (!found || total > best) {
				best, found = total, true
			}
		}
	}
	return best, found
}

// solve runs the stages with the profits scaled. It checks each solution against
// its trail, and returns the best gain that is at least need, or need less 1.
func (p *problem) solve(t *testing.T, f *Frontier, scale wide.Int, need int64, horizon int) (wide.Int, error) {
	f.Break = Break{wide.Of(p.brk.weight), scale.Times(p.brk.profit), wide.Of(p.least), wide.Of(p.most), p.exact}
	o := Outlook{Record: scale.Times(need - 1)}
	closed := func(s State) (wide.Int, bool) {
		copies, slack := f.Break.Split(s.Gap)
		return s.Gain.Add(copies.Mul(f.Break.Profit)), f.Break.Allows(slack)
	}
	first := State{Gap: wide.Of(p.gap)}
	if gain, ok := closed(first); ok {
		o.Record = wide.Max(o.Record, gain)
	}
	lotOf := func(c change) Lot {
		sign := c.weight>>63 | 1
		return Lot{Weight: wide.Of(c.weight * sign), Profit: scale.Times(c.profit * sign), Copies: wide.Of(sign)}
	}
	err := f.Reset(first.Gap)
	for i := 0; i < len(p.changes) && err == nil && f.Size() > 0; i++ {
		o.Need, o.Add, o.Remove = o.Record.Add(scale), Supply{}, Supply{}
		for _, c := range p.changes[i+1:] {
			supply, lot := &o.Add, lotOf(c)
			if c.weight < 0 {
				supply, lot.Copies = &o.Remove, wide.Of(1)
			}
			if supply.More = len(supply.Lots) == horizon; !supply.More {
				supply.Lots = append(supply.Lots, lot)
			}
		}
		var r Result
		if r, err = f.Extend(new(lotOf(p.changes[i])), &o); err != nil || !r.Improved {
			continue
		}
		traced := With(first, f.Trace(nil, r.Best)...)
		gain, ok := closed(r.Best)
		if !ok || !o.Record.Less(gain) || traced.Gain.Cmp(r.Best.Gain) != 0 || !f.Break.Allows(traced.Gap.Sub(r.Best.Gap)) {
			t.Fatalf("%+v: stage %d reports %v, and its trail gives %v", p, i, r.Best, traced)
		}
		o.Record = gain
	}
	return o.Record, err
}

// Every form must find the optimum if it meets the need, and nothing if not.
func TestFormsAgainstAllStates(t *testing.T) {
	r, runs := rand.New(rand.NewPCG(1, 1)), trial.Count(120)
	used := map[string]int{}
	for range runs {
		p := draw(r)
		best, found := p.optimum()
		for _, bits := range []int{0, 30, 55, 130} {
			for _, cells := range []int64{0, 1 << 10} {
				f, scale := Frontier{Meter: meter.New(0, 1<<30), CellsPerState: cells}, wide.Of(1).Lsh(bits)
				need := best + 1 - r.Int64N(1<<r.IntN(10))
				want := need - 1
				if found {
					want = max(want, best)
				}
				got, err := p.solve(t, &f, scale, need, 1+r.IntN(30))
				if err != nil && !errors.Is(err, ErrSparse) || err == nil && got.Cmp(scale.Times(want)) != 0 {
					t.Fatalf("%+v by 2^%d as %T, needing %d: %v, want %d (%v)", p, bits, f.form, need, got, want, err)
				}
				used[fmt.Sprintf("%T", f.form)]++
			}
		}
	}
	for form, count := range used {
		if len(used) != 4 || count < runs/20 {
			t.Errorf("%s ended too few of the runs: %v", form, used)
		}
	}
}

// A lot far heavier than the window is wide would leave a table mostly empty.
func TestSparseTableIsGivenUp(t *testing.T) {
	one := wide.Of(1)
	f := Frontier{Meter: meter.New(0, 1<<30), Break: Break{Weight: one, Profit: one}, CellsPerState: CellsPerState}
	endless := Supply{Lots: []Lot{{Weight: one, Profit: one}}, More: true}
	o := Outlook{Record: one, Add: endless, Remove: endless}
	err := f.Reset(wide.Int{})
	for _, bits := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 25} {
		if err != nil {
			t.Fatal(err)
		}
		_, err = f.Extend(&Lot{Weight: one.Lsh(bits), Profit: one.Lsh(bits), Copies: one}, &o)
	}
	if !errors.Is(err, ErrSparse) || f.CellsPerState >= CellsPerState || f.Meter.Held() > 1<<20 {
		t.Errorf("%v, with %d cells a state and %d bytes", err, f.CellsPerState, f.Meter.Held())
	}
}
