// Package presorted answers one capacity after another for the same items in stock.
//
// The engine for stock limits starts each capacity afresh, and sorts only what it
// must. Here the items are sorted by density once, with running totals, so that a
// capacity's break item is a binary search away and the next change is the next in
// the list. What is left is Pisinger's expanding core at its plainest (core.go), in
// 64 bits and in memory that every capacity reuses. It has none of the engine's other
// methods, so it gives a capacity up after little work.
package presorted

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Name is what the method is called in an answer.
const Name = "shared order"

// BenchmarkJoinWithStock in package vtab sets these.
const (
	// Sorting costs about as much as so many solves.
	callsBefore = 3
	// A capacity may take so many states, and so many more for each bundle.
	mostStates, statesPerBundle = 8192, 48
	// The method retires once it has given up so many more capacities than it has answered.
	mostFailures = 4
	// Its lists may take this part of the memory.
	memoryParts = 4
)

// A Solver serves problems that differ only in their capacity. Its zero value is ready.
type Solver struct {
	calls, failures int
	list            *list
}

// Solve leaves an optimum in best, or reports that the engine must be asked.
func (s *Solver) Solve(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) (solved bool, err error) {
	if s.calls++; s.calls < callsBefore || s.failures >= mostFailures || p.Sense == model.Exactly || p.Items.Wide != nil {
		return false, nil
	}
	err = m.WithinShare(memoryParts, func() (err error) {
		if s.list == nil {
			err = s.build(m, p)
		}
		if s.list != nil {
			solved, err = s.list.solve(m, p.Capacity, best)
		}
		return err
	})
	if s.failures++; solved {
		s.failures = max(s.failures-2, -mostFailures)
	}
	if errors.Is(err, meter.ErrMemory) {
		return false, nil
	}
	return solved, err
}

func (s *Solver) build(m *meter.Meter, p model.Problem) error {
	held := m.Held()
	l, err := newList(m, p)
	if err != nil || l == nil {
		m.ReleaseTo(held)
		s.failures = mostFailures
		return err
	}
	s.list = l
	return nil
}

// A list is a packing of bundles, each taken or not. A cover is the packing of what
// it leaves out.
type list struct {
	cover   bool
	bundles []bundle // densest first, and then one of no profit that holds the totals
	rows    []row
	// A kind is the items of one weight and profit. These hold, for each, the copies
	// that there are and those that the last solution packs.
	stock, packed []int64
	// The totals of all the stock.
	weight, profit int64
	core
}

// A bundle is 1, 2, 4 … copies of a kind.
type bundle struct {
	weight, profit             int64
	weightBefore, profitBefore int64 // of all earlier bundles
	copies                     int64
	kind                       int
}

// A row is an item's place in its kind, whose first items are filled first.
type row struct {
	kind          int
	before, stock int64
}

