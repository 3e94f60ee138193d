package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// A side gives out the kinds on one side of the break item, nearest first. It
// sorts no more of them than are asked for, by a quicksort that keeps its stack.
type side struct {
	search *search
	which  int
	unread [][]row // runs of the relaxation
	stack  [][]row // admitted rows, the nearest last
	// kinds[head:] are sorted, and hold the copies that no stage has offered yet.
	kinds []lot
	head  int
	// spare holds kinds of which a copy was left out for good.
	spare []model.Item // with the side's sign
}

// rewind goes back to the break item.
func (s *side) rewind() {
	s.unread, s.stack, s.kinds, s.head, s.spare = s.search.Runs[s.which], s.stack[:0], s.kinds[:0], 0, s.spare[:0]
}

// lead puts copies of the break item before all others, once the side is rewound.
func (s *side) lead(copies wide.Int) {
	if copies.Sign() > 0 {
		s.kinds = append(s.kinds, s.search.Break.Of(wide.Min(copies, s.search.most)))
	}
}

// supply returns the next kinds: so many, unless there are no more.
func (s *side) supply(count int) (supply frontier.Supply, err error) {
	for len(s.kinds)-s.head <= count && len(s.stack)+len(s.unread) > 0 && err == nil {
		err = s.sort()
	}
	lots := s.kinds[s.head:]
	return frontier.Supply{Lots: lots[:min(count, len(lots))], More: len(lots) > count}, err
}

// sort appends the next kind, if that is within the threshold.
func (s *side) sort() (err error) {
	r := s.search
	// Room comes first, so that no row is lost if the memory runs out.
	if len(s.kinds) == cap(s.kinds) {
		if s.head > len(s.kinds)/2 {
			s.kinds, s.head = s.kinds[:copy(s.kinds, s.kinds[s.head:])], 0
		} else if s.kinds, err = meter.Grow(r.meter, s.kinds, 16); err != nil {
			return err
		}
	}
	rows, err := s.pop(r.threshold)
	if len(rows) == 0 || err != nil {
		return err
	}
	kind := r.kindOf(rows)
	if r.threshold.Less(r.ReducedCost(&kind)) {
		return nil
	}
	s.kinds = append(s.kinds, kind.Of(wide.Min(kind.Copies, r.most)))
	return r.meter.Spend(kindStates * r.RowWork)
}

// pop returns the rows of the next kind, or none if there are no more. It drops those
// above a threshold from each run that it opens.
func (s *side) pop(threshold wide.Int) (kind []row, err error) {
	for r := s.search; err == nil && len(s.stack)+len(s.unread) > 0; s.push(kind) {
		if len(s.stack) == 0 {
			last := len(s.unread) - 1
			kind, err = r.admit(s.unread[last], s.which, threshold)
			s.unread = s.unread[:last]
			continue
		}
		rows := s.stack[len(s.stack)-1]
		if s.stack = s.stack[:len(s.stack)-1]; len(rows) == 1 {
			return rows, nil
		}
		var near, far []row
		if near, kind, far, err = r.Partition(rows, r.Median(rows)); s.which == removing {
			near, far = far, near
		}
		if s.push(far); len(near) == 0 {
			return kind, err
		}
		s.push(kind)
		kind = near
	}
	return nil, err
}

func (s *side) push(rows []row) {
	if len(rows) > 0 {
		s.stack = append(s.stack, rows)
	}
}

// next returns the nearest kind that may be of use, or nil. It looks for one
// that dominates it among no more than so many of the spare kinds.
func (s *side) next(effort int) (*lot, error) {
	for ; ; s.head++ {
		supply, err := s.supply(1)
		if len(supply.Lots) == 0 || err != nil {
			return nil, err
		}
		kind := &supply.Lots[0]
		if !s.search.threshold.Less(s.search.ReducedCost(kind)) && !s.dominated(kind, effort) {
			return kind, nil
		}
	}
}

// dominated reports whether a kind is no lighter and no more profitable than a
// spare one, or on the removing side the opposite. Of all optima, take those of
// the least weight. None changes such a kind and leaves a copy of the spare one,
// since changing that instead would be better.
func (s *side) dominated(kind *lot, effort int) bool {
	item, fits := s.signed(kind)
	return fits && slices.ContainsFunc(s.spare[max(0, len(s.spare)-effort):], func(spare model.Item) bool {
		return (item.Weight-spare.Weight)|(spare.Profit-item.Profit) >= 0
	})
}

// keepSpare records a kind of which a copy was left out.
func (s *side) keepSpare(kind *lot) (err error) {
	item, fits := s.signed(kind)
	if !fits || s.search.isExact() { // there a lighter kind cannot stand in for a heavier
		return nil
	}
	if s.spare, err = meter.Grow(s.search.meter, s.spare, 1); err == nil {
		s.spare = append(s.spare, item)
	}
	return err
}

// signed returns the change that one copy of a kind makes, if it fits 64 bits.
func (s *side) signed(kind *lot) (change model.Item, fits bool) {
	return model.Item{Weight: signOf(s.which) * kind.Weight.Int64(), Profit: signOf(s.which) * kind.Profit.Int64()}, kind.Weight.IsInt64() && kind.Profit.IsInt64()
}

// A bundler splits the copies of a kind into bundles of 1, 2, 4, ... and a
// remainder, whose subsets make up every count.
type bundler struct {
	left lot      // the copies in no bundle yet
	cost wide.Int // the reduced cost of one
	sign int64
	size wide.Int // of the next bundle
}

func (s *side) bundler(kind *lot) bundler {
	return bundler{*kind, s.search.ReducedCost(kind), signOf(s.which), wide.Of(1)}
}

// next takes a bundle off the copies. It reports false if none are left, or if
// the earlier bundles make up every count that the threshold allows.
func (b *bundler) next(threshold wide.Int) (bundle lot, ok bool) {
	if b.left.Copies.IsZero() || threshold.Less(b.cost.Mul(b.size)) {
		return bundle, false
	}
	copies := wide.Min(b.size, b.left.Copies)
	b.left.Copies, b.size = b.left.Copies.Sub(copies), b.size.Add(b.size)
	return b.left.Of(copies.Times(b.sign)), true
}
