package limited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/vector"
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
	t := residues{meter: s.meter, brk: &s.frontier.Break, threshold: s.threshold, allowed: layers}
	if err := t.clear(modulus, s.Gap); err != nil {
		return err
	}
	if err := t.build(&s.relaxation, s.frontier.Stages, kinds); err != nil || t.allowed < 0 {
		return err
	}
	residue, cost := t.least()
	if residue >= 0 {
		changes := t.trace(residue)
		s.offer(nil, changes...)
		var moved frontier.State
		for i := range changes {
			moved = frontier.With(moved, &changes[i])
		}
		if partner, _, found := s.frontier.Match(moved.Gap.Neg(), s.record().Sub(moved.Gain)); found && outside {
			s.offer(&partner, changes...)
		}
	}
	// The table bounds all solutions if no row past the supplies could improve it.
	for which, supply := range [2]frontier.Supply{add, remove} {
		if !supply.More {
			continue
		}
		last, sign, idle := supply.Lots[len(supply.Lots)-1].Row, int(signOf(which)), true
		err := s.eachWithin(which, t.threshold, sample{}, func(r row) bool {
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

// residues holds the least reduced cost of each residue of the gap.
type residues struct {
	meter *meter.Meter
	brk   *frontier.Break
	// Only a reduced cost up to the threshold could beat the table's own best.
	threshold wide.Int
	// A cell is the first threshold less the reduced cost, and negative if that
	// is. A threshold past mostCost is cut to it, and then so is the bound.
	cells, spare []int64
	ceiling      int64
	layers       []layer
	allowed      int64 // bundles still; negative once the table is given up
}

// A layer is a bundle that improved some residues, with a bit for each.
type layer struct {
	bundle   lot
	shift    int
	improved [2][]byte // below and from the residue that wraps round
}

const mostCost = 1 << 61

// clear leaves only the residue of the given gap.
func (t *residues) clear(modulus int64, gap wide.Int) error {
	cells, err := meter.Make[int64](t.meter, 2*modulus)
	if err != nil {
		return err
	}
	t.cells, t.spare, t.ceiling = cells[:modulus], cells[modulus:], min(t.threshold.Int64(), mostCost)
	err = meter.Fill(t.meter, t.cells, -1)
	t.cells[gap.Mod(wide.Of(modulus)).Int64()] = t.ceiling
	return err
}

// build applies the bundles that the search has staged, and then those of the kinds.
func (t *residues) build(r *relaxation, staged []lot, kinds []bundler) (err error) {
	for i := 0; i < len(staged) && t.allowed >= 0 && err == nil; i++ {
		_, err = t.apply(&staged[i], r.ReducedCost(&staged[i]))
	}
	for i := 0; i < len(kinds) && t.allowed >= 0 && err == nil; {
		// A bundle that improves nothing shows that no more copies can.
		bundle, improved := kinds[i].next(t.threshold)
		if improved {
			improved, err = t.apply(&bundle, kinds[i].cost)
		}
		if !improved {
			i++
		}
	}
	return err
}

// apply offers a bundle, given the reduced cost of one of its copies.
func (t *residues) apply(bundle *lot, each wide.Int) (improved bool, err error) {
	modulus, cost := len(t.cells), each.Mul(bundle.Copies.Abs())
	l := layer{bundle: *bundle, shift: int(bundle.Weight.Mul(bundle.Copies).Mod(wide.Of(int64(modulus))).Int64())}
	if l.shift == 0 || t.threshold.Less(cost) {
		return false, nil
	}
	t.allowed--
	marks, err := meter.Make[byte](t.meter, int64(modulus/8+2))
	if err != nil {
		return false, err
	}
	if t.layers, err = meter.Grow(t.meter, t.layers, 1); err != nil {
		return false, err
	}
	wrap, added := modulus-l.shift, min(cost.Int64(), mostCost+1)
	l.improved = [2][]byte{marks, marks[(wrap+7)/8:]}
	copy(t.spare, t.cells)
	improved = vector.Improve(t.cells[:wrap], t.spare[l.shift:], added, l.improved[0])
	if improved = vector.Improve(t.cells[wrap:], t.spare, added, l.improved[1]) || improved; improved {
		t.layers = append(t.layers, l)
		_, least := t.least()
		t.threshold = wide.Min(t.threshold, least.Plus(-1))
	}
	return improved, t.meter.Spend(modulus / cellsPerState)
}

// least returns the residue that has the least reduced cost when left as slack,
// and that cost. If none is within the ceiling, it returns -1 and just above that.
func (t *residues) least() (residue int, least wide.Int) {
	residue, surplus, price := -1, int64(-1), t.brk.Profit.Int64()
	for slack, lost := 0, int64(0); slack < len(t.cells) && t.ceiling-lost > surplus; slack, lost = slack+1, lost+min(price, 2*mostCost) {
		if t.cells[slack]-lost > surplus {
			residue, surplus = slack, t.cells[slack]-lost
		}
		if t.brk.Exact {
			break
		}
	}
	return residue, wide.Of(t.ceiling - surplus)
}

// trace returns the bundles that reach a residue.
func (t *residues) trace(residue int) (changes []lot) {
	for _, l := range slices.Backward(t.layers) {
		marks, i := l.improved[0], residue
		if wrap := len(t.cells) - l.shift; i >= wrap {
			marks, i = l.improved[1], i-wrap
		}
		if marks[i/8]>>(i%8)&1 != 0 {
			changes, residue = append(changes, l.bundle), (residue+l.shift)%len(t.cells)
		}
	}
	return changes
}
