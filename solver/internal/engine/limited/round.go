package limited

import (
	"cmp"
	"errors"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// searchShortly runs a short search, and pairs its states each time that they double.
// It closes the incumbent, or else may improve it.
func (s *search) searchShortly() (err error) {
	defer s.meter.ReleaseTo(s.meter.Held())
	c := shortSearch{relaxation: &s.relaxation}
	c.next = func(which int, threshold int64) ([]row, error) { return s.sides[which].pop(wide.Of(threshold)) }
	if !s.stagesBreak() || !c.suits() {
		return nil
	}
	if err := c.reserve(); errors.Is(err, meter.ErrMemory) { // the full search starts with less
		return nil
	} else if err != nil {
		return err
	}
	s.rewindSides(s.CostAt(s.best.Profit.Plus(1)))
	c.start(s.Break.Row, s.Break.Copies.Int64(), s.Taken.Int64(), s.Gap.Int64(), s.record().Int64(), shortWork)
	for most := pairingStates; err == nil; most *= 2 {
		if err = c.run(most); err != nil || len(c.states) < most || c.stages == len(c.staged) {
			break
		}
		if c.pair(); c.stalls() {
			break
		}
		err = s.meter.Spend(len(c.states))
	}
	if s.best.Defer(s.Base.Profit.Plus(c.record.gain()), &s.plan) {
		s.plan = Plan{&s.relaxation, make([]lot, 0, bits.OnesCount64(c.record.stages))}
		for r, copies := range c.changes {
			s.plan.changes = append(s.plan.changes, s.Lot(r).Of(wide.Of(copies)))
		}
	}
	if len(c.states) == 0 {
		s.best.Tighten(s.best.Profit, "core")
	}
	return err
}

// expand runs stages for about the given work.
func (s *search) expand(work int64) (err error) {
	for end := s.work + work; s.work < end && err == nil && !s.best.Closed(); {
		if !s.searching() {
			err = s.beginRound()
		} else if bundle, ok := s.current.next(s.threshold); ok {
			s.bundle = bundle
			err = s.stage()
		} else {
			err = s.nextKind()
		}
	}
	return err
}

func (s *search) beginRound() error {
	threshold := s.deepening.next(s.CostAt(s.best.Bound), s.CostAt(s.best.Profit), s.best.Found || !s.isExact(), s.work)
	s.aim(wide.Min(s.best.Bound, s.ProfitAt(threshold)))
	return s.rewind()
}

// stagesBreak reports whether the copies of the break item are few enough to be
// offered like any others. That lets the whole supply bound every state. Many
// copies are instead left to close the states.
func (s *search) stagesBreak() bool {
	return s.Break.Copies.Int64() <= mostStaged || s.most.Less(s.proximity())
}

// rewind takes the round back to its first stage.
func (s *search) rewind() error {
	if s.frontier == nil {
		s.frontier = &frontier.Frontier{Meter: s.meter, CellsPerState: frontier.CellsPerState}
	}
	s.begun, s.current, s.turn = true, bundler{}, removing
	s.rewindSides(s.threshold)
	if s.frontier.Break = s.closing; s.stagesBreak() {
		s.frontier.Break.Least, s.frontier.Break.Most = wide.Int{}, wide.Int{}
		s.sides[adding].lead(s.Break.Copies.Sub(s.Taken))
		s.sides[removing].lead(s.Taken)
	}
	return s.frontier.Reset(s.Gap)
}

// nextKind starts on the next kind, or ends the round if there is none. The
// sides take turns, which keeps the states near the capacity, unless one is far
// ahead: its kinds would multiply the states while the other holds the bound down.
func (s *search) nextKind() (err error) {
	s.dropKind()
	var kinds [2]*lot
	for i := range kinds {
		if kinds[i], err = s.sides[i].next(stageStates + s.load); err != nil {
			return err
		}
	}
	if s.turn = 1 - s.turn; kinds[s.turn] == nil || kinds[1-s.turn] != nil && s.isMuchNearer(kinds[1-s.turn], kinds[s.turn]) {
		s.turn = 1 - s.turn
	}
	if kind := kinds[s.turn]; kind != nil {
		s.current = s.sides[s.turn].bundler(kind)
		if finished, err := finishByEuclid(s); !finished || err != nil {
			return err
		}
	}
	s.best.Tighten(s.target.Plus(-1), "core")
	return nil
}

// isMuchNearer compares the reduced costs of two kinds for each unit of weight.
func (s *search) isMuchNearer(a, b *lot) bool {
	return s.ReducedCost(a).Mul(b.Weight).Times(muchNearer).Less(s.ReducedCost(b).Mul(a.Weight))
}

// dropKind gives up what is left of the current kind.
func (s *search) dropKind() {
	if !s.current.left.Copies.IsZero() {
		s.current = bundler{}
		s.sides[s.turn].head++
	}
}

// stage offers the bundle of the current kind to the frontier.
func (s *search) stage() error {
	side, bundle, outlook := &s.sides[s.turn], &s.bundle, &s.outlook
	if side.kinds[side.head].Copies = s.current.left.Copies; s.current.left.Copies.IsZero() {
		side.head++
	}
	outlook.Record, outlook.Need = s.record(), s.target.Sub(s.Base.Profit)
	supplies, err := s.supplies(s.horizon())
	if err := cmp.Or(err, s.meter.Spend(stageWork)); err != nil {
		return err
	}
	outlook.Add, outlook.Remove = supplies[adding], supplies[removing]
	result, err := s.frontier.Extend(bundle, outlook)
	if errors.Is(err, frontier.ErrSparse) {
		return s.rewind()
	} else if err != nil {
		return err
	}
	s.load = result.Work
	s.work += stageStates + int64(s.load)
	if result.Improved {
		s.offer(&result.Best)
	}
	if result.Grew {
		s.deepest = max(s.deepest, bundle.Copies.Abs().Int64())
	}
	if s.frontier.Size() == 0 {
		s.best.Tighten(s.target.Plus(-1), "core")
	} else if !result.Grew {
		// Every state with this many more copies is dominated or fathomed. By
		// induction, so is every state with more still.
		s.dropKind()
		if s.work > firstTurn {
			err = side.keepSpare(bundle)
		}
	}
	return err
}

// horizon returns how many kinds to look ahead on each side. Sorting them is
// paid for by the work so far, and reading them by that of a stage.
func (s *search) horizon() int {
	return 2 + int(min(s.work/workPerKind, farKinds)) + s.load/statesPerKind
}

// supplies returns the next kinds of each side: so many, unless there are no more.
func (s *search) supplies(count int) (both [2]frontier.Supply, err error) {
	for i := 0; i < len(both) && err == nil; i++ {
		both[i], err = s.sides[i].supply(count)
	}
	return both, err
}

// outsiders returns a bundler for each kind of the supplies, taking the sides in turn.
func outsiders(s *search, supplies [2]frontier.Supply) ([]bundler, error) {
	n := len(supplies[adding].Lots) + len(supplies[removing].Lots)
	kinds, err := meter.Reuse[bundler](s.meter, nil, n)
	for i := 0; len(kinds) < n && err == nil; i++ {
		for which, supply := range supplies {
			if i < len(supply.Lots) {
				kinds = append(kinds, s.sides[which].bundler(&supply.Lots[i]))
			}
		}
		err = s.meter.Spend(8 * s.RowWork)
	}
	return kinds, err
}
