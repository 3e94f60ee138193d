package ranking

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A partition divides the solutions that are not yet listed into parts, each
// given by bounds on counts. The best of their optima is listed next, and the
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
	meter     *meter.Meter
	model     *model.Model
	capacity  wide.Int
	origin    []model.Pick // an optimum
	k         int
	firstWork int64   // for a part's first solve
	prices    *prices // nil if there are none to bound a part with

	solver  *pipeline.Solver // nil before the first turn
	list    List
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

type value struct{ score, pieces wide.Int }

func (v value) compare(other value) int {
	return cmp.Or(other.score.Cmp(v.score), v.pieces.Cmp(other.pieces))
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

func (l *partition) finish() (List, error) {
	if err := l.turn(math.MaxInt64); !errors.Is(err, errListed) {
		return List{}, err
	}
	return l.list, nil
}

// turn goes on for at least so much work.
func (l *partition) turn(work int64) (err error) {
	if l.solver == nil {
		l.solver, err = pipeline.New(l.meter, l.model)
		l.parts = priority.Queue[*part]{Order: (*part).compare, Elements: []*part{{solved: true, value: l.valueOf(l.origin)}}}
		l.list, l.without = List{origin: l.origin}, map[pickKey]*part{}
	}
	for start := l.meter.Work(); err == nil && l.meter.Work()-start < work; {
		if l.parts.Len() == 0 {
			return errListed
		}
		next := l.parts.Take()
		if !next.solved {
			if err = l.refine(next); !next.empty {
				l.parts.Add(next)
			}
		} else if l.list.changes = append(l.list.changes, next.changes); l.list.Len() < l.k {
			err = l.split(next)
		} else {
			return errListed
		}
	}
	return err
}

// manyPicks is where a bound on the lack of each starts to save solves.
const manyPicks = 12

// refine takes one step towards a part's optimum.
func (l *partition) refine(p *part) error {
	picks := p.parent.picks
	if p.kept == len(picks) || len(l.origin) < manyPicks {
		return l.solve(p)
	}
	key := pickKey{picks[p.kept].Item, picks[p.kept].Count.Key()}
	lack := l.without[key]
	if lack == nil {
		lack = &part{parent: &part{picks: picks[p.kept:]}, value: l.valueOf(l.origin)}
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

func (l *partition) valueOf(picks []model.Pick) (v value) {
	if l.prices != nil {
		v.score = l.prices.score(picks)
	} else {
		_, profit := l.model.Items.Totals(picks)
		v.score = l.model.Gain(profit)
	}
	if l.model.Fewest {
		v.pieces = model.Pieces(picks)
	}
	return v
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
	err = l.meter.WithinWork(wide.Of(l.firstWork).Lsh(2*p.tries).Int64(), func() (err error) {
		if p.larger {
			best, err = l.solveLarger(bounds)
		} else {
			best, err = l.solver.Solve(l.capacity, bounds...)
		}
		return err
	})
	switch p.tries++; {
	case errors.Is(err, meter.ErrWork):
		if bound := l.model.Gain(best.Bound); best.Bounded && l.prices != nil && l.model.Fewest {
			p.lower(bound.Mul(l.prices.fold))
		} else if best.Bounded {
			p.lower(bound)
		}
		return nil
	case err != nil || !best.Found:
		p.empty = true
		return err
	}
	p.solved, p.value, p.changes = true, l.valueOf(best.Picks), model.Combine(nil, best.Picks, l.origin, -1)
	return l.meter.Reserve(pickBytes * int64(cap(p.changes)))
}

func (p *part) lower(score wide.Int) {
	if score.Less(p.value.score) {
		p.value = value{score: score}
	}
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
	p.picks = slices.DeleteFunc(model.Combine(nil, l.origin, p.changes, 1), func(pick model.Pick) bool {
		return !l.rangeOf(bounds, pick.Item).Min.Less(pick.Count)
	})
	if err := l.meter.Reserve(pickBytes*int64(cap(p.picks)) + partBytes*int64(len(p.picks)+1)); err != nil {
		return err
	}
	var bound boxBound
	if l.prices != nil {
		// The pieces that cost least to keep go last, where the parts are many
		// and their bounds already low.
		reduced := func(pick model.Pick) wide.Int { return l.prices.reduced(pick.Item) }
		err = meter.Sort(l.meter, p.picks, func(a, b model.Pick) int { return cmp.Or(reduced(a).Cmp(reduced(b)), a.Item-b.Item) })
		bound = l.prices.bound()
		for _, b := range bounds {
			bound = bound.narrow(b.Item, l.model.Range(b.Item), b.Range)
		}
	}
	for i, pick := range p.picks {
		counts := l.rangeOf(bounds, pick.Item)
		fewer := counts.Intersect(model.Range{Max: pick.Count.Plus(-1), Limited: true})
		l.add(&part{parent: p, kept: i, larger: p.larger && i == 0}, bound.narrow(pick.Item, counts, fewer))
		bound = bound.narrow(pick.Item, counts, counts.Intersect(model.Range{Min: pick.Count}))
	}
	l.add(&part{parent: p, kept: len(p.picks), larger: true}, bound)
	return err
}

func (l *partition) add(p *part, bound boxBound) {
	if p.value = p.parent.value; l.prices != nil {
		p.lower(bound.score())
	}
	l.serial++
	p.serial = l.serial
	l.parts.Add(p)
}

// A boxBound is the Lagrangian bound on the solutions within some ranges of
// counts. The zero value knows nothing, and stays so.
type boxBound struct {
	prices *prices
	scaled wide.Int
}

func (p *prices) bound() boxBound {
	return boxBound{p, p.ceiling().Add(p.score(p.origin).Mul(p.rate.Weight))}
}

// narrow returns the bound once an item's range has shrunk.
func (b boxBound) narrow(item int, from, to model.Range) boxBound {
	if b.prices == nil {
		return b
	}
	reduced := b.prices.reduced(item)
	if reduced.Sign() > 0 {
		return boxBound{b.prices, b.scaled.Sub(reduced.Mul(from.Max.Sub(to.Max)))}
	}
	return boxBound{b.prices, b.scaled.Add(reduced.Mul(to.Min.Sub(from.Min)))}
}

func (b boxBound) score() wide.Int { return b.scaled.Div(b.prices.rate.Weight) }
