package limited

import (
	"cmp"
	"errors"
	"math"
	"slices"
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

	// These write out a solution in one pass with no search, which a [Plan] cannot.
	places []place // of each item
	taken  []int64 // of each kind, and then of the items that have none
}

// A place is an item's kind, and the copies of that in earlier items.
type place struct {
	kind   int
	before int64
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
			*s = Sorted{calls: s.calls}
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
	kinds, errKinds := meter.Reuse(m, s.kinds, len(c.Rows)+1)
	places, errPlaces := meter.Make[place](m, int64(c.Items.Len()))
	taken, errTaken := meter.Make[int64](m, int64(len(c.Rows)+1))
	err = meter.Sort(m, c.Rows, func(a, b row) int { return cmp.Or(c.Compare(a, b), int(a-b)) })
	if err := cmp.Or(errKinds, errPlaces, errTaken, c.reserve(), err); err != nil {
		return err
	}
	for i := range places {
		places[i].kind = len(c.Rows)
	}
	if c.isCover() { // it takes what the packing leaves
		taken[len(c.Rows)] = math.MaxInt64
	}
	var sums sortedKind
	for i, r := range c.Rows {
		item, copies := c.Items.Small[r], c.Max.Capped[r]
		if i == 0 || item != c.Items.Small[c.Rows[i-1]] {
			kinds = append(kinds, sums)
		}
		places[r] = place{len(kinds) - 1, sums.pieces - kinds[len(kinds)-1].pieces}
		sums = sortedKind{i + 1, sums.weight + copies*item.Weight, sums.profit + copies*item.Profit, sums.pieces + copies}
	}
	kinds = append(kinds, sums)
	s.kinds, s.places, s.taken = kinds, places, taken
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
	brk := c.Rows[before.start]
	item := c.Items.Small[brk]
	taken, gap := (room-before.weight)/item.Weight, (room-before.weight)%item.Weight
	s.heads = [2]int{k, k}
	c.start(brk, through.pieces-before.pieces, taken, gap, 0, sortedWork)
	if err := c.run(shortStates); err != nil || len(c.states) > 0 {
		return false, err
	}
	s.count(before.pieces + taken)
	profit := c.offset.Plus(before.profit + taken*item.Profit + c.record.gain())
	best.Open(profit.Plus(-1), profit, "shared order")
	best.Defer(profit, s)
	return true, c.meter.Spend(len(s.places))
}

// count finds what the record takes of each kind, if the break solution packs so many pieces.
func (s *Sorted) count(pieces int64) {
	kinds, taken, sign := s.kinds, s.taken, int64(1)
	if s.short.isCover() {
		sign = -1
	}
	for k := range len(kinds) - 1 {
		edge := min(max(pieces, kinds[k].pieces), kinds[k+1].pieces)
		if taken[k] = edge - kinds[k].pieces; sign < 0 {
			taken[k] = kinds[k+1].pieces - edge
		}
	}
	for r, copies := range s.short.changes {
		taken[s.places[r].kind] += sign * copies
	}
}

// AppendPicks writes the last solution, in the items' order.
func (s *Sorted) AppendPicks(picks []model.Pick) []model.Pick {
	n, stock := len(picks), s.short.Max.Capped
	picks = slices.Grow(picks, len(s.places))[:n+len(s.places)]
	for i, at := range s.places {
		count := min(max(s.taken[at.kind]-at.before, 0), stock[i])
		picks[n] = model.Pick{Item: i, Count: wide.Of(count)}
		n += int(min(count, 1)) // a branch could not be predicted
	}
	return picks[:n]
}
