package limited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/limited/frontier"
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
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
	divisor, one := s.brk.Weight, wide.Of(1)
	for i := 0; i < len(s.frontier.Stages) && divisor != one; i++ {
		divisor = wide.GCD(divisor, s.frontier.Stages[i].Weight)
		if err := s.meter.Spend(8 * s.rowWork); err != nil {
			return err
		}
	}
	if divisor != one {
		if err := solveResidues(s, divisor.Int64(), work, true); err != nil || !s.searching() {
			return err
		}
	}
	if divisor.Cmp(s.brk.Weight) == 0 {
		return nil
	}
	return solveResidues(s, s.brk.Weight.Int64(), work, false)
}

// solveResidues builds and uses a table, unless that takes more than the work.
// If the core is outside it, its solution may be joined with a state.
func solveResidues(s *search, modulus, work int64, outside bool) error {
	layers := min(work*cellsPerState/modulus, work/kindStates, math.MaxInt32)
	if layers < leastLayers {
		return nil
	}
	add, remove, err := s.supplies(int(layers))
	if err != nil {
		return err
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	kinds, err := outsiders(s, add, remove)
	if err != nil {
		return err
	}
	t := residues{meter: s.meter, brk: &s.frontier.Break, threshold: s.threshold}
	if err := t.clear(modulus, s.gap); err != nil {
		return err
	}
	for i := range s.frontier.Stages {
		bundle := &s.frontier.Stages[i]
		if _, err := t.apply(bundle, s.reducedCost(bundle)); err != nil || t.applied > layers {
			return err
		}
	}
	for i := range kinds {
		// A bundle that improves nothing shows that no more copies can.
		for bundle, ok := kinds[i].next(t.threshold); ok; bundle, ok = kinds[i].next(t.threshold) {
			improved, err := t.apply(&bundle, kinds[i].cost)
			if err != nil || t.applied > layers {
				return err
			}
			if !improved {
				break
			}
		}
	}
	// Rows that were not applied must be too costly to beat the table's own best.
	complete := true
	for which, supply := range [2]frontier.Supply{add, remove} {
		if !supply.More {
			continue
		}
		last, sign := supply.Lots[len(supply.Lots)-1].Row, int(s.sides[which].sign())
		err := s.each(s.side(which), func(r row) bool {
			complete = complete && (s.compare(r, last)*sign <= 0 || !s.affords(r, t.threshold) || s.lot(r).Weight.Mod(wide.Of(modulus)).IsZero())
			return complete
		})
		if err != nil {
			return err
		}
	}
	bound := s.target.Plus(-1)
	if changes, cost, found := t.solution(); found {
		bound = wide.Max(bound, s.profitAt(cost))
		s.offer(nil, changes...)
		var moved frontier.State
		for i := range changes {
			moved = changes[i].With(moved)
		}
		if partner, _, found := s.frontier.Match(moved.Gap.Neg(), s.record().Sub(moved.Gain)); found && outside {
			s.offer(&partner, changes...)
		}
	}
	if complete {
		s.best.Tighten(bound, "residues")
	}
	return nil
}

// residues holds the least reduced cost of each residue of the gap.
type residues struct {
	meter *meter.Meter
	brk   *frontier.Break
	// Only a reduced cost up to the threshold could beat the table's own best.
	threshold wide.Int
	// Costs stop at costLimit, which keeps them lower bounds.
	costs, spare []int64
	layers       []layer
	applied      int64
}

// A layer is a bundle that improved some residues, with a bit for each.
type layer struct {
	bundle   lot
	shift    int
	improved []uint64
}

const costLimit, unreached = 1 << 60, 1 << 62

// clear leaves only the residue of the given gap.
func (t *residues) clear(modulus int64, gap wide.Int) error {
	cells, err := meter.Make[int64](t.meter, 2*modulus)
	if err != nil {
		return err
	}
	t.costs, t.spare = cells[:modulus], cells[modulus:]
	err = meter.Fill(t.meter, t.costs, unreached)
	t.costs[gap.Mod(wide.Of(modulus)).Int64()] = 0
	return err
}

// apply offers a bundle, given the reduced cost of one of its copies.
func (t *residues) apply(bundle *lot, each wide.Int) (improved bool, err error) {
	modulus, cost := len(t.costs), each.Mul(bundle.Copies.Abs())
	l := layer{bundle: *bundle, shift: int(bundle.Weight.Mul(bundle.Copies).Mod(wide.Of(int64(modulus))).Int64())}
	if l.shift == 0 || t.threshold.Less(cost) {
		return false, nil
	}
	t.applied++
	if l.improved, err = meter.Make[uint64](t.meter, int64(modulus/64+1)); err != nil {
		return false, err
	}
	if t.layers, err = meter.Grow(t.meter, t.layers, 1); err != nil {
		return false, err
	}
	from, added := l.shift, min(cost.Int64(), costLimit)
	for to, old := range t.costs {
		t.spare[to] = old
		if source := t.costs[from]; source != unreached && min(source+added, costLimit) < old {
			t.spare[to], improved = min(source+added, costLimit), true
			l.improved[to/64] |= 1 << (to % 64)
		}
		if from++; from == modulus {
			from = 0
		}
		if err := t.meter.Tick(to); err != nil {
			return false, err
		}
	}
	if improved {
		t.costs, t.spare, t.layers = t.spare, t.costs, append(t.layers, l)
		if _, least, found := t.least(); found && least.Int64() < costLimit {
			t.threshold = wide.Min(t.threshold, least.Plus(-1))
		}
	}
	return improved, t.meter.Spend(modulus % meter.Batch)
}

// least returns the residue that has the least reduced cost when left as slack.
func (t *residues) least() (residue int, least wide.Int, found bool) {
	record := int64(unreached)
	for slack, cost := range t.costs {
		if slack > 0 && t.brk.Exact {
			break
		}
		if cost >= record {
			continue
		}
		record = cost
		if total := t.brk.Profit.Times(int64(slack)).Plus(cost); !found || total.Less(least) {
			residue, least, found = slack, total, true
		}
	}
	return residue, least, found
}

// solution returns the bundles of the least reduced cost, and that cost.
func (t *residues) solution() (changes []lot, cost wide.Int, found bool) {
	residue, cost, found := t.least()
	for _, l := range slices.Backward(t.layers) {
		if found && l.improved[residue/64]>>(residue%64)&1 != 0 {
			changes, residue = append(changes, l.bundle), (residue+l.shift)%len(t.costs)
		}
	}
	return changes, cost, found
}
