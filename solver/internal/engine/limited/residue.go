package limited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/bellman"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// relaxToResidues tries Gomory's group relaxation, which lifts both limits of
// the break item. Any multiple of its weight may then come off the gap, so only
// the gap modulo that weight matters, and one table of that size replaces the
// frontier. Its least reduced cost bounds that of every solution, and so does
// that of a table modulo any divisor of the weight.
//
// Two moduli are tried. With the gcd of the weights in the core, no state can
// change the residue, so the table finds the cheapest way to use the rows outside
// it, and a state completes that. With the weight itself, the table's solution is
// an optimum whenever the break item has copies to spare on both sides.
func relaxToResidues(s *search, work int64) error {
	divisor, one := s.Break.Weight, wide.Of(1)
	for i := 0; i < len(s.frontier.Stages) && divisor != one; i++ {
		divisor = wide.GCD(divisor, s.frontier.Stages[i].Weight)
		if err := s.meter.Spend(8 * s.RowWork); err != nil {
			return err
		}
	}
	if divisor != one {
		if err := solveResidues(s, divisor.Int64(), work, true); err != nil || !s.searching() {
			return err
		}
	}
	if divisor.Cmp(s.Break.Weight) == 0 || s.Break.Copies.Int64() < leastSpare {
		return nil
	}
	return solveResidues(s, s.Break.Weight.Int64(), work, false)
}

// solveResidues builds and uses a table, unless that takes more than the work.
// If the core is outside it, its solution may be joined with a state.
func solveResidues(s *search, modulus, work int64, outside bool) error {
	passes := min(work*cellsPerState/modulus, work/kindStates, math.MaxInt32)
	if passes < leastPasses {
		return nil
	}
	supplies, err := s.supplies(int(passes))
	if err != nil {
		return err
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	t := residues{search: s, Table: bellman.Table[int64, lot]{Meter: s.meter, Empty: -1, Period: modulus}, passes: passes}
	if err := t.build(supplies); err != nil || t.passes < 0 {
		return err
	}
	residue, cost := t.least()
	if residue >= 0 {
		changes, _ := t.Trace(nil, residue)
		s.offer(nil, changes...)
		moved := frontier.With(frontier.State{}, changes...)
		if partner, _, found := s.frontier.Match(moved.Gap.Neg(), s.record().Sub(moved.Gain)); found && outside {
			s.offer(&partner, changes...)
		}
	}
	// The table bounds all solutions if no row past the supplies could improve it.
	for which, supply := range supplies {
		if !supply.More {
			continue
		}
		last, sign, idle := supply.Lots[len(supply.Lots)-1].Row, int(signOf(which)), true
		err := s.eachWithin(which, t.useful, sample{}, func(r row) bool {
			idle = s.Compare(r, last)*sign <= 0 || s.Lot(r).Weight.Mod(wide.Of(modulus)).IsZero()
			return idle
		})
		if err != nil || !idle {
			return err
		}
	}
	s.best.Tighten(s.ProfitAt(cost), "residues")
	return nil
}

// residues holds the least reduced cost of each residue of the gap. A cell is the
// ceiling less that cost, and negative if that is.
type residues struct {
	bellman.Table[int64, lot]
	search  *search
	ceiling int64    // the threshold, unless that is past mostCost: then the bound is cut too
	useful  wide.Int // no greater reduced cost could beat the table's own best
	passes  int64    // that are still allowed; negative once the table is given up
}

const mostCost = 1 << 61

// build applies the bundles that the search has staged, and then those of the supplies.
func (t *residues) build(supplies [2]frontier.Supply) error {
	s := t.search
	kinds, err := outsiders(s, supplies)
	if err == nil {
		err = t.Reset(0, 2*t.Period)
	}
	if err != nil {
		return err
	}
	t.ceiling, t.useful = min(s.threshold.Int64(), mostCost), s.threshold
	t.Cells(0, t.Period)[s.Gap.Mod(wide.Of(t.Period)).Int64()] = t.ceiling
	for i := 0; i < len(s.frontier.Stages) && t.passes >= 0 && err == nil; i++ {
		_, err = t.apply(s.frontier.Stages[i])
	}
	for i := 0; i < len(kinds) && t.passes >= 0 && err == nil; {
		// A bundle that improves nothing shows that no more copies can.
		bundle, improved := kinds[i].next(t.useful)
		if improved {
			improved, err = t.apply(bundle)
		}
		if !improved {
			i++
		}
	}
	return err
}

func (t *residues) apply(bundle lot) (improved bool, err error) {
	shift := bundle.Weight.Mul(bundle.Copies).Mod(wide.Of(t.Period)).Int64()
	cost := t.search.ReducedCost(&bundle).Mul(bundle.Copies.Abs())
	if shift == 0 || t.useful.Less(cost) {
		return false, nil
	}
	t.passes--
	copy(t.Cells(t.Period, 2*t.Period), t.Cells(0, shift)) // for the residues that wrap round
	if improved, err = t.Offer(bundle, 0, t.Period, shift, min(cost.Int64(), mostCost+1)); improved {
		_, least := t.least()
		t.useful = wide.Min(t.useful, least.Plus(-1))
	}
	return improved, err
}

// least returns the residue that has the least reduced cost when left as slack,
// and that cost. If none is within the ceiling, it returns -1 and just above that.
func (t *residues) least() (residue int64, least wide.Int) {
	cells, price := t.Cells(0, t.Period), min(t.search.Break.Profit.Int64(), 2*mostCost)
	if t.search.isExact() {
		cells = cells[:1]
	}
	residue, surplus := -1, int64(-1)
	for slack, lost := 0, int64(0); slack < len(cells) && t.ceiling-lost > surplus; slack, lost = slack+1, lost+price {
		if cells[slack]-lost > surplus {
			residue, surplus = int64(slack), cells[slack]-lost
		}
	}
	return residue, wide.Of(t.ceiling - surplus)
}
