package sharing

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// Bounds returns the least that the heaviest bin can weigh, and the most that the
// lightest can.
func (l *Layout) Bounds() (least, most int64) {
	n, k := len(l.copies), len(l.loads)
	sums := make([]int64, n+1)
	for i, c := range l.copies {
		sums[i+1] = sums[i] + c.weight
	}
	least, most = weightBounds(sums, k)
	// The heaviest copy may have to have company.
	if company := max(l.minPieces, int64(n)-times(k-1, cmp.Or(l.rules.MaxPieces, Far))) - 1; 0 < company && company < int64(n) {
		least = max(least, sums[1]+sums[n]-sums[n-int(company)])
	}
	return least, most
}

// Solve searches every layout for one in a window, and reports whether there is one.
func (l *Layout) Solve(w Window) (bool, error) {
	all := make([]int, len(l.loads))
	for b := range all {
		all[b] = b
	}
	return l.repack(all, w)
}

const (
	// binWork is the first allowance of work for each bin of a neighbourhood. Pouring
	// gets as much as pourShare bins.
	binWork   = 1 << 11
	pourShare = 1 << 9
	// Two bins of more copies than this are shared faster by the knapsack solver.
	fewCopies = 24
)

// Mend brings the bins into a window one at a time, each by a search with a few others.
// Their number grows while that fails. It ends when all are in, or with the meter's error.
func (l *Layout) Mend(w Window) error {
	size, work := 2, int64(binWork)
	order := l.random.Perm(len(l.loads))
	for {
		l.random.Shuffle(len(order), func(a, b int) { order[a], order[b] = order[b], order[a] })
		at := slices.IndexFunc(order, func(b int) bool { return !l.keeps(b, w) })
		if at < 0 {
			return nil
		}
		order[0], order[at] = order[at], order[0]
		bins, mended := l.neighbourhood(order, size, w), false
		attempt, allowance := func() (err error) {
			mended, err = l.repack(bins, w)
			return err
		}, work*int64(len(bins))
		if a, b, ok := l.pairToPour(order, w); ok && size == 2 {
			attempt, allowance = func() error {
				before := l.loads[a].excess
				err := l.Pour(a, b, min(w.High, before+l.loads[b].excess-w.Low))
				mended = l.loads[a].excess > before
				return err
			}, work*pourShare
		}
		err := l.meter.WithinWork(allowance, attempt)
		if err != nil && !errors.Is(err, meter.ErrWork) {
			return err
		} else if err := l.meter.Spend(4 * len(order)); err != nil {
			return err
		}
		if mended {
			size = max(size-1, 2)
		} else if size += 1 + size/4; size > len(order) {
			size, work = 2, work+work/8
		}
	}
}

// neighbourhood returns the first bin of an order, the next that make up for what it has
// too much or too little, and then others that are in the window, up to a number.
func (l *Layout) neighbourhood(order []int, size int, w Window) []int {
	bins, excess := []int{order[0]}, l.loads[order[0]].excess
	var others []int
	for _, b := range order[1:] {
		own := l.loads[b].excess
		if excess > times(len(bins), w.High) && own < w.High || excess < times(len(bins), w.Low) && own > w.Low {
			bins, excess = append(bins, b), excess+own
		} else if l.keeps(b, w) {
			others = append(others, b)
		}
	}
	bins = append(bins, others[:min(max(size-len(bins), 0), len(others))]...)
	slices.Sort(bins)
	return bins
}

// pairToPour returns the first bin of an order and the next that can make up for some of
// what it has too much or too little, if the two suit [Layout.Pour]. The lighter is first.
func (l *Layout) pairToPour(order []int, w Window) (a, b int, ok bool) {
	over := l.loads[order[0]].excess > w.High
	at := slices.IndexFunc(order, func(b int) bool { return over && l.loads[b].excess < w.High || !over && l.loads[b].excess > w.Low })
	if a, b = order[0], order[max(at, 0)]; over {
		a, b = b, a
	}
	return a, b, at > 0 && l.CanPour(a, b)
}

// CanPour reports whether two bins suit [Layout.Pour].
func (l *Layout) CanPour(a, b int) bool {
	return l.plain && l.loads[a].pieces+l.loads[b].pieces > fewCopies
}

// Pour shares the copies of two bins so that the first has the greatest excess up to
// most, which is a subset sum. If the meter stops it, it keeps what it has gained.
func (l *Layout) Pour(a, b int, most int64) error {
	var sums model.Model
	var inside []int
	for i, home := range l.home {
		if weight := l.copies[i].weight; int(home) == a || int(home) == b {
			if len(inside) == 0 || l.copies[inside[len(inside)-1]].weight != weight {
				sums.Items.Small, sums.Max.Capped = append(sums.Items.Small, model.Item{Weight: weight, Profit: weight}), append(sums.Max.Capped, 0)
			}
			inside = append(inside, i)
			sums.Max.Capped[sums.Max.Len()-1]++
		}
	}
	if err := l.meter.Spend(len(l.home) / 2); err != nil {
		return err
	}
	capacity := l.rules.Kinds[l.loads[a].kind].Capacities[0]
	best, err := pipeline.SolveOnce(l.meter, &sums, wide.Of(capacity+most))
	if !best.Found || l.loads[a].excess <= most && best.Weight.Int64() <= capacity+l.loads[a].excess {
		return err
	}
	for item, copies := range sums.Max.Capped {
		taken := model.CountOf(best.Picks, item).Int64()
		for k, i := range inside[:copies] {
			l.count(&l.loads[l.home[i]], l.copies[i], -1)
			if l.home[i] = int32(b); int64(k) < taken {
				l.home[i] = int32(a)
			}
			l.count(&l.loads[l.home[i]], l.copies[i], +1)
		}
		inside = inside[copies:]
	}
	return err
}
