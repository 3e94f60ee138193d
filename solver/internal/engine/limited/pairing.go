package limited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// wantsPairing reports whether the core closes its gap so slowly, or tells so
// little between rows, that one from outside is the likeliest way to an optimum.
func wantsPairing(s *search) bool { return s.alike || s.deepening.opening.IsZero() }

// completeGreedily matches the frontier with each run of the next kinds of one
// side. Where those are small, the best solution takes most of them in order.
func completeGreedily(s *search, _ int64) error {
	supplies, err := s.supplies(s.horizon())
	if err != nil {
		return err
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	for which, supply := range supplies {
		var moved, partner frontier.State
		length, record := 0, s.record()
		run, err := meter.Make[lot](s.meter, int64(len(supply.Lots)))
		for i := 0; i < len(run) && err == nil; i++ {
			run[i] = supply.Lots[i].Of(supply.Lots[i].Copies.Times(signOf(which)))
			moved = frontier.With(moved, run[i])
			if state, gain, found := s.frontier.Match(moved.Gap.Neg(), record.Sub(moved.Gain)); found {
				partner, length, record = state, i+1, gain.Add(moved.Gain)
			}
			err = s.meter.Spend(matchStates * s.RowWork)
		}
		if err != nil {
			return err
		} else if length > 0 {
			s.offer(&partner, run[:length]...)
		}
	}
	return nil
}

// pairWithRows matches one copy of each row outside the core with the frontier.
// On correlated data the core holds rows of like weight and closes a gap slowly,
// while one row from far away often closes it exactly. This only finds solutions.
//
// It takes as large a sample of the weights as the work pays for, and another
// at each turn.
func pairWithRows(s *search, work int64) error {
	drawn := sample{salt: work}
	if !wantsPairing(s) {
		work /= pairingParts
	}
	if matches, rows := uint64(work/matchStates), uint64(s.free); matches < rows {
		drawn.omitted = math.MaxUint64 / rows * (rows - matches)
	}
	var (
		partner frontier.State
		with    lot
		gain    = s.record().Plus(1) // the least that is of interest
	)
	supplies, err := s.supplies(1)
	for which, supply := range supplies {
		if len(supply.Lots) == 0 || err != nil {
			continue
		}
		head, sign := supply.Lots[0].Row, signOf(which)
		err = s.eachWithin(which, s.CostAt(s.best.Profit), drawn, func(r row) bool {
			if s.Compare(r, head)*int(sign) <= 0 {
				return true
			}
			item := s.Lot(r)
			profit := item.Profit.Times(sign)
			state, closed, found := s.frontier.Match(item.Weight.Times(sign), gain.Sub(profit).Plus(-1))
			// Ties go by the rows' numbers, since their places mean nothing.
			if closed = closed.Add(profit); found && (with.Copies.IsZero() || gain.Less(closed) || s.Compare(r, with.Row) < 0) {
				partner, with, gain = state, item.Of(wide.Of(sign)), closed
			}
			return true
		})
	}
	if !with.Copies.IsZero() {
		s.offer(&partner, with)
	}
	return err
}

// pairWithStates builds a second frontier from kinds outside the core, and
// matches each of its states. If it holds all of those kinds, and matches reach
// every count of the break item, the two have met in the middle: every solution
// within the threshold was tried, and the round is over.
func pairWithStates(s *search, work int64) error {
	work = min(work, stagesPerHalf*int64(s.load))
	if size := work / workPerHalf; size < leastWantedHalf || size < leastHalf && !wantsPairing(s) {
		return nil
	}
	supplies, err := s.supplies(int(min(work/kindStates, math.MaxInt32)))
	if err != nil {
		return err
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	kinds, err := outsiders(s, supplies)
	if err != nil {
		return err
	}
	far, complete, err := scatter(s, kinds, work)
	for i := 0; err == nil && i < far.Size() && s.searching(); i++ {
		other, _ := far.At(i) // a list has a state in every place
		if partner, _, found := s.frontier.Match(s.Gap.Sub(other.Gap), s.record().Sub(other.Gain)); found {
			s.offer(&partner, far.Trace(nil, other)...)
		}
		err = s.meter.Spend(matchStates * s.RowWork)
	}
	b := &s.frontier.Break
	if err == nil && complete && !supplies[adding].More && !supplies[removing].More && b.Least.Int64() >= -frontier.Reach && b.Most.Int64() <= frontier.Reach {
		s.best.Tighten(s.target.Plus(-1), "halves")
	}
	return err
}

// scatter builds a frontier of the kinds in a scattered order, until none are
// left or the work is spent. It drops only states past the threshold.
func scatter(s *search, kinds []bundler, work int64) (far *frontier.Frontier, complete bool, err error) {
	far = &frontier.Frontier{Meter: s.meter, Break: frontier.Break{Weight: s.Break.Weight, Profit: s.Break.Profit, Exact: s.isExact()}}
	endless := frontier.Supply{Lots: []lot{s.Break}, More: true}
	outlook := frontier.Outlook{Need: s.target.Sub(s.Base.Profit), Add: endless, Remove: endless}
	outlook.Record = s.ProfitAt(wide.Int{}).Sub(s.Base.Profit) // which no state can beat
	size := work / workPerHalf
	for err = far.Reset(s.Gap); len(kinds) > 0 && err == nil; kinds = kinds[:len(kinds)-1] {
		last := len(kinds) - 1
		drawn := model.Scramble(work+int64(last)) % uint64(len(kinds))
		kinds[drawn], kinds[last] = kinds[last], kinds[drawn]
		for bundle, ok := kinds[last].next(s.threshold); ok && err == nil; bundle, ok = kinds[last].next(s.threshold) {
			if work -= stageStates + int64(far.Size()); work < 0 || int64(far.Size()) > size {
				return far, false, nil
			}
			_, err = far.Extend(&bundle, &outlook)
		}
	}
	return far, true, err
}
