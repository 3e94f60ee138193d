package curve

import (
	"cmp"
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Weights, and the words of gains, stay within largest, so that a sum of a few fits 64 bits.
const (
	largest   = 1 << 60
	mostNodes = math.MaxInt32
)

var errOverflow = errors.New("the numbers are too large for the sweep")

// small is what a model with one limit can add to its lightest solution.
type small struct {
	meter         *meter.Meter
	items         []item
	room          int64 // at most largest
	exact, fewest bool
}

type item struct {
	index        int
	weight, most int64
	gain         wide.Int
}

type totals struct {
	weight, pieces int64
	gain           sum
}

// A sum is high·2⁶² + low. Profits that were computed in floats have so many
// digits that their totals need it, and it is much lighter than a [wide.Int].
type sum struct{ high, low int64 }

const lowBits = 62

func sumOf(x wide.Int) sum {
	high := x.Rsh(lowBits)
	return sum{high.Int64(), x.Sub(high.Lsh(lowBits)).Int64()}
}

func (s sum) value() wide.Int { return wide.Product(s.high, 1<<lowBits).Plus(s.low) }

func (s sum) plus(t sum) sum {
	low := s.low + t.low
	return sum{s.high + t.high + low>>lowBits, low & (1<<lowBits - 1)}
}

func (s sum) exceeds(t sum) bool { return s.high > t.high || s.high == t.high && s.low > t.low }

func (s sum) tooLarge() bool { return s.high > largest || s.high < -largest }

// byDensity puts the densest first, and the lightest of equals.
func byDensity(a, b item) int {
	return cmp.Or(b.gain.Times(a.weight).Cmp(a.gain.Times(b.weight)), cmp.Compare(a.weight, b.weight), a.index-b.index)
}

// A sweep lists the steps from the lightest solution on, by dynamic programming. It
// returns errOverflow where weights pass 60 bits, or gains twice that.
type sweep struct {
	model   *model.Model
	first   *point
	started bool
	// The common divisors of the items' weights and of their gains.
	weightUnit, gainUnit wide.Int
	cutShort             bool // the capacity is past the largest weight

	all    *small
	passed int64 // the weight of the last addition
	// additions is a step-off for as far as that goes, and then the stages.
	additions interface {
		next() (totals, bool, error)
		picks() []model.Pick // in any order, with repeats and zeros
	}
}

func newSweep(m *meter.Meter, md *model.Model, capacity wide.Int, first *point) (Curve, error) {
	w := &sweep{model: md, first: first}
	room, exact := capacity.Sub(first.Weight), md.Sense == model.Exactly
	useful := func(it model.WideItem) bool {
		return !it.Weight.IsZero() && !room.Less(it.Weight) && (exact || md.Gain(it.Profit).Sign() > 0)
	}
	for i := range md.Items.Len() {
		if it := md.Items.At(i); useful(it) {
			w.weightUnit, w.gainUnit = wide.GCD(w.weightUnit, it.Weight), wide.GCD(w.gainUnit, it.Profit)
		}
		if err := m.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	w.weightUnit, w.gainUnit = wide.Max(w.weightUnit, wide.Of(1)), wide.Max(w.gainUnit, wide.Of(1))
	items, err := meter.Make[item](m, int64(md.Items.Len()))
	if err != nil {
		return nil, err
	}
	s := &small{meter: m, items: items[:0], room: room.Div(w.weightUnit).Int64(), exact: exact, fewest: md.Fewest}
	w.cutShort, s.room = s.room > largest, min(s.room, largest)
	for i := range md.Items.Len() {
		it, counts := md.Items.At(i), md.Range(i)
		if !useful(it) || counts.Limited && !counts.Min.Less(counts.Max) {
			continue
		}
		scaled := item{i, it.Weight.Div(w.weightUnit).Int64(), largest, md.Gain(it.Profit).Div(w.gainUnit)}
		if scaled.weight > largest {
			return nil, errOverflow
		}
		if counts.Limited {
			scaled.most = min(counts.Max.Sub(counts.Min).Int64(), largest)
		}
		s.items = append(s.items, scaled)
	}
	w.all = s
	if o := newStepOff(s); o != nil {
		w.additions = o
		return w, nil
	}
	w.additions, err = newStages(s)
	return w, err
}

func (w *sweep) next() (t totals, found bool, err error) {
	t, found, err = w.additions.next()
	if o, first := w.additions.(*stepOff); first && (errors.Is(err, errOverflow) || err == nil && !found && o.room < w.all.room) {
		w.additions, err = newStages(w.all)
		for found = true; found && err == nil && t.weight <= w.passed; {
			t, found, err = w.additions.next()
		}
	}
	w.passed = t.weight
	return t, found, err
}

func (w *sweep) Next() (Step, bool, error) {
	if !w.started {
		w.started = true
		return w.first.Step, true, nil
	}
	t, found, err := w.next()
	if err == nil && !found && w.cutShort {
		err = errOverflow
	}
	return Step{
		Weight: w.first.Weight.Add(w.weightUnit.Times(t.weight)),
		Profit: w.first.Profit.Add(w.model.Gain(w.gainUnit.Mul(t.gain.value()))),
		Pieces: w.first.Pieces.Plus(t.pieces),
	}, found, err
}

func (w *sweep) Picks() []model.Pick {
	return model.Tidy(append(w.additions.picks(), w.first.picks...))
}
