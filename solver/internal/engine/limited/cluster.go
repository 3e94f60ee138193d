package limited

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// The cluster relaxation serves weights that come in a few sizes, each with a
// little scatter: 500.1, 500.3, 250.2, 250.4. No fractions of them leave a gap,
// though whole ones may have to, so the linear bound is far out. And the scatter
// multiplies the states without changing what fits.
//
// It rounds each cluster down to its lightest weight. Every solution still fits,
// so the optimum of that problem is a bound, and it has few states. That optimum
// is itself a solution whenever it leaves room for the scatter.
type clusters struct {
	search  *search
	rows    []row // by weight, and in the order of the rounded problem's items
	rounded *search
	best    portfolio.Incumbent // of the rounded problem
}

func (c *clusters) turn(work int64) error {
	s := c.search
	if s.isExact() {
		return portfolio.Retire
	}
	if s.work < clusterWork*int64(len(s.Rows)) {
		return nil
	}
	if c.rounded == nil {
		if err := c.round(); err != nil {
			return err
		}
	}
	var stopped error
	err := c.rounded.assist(clusterTurns*work, true, func() wide.Int {
		if profit := c.best.Profit.Add(s.offset); c.best.Found && s.best.Profit.Less(profit) && stopped == nil {
			stopped = c.adopt(c.best.Solution(), profit)
		}
		return s.best.Profit.Sub(s.offset)
	})
	s.best.Tighten(c.best.Bound.Add(s.offset), "clusters")
	if err = cmp.Or(stopped, err); err == nil && c.best.Closed() {
		return portfolio.Retire
	}
	return err
}

// round poses the relaxed problem, or retires the method if most rows are in no cluster.
func (c *clusters) round() error {
	const rowBytes = 384 // in the lists here, at their widest, and as a change
	s, held := c.search, c.search.meter.Held()
	if err := s.meter.Reserve(4 * int64(len(s.Rows))); err != nil {
		return err
	}
	// Equal rounded rows are filled in order, so the lighter must come first.
	c.rows = slices.Clone(s.Rows)
	err := meter.Sort(s.meter, c.rows, func(a, b row) int {
		if items := s.Items.Small; items != nil && items[a].Weight != items[b].Weight {
			return cmp.Compare(items[a].Weight, items[b].Weight)
		}
		x, y := s.Lot(a), s.Lot(b)
		return cmp.Or(x.Weight.Cmp(y.Weight), x.Profit.Cmp(y.Profit), x.Copies.Cmp(y.Copies))
	})
	if err != nil {
		return err
	}
	weight := func(i int) wide.Int { return s.Items.At(int(c.rows[i])).Weight }
	clustered := 0
	for i := 0; i < len(c.rows) && err == nil; err = s.meter.Spend(8 * s.RowWork) {
		size := clusterAt(weight, i, len(c.rows))
		clustered, i = clustered+size, i+max(size, 1)
	}
	if err == nil && 2*clustered < len(c.rows) {
		s.meter.ReleaseTo(held)
		c.rows, err = nil, portfolio.Retire
	}
	if err == nil {
		err = s.meter.Reserve(rowBytes * int64(len(s.Rows)))
	}
	rounded := model.Problem{Items: &model.Items{}, Max: &model.Counts{}, Capacity: s.Capacity}
	for i, first, end := 0, 0, 0; i < len(c.rows) && err == nil; i++ {
		if i >= end {
			first, end = i, i+clusterAt(weight, i, len(c.rows))
		}
		item := s.Lot(c.rows[i])
		rounded.Items.Append(model.WideItem{Weight: weight(first), Profit: item.Profit})
		rounded.Max.Append(item.Copies)
		err = s.meter.Spend(8 * s.RowWork)
	}
	if err == nil {
		c.rounded, err = newAssistant(&problem{meter: s.meter, posed: rounded, packing: rounded}, wide.Int{}, &c.best)
	}
	return err
}

// clusterAt returns the size of the cluster that starts at one of n ascending
// weights, or 0. A cluster is several different weights whose spread is a small
// part of the distance to any other, and to 0.
func clusterAt(weight func(int) wide.Int, first, n int) int {
	before, different := weight(first), 1
	if first > 0 {
		before = before.Sub(weight(first - 1))
	}
	for last := first + 1; last < n && !before.IsZero(); last++ {
		room := weight(last).Sub(weight(first)).Times(clusterParts)
		if before.Less(room) {
			break
		}
		different += weight(last).Cmp(weight(last - 1))
		if different >= leastCluster && (last == n-1 || !weight(last+1).Sub(weight(last)).Less(room)) {
			return last + 1 - first
		}
	}
	return 0
}

// adopt offers a solution of the rounded problem, if it fits with the true weights.
func (c *clusters) adopt(picks []model.Pick, profit wide.Int) error {
	s, place := c.search, 0
	solution, room := Plan{relaxation: &s.relaxation}, s.Capacity
	err := s.Each(c.rows, func(r row) bool {
		change, stock := s.Lot(r), s.Max.At(int(r))
		if change.Copies = (wide.Int{}); len(picks) > 0 && picks[0].Item == place {
			change.Copies, picks = picks[0].Count, picks[1:]
		}
		room, place = room.Sub(dantzig.TotalOf(change).Weight), place+1
		switch order := s.Compare(r, s.Break.Row); {
		case order == 0:
			solution.breaks, change.Copies = solution.breaks.Add(change.Copies), wide.Int{}
		case order < 0:
			change.Copies = change.Copies.Sub(stock)
		}
		if !change.Copies.IsZero() {
			solution.changes = append(solution.changes, change)
		}
		return true
	})
	if err == nil && room.Sign() >= 0 {
		s.best.Defer(profit, &solution)
	}
	return err
}
