package limited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A lane is the rows on one side of the pivot. It gives them out nearest
// first, and sorts no more of them than are asked for.
type lane struct {
	*relaxation
	index int // among the search's lanes
	// direction is +1 if copies are added and -1 if they are removed.
	direction int
	// side[:admitted] holds every row with a rough loss up to ceiling. Its last
	// sorted rows are in order, nearest last, and those before form a heap.
	side             []row
	ceiling          int64
	admitted, sorted int
}

// A kind is all the rows of a lane that have one weight and profit.
type kind struct {
	row          row
	lane         int
	weight, loss wide.Int // of one copy
	copies       wide.Int // none past the end of the lane
	// from and to count the rows of the lane that come before it and up to it.
	from, to int
}

func (k *kind) exists() bool { return k.from < k.to }

// admit makes available every row whose loss is within the budget. It admits
// more than that, so that a growing budget seldom needs another pass.
func (l *lane) admit(budget wide.Int) error {
	const headroom = 16
	if budget.Int64() <= l.ceiling {
		return nil
	}
	l.ceiling = min(budget.Int64(), math.MaxInt64/headroom)*headroom + headroom - 1
	known := l.admitted
	for i := known; i < len(l.side); i++ {
		if err := l.pace(i); err != nil {
			return err
		}
		if l.roughLoss(&l.side[i]) <= l.ceiling {
			l.side[i], l.side[l.admitted] = l.side[l.admitted], l.side[i]
			l.admitted++
		}
	}
	if l.admitted == known {
		return nil
	}
	l.sorted = 0
	for i := l.admitted/2 - 1; i >= 0; i-- {
		if err := l.pace(i); err != nil {
			return err
		}
		l.sift(l.side[:l.admitted], i)
	}
	return nil
}

func (l *lane) sift(heap []row, i int) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) {
			child += max(0, l.direction*l.compare(&heap[child], &heap[child+1]))
		}
		if l.direction*l.compare(&heap[i], &heap[child]) <= 0 {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

// at returns the i-th nearest admitted row.
func (l *lane) at(i int) *row {
	for ; l.sorted <= i; l.sorted++ {
		last := l.admitted - 1 - l.sorted
		l.side[0], l.side[last] = l.side[last], l.side[0]
		l.sift(l.side[:last], 0)
	}
	return &l.side[l.admitted-1-i]
}

// next moves k on to the next kind with a loss within the budget. The zero
// kind stands before the first.
func (l *lane) next(k *kind, budget wide.Int) error {
	const popWork = 16 * rowWork
	rough := budget.Int64()
	for k.from = k.to; k.from < l.admitted; k.from++ {
		if err := l.meter.Spend(popWork); err != nil {
			return err
		}
		if k.row = *l.at(k.from); l.roughLoss(&k.row) > rough {
			continue
		}
		item := l.item(k.row)
		if k.weight, k.loss, k.copies = item.Weight, l.loss(item), item.Max; budget.Less(k.loss) {
			continue
		}
		for k.to = k.from + 1; k.to < l.admitted && l.compare(l.at(k.to), &k.row) == 0; k.to++ {
			if err := l.meter.Spend(popWork); err != nil {
				return err
			}
			k.copies = k.copies.Add(l.stock.At(l.at(k.to).item))
		}
		k.lane, k.copies = l.index, wide.Min(k.copies, l.proximity())
		return nil
	}
	*k = kind{from: l.admitted, to: l.admitted}
	return nil
}

// proximity bounds the pieces by which some optimum differs from the base.
//
// Take an optimum that differs least. Apply its changes one piece at a time,
// adding while below the capacity and removing otherwise. The weight stays in
// a window of 2·maxWeight values around the capacity, or moves straight to its
// end, which lies in that window too. If it met a value twice, the changes in
// between would weigh nothing, and could be undone at no loss.
func (t *table) proximity() wide.Int { return t.maxWeight.Add(t.maxWeight) }

// A bundler splits the copies of a kind into bundles of 1, 2, 4, ... and a
// remainder, whose subsets make up every count.
type bundler struct {
	kind
	size wide.Int // of the current bundle
}

// next takes a bundle off the copies. It reports false if none are left, or if
// the copies in earlier bundles make up every count that the budget allows.
func (b *bundler) next(budget wide.Int) bool {
	if b.size.IsZero() {
		b.size = wide.Of(1)
	} else {
		b.size = b.size.Add(b.size)
	}
	if b.copies.IsZero() || budget.Less(b.loss.Mul(b.size)) {
		return false
	}
	b.size = wide.Min(b.size, b.copies)
	b.copies = b.copies.Sub(b.size)
	return true
}

// A bundle is some copies of one kind.
type bundle struct {
	change
	shift, loss wide.Int // the shift comes off the gap
}

func (s *search) bundle(b *bundler) bundle {
	return bundle{
		change{b.row, signed(b.size, s.lanes[b.lane].direction)},
		signed(b.weight.Mul(b.size), 1-2*b.lane), b.loss.Mul(b.size),
	}
}

func signed(x wide.Int, sign int) wide.Int {
	if sign < 0 {
		return x.Neg()
	}
	return x
}
