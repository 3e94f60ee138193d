package curve

import (
	"cmp"
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// Weights, and the words of gains, stay within largest, so that a sum of a few fits 64 bits.
const (
	largest   = 1 << 60
	mostNodes = math.MaxInt32
)

// errOverflow ends a route that cannot go as far as the capacity.
var errOverflow = errors.New("the numbers are too large for the sweep")

// A sweep is what a model with one limit can add to its lightest solution, in the
// numbers that presolve leaves. The step-off and the stages go through that.
type sweep struct {
	meter         *meter.Meter
	items         []item
	room          int64 // at most largest
	atEnd         error // errOverflow if the capacity is past the room
	exact, fewest bool

	call                   presolve.Call
	lightest               Step
	weightUnit, profitUnit wide.Int
}

type item struct {
	index        int
	weight, most int64
	gain         wide.Int
}

func newSweep(m *meter.Meter, md *model.Model, capacity wide.Int) (*sweep, error) {
	s, plain, reduced := &sweep{meter: m, exact: md.Sense == model.Exactly, fewest: md.Fewest}, *md, new(presolve.Reduced)
	plain.Sense, plain.Fewest = model.AtMost, false
	if err := reduced.Reduce(m, &plain); err != nil {
		return nil, err
	} else if possible, err := s.call.Pose(reduced, capacity, nil); err != nil || !possible {
		return nil, cmp.Or(err, ErrInfeasible)
	}
	p, fixed := s.call.Problem, s.call.Postsolve(nil)
	s.lightest.Weight, s.lightest.Profit = md.Items.Totals(fixed)
	s.lightest.Pieces = model.Pieces(fixed)
	s.weightUnit, s.profitUnit = reduced.Units()
	if s.room = p.Capacity.Int64(); s.room > largest {
		s.room, s.atEnd = largest, errOverflow
	}
	items, err := meter.Make[item](m, int64(p.Items.Len()))
	s.items = items[:0]
	for i := 0; i < len(items) && err == nil; i++ {
		it := item{i, p.Items.At(i).Weight.Int64(), largest, p.Items.At(i).Profit}
		if p.Max != nil {
			it.most = min(p.Max.Capped[i], largest)
		}
		if it.weight <= s.room && it.most > 0 && (s.exact || it.gain.Sign() > 0) {
			s.items = append(s.items, it)
		}
		err = m.Spend(model.WideWork)
	}
	return s, err
}

// step returns the model's totals for those of an addition.
func (s *sweep) step(weight, pieces int64, gain wide.Int) Step {
	return Step{s.lightest.Weight.Add(s.weightUnit.Times(weight)), s.lightest.Profit.Add(s.profitUnit.Mul(gain)), s.lightest.Pieces.Plus(pieces)}
}

// byDensity puts the densest first, and the lightest of equals.
func byDensity(a, b item) int {
	return cmp.Or(b.gain.Times(a.weight).Cmp(a.gain.Times(b.weight)), cmp.Compare(a.weight, b.weight), a.index-b.index)
}
