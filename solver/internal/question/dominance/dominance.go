// Package dominance finds, for each type, another whose copies can always
// replace it.
//
// It is a sieve. Types are visited from light to heavy, and each one that
// nothing replaces offers its multiples to the heavier ones: k copies go to the
// first type that weighs at least as much, and pass on from there. A type that
// is replaced offers nothing, since its replacement does all that it could.
// With weights spread evenly, that is n·log n offers.
package dominance

import (
	"cmp"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// None marks a type that nothing replaces.
const None = -1

type row struct {
	model.WideItem
	limited bool // and so replaces no other
	index   int
	offer   offer
	// sparsest is the row, from this one on, with the least profit per weight.
	sparsest int
}

// An offer is the profit of some copies of one type.
type offer struct {
	profit wide.Int
	from   int
}

func (o *offer) raise(other offer) {
	if o.from == None || other.from != None && o.profit.Less(other.profit) {
		*o = other
	}
}

type sieve struct {
	meter *meter.Meter
	rows  []row
	exact bool // a replacement must weigh the same, not merely no more
}

// Find returns the index of a replacement for each item, or None. Swappable tells
// whether the rules let any solution have more of an item, and one fewer.
func Find(m *meter.Meter, md *model.Model, swappable func(item int) (more, fewer bool)) ([]int, error) {
	endless := func(i int) bool {
		more, _ := swappable(i)
		return more && !md.Range(i).Limited
	}
	dominators, err := sift(m, md, endless)
	if err == nil && len(md.Limits) > 0 {
		err = keepLimits(m, md, endless, dominators)
	}
	for i := range dominators {
		if _, fewer := swappable(i); !fewer {
			dominators[i] = None
		}
	}
	return dominators, err
}

// sift is Find for the capacity alone.
func sift(m *meter.Meter, md *model.Model, endless func(item int) bool) ([]int, error) {
	defer m.ReleaseTo(m.Held())
	n, s := md.Items.Len(), sieve{meter: m, exact: md.Sense == model.Exactly}
	if err := s.arrange(md, endless); err != nil {
		return nil, err
	}
	if err := meter.Afford[int](m, n); err != nil {
		return nil, err
	}
	dominators := make([]int, n)
	best := offer{from: None}
	for i := range s.rows {
		r := &s.rows[i]
		if s.exact && i > 0 && s.rows[i-1].Weight.Less(r.Weight) {
			best.from = None
		}
		best.raise(r.offer)
		dominators[r.index] = None
		switch {
		case best.from != None && !best.profit.Less(r.Profit):
			dominators[r.index] = best.from
		case !r.limited:
			best = offer{r.Profit, r.index}
			if err := s.offerMultiples(i); err != nil {
				return nil, err
			}
		}
		if err := m.Spend(rowWork); err != nil {
			return nil, err
		}
	}
	return dominators, nil
}

const rowWork = 16

// arrange sorts the rows so that a type comes after all that could replace it.
func (s *sieve) arrange(md *model.Model, endless func(item int) bool) (err error) {
	n := md.Items.Len()
	if s.rows, err = meter.Make[row](s.meter, int64(n)); err != nil {
		return err
	}
	var heaviest wide.Int
	for i := range s.rows {
		s.rows[i] = row{WideItem: md.Items.At(i), limited: !endless(i), index: i, offer: offer{from: None}}
		s.rows[i].Profit, heaviest = md.Gain(s.rows[i].Profit), wide.Max(heaviest, s.rows[i].Weight)
		if err := s.meter.Spend(rowWork); err != nil {
			return err
		}
	}
	if md.Sense == model.AtLeast {
		for i := range s.rows {
			s.rows[i].mirror(heaviest)
		}
	}
	err = meter.Sort(s.meter, s.rows, compareRows)
	sparsest := n - 1
	for i := n - 1; i >= 0 && err == nil; i-- {
		if model.CompareDensity(s.rows[i].WideItem, s.rows[sparsest].WideItem) < 0 {
			sparsest = i
		}
		s.rows[i].sparsest, err = sparsest, s.meter.Spend(rowWork)
	}
	return err
}

// mirror turns "at least the weight for no more cost" into "at least the profit
// in no more weight". Copies of a free type reach any weight at all.
func (r *row) mirror(heaviest wide.Int) {
	if r.Profit.IsZero() && !r.Weight.IsZero() && !r.limited {
		r.Weight = heaviest
	}
	r.Weight, r.Profit = r.Profit.Neg(), r.Weight
}

func compareRows(a, b row) int {
	switch order := cmp.Or(a.Weight.Cmp(b.Weight), b.Profit.Cmp(a.Profit)); {
	case order != 0:
		return order
	case a.limited == b.limited:
		return a.index - b.index
	case a.limited:
		return 1
	default:
		return -1
	}
}

// offerMultiples offers two or more copies of row i to the heavier rows.
func (s *sieve) offerMultiples(i int) error {
	from := &s.rows[i]
	if from.Weight.IsZero() || !s.exact && from.Profit.Sign() <= 0 {
		return nil // more copies are no better than one
	}
	for at, weight := i+1, from.Weight.Times(2); ; {
		at = s.firstFrom(at, weight)
		// Copies of a type cannot replace a denser one.
		if at == len(s.rows) || model.CompareDensity(from.WideItem, s.rows[s.rows[at].sparsest].WideItem) < 0 {
			return nil
		}
		copies, spare := s.rows[at].Weight.DivMod(from.Weight)
		if !s.exact || spare.IsZero() {
			s.rows[at].offer.raise(offer{from.Profit.Mul(copies), from.index})
		}
		weight = copies.Plus(1).Mul(from.Weight)
		if err := s.meter.Spend(4 * rowWork); err != nil {
			return err
		}
	}
}

// firstFrom returns the first row from start on that weighs at least weight.
// It is usually near, so the search doubles its stride before it halves it.
func (s *sieve) firstFrom(start int, weight wide.Int) int {
	stride := 1
	for start+stride <= len(s.rows) && s.rows[start+stride-1].Weight.Less(weight) {
		start, stride = start+stride, 2*stride
	}
	span := min(stride-1, len(s.rows)-start)
	return start + sort.Search(span, func(i int) bool { return !s.rows[start+i].Weight.Less(weight) })
}
