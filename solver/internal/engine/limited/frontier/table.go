package frontier

import (
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/vector"
)

// A table is the form for states so close together that a cell for every gap
// costs less than a list. It is Bellman's recursion, on a window of gaps.
//
// With (w, p) the break item, a cell holds the surplus w·(gain − need) + p·gap,
// which is the reduced cost that its state can still afford. A stage only takes
// a constant off it, and a negative cell is no state at all.
//
// Slack is chosen first: the table starts with each state at every smaller gap
// too. So from then on a solution closes its gap exactly, and dominance needs no
// test. If an optimum leaves a slack of 3, it grows from the cell 3 below its
// state, and whatever takes that cell has no less gap and gain.
type table[C vector.Cell] struct {
	start  *narrowList // the states that it was made from
	stages int         // and how many stages had made those
	need   wide.Int    // the need of that time
	peak   int64       // no cell is greater

	cells     []C
	origin    int64 // the gap of cells[0]
	low, high int64 // the window: low ≤ gap < high
	counted   int64 // its width when its states were last counted

	layers  []layer
	marks   arena
	scratch []C
}

// A layer has a bit for each cell, from a first gap on, that a stage improved.
type layer struct {
	stage        int
	first, shift int64
	marks        []byte
}

// ErrSparse says that the frontier has lost its states, and must be reset. Its
// table grew thin or too large, so it will hold to a list for longer.
var ErrSparse = errors.New("the table of states is too sparse")

const dead = -1

// tabulate returns the table of a list, or nil if the list costs less.
func (f *Frontier) tabulate(o *Outlook) (form, error) {
	l, b := &f.narrow, &f.Break
	if len(l.states) < leastTable {
		return nil, nil
	}
	last, most := l.states[len(l.states)-1], int64(len(l.states))*f.CellsPerState
	low, high := last.Gap, l.states[0].Gap+1
	if high-low > most || !b.Exact && b.Profit.Sign() <= 0 {
		return nil, nil
	}
	if !b.Exact { // below this gap, even the last state has no surplus
		low = max(high-most-1, min(low, o.Need.Plus(-last.Gain).Mul(b.Weight).CeilDiv(b.Profit).Int64()))
	}
	switch peak := f.gap.Mul(b.Profit).Sub(o.Need.Mul(b.Weight)); {
	case high-low > most || !isNarrow(peak):
		return nil, nil
	case peak.Int64() < math.MaxInt32/2:
		return &f.small, f.small.load(f, o.Need, peak.Int64(), low, high)
	case 2*(high-low) <= most:
		return &f.large, f.large.load(f, o.Need, peak.Int64(), low, high)
	}
	return nil, nil
}

func (t *table[C]) load(f *Frontier, need wide.Int, peak, low, high int64) (err error) {
	t.start, t.stages, t.need, t.peak = &f.narrow, len(f.Stages), need, peak
	t.layers, t.low, t.high, t.counted = t.layers[:0], low, low, high-low
	t.marks.reset()
	if err := t.widen(f.Meter, low, high); err != nil {
		return err
	}
	weight, profit := f.Break.Weight.Int64(), f.Break.Profit.Int64()
	states, needed := f.narrow.states, need.Mul(f.Break.Weight)
	for i := range states {
		s := &states[i]
		surplus := wide.Product(s.Gain, weight).Add(wide.Product(s.Gap, profit)).Sub(needed).Int64()
		end := s.Gap - 1
		if !f.Break.Exact {
			if end = low - 1; i+1 < len(states) {
				end = states[i+1].Gap
			}
		}
		for gap := s.Gap; gap > end && surplus >= 0; gap, surplus = gap-1, surplus-profit {
			t.cells[gap-t.origin] = C(surplus)
		}
		if err := f.Meter.Spend(int(s.Gap-end)/4 + 1); err != nil {
			return err
		}
	}
	return nil
}

func (t *table[C]) window(low, high int64) []C { return t.cells[low-t.origin : high-t.origin] }

// widen makes the window hold the given one as well.
func (t *table[C]) widen(m *meter.Meter, low, high int64) (err error) {
	low, high = min(low, t.low), max(high, t.high)
	if low < t.origin || high > t.origin+int64(len(t.cells)) {
		var old []C
		if t.low < t.high {
			old = t.window(t.low, t.high)
		}
		// Pages that no cell reaches cost no time, so the margins are generous.
		if width := high - low; int64(len(t.cells)) < width+width/2 {
			cells, err := meter.Make[C](m, 3*width)
			if err != nil {
				return err
			}
			t.cells = cells
		}
		t.origin = (low + high - int64(len(t.cells))) / 2
		copy(t.window(t.low, t.high), old)
	}
	for _, added := range [2][]C{t.window(low, t.low), t.window(t.high, high)} {
		for batch := range slices.Chunk(added, batchCells) {
			vector.Fill(batch, dead)
			if err := m.Spend(len(batch) / cellsPerWork); err != nil {
				return err
			}
		}
	}
	t.low, t.high = low, high
	return nil
}

