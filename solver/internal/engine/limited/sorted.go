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
	list  *list
}

// A list is a packing, by falling density.
type list struct {
	shortSearch
	kinds  []sortedKind // and then one that holds the totals
	places []place      // of each item
	heads  [2]int       // the kinds that each side has come to
	packed []int64      // the copies of each kind in the last solution
}

type sortedKind struct {
	rows           []row
	copies         int64
	weight, profit int64 // of all earlier kinds
}

// A place is an item's kind, and the copies of that in earlier items.
type place struct {
	kind   int
	before int64
}

// Solve leaves an optimum in best, or reports that [Solve] must be asked.
func (s *Sorted) Solve(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) (solved bool, err error) {
	if s.calls++; s.calls == callsBeforeSorting && p.Sense != model.Exactly && p.Items.Wide == nil {
		held := m.Held()
		err = m.WithinShare(sortedParts, func() (err error) {
			s.list, err = newList(m, p)
			return err
		})
		if s.list == nil {
			m.ReleaseTo(held)
		}
	}
	switch {
	case s.list != nil:
		return s.list.solve(p.Capacity.Int64(), best)
	case errors.Is(err, meter.ErrMemory):
		return false, nil
	default:
		return false, err
	}
}

// newList returns nil if the numbers are too large.
func newList(m *meter.Meter, posed model.Problem) (l *list, err error) {
	// At these capacities, the relaxation takes all rows of any use.
	if posed.Capacity = wide.Of(math.MaxInt64); posed.Sense == model.AtLeast {
		posed.Capacity = wide.Int{}
	}
	p, err := newProblem(m, posed)
	l = &list{shortSearch: shortSearch{relaxation: &relaxation{}}}
	if err == nil {
		err = l.relax(p, wide.Int{})
	}
	// The weights and profits of a short search have 28 bits, so the totals then fit.
	if err != nil || len(l.Rows) == 0 || !l.suits() || l.Base.Pieces.BitLen() > 32 || !l.Capacity.IsInt64() {
		return nil, err
	}
	n := int64(l.Items.Len())
	var errs [3]error
	l.kinds, errs[0] = meter.Make[sortedKind](m, n+1)
	l.places, errs[1] = meter.Make[place](m, n)
	l.packed, errs[2] = meter.Make[int64](m, n+1)
	if err := cmp.Or(errs[0], errs[1], errs[2], l.reserve()); err != nil {
		return nil, err
	}
	if err := meter.Sort(m, l.Rows, func(a, b row) int { return cmp.Or(l.Compare(a, b), int(a-b)) }); err != nil {
		return nil, err
	}
	for i := range l.places {
		l.places[i].kind = int(n) // which is never packed
	}
	last := 0
	for i, r := range l.Rows {
		k, item := &l.kinds[last], l.Items.Small[r]
		l.places[r] = place{last, k.copies}
		k.rows, k.copies = l.Rows[i-len(k.rows):i+1], k.copies+l.Max.Capped[r]
		if i+1 == len(l.Rows) || l.Items.Small[l.Rows[i+1]] != item {
			last++
			l.kinds[last] = sortedKind{weight: k.weight + k.copies*item.Weight, profit: k.profit + k.copies*item.Profit}
		}
	}
	l.kinds, l.next = l.kinds[:last+1], l.pop
	return l, nil
}

func (l *list) pop(which int) ([]row, error) {
	threshold := l.value - (l.record.gain()+1)*l.unit
	for k, step := &l.heads[which], int(signOf(which)); uint(*k+step) < uint(len(l.kinds)-1); {
		if *k += step; l.lines[which].cost(l.Items.Small[l.kinds[*k].rows[0]]) <= threshold {
			return l.kinds[*k].rows, nil
		}
	}
	return nil, nil
}

func (l *list) solve(room int64, best *portfolio.Incumbent) (solved bool, err error) {
	if l.isCover() {
		room = l.Capacity.Int64() - room
	}
	first := sort.Search(len(l.kinds)-1, func(k int) bool { return l.kinds[k+1].weight > room })
	if room < 0 || first == len(l.kinds)-1 { // the engine sees at once that nothing or all fits
		return false, nil
	}
	k := &l.kinds[first]
	item := l.Items.Small[k.rows[0]]
	taken, gap := (room-k.weight)/item.Weight, (room-k.weight)%item.Weight
	l.heads = [2]int{first, first}
	l.start(k.rows[0], k.copies, taken, gap, 0, sortedWork)
	if err := l.run(shortStates); err != nil || len(l.states) > 0 {
		return false, err
	}
	for i := range l.kinds[:first] {
		l.packed[i] = l.kinds[i].copies
	}
	clear(l.packed[first:])
	l.packed[first] = taken
	for r, copies := range l.changes() {
		l.packed[l.places[r].kind] += copies
	}
	profit := l.offset.Plus(k.profit + taken*item.Profit + l.record.gain())
	best.Open(profit.Plus(-1), profit, "shared order")
	best.Defer(profit, l)
	return true, l.meter.Spend(len(l.places))
}

// AppendPicks writes the last solution, in the items' order.
func (l *list) AppendPicks(picks []model.Pick) []model.Pick {
	n, cover := len(picks), l.isCover()
	picks = slices.Grow(picks, len(l.places))[:n+len(l.places)]
	for i, at := range l.places {
		count := l.packed[at.kind] - at.before
		if cover && at.kind < len(l.places) {
			count = l.kinds[at.kind].copies - l.packed[at.kind] - at.before
		} else if cover {
			count = math.MaxInt64
		}
		count = min(max(count, 0), l.Max.Capped[i])
		picks[n] = model.Pick{Item: i, Count: wide.Of(count)}
		n += int(min(count, 1)) // a branch could not be predicted
	}
	return picks[:n]
}
