package limited

import (
	"errors"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// residues relaxes the limits of the pivot. Any number of periods may then
// come off the gap, so only the gap modulo the period matters, and one table
// of that size replaces the frontier. Its least loss bounds that of every
// solution, and so does that of a table modulo any divisor of the period.
type residues struct {
	*search
	modulus wide.Int
	// outside tells that the table uses no row of the core, so that its
	// solution may be joined with a state.
	outside bool
	// losses holds the least loss of each residue of the gap. Losses are capped
	// at narrowLimit, which keeps them lower bounds.
	losses, spare []int64
	layers        []layer
}

// A layer is a bundle that improved some residues, with a bit for each.
type layer struct {
	bundle
	improved []uint64
}

const unreached = math.MaxInt64 / 2

// foldByPivot tries a table modulo the period. Its solution is an optimum if
// the pivot turns out to be within its limits, as it is whenever it has copies
// to spare on both sides.
func (s *search) foldByPivot() error {
	if s.work < s.round.foldAt {
		return nil
	}
	s.round.foldAt = 2 * s.work
	complete, err := s.fold(s.closing.period, false)
	if complete {
		s.round.foldAt = math.MaxInt64
	}
	return err
}

// foldByDivisor tries a table modulo the gcd of the weights in the core. No
// state can change that residue, so the rows that can are all outside the core,
// and the table finds the cheapest way to use them.
func (s *search) foldByDivisor() error {
	divisor := s.closing.period
	for _, c := range s.frontier.stages {
		if divisor = wide.GCD(divisor, s.item(c.row).Weight); divisor == wide.Of(1) {
			return nil
		}
	}
	_, err := s.fold(divisor, true)
	return err
}

// fold builds and uses a table, with as much work as the search has had. One
// that does not fit in that, or in the memory, is given up.
func (s *search) fold(modulus wide.Int, outside bool) (complete bool, err error) {
	// A cell costs less than a state, and a table needs several layers.
	const cellsPerState, leastLayers = 2, 16
	layers := s.work * cellsPerState / modulus.Int64()
	if layers <= leastLayers*s.patience/patience {
		return false, nil
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	t := residues{search: s, modulus: modulus, outside: outside}
	if complete, err = t.build(layers); complete {
		t.conclude()
	}
	if errors.Is(err, meter.ErrMemory) {
		return false, nil
	}
	return complete, err
}

// clear leaves only the residue of the base solution.
func (t *residues) clear() error {
	period := t.modulus.Int64()
	cells, err := meter.Make[int64](t.meter, 2*period)
	if err != nil {
		return err
	}
	t.losses, t.spare = cells[:period], cells[period:]
	for i := range t.losses {
		if err := t.pace(i); err != nil {
			return err
		}
		t.losses[i] = unreached
	}
	t.losses[t.gap.Mod(t.modulus).Int64()] = 0
	return nil
}

// build applies every bundle within the budget, unless more than the given
// number are needed.
func (t *residues) build(allowed int64) (complete bool, err error) {
	if err := t.clear(); err != nil {
		return false, err
	}
	budget := t.round.budget
	var heads [2]kind
	for turn, ended := 0, 0; ended < len(heads) && budget.Sign() >= 0; turn = 1 - turn {
		if err := t.lanes[turn].next(&heads[turn], budget); err != nil {
			return false, err
		}
		if !heads[turn].exists() {
			ended++
			continue
		}
		if ended = 0; heads[turn].weight.Mod(t.modulus).IsZero() {
			continue
		}
		// A bundle that improves nothing shows that no more copies can.
		for b, improved := (bundler{kind: heads[turn]}), true; improved && b.next(budget); {
			if allowed--; allowed < 0 {
				return false, nil
			}
			if improved, err = t.apply(t.bundle(&b)); err != nil {
				return false, err
			}
			// Only bundles that could beat the table's own best still matter.
			if _, loss, ok := t.least(); ok && loss.Less(wide.Of(narrowLimit)) {
				budget = wide.Min(budget, loss.Plus(-1))
			}
		}
	}
	return true, nil
}

func (t *residues) apply(b bundle) (improved bool, err error) {
	period, l := len(t.losses), layer{bundle: b}
	if l.improved, err = meter.Make[uint64](t.meter, int64(period/64+1)); err != nil {
		return false, err
	}
	if t.layers, err = meter.Grow(t.meter, t.layers, 1); err != nil {
		return false, err
	}
	from, loss := int(l.shift.Mod(t.modulus).Int64()), min(l.loss.Int64(), narrowLimit)
	for to, old := range t.losses {
		if err := t.pace(to); err != nil {
			return false, err
		}
		t.spare[to] = old
		if source := t.losses[from]; source != unreached && min(source+loss, narrowLimit) < old {
			t.spare[to], improved = min(source+loss, narrowLimit), true
			l.improved[to/64] |= 1 << (to % 64)
		}
		if from++; from == period {
			from = 0
		}
	}
	if improved {
		t.losses, t.spare, t.layers = t.spare, t.losses, append(t.layers, l)
	}
	return improved, t.meter.Spend(period % block)
}

// least returns the residue that has the least loss when left as slack.
func (t *residues) least() (residue int, least wide.Int, found bool) {
	record := int64(unreached)
	for slack, loss := range t.losses {
		if loss >= record {
			continue
		}
		record = loss
		total, ok := t.closing.finish(wide.Of(loss), wide.Of(int64(slack)))
		if ok && (!found || total.Less(least)) {
			residue, least, found = slack, total, true
		}
	}
	return residue, least, found
}

// conclude takes the bound from the finished table, and offers its solution.
func (t *residues) conclude() {
	bound := t.round.target.Plus(-1)
	if residue, loss, found := t.least(); found {
		bound = wide.Max(bound, t.profitAt(loss))
		path := state[wide.Int]{gap: t.gap}
		var changes []change
		for _, l := range slices.Backward(t.layers) {
			if l.improved[residue/64]>>(residue%64)&1 != 0 {
				changes = append(changes, l.change)
				path.gap, path.loss = path.gap.Sub(l.shift), path.loss.Add(l.loss)
				residue = int(l.shift.Plus(int64(residue)).Mod(t.modulus).Int64())
			}
		}
		t.offer(path, changes...)
		if joined, _, ok := t.match(t.gap.Sub(path.gap), path.loss, t.record()); ok && t.outside {
			t.offer(joined, changes...)
		}
	}
	t.lowerBound(bound, "residues")
}