func (t *table[C]) size() int { return int(t.high - t.low) }

func (t *table[C]) at(b *Break, i int) (State, bool) {
	gap := t.high - 1 - int64(i)
	surplus := int64(t.cells[gap-t.origin])
	return State{Gap: wide.Of(gap), Gain: b.Profit.Times(-gap).Plus(surplus).Div(b.Weight).Add(t.need)}, surplus >= 0
}

func (t *table[C]) match(b *Break, weight, record wide.Int) (partner State, gain wide.Int, found bool) {
	return t.best(b, max(b.Least.Int64(), -Reach), min(b.Most.Int64(), Reach), clamp(weight), record)
}

// best is match for any range of counts of the break item.
func (t *table[C]) best(b *Break, least, most, weight int64, record wide.Int) (partner State, gain wide.Int, found bool) {
	step, surplus, chosen := b.Weight.Int64(), C(dead), int64(0)
	for copies := least; copies <= most; copies++ {
		if gap := weight + copies*step; t.low <= gap && gap < t.high && t.cells[gap-t.origin] > surplus {
			surplus, chosen = t.cells[gap-t.origin], copies
		}
	}
	if surplus < 0 {
		return partner, record, false
	}
	partner, _ = t.at(b, int(t.high-1-weight-chosen*step))
	gain = partner.Gain.Add(b.Profit.Times(chosen))
	return partner, gain, record.Less(gain)
}

func (t *table[C]) extend(f *Frontier, lot *Lot, o *Outlook) (r Result, err error) {
	b, shift := &f.Break, lot.Weight.Mul(lot.Copies)
	cost := shift.Mul(b.Profit).Sub(lot.Profit.Mul(lot.Copies).Mul(b.Weight)).Int64()
	// A cell must have the floor to meet today's need.
	floor := min(o.Need.Sub(t.need).Mul(b.Weight).Int64(), t.peak+1)
	fill, shed := newRamp(b, &o.Add, b.Most), newRamp(b, &o.Remove, b.Least.Neg())
	if !isNarrow(shift) || !isNarrow(wide.Of(max(t.high, -t.low))) {
		return r, ErrSparse
	}
	var low, high int64
	if cost <= t.peak-floor {
		low, high = t.hopeful(&fill, &shed, shift.Int64(), floor+cost)
	}
	oldLow, oldHigh := t.hopeful(&fill, &shed, 0, floor)
	if low < high {
		if r.Grew, err = t.apply(f, low, high, shift.Int64(), C(cost)); err != nil {
			return r, err
		}
		if oldLow >= oldHigh {
			oldLow, oldHigh = low, high
		}
	}
	if t.low, t.high = oldLow, max(oldLow, oldHigh); r.Grew {
		t.low, t.high = min(oldLow, low), max(oldHigh, high)
		step := b.Weight.Int64()
		r.Best, _, r.Improved = t.best(b, max(b.Least.Int64(), low/step), min(b.Most.Int64(), high/step), 0, o.Record)
	}
	r.Work = int(max(high-low, 0)*int64(unsafe.Sizeof(C(0)))) / bytesPerState
	return r, f.Meter.Spend(64 + t.size()/cellsPerWork/4)
}

// hopeful returns the gaps that the window's cells may have after a shift, if
// they are to pay a cost and still close their gaps. It tests an eighth of the
// window at a time, from each end, by the greatest cell in it.
func (t *table[C]) hopeful(fill, shed *ramp, shift, cost int64) (low, high int64) {
	low, high = max(t.low-shift, -shed.reach(t.peak-cost)), min(t.high-shift, fill.reach(t.peak-cost)+1)
	part := (high-low)/8 + 64
	for low < high {
		inner := max(low, high-part)
		spare := int64(vector.Max(t.window(inner+shift, high+shift), dead)) - cost
		if high = max(inner, min(high, fill.reach(spare)+1)); high > inner {
			break
		}
	}
	for low < high {
		inner := min(high, low+part)
		spare := int64(vector.Max(t.window(low+shift, inner+shift), dead)) - cost
		if low = min(inner, max(low, -shed.reach(spare))); low < inner {
			break
		}
	}
	return low, high
}

