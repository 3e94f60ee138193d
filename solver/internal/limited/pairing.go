package limited

import (
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// reach is how far from the base's count of the pivot a match may go.
const reach = 2

// match finds the best state to join with changes from outside the core, which
// take shift off the gap. It returns the state with those changes applied, and
// its loss once closed, provided that is at most the record.
//
// For a given count of the pivot the best state is the tightest that fits,
// because it is not dominated by any with more gap.
func (s *search) match(shift, loss, record wide.Int) (best state[wide.Int], total wide.Int, found bool) {
	least, most := max(s.closing.least.Int64(), -reach), min(s.closing.most.Int64(), reach)
	needed := shift.Add(s.closing.period.Times(least))
	for periods := least; periods <= most; periods, needed = periods+1, needed.Add(s.closing.period) {
		partner, ok := s.frontier.tightest(needed)
		if !ok {
			break
		}
		partner.loss = partner.loss.Add(loss)
		if closed, ok := s.closing.finish(partner.loss, partner.gap.Sub(needed)); ok && !record.Less(closed) {
			partner.gap = partner.gap.Sub(shift)
			best, total, record, found = partner, closed, closed, true
		}
	}
	return best, total, found
}

const matchWork = 32

// pairWithRows matches one copy of each row outside the core. On correlated
// data the core holds rows of like weight and closes a gap slowly, while one
// row from far away often closes it exactly. This only finds solutions.
//
// Where many rows would do, one of a small sample does, so that goes first.
func (s *search) pairWithRows() error {
	const sample = math.MaxUint64 / 64
	if err := s.pairWithSample(0, sample); err != nil || s.done() {
		return err
	}
	return s.pairWithSample(sample+1, math.MaxUint64)
}

// pairWithSample takes the rows whose scrambled weights lie in a range.
func (s *search) pairWithSample(from, to uint64) error {
	var (
		best   state[wide.Int]
		with   change
		record = s.record()
	)
	for i := range s.lanes {
		l := &s.lanes[i]
		outside := l.side[:l.admitted-s.round.heads[i].from]
		for j := range outside {
			if err := s.pace(j); err != nil {
				return err
			}
			x := &outside[j]
			if draw := model.Scramble(x.weight); draw < from || draw > to || s.roughLoss(x) > record.Int64() {
				continue
			}
			if err := s.meter.Spend(matchWork); err != nil {
				return err
			}
			item := s.item(*x)
			joined, total, ok := s.match(signed(item.Weight, 1-2*i), s.loss(item), record)
			// Ties go by the rows' numbers, since their places mean nothing.
			if ok && (with.copies.IsZero() || total.Less(record) || s.compare(x, &with.row) < 0) {
				best, with, record = joined, change{*x, wide.Of(int64(l.direction))}, total
			}
		}
	}
	if !with.copies.IsZero() {
		s.offer(best, with)
	}
	return nil
}

// pairWithStates builds a second, smaller frontier from bundles outside the
// core, and matches each of its states. If that frontier holds all of them,
// and matches reach every count of the pivot, the two have met in the middle:
// every solution within the budget was tried, and the round is over.
func (s *search) pairWithStates() error {
	const workPerState = 16
	size := s.work / workPerState
	if size < s.patience*2 {
		return nil
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	far := frontier{meter: s.meter}
	complete, err := s.scatter(&far, size)
	if errors.Is(err, meter.ErrMemory) {
		return nil
	}
	for i := 0; i < far.size() && err == nil && s.searching(); i++ {
		other := far.at(i)
		if joined, _, ok := s.match(other.gap.Neg(), other.loss, s.record()); ok {
			s.offer(joined, far.trace(nil, other.trail)...)
		}
		err = s.meter.Spend(matchWork)
	}
	if err == nil && complete && s.searching() && s.closing.least.Int64() >= -reach && s.closing.most.Int64() <= reach {
		s.lowerBound(s.round.target.Plus(-1), "halves")
	}
	return err
}

// scatter extends a frontier from no change at all, by the kinds outside the
// core in a scattered order, until it has the given size or none are left.
func (s *search) scatter(far *frontier, size int64) (complete bool, err error) {
	kinds, err := s.outsiders()
	if err == nil {
		err = far.reset(wide.Int{}, s.wideOnly)
	}
	free := rate{weight: wide.Of(1)}
	st := stage{closing: s.closing, fill: free, shed: free, budget: s.round.budget, record: wide.Of(-1)}
	const workPerState = 16
	for allowed := workPerState * size; len(kinds) > 0 && err == nil; kinds = kinds[:len(kinds)-1] {
		last := len(kinds) - 1
		drawn := model.Scramble(s.work+int64(last)) % uint64(len(kinds))
		kinds[drawn], kinds[last] = kinds[last], kinds[drawn]
		for b := &kinds[last]; err == nil && b.next(st.budget); {
			if allowed -= stageWork + int64(far.size()); allowed < 0 || int64(far.size()) > size {
				return false, nil
			}
			_, err = far.extend(s.bundle(b), &st)
		}
	}
	return true, err
}

// outsiders lists the copies within the budget that no stage has offered yet.
func (s *search) outsiders() (kinds []bundler, err error) {
	kinds = append(kinds, s.round.current)
	for i, head := range s.round.heads {
		for ; head.exists() && err == nil; err = s.lanes[i].next(&head, s.round.budget) {
			if kinds, err = meter.Grow(s.meter, kinds, 1); err != nil {
				return nil, err
			}
			kinds = append(kinds, bundler{kind: head})
		}
	}
	return kinds, err
}
