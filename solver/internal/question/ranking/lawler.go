package ranking

import (
	"cmp"
	"slices"
	"unsafe"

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
// best left. Solutions share most of their picks, so the best without each pick is
// sought once, and bounds every part that lacks it.
type partition struct {
	*question
	solver  *pipeline.Solver
	parts   priority.Queue[*part]
	without map[pickKey]*part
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
	// pieces, unless it is 0, is the fewest that it allows. That leaves out the solution
	// that has every count at its minimum, which is then listed already.
	pieces wide.Int

	// value is a bound until the part is solved. It is then the optimum's, and
	// changes lead to that from the origin.
	solved, empty bool
	value         value
	changes       []model.Pick

	picks []model.Pick // once listed, those above their minimums, in the children's order
}

func (p *part) compare(other *part) int {
	switch order := p.value.compare(other.value); {
	case order != 0 || p.solved == other.solved:
		return order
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
		lack = &part{parent: &part{picks: picks[p.kept:]}}
		l.without[key] = lack
		if err := cmp.Or(l.solve(lack), l.meter.Reserve(2*partBytes)); err != nil {
			return err
		}
	}
	if lack.empty || p.value.compare(lack.value) < 0 {
		p.empty, p.value = lack.empty, lack.value
		return l.meter.Spend(model.WideWork)
	}
	return l.solve(p)
}

// bounds returns those that make a part, which may name an item more than once.
func (p *part) bounds() (bounds []model.Bound) {
	for ; p.parent != nil; p = p.parent {
		for _, pick := range p.parent.picks[:p.kept] {
			bounds = append(bounds, model.Bound{Item: pick.Item, Range: model.Range{Min: pick.Count}})
		}
		if p.kept < len(p.parent.picks) {
			pick := p.parent.picks[p.kept]
			bounds = append(bounds, model.Bound{Item: pick.Item, Range: model.Range{Max: pick.Count.Plus(-1), Limited: true}})
		}
	}
	return bounds
}

// solve finds a part's optimum.
func (l *partition) solve(p *part) (err error) {
	held, solver := l.meter.Held(), l.solver
	if !p.pieces.IsZero() {
		if solver, err = pipeline.New(l.meter, l.model.With(model.Limit{Min: p.pieces, HasMin: true})); err != nil {
			return err
		}
	}
	best, err := solver.Solve(l.capacity, p.bounds()...)
	if solver != l.solver {
		l.meter.ReleaseTo(held)
	}
	if p.empty = !best.Found; err != nil || p.empty {
		return err
	}
	p.solved, p.value, p.changes = true, l.valueOf(best.Picks), model.Combine(nil, best.Picks, l.optimum, -1)
	return l.meter.Reserve(pickBytes * int64(cap(p.changes)))
}

// split divides a part but for its optimum.
func (l *partition) split(p *part) error {
	bounds, picks := p.bounds(), model.Combine(nil, l.optimum, p.changes, 1)
	counts, more := pipeline.Narrowed(l.model.Range, bounds), model.Pieces(picks).Plus(1)
	p.picks = slices.DeleteFunc(picks, func(pick model.Pick) bool { return !counts(pick.Item).Min.Less(pick.Count) })
	if err := l.meter.Reserve(pickBytes*int64(cap(p.picks)) + partBytes*int64(len(p.picks)+1)); err != nil {
		return err
	}
	for kept := range len(p.picks) + 1 {
		child := &part{parent: p, kept: kept, value: p.value}
		if kept == len(p.picks) {
			child.pieces = more
		} else if kept == 0 { // the others have raised a minimum
			child.pieces = p.pieces
		}
		l.parts.Add(child)
	}
	return l.meter.Spend(model.WideWork * (len(bounds) + len(picks)))
}
