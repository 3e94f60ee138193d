package curve

import (
	"cmp"
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Weights and gains stay within largest, so that a sum of a few fits 64 bits.
const (
	largest   = 1 << 60
	mostNodes = math.MaxInt32
)

var errOverflow = errors.New("the numbers pass 64 bits")

// small is what a model with one limit can add to its lightest solution.
type small struct {
	meter         *meter.Meter
	items         []item
	room          int64 // at most largest
	exact, fewest bool
}

type item struct {
	index              int
	weight, gain, most int64
}

type totals struct{ weight, gain, pieces int64 }

// byDensity puts the densest first, and the lightest of equals.
func byDensity(a, b item) int {
	return cmp.Or(wide.Product(b.gain, a.weight).Cmp(wide.Product(a.gain, b.weight)), cmp.Compare(a.weight, b.weight), a.index-b.index)
}

// A sweep lists the steps from the lightest solution on, by dynamic programming. It
// returns errOverflow where they leave 64 bits.
type sweep struct {
	model   *model.Model
	first   *point
	started bool
	// The common divisors of the items' weights and of their gains.
	weightUnit, gainUnit wide.Int
	cutShort             bool // the capacity is past the largest weight

	all *small
	// additions is a step-off up to the weight reach, and then the stages.
	reach     int64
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
		scaled := item{i, it.Weight.Div(w.weightUnit).Int64(), md.Gain(it.Profit).Div(w.gainUnit).Int64(), largest}
		if scaled.weight > largest || scaled.gain > largest || scaled.gain < -largest {
			return nil, errOverflow
		}
		if counts.Limited {
			scaled.most = min(counts.Max.Sub(counts.Min).Int64(), largest)
		}
		s.items = append(s.items, scaled)
	}
	w.all = s
	if o := newStepOff(s); o != nil {
		w.additions, w.reach = o, o.room
		return w, nil
	}
	w.additions, err = newStages(s)
	w.reach = s.room
	return w, err
}

func (w *sweep) next() (t totals, found bool, err error) {
	if t, found, err = w.additions.next(); found || err != nil || w.reach == w.all.room {
		return t, found, err
	}
	passed := w.reach
	w.additions, err = newStages(w.all)
	for w.reach, found = w.all.room, true; found && err == nil && t.weight <= passed; {
		t, found, err = w.additions.next()
	}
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
		Profit: w.first.Profit.Add(w.model.Gain(w.gainUnit.Times(t.gain))),
		Pieces: w.first.Pieces.Plus(t.pieces),
	}, found, err
}

func (w *sweep) Picks() []model.Pick {
	return model.Tidy(append(w.additions.picks(), w.first.picks...))
}