// apply offers the gaps from low to high what the cells a shift above them hold,
// less a cost.
func (t *table[C]) apply(f *Frontier, low, high, shift int64, cost C) (grew bool, err error) {
	if width := max(high, t.high) - min(low, t.low); width > 2*t.counted {
		if t.counted = width; width > thinning*f.CellsPerState*t.states(&f.Break) {
			return false, ErrSparse
		}
	}
	l := layer{stage: len(f.Stages), first: low, shift: shift}
	if l.marks, err = t.marks.peek(f.Meter, int(high-low+7)/8); err != nil {
		return false, err
	}
	if t.layers, err = meter.Grow(f.Meter, t.layers, 1); err != nil {
		return false, err
	}
	if err := t.widen(f.Meter, low, high); err != nil {
		return false, err
	}
	// No cell may be read after it is written, so a shift up runs from the top.
	batch := int64(batchCells)
	if shift < 0 {
		if batch = min(batch, -shift&^7); batch < scratchCells {
			batch = scratchCells
			if t.scratch, err = meter.Reuse(f.Meter, t.scratch, scratchCells); err != nil {
				return false, err
			}
		}
	}
	for i, batches := int64(0), (high-low+batch-1)/batch; i < batches && err == nil; i++ {
		from := low + i*batch
		if shift < 0 {
			from = low + (batches-1-i)*batch
		}
		to := min(from+batch, high)
		source := t.window(from+shift, to+shift)
		if shift < 0 && -shift < batch {
			source = append(t.scratch, source...)
		}
		grew = vector.Improve(t.window(from, to), source, cost, l.marks[(from-low)/8:]) || grew
		err = f.Meter.Spend(len(source) / cellsPerWork)
	}
	if grew {
		t.layers = append(t.layers, l)
		t.marks.take(len(l.marks))
	}
	return grew, err
}

// states counts the cells that a list would hold.
func (t *table[C]) states(b *Break) (count int64) {
	slack, above := int64(narrowLimit), int64(dead)
	if !b.Exact {
		slack = b.Profit.Int64()
	}
	for _, cell := range slices.Backward(t.window(t.low, t.high)) {
		count -= (max(above-slack, dead) - int64(cell)) >> 63
		above = int64(cell)
	}
	return count
}

func (t *table[C]) trace(f *Frontier, lots []Lot, s State) []Lot {
	gap := s.Gap.Int64()
	for _, l := range slices.Backward(t.layers) {
		if i := gap - l.first; 0 <= i && i/8 < int64(len(l.marks)) && l.marks[i/8]>>(i%8)&1 != 0 {
			lots, gap = append(lots, f.Stages[l.stage]), gap+l.shift
		}
	}
	return f.follow(lots, t.start.states[t.start.fitting(gap)-1].trail, t.stages)
}

// A ramp is the least reduced cost of closing a gap from one side, with fractions
// allowed. The break item covers a first stretch for nothing, and no lot covers the
// rest at a better rate than the nearest.
type ramp struct{ free, weight, cost int64 }

func newRamp(b *Break, s *Supply, copies wide.Int) ramp {
	r := ramp{free: min(copies.Mul(b.Weight).Int64(), narrowLimit), cost: 1}
	if len(s.Lots) > 0 {
		lot := &s.Lots[0]
		r.weight, r.cost = lot.Weight.Int64(), lot.Weight.Mul(b.Profit).Sub(lot.Profit.Mul(b.Weight)).Abs().Int64()
	}
	return r
}

// reach returns a gap that is no less than any that a budget can close.
func (r *ramp) reach(budget int64) int64 {
	switch {
	case budget < 0:
		return -2 * narrowLimit
	case r.cost == 0 || r.weight == math.MaxInt64:
		return 2 * narrowLimit
	default:
		return r.free + min(wide.Product(budget, r.weight).Div(wide.Of(r.cost)).Int64(), narrowLimit)
	}
}

// An arena gives out bytes from slabs, which it keeps from one use to the next.
type arena struct {
	slabs      [][]byte
	slab, used int
}

func (a *arena) reset() { a.slab, a.used = 0, 0 }

// peek returns the next n bytes, which stay free until take is called.
func (a *arena) peek(m *meter.Meter, n int) ([]byte, error) {
	for ; ; a.slab, a.used = a.slab+1, 0 {
		if a.slab == len(a.slabs) {
			slab, err := meter.Make[byte](m, int64(max(8*n, 1<<min(14+a.slab, 20))))
			if err != nil {
				return nil, err
			}
			a.slabs = append(a.slabs, slab)
		}
		if free := a.slabs[a.slab][a.used:]; len(free) >= n {
			return free[:n], nil
		}
	}
}

func (a *arena) take(n int) { a.used += n }