// newList returns nil if a weight times a profit, one of them a total, may pass 61 bits.
func newList(m *meter.Meter, p model.Problem) (l *list, err error) {
	l = &list{cover: p.Sense == model.AtLeast}
	items, sign := p.Items.Small, int64(1)
	if l.cover {
		sign = -1
	}
	var weights, profits, heaviest, richest wide.Int
	for i := range items {
		item := p.Items.At(i)
		weights, profits = weights.Add(item.Weight.Mul(p.Max.At(i))), profits.Add(item.Profit.Abs().Mul(p.Max.At(i)))
		heaviest, richest = wide.Max(heaviest, item.Weight), wide.Max(richest, item.Profit.Abs())
		if err := m.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	if wide.Max(weights.Add(heaviest).Mul(richest.Plus(1)), profits.Mul(heaviest)).BitLen() > 60 {
		return nil, nil
	}
	order, err := meter.Make[int](m, int64(len(items)))
	if err != nil {
		return nil, err
	}
	for i := range order {
		order[i] = i
	}
	err = meter.Sort(m, order, func(i, j int) int {
		a, b := items[i], items[j]
		return cmp.Or(cmp.Compare(sign*b.Profit*a.Weight, sign*a.Profit*b.Weight), cmp.Compare(a.Weight, b.Weight), i-j)
	})
	if err == nil {
		err = l.gather(m, p, order, sign)
	}
	return l, err
}

// gather makes the kinds and their bundles from the sorted items.
func (l *list) gather(m *meter.Meter, p model.Problem, order []int, sign int64) (err error) {
	n := int64(len(order))
	if l.rows, err = meter.Make[row](m, n); err != nil {
		return err
	}
	counts, err := meter.Make[int64](m, 2*n)
	if err != nil {
		return err
	}
	l.stock, l.packed = counts[:n], counts[n:]
	var next bundle
	for place, i := range order {
		item, kind := p.Items.Small[i], next.kind
		l.rows[i] = row{kind, l.stock[kind], p.Max.Capped[i]}
		l.stock[kind] += p.Max.Capped[i]
		l.weight, l.profit = l.weight+item.Weight*p.Max.Capped[i], l.profit+item.Profit*p.Max.Capped[i]
		if err := m.Tick(place); err != nil {
			return err
		}
		// The items of no profit come last, and are one kind that is never packed.
		if sign*item.Profit <= 0 || place+1 < len(order) && p.Items.Small[order[place+1]] == item {
			continue
		}
		for left, size := l.stock[kind], int64(1); left > 0; left, size = left-size, min(2*size, left-size) {
			if l.bundles, err = meter.Grow(m, l.bundles, 2); err != nil {
				return err
			}
			next.weight, next.profit, next.copies = size*item.Weight, size*sign*item.Profit, size
			l.bundles = append(l.bundles, next)
			next.weightBefore, next.profitBefore = next.weightBefore+next.weight, next.profitBefore+next.profit
		}
		next.kind++
	}
	next.weight, next.profit, next.copies = 1, 0, 1
	l.bundles = append(l.bundles, next)
	return nil
}

func (l *list) solve(m *meter.Meter, capacity wide.Int, best *portfolio.Incumbent) (solved bool, err error) {
	room := min(capacity.Int64(), l.weight)
	if l.cover {
		if room = l.weight - capacity.Int64(); room < 0 {
			return false, nil
		}
	}
	last := len(l.bundles) - 1
	first := sort.Search(last, func(i int) bool { return l.bundles[i+1].weightBefore > room })
	if solved, err = l.search(m, l.bundles, first, room); !solved {
		return false, err
	}
	kind, profit := l.bundles[first].kind, l.bundles[first].profitBefore+l.record.gain
	clear(l.packed[copy(l.packed, l.stock[:kind]):])
	for i := first - 1; i >= 0 && l.bundles[i].kind == kind; i-- {
		l.packed[kind] += l.bundles[i].copies
	}
	for at := l.record.trail; at != 0; at = l.trails[at].before {
		if i := int(l.trails[at].bundle); i < first {
			l.packed[l.bundles[i].kind] -= l.bundles[i].copies
		} else {
			l.packed[l.bundles[i].kind] += l.bundles[i].copies
		}
	}
	if l.cover {
		profit += l.profit
	}
	best.Open(wide.Of(profit-1), wide.Of(profit), Name)
	best.Defer(wide.Of(profit), l)
	return true, cmp.Or(err, m.Spend(len(l.rows)))
}

// AppendPicks writes the last solution, in the items' order.
func (l *list) AppendPicks(picks []model.Pick) []model.Pick {
	n := len(picks)
	picks = slices.Grow(picks, len(l.rows))[:n+len(l.rows)]
	for i, r := range l.rows {
		copies := l.packed[r.kind]
		if l.cover {
			copies = l.stock[r.kind] - copies
		}
		count := min(max(copies-r.before, 0), r.stock)
		picks[n] = model.Pick{Item: i, Count: wide.Of(count)}
		n += int(min(count, 1))
	}
	return picks[:n]
}
