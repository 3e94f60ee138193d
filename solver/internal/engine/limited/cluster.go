package limited

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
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
	main, rounded *search
	rows          []row // by weight, and in the order of the rounded problem's items
}

func (c *clusters) turn(work int64) (err error) {
	s := c.main
	if s.isExact() {
		return portfolio.Retire
	} else if s.work < clusterWork*int64(len(s.Rows)) {
		return nil
	}
	if c.rounded == nil {
		if err := c.round(); err != nil {
			return err
		}
	}
	err = c.rounded.assist(s, clusterTurns*work, wide.Int{}, c.adopt)
	if s.best.Tighten(c.rounded.best.Bound, "clusters"); err == nil && c.rounded.best.Closed() {
		return portfolio.Retire
	}
	return err
}

// round poses the relaxed problem, or retires the method if most rows are in no cluster.
func (c *clusters) round() error {
	const rowBytes = 384 // in the lists here, at their widest, and as a change
	s, n, held := c.main, len(c.main.Rows), c.main.meter.Held()
	rows, err := meter.Make[row](s.meter, int64(n))
	if err != nil {
		return err
	}
	// Equal rounded rows are filled in order, so the lighter must come first.
	err = meter.Sort(s.meter, rows[:copy(rows, s.Rows)], s.byWeight)
	weight, clustered := func(i int) wide.Int { return s.Items.At(int(rows[i])).Weight }, 0
	for i := 0; i < n && err == nil; err = s.meter.Spend(8 * s.RowWork) {
		size := clusterAt(weight, i, n)
		clustered, i = clustered+size, i+max(size, 1)
	}
	if err != nil || 2*clustered < n {
		s.meter.ReleaseTo(held)
		return cmp.Or(err, portfolio.Retire)
	}
	c.rows, err = rows, s.meter.Reserve(rowBytes*int64(n))
	rounded := model.Problem{Items: &model.Items{}, Max: &model.Counts{}, Capacity: s.Capacity}
	for i, first, end := 0, 0, 0; i < n && err == nil; i++ {
		if i >= end {
			first, end = i, i+clusterAt(weight, i, n)
		}
		item := s.Lot(rows[i])
		rounded.Items.Append(model.WideItem{Weight: weight(first), Profit: item.Profit})
		rounded.Max.Append(item.Copies)
		err = s.meter.Spend(8 * s.RowWork)
	}
	if err == nil {
		c.rounded, err = newAssistant(&problem{s.meter, rounded, rounded, s.offset}, wide.Int{})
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

// adopt offers a solution of the rounded problem with the true weights, which the break
// item then closes if it can.
func (c *clusters) adopt(rounded *search) error {
	s, picks := c.main, rounded.best.Solution()
	var changes []lot
	for place, r := range c.rows {
		order, copies := s.Compare(r, s.Break.Row), model.CountOf(picks, place)
		if order < 0 {
			copies = copies.Sub(s.Max.At(int(r)))
		}
		if order != 0 && !copies.IsZero() {
			changes = append(changes, s.Lot(r).Of(copies))
		}
		if err := s.meter.Spend(8 * s.RowWork); err != nil {
			return err
		}
	}
	s.offer(nil, changes...)
	return nil
}
