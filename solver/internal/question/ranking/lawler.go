package ranking

import (
	"cmp"
	"errors"
	"slices"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A partition is Lawler's (1972). It divides the solutions that are not yet listed into
// parts, each given by bounds on counts. The best of their optima is listed next, and the
// rest of its part is divided again.
//
// Another solution either has fewer of some chosen item, which makes a part for
// the first such item, or else has all the same pieces and more. So there are
// only as many parts as chosen items, and one.
//
// Most parts never come to be the best, so none is solved before its bound is the
// best left, and then only for a while: a solve that is stopped still lowers the
// bound. Solutions share most of their picks, so the best without each pick is
// sought once, and bounds every part that lacks it.
type partition struct {
	*question
	solver  *pipeline.Solver
	parts   priority.Queue[*part]
	without map[pickKey]*part
	serial  int
}

type pickKey struct {
	item  int
	count wide.Key
}

// A part holds the solutions of its parent that have at least the parent's
// first kept picks, and less than the next.
type part struct {
	parent *part
	kept   int
	// larger leaves out the solution that has every count at its minimum.
	larger bool

	// value is a bound until the part is solved. It is then the optimum's, and
	// changes lead to that from the origin.
	solved, empty bool
	tries         int
	value         value
	changes       []model.Pick
	serial        int

	picks []model.Pick // once listed, those above their minimums, in the children's order
}

func (p *part) compare(other *part) int {
	switch order := p.value.compare(other.value); {
	case order != 0:
		return order
	case p.solved == other.solved:
		return p.serial - other.serial
	case p.solved:
		return -1
	}
	return 1
}

const (
	pickBytes = int64(unsafe.Sizeof(model.Pick{}))
	partBytes = int64(unsafe.Sizeof(part{})) + 16
)

func (q *question) byPartition() (list List, err error) {
	defer q.meter.ReleaseTo(q.meter.Held())
	l := partition{question: q, without: map[pickKey]*part{}}
	l.parts = priority.Of([]*part{{solved: true, value: q.valueOf(q.optimum)}}, (*part).compare)
	l.solver, err = pipeline.New(q.meter, q.model)
	for list.origin = q.optimum; err == nil && l.parts.Len() > 0 && list.Len() < q.k; {
		next := l.parts.Take()
		if !next.solved {
			if err = l.refine(next); !next.empty {
				l.parts.Add(next)
			}
		} else if list.changes = append(list.changes, next.changes); list.Len() < q.k {
			err = l.split(next)
		}
	}
	if err != nil {
		return List{}, err
	}
	return list, nil
}

// manyPicks is where a bound on the lack of each starts to save solves.
const manyPicks = 12

// refine takes one step towards a part's optimum.
func (l *partition) refine(p *part) error {
	picks := p.parent.picks
	if p.kept == len(picks) || len(l.optimum) < manyPicks {
		return l.solve(p)
	}
	key := pickKey{picks[p.kept].Item, picks[p.kept].Count.Key()}
	lack := l.without[key]
	if lack == nil {
		lack = &part{parent: &part{picks: picks[p.kept:]}, value: l.valueOf(l.optimum)}
		l.without[key] = lack
	}
	switch {
	case lack.empty || p.value.compare(lack.value) < 0:
		p.empty, p.value = lack.empty, lack.value
		return l.meter.Spend(model.WideWork)
	case !lack.solved:
		return cmp.Or(l.meter.Reserve(2*partBytes), l.solve(lack))
	}
	return l.solve(p)
}

// ranges returns the counts that a part allows, where they are not the model's.
func (l *partition) ranges(p *part) (bounds []model.Bound, err error) {
	for ; p.parent != nil; p = p.parent {
		for _, pick := range p.parent.picks[:p.kept] {
			bounds = append(bounds, model.Bound{Item: pick.Item, Range: model.Range{Min: pick.Count}})
		}
		for _, pick := range p.parent.picks[p.kept:min(p.kept+1, len(p.parent.picks))] {
			bounds = append(bounds, model.Bound{Item: pick.Item, Range: model.Range{Max: pick.Count.Plus(-1), Limited: true}})
		}
	}
	err = meter.Sort(l.meter, bounds, func(a, b model.Bound) int { return a.Item - b.Item })
	merged := bounds[:0]
	for _, b := range bounds {
		if n := len(merged); n == 0 || merged[n-1].Item != b.Item {
			merged = append(merged, model.Bound{Item: b.Item, Range: l.model.Range(b.Item)})
		}
		merged[len(merged)-1].Range = merged[len(merged)-1].Intersect(b.Range)
	}
	return merged, err
}

func (l *partition) rangeOf(bounds []model.Bound, item int) model.Range {
	if at, found := slices.BinarySearchFunc(bounds, item, func(b model.Bound, item int) int { return b.Item - item }); found {
		return bounds[at].Range
	}
	return l.model.Range(item)
}

// solve seeks a part's optimum, with several times the work of the last try.
func (l *partition) solve(p *part) error {
	bounds, err := l.ranges(p)
	if err != nil {
		return err
	}
	var best model.Answer
	err = l.meter.WithinWork(wide.Of(l.work).Lsh(2*p.tries).Int64(), func() (err error) {
		if p.larger {
			best, err = l.solveLarger(bounds)
		} else {
			best, err = l.solver.Solve(l.capacity, bounds...)
		}
		return err
	})
	switch p.tries++; {
	case errors.Is(err, meter.ErrWork):
		if bound := l.model.Gain(best.Bound); best.Bounded && bound.Less(p.value.gain) {
			p.value = value{gain: bound}
		}
		return nil
	case err != nil || !best.Found:
		p.empty = true
		return err
	}
	p.solved, p.value, p.changes = true, l.valueOf(best.Picks), model.Combine(nil, best.Picks, l.optimum, -1)
	return l.meter.Reserve(pickBytes * int64(cap(p.changes)))
}

// solveLarger returns the best solution with more than the minimums, which
// are a solution that none of these beats.
func (l *partition) solveLarger(bounds []model.Bound) (best model.Answer, err error) {
	md := l.model
	var least []model.Pick
	for i := range md.Items.Len() {
		if count := l.rangeOf(bounds, i).Min; !count.IsZero() {
			least = append(least, model.Pick{Item: i, Count: count})
		}
	}
	if err := l.meter.Spend(model.WideWork * md.Items.Len()); err != nil {
		return best, err
	}
	if !md.OneLimit() {
		defer l.meter.ReleaseTo(l.meter.Held())
		solver, err := pipeline.New(l.meter, md.With(model.Limit{Min: model.Pieces(least).Plus(1), HasMin: true}))
		if err != nil {
			return best, err
		}
		return solver.Solve(l.capacity, bounds...)
	}
	// With one limit, each further piece would be feasible by itself. So none
	// gains anything, and a single one is best.
	weight, _ := md.Items.Totals(least)
	extra := model.Pick{Item: -1, Count: wide.Of(1)}
	for i := range md.Items.Len() {
		item, counts := md.Items.At(i), l.rangeOf(bounds, i)
		if counts.Holds(counts.Min.Plus(1)) && md.Sense.Allows(weight.Add(item.Weight), l.capacity) &&
			(extra.Item < 0 || md.Gain(md.Items.At(extra.Item).Profit).Less(md.Gain(item.Profit))) {
			extra.Item = i
		}
	}
	return model.Answer{Found: extra.Item >= 0, Picks: model.Combine(nil, least, []model.Pick{extra}, 1)}, nil
}

// split divides a part but for its optimum.
func (l *partition) split(p *part) error {
	bounds, err := l.ranges(p)
	if err != nil {
		return err
	}
	p.picks = slices.DeleteFunc(model.Combine(nil, l.optimum, p.changes, 1), func(pick model.Pick) bool {
		return !l.rangeOf(bounds, pick.Item).Min.Less(pick.Count)
	})
	if err := l.meter.Reserve(pickBytes*int64(cap(p.picks)) + partBytes*int64(len(p.picks)+1)); err != nil {
		return err
	}
	for kept := range len(p.picks) + 1 {
		l.serial++
		l.parts.Add(&part{parent: p, kept: kept, larger: p.larger && kept == 0 || kept == len(p.picks), value: p.value, serial: l.serial})
	}
	return nil
}
