package limited

import (
	"cmp"
	"errors"
	"math"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Sorted answers one capacity after another for the same items and stock, as in a
// join. It sorts the kinds once, with running totals, so that a capacity's break item
// is a binary search away. Each capacity then gets one short search, in memory that
// all of them share. The zero value is ready.
type Sorted struct {
	calls int
	short shortSearch  // whose rows are by falling density
	kinds []sortedKind // and then one for the totals of all
	heads [2]int       // the kinds that each side has come to
	plan  Plan
}

// A sortedKind has the place of its first row, and the totals of all earlier kinds.
type sortedKind struct {
	start                  int
	weight, profit, pieces int64
}

// Solve leaves an optimum in best, or reports that [Solve] must be asked.
func (s *Sorted) Solve(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) (solved bool, err error) {
	if s.calls++; s.calls == callsBeforeSorting && p.Sense != model.Exactly && p.Items.Wide == nil {
		held := m.Held()
		if err = m.WithinShare(sortedParts, func() error { return s.sort(m, p) }); s.kinds == nil {
			m.ReleaseTo(held)
			s.short = shortSearch{}
		}
	}
	if s.kinds != nil {
		return s.solve(p.Capacity.Int64(), best)
	} else if errors.Is(err, meter.ErrMemory) {
		return false, nil
	}
	return false, err
}

// sort lists the kinds, unless the numbers are too large.
func (s *Sorted) sort(m *meter.Meter, posed model.Problem) error {
	// At these capacities, the relaxation takes all rows of any use.
	if posed.Capacity = wide.Of(math.MaxInt64); posed.Sense == model.AtLeast {
		posed.Capacity = wide.Int{}
	}
	c := &s.short
	c.relaxation, c.next = &relaxation{}, s.pop
	p, err := newProblem(m, posed)
	if err == nil {
		err = c.relax(p, wide.Int{})
	}
	// The weights and profits of a short search have 28 bits, so the totals then fit.
	if err != nil || len(c.Rows) == 0 || !c.suits() || c.Base.Pieces.BitLen() > 32 || !c.Capacity.IsInt64() {
		return err
	}
	kinds, err := meter.Reuse(m, s.kinds, len(c.Rows)+1)
	if err := cmp.Or(err, c.reserve(), meter.Sort(m, c.Rows, c.Compare)); err != nil {
		return err
	}
	var sums sortedKind
	for i, r := range c.Rows {
		item, copies := c.Items.Small[r], c.Max.Capped[r]
		if i == 0 || item != c.Items.Small[c.Rows[i-1]] {
			kinds = append(kinds, sums)
		}
		sums = sortedKind{i + 1, sums.weight + copies*item.Weight, sums.profit + copies*item.Profit, sums.pieces + copies}
	}
	kinds = append(kinds, sums)
	s.kinds, c.Runs = kinds, [2][][]row{{nil}, {nil}}
	return nil
}

func (s *Sorted) pop(which int, threshold int64) ([]row, error) {
	c := &s.short
	for k, step := &s.heads[which], int(signOf(which)); uint(*k+step) < uint(len(s.kinds)-1); {
		*k += step
		if rows := c.Rows[s.kinds[*k].start:s.kinds[*k+1].start]; c.lines[which].cost(c.Items.Small[rows[0]]) <= threshold {
			return rows, nil
		}
	}
	return nil, nil
}

func (s *Sorted) solve(room int64, best *portfolio.Incumbent) (solved bool, err error) {
	c := &s.short
	if c.isCover() {
		room = c.Capacity.Int64() - room
	}
	k := sort.Search(len(s.kinds)-1, func(k int) bool { return s.kinds[k+1].weight > room })
	if room < 0 || k == len(s.kinds)-1 { // the engine sees at once that nothing or all fits
		return false, nil
	}
	before, through := s.kinds[k], s.kinds[k+1]
	s.heads, c.Start, c.End = [2]int{k, k}, before.start, through.start
	c.Break = c.Lot(c.Rows[c.Start]).Of(wide.Of(through.pieces - before.pieces))
	c.Taken, c.Gap = wide.Of(room - before.weight).DivMod(c.Break.Weight)
	c.start(0, sortedWork)
	if err := c.run(shortStates); err != nil || len(c.states) > 0 {
		return false, err
	}
	// Only the kinds that the sides have come to can have changed.
	c.Runs[adding][0], c.Runs[removing][0] = c.Rows[c.End:s.kinds[s.heads[adding]+1].start], c.Rows[s.kinds[s.heads[removing]].start:c.Start]
	c.write(&s.plan)
	profit := c.Taken.Mul(c.Break.Profit).Add(c.offset).Plus(before.profit + c.record.gain())
	best.Open(profit.Plus(-1), profit, "shared order")
	best.Defer(profit, &s.plan)
	return true, c.meter.Spend(len(c.Rows))
}
