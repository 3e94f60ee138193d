// Package frontier holds the states of a dynamic programme that starts from one
// solution of a knapsack and is offered changes to it, one stage at a time.
//
// A stage merges the states with their copies that make the change, and drops
// two sorts (Nemhauser and Ullmann; Pisinger).
//
// A state is dominated if another has no less gap and no less gain. Whatever
// completes the first also completes the other. If the fill must be exact, only
// a state of the same gap dominates.
//
// A state is fathomed if it cannot reach the gain that is needed even with
// fractions of the lots still to come, which is Dantzig's bound.
//
// The states have three forms: a list in integers of any size (wide.go), the same
// in 64 bits (narrow.go), and a table with a cell for every gap (table.go).
package frontier

import (
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// A Lot is some copies of one kind of item. Negative copies are removed.
type Lot = dantzig.Lot

// A State is a set of lots, applied to the first solution. It leaves the count
// of the break item open, since the best one follows from the gap.
type State = state[wide.Int]

type number interface{ int64 | wide.Int }

type state[N number] struct {
	Gap  N // the capacity less the weight
	Gain N // the profit less that of the first solution
	trail
}

// With returns the state after more lots, which its trail does not record.
func With(s State, lots ...Lot) State {
	for i := range lots {
		lot := &lots[i]
		s.Gap, s.Gain = s.Gap.Sub(lot.Weight.Mul(lot.Copies)), s.Gain.Add(lot.Profit.Mul(lot.Copies))
	}
	return s
}

// A Break is the break item, whose copies close a state. No lot that is added
// may be denser, and none that is removed less dense.
type Break struct {
	Weight, Profit wide.Int
	Least, Most    wide.Int // the range of the change in its count, which holds 0
	Exact          bool     // no gap may be left
}

// Split returns the most copies that a gap allows, and the slack then left.
// That is negative if even the fewest are too many.
func (b *Break) Split(gap wide.Int) (copies, slack wide.Int) {
	copies = wide.Max(b.Least, wide.Min(b.Most, gap.Div(b.Weight)))
	return copies, gap.Sub(copies.Mul(b.Weight))
}

// Allows reports whether a solution may have the given slack.
func (b *Break) Allows(slack wide.Int) bool { return slack.IsZero() || !b.Exact && slack.Sign() > 0 }

// An Outlook is what a stage may know of those after it.
type Outlook struct {
	// A stage reports a solution with a gain above Record, and keeps the states
	// that may reach Need.
	Record, Need wide.Int
	Add, Remove  Supply
}

// A Supply lists the lots to come on one side, nearest to the break item's
// density first, each with a positive number of copies.
type Supply struct {
	Lots []Lot
	// More says that the list is cut short, so its last lot counts as endless.
	More bool
}

// A Result is what a stage found.
type Result struct {
	Grew     bool // a state with the stage's lot was kept
	Improved bool // Best closes with a gain above the record
	Best     State
	Work     int // in states of a list
}

// Reach is how far from 0 a match may change the count of the break item.
const Reach = 2

// A form is one way to hold the states.
type form interface {
	// Size returns the number of places that may hold a state.
	Size() int
	// At returns the state in place i, if there is one.
	At(i int) (State, bool)
	// Match finds the best state to join with changes that no stage has offered,
	// and that add the given weight. It returns that state and its gain once closed,
	// without the changes' own, provided that this is above the record.
	//
	// For a given count of the break item the best state is the tightest that fits,
	// because none with more gap dominates it.
	Match(weight, record wide.Int) (partner State, gain wide.Int, found bool)
	// Trace appends the lots of a state, which must be of the latest stage.
	Trace(lots []Lot, s State) []Lot

	extend(lot *Lot, o *Outlook) (Result, error)
}

// A Frontier holds the states that may still reach the need.
type Frontier struct {
	form
	Meter *meter.Meter
	Break Break
	// CellsPerState says how thin a table may be, and is 0 for no table.
	CellsPerState int64
	// Stages lists the lots that some state took. The last may be of a stage
	// that did not grow, since the trail of its best state can still name it.
	Stages []Lot
	barren bool // whether it is

	gap     wide.Int // of the first solution
	narrow  narrowList
	wide    wideList
	small   table[int32]
	large   table[int64]
	archive []entry
}

// Reset leaves only the first solution, which has the given gap. The break item
// must not change until the next reset.
func (f *Frontier) Reset(gap wide.Int) error {
	f.gap, f.Stages, f.barren, f.archive = gap, f.Stages[:0], false, f.archive[:0]
	f.narrow.f, f.wide.f = f, f
	if !isNarrow(gap) || !isNarrow(f.Break.Weight) || !isNarrow(f.Break.Profit) {
		f.form = &f.wide
		return f.wide.reset(State{Gap: gap})
	}
	f.form, f.narrow.gains = &f.narrow, 0
	return f.narrow.reset(state[int64]{Gap: gap.Int64()})
}

// Extend offers a lot to every state, of which there must be one.
func (f *Frontier) Extend(lot *Lot, o *Outlook) (r Result, err error) {
	if f.barren {
		f.Stages = f.Stages[:len(f.Stages)-1]
	}
	if f.Stages, err = meter.Grow(f.Meter, f.Stages, 1); err == nil && f.form == &f.narrow {
		err = f.reform(lot, o)
	}
	if err != nil {
		return r, err
	}
	r, err = f.extend(lot, o)
	if (f.form == &f.small || f.form == &f.large) && (errors.Is(err, ErrSparse) || errors.Is(err, meter.ErrMemory)) {
		f.CellsPerState /= 4
		return r, ErrSparse
	}
	f.Stages, f.barren = append(f.Stages, *lot), !r.Grew
	return r, err
}

// reform leaves a narrow list for a wide one if it must, or a table if that pays.
func (f *Frontier) reform(lot *Lot, o *Outlook) error {
	if !f.narrow.admits(lot) {
		f.form = &f.wide
		return f.wide.copy(&f.narrow)
	}
	table, err := f.tabulate(o.Need)
	if errors.Is(err, meter.ErrMemory) {
		f.CellsPerState, err = 0, nil
	} else if table != nil {
		f.form = table
	}
	return err
}

// A trail names a state's lots. Its low half has a bit for each stage of the
// current span, and its high half is the place in the archive, from 1, of the
// earlier ones.
type trail uint64

const span = 32

// An entry is the archived trail of a state at the end of a span.
type entry struct {
	recent, earlier, firstStage uint32
}

// follow appends the lots of a trail, as it was after so many stages.
func (f *Frontier) follow(lots []Lot, t trail, stages int) []Lot {
	first := max(stages-1, 0) / span * span
	for {
		for i, recent := first, uint32(t); recent != 0; i, recent = i+1, recent>>1 {
			if recent&1 != 0 {
				lots = append(lots, f.Stages[i])
			}
		}
		if t>>span == 0 {
			return lots
		}
		e := f.archive[t>>span-1]
		t, first = trail(e.earlier)<<span|trail(e.recent), int(e.firstStage)
	}
}

// A list holds states by falling gap, in one of two arrays that take turns.
type list[N number] struct {
	f            *Frontier
	states       []state[N]
	array, spare []state[N]
}

func (l *list[N]) Size() int { return len(l.states) }

func (l *list[N]) Trace(lots []Lot, s State) []Lot { return l.f.follow(lots, s.trail, len(l.f.Stages)) }

func (l *list[N]) reset(first state[N]) (err error) {
	l.array, err = meter.Grow(l.f.Meter, l.array[:0], 1)
	l.array = append(l.array, first)
	l.states = l.array
	return err
}

// prepare returns the next stage's array and its bit in a trail. It archives
// the trails if their bits are used up.
func (l *list[N]) prepare() (merged []state[N], bit trail, err error) {
	f, room := l.f, 2*len(l.states)
	if room > cap(l.spare) { // a short array grows fast, since pages that no state reaches cost no time
		room = max(room, min(shortGrowth*cap(l.spare), shortArray))
	}
	if l.spare, err = meter.Grow(f.Meter, l.spare[:0], room); err != nil {
		return nil, 0, err
	}
	l.array, l.spare = l.spare, l.array
	stage := len(f.Stages)
	for i := 0; stage%span == 0 && i < len(l.states); i++ {
		t := &l.states[i].trail
		if uint32(*t) == 0 {
			continue
		}
		if uint64(len(f.archive)) == math.MaxUint32 {
			return nil, 0, meter.ErrMemory
		}
		if f.archive, err = meter.Grow(f.Meter, f.archive, 1); err != nil {
			return nil, 0, err
		}
		f.archive = append(f.archive, entry{uint32(*t), uint32(*t >> span), uint32(stage - span)})
		*t = trail(len(f.archive)) << span
		if err = f.Meter.Tick(i); err != nil {
			return nil, 0, err
		}
	}
	return l.array[:2*len(l.states)], 1 << (stage % span), nil
}
