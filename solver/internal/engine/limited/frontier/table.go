package frontier

import (
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/bellman"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A table is the form for states so close together that a cell for every gap
// costs less than a list.
//
// With (w, p) the break item, a cell holds the surplus w·(gain − need) + p·gap,
// which is the reduced cost that its state can still afford. A stage only takes
// a constant off it, and a negative cell is no state at all.
//
// Slack is chosen first: the table starts with each state at every smaller gap
// too. So from then on a solution closes its gap exactly, and dominance needs no
// test. If an optimum leaves a slack of 3, it grows from the cell 3 below its
// state, and whatever takes that cell has no less gap and gain.
type table[C bellman.Cell] struct {
	bellman.Table[C, Lot]
	f       *Frontier // whose narrow list it was made from
	stages  int       // that had made that list
	need    wide.Int  // the need of that time
	peak    int64     // no cell is greater
	counted int64     // the window's width when its states were last counted
}

// ErrSparse says that the frontier has lost its states, and must be reset. Its
// table grew thin or too large, so it will hold to a list for longer.
var ErrSparse = errors.New("the table of states is too sparse")

const dead = -1

// tabulate returns the table of the narrow list, or nil if the list costs less.
func (f *Frontier) tabulate(need wide.Int) (form, error) {
	states, b := f.narrow.states, &f.Break
	last, most := states[len(states)-1], int64(len(states))*f.CellsPerState
	low, high := last.Gap, states[0].Gap+1
	if len(states) < leastTable || high-low > most || !b.Exact && b.Profit.Sign() <= 0 {
		return nil, nil
	}
	if !b.Exact { // below this gap, even the last state has no surplus
		low = max(high-most-1, min(low, need.Plus(-last.Gain).Mul(b.Weight).CeilDiv(b.Profit).Int64()))
	}
	switch peak := f.gap.Mul(b.Profit).Sub(need.Mul(b.Weight)); {
	case high-low > most || !isNarrow(peak):
	case peak.Int64() < math.MaxInt32/2:
		return &f.small, f.small.load(f, need, peak.Int64(), low, high)
	case 2*(high-low) <= most:
		return &f.large, f.large.load(f, need, peak.Int64(), low, high)
	}
	return nil, nil
}

func (t *table[C]) load(f *Frontier, need wide.Int, peak, low, high int64) error {
	t.f, t.Meter, t.Empty, t.stages, t.need, t.peak, t.counted = f, f.Meter, dead, len(f.Stages), need, peak, high-low
	states, b := f.narrow.states, &f.Break
	weight, profit, needed := b.Weight.Int64(), b.Profit.Int64(), need.Mul(b.Weight)
	err := t.Reset(low, high)
	for i := 0; i < len(states) && err == nil; i++ {
		s, lowest := &states[i], low
		if b.Exact {
			lowest = s.Gap
		} else if i+1 < len(states) {
			lowest = states[i+1].Gap + 1
		}
		cells, surplus := t.Cells(lowest, s.Gap+1), wide.Product(s.Gain, weight).Add(wide.Product(s.Gap, profit)).Sub(needed).Int64()
		for k := len(cells) - 1; k >= 0 && surplus >= 0; k, surplus = k-1, surplus-profit {
			cells[k] = C(surplus)
		}
		err = f.Meter.Spend(len(cells)/4 + 1)
	}
	return err
}

func (t *table[C]) Size() int { return int(t.High - t.Low) }

func (t *table[C]) At(i int) (State, bool) {
	b, gap := &t.f.Break, t.Low+int64(i)
	surplus := int64(t.Table.At(gap))
	return State{Gap: wide.Of(gap), Gain: b.Profit.Times(-gap).Plus(surplus).Div(b.Weight).Add(t.need)}, surplus >= 0
}

func (t *table[C]) Match(weight, record wide.Int) (partner State, gain wide.Int, found bool) {
	return t.best(-Reach, Reach, clamp(weight), record)
}

// best is Match for any range of counts of the break item.
func (t *table[C]) best(least, most, weight int64, record wide.Int) (partner State, gain wide.Int, found bool) {
	b := &t.f.Break
	step, surplus, chosen := b.Weight.Int64(), C(dead), int64(0)
	for copies := max(least, b.Least.Int64()); copies <= min(most, b.Most.Int64()); copies++ {
		if cell := t.Table.At(weight + copies*step); cell > surplus {
			surplus, chosen = cell, copies
		}
	}
	if surplus < 0 {
		return partner, record, false
	}
	partner, _ = t.At(int(weight + chosen*step - t.Low))
	gain = partner.Gain.Add(b.Profit.Times(chosen))
	return partner, gain, record.Less(gain)
}

func (t *table[C]) Trace(lots []Lot, s State) []Lot {
	lots, gap := t.Table.Trace(lots, s.Gap.Int64())
	list := &t.f.narrow
	return t.f.follow(lots, list.states[list.fitting(gap)-1].trail, t.stages)
}

func (t *table[C]) extend(lot *Lot, o *Outlook) (r Result, err error) {
	b, shift := &t.f.Break, lot.Weight.Mul(lot.Copies)
	if !isNarrow(shift) || !isNarrow(wide.Of(max(t.High, -t.Low))) {
		return r, ErrSparse
	}
	// No cell can afford more than this and meet today's need.
	budget := wide.Of(t.peak).Sub(o.Need.Sub(t.need).Mul(b.Weight))
	cost := b.cost(lot).Mul(lot.Copies.Abs())
	low, high := t.hopeful(o, shift.Int64(), budget.Sub(cost))
	keptLow, keptHigh := t.hopeful(o, 0, budget)
	if low < high {
		if t.isSparse(max(high, t.High) - min(low, t.Low)) {
			return r, ErrSparse
		}
		if r.Grew, err = t.Offer(*lot, low, high, shift.Int64(), C(cost.Int64())); err != nil {
			return r, err
		}
	}
	if r.Grew && keptLow == keptHigh {
		keptLow, keptHigh = low, high
	}
	if t.Low, t.High = keptLow, keptHigh; r.Grew {
		t.Low, t.High = min(keptLow, low), max(keptHigh, high)
		r.Best, _, r.Improved = t.best(low/b.Weight.Int64(), high/b.Weight.Int64(), 0, o.Record)
	}
	r.Work = int(high-low) * int(unsafe.Sizeof(t.Empty)) / bytesPerState
	return r, t.Meter.Spend(64)
}

// hopeful returns the gaps that the window has after a shift, and that a budget can close.
func (t *table[C]) hopeful(o *Outlook, shift int64, budget wide.Int) (low, high int64) {
	if budget.Sign() < 0 {
		return 0, 0
	}
	b := &t.f.Break
	low = max(t.Low-shift, -o.Remove.reach(b, b.Least.Neg(), budget))
	return low, max(low, min(t.High-shift, o.Add.reach(b, b.Most, budget)+1))
}

// reach returns the most weight that one side moves for a budget of reduced cost, with
// fractions allowed. So many copies of the break item move a first stretch for nothing,
// and no lot moves the rest at a better rate than the nearest.
func (s *Supply) reach(b *Break, copies, budget wide.Int) int64 {
	weight := copies.Mul(b.Weight)
	if len(s.Lots) > 0 {
		cost := b.cost(&s.Lots[0])
		if cost.IsZero() {
			return 2 * narrowLimit
		}
		weight = weight.Add(budget.Mul(s.Lots[0].Weight).Div(cost))
	}
	return min(weight.Int64(), 2*narrowLimit)
}

// cost returns the reduced cost of one copy of a lot.
func (b *Break) cost(lot *Lot) wide.Int {
	return lot.Weight.Mul(b.Profit).Sub(lot.Profit.Mul(b.Weight)).Abs()
}

// isSparse reports whether a window of the given width would have too few states
// that a list would hold. It counts them each time that the width has doubled.
func (t *table[C]) isSparse(width int64) bool {
	if width <= 2*t.counted {
		return false
	}
	states, slack, above := int64(0), int64(narrowLimit), int64(dead)
	if b := &t.f.Break; !b.Exact {
		slack = b.Profit.Int64()
	}
	for _, cell := range slices.Backward(t.Cells(t.Low, t.High)) {
		states -= (max(above-slack, dead) - int64(cell)) >> 63
		above = int64(cell)
	}
	t.counted = width
	return width > thinning*t.f.CellsPerState*states
}
