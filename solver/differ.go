package solver

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
)

// TopDiffering is [Top] for solutions that really differ. Each is the best that has,
// against each earlier one, at least so many pieces of items that the earlier one did
// not take. A longer list begins with the shorter one.
func TopDiffering(ctx context.Context, s *Solver, capacity *big.Int, k, pieces int) (Ranking, error) {
	if pieces < 1 || k < 1 || k > mostRanked {
		return Ranking{}, fmt.Errorf("%w: %d solutions that differ by %d are asked for", ErrInvalid, k, pieces)
	}
	first, err := Top(ctx, s, capacity, 1)
	if err != nil || first.Len() == 0 {
		return first, err
	}
	best, err := first.At(0)
	if err != nil {
		return Ranking{}, err
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	d := differing{meter: s.meter, source: s.model, rules: s.rules, pieces: wide.Of(int64(pieces)), wanted: k}
	d.source.Limits = slices.Clip(d.source.Limits)
	// A long list without the new limits is far cheaper than a solve with them, for as
	// long as enough of it is of use.
	room, stated, more := wide.FromBig(capacity), len(d.source.Limits), true
	err = d.add(best)
	for batch, useful := firstBatch, true; useful && batch <= largestBatch && err == nil && more && len(d.list) < k; batch *= 4 {
		listed := len(d.list)
		more, err = d.extend(room, stated, batch)
		useful = len(d.list)-listed > batch/leastYield
	}
	for err == nil && more && len(d.list) < k {
		more, err = d.extend(room, len(d.source.Limits), 1)
	}
	if err != nil {
		return Ranking{}, asLimit(err, &best, best.Profit)
	}
	return Ranking{len(d.list), func(i int) (Solution, error) { return d.list[i], nil }}, nil
}

// The benchmark's line-ups set these. One solution in leastYield must be of use.
const firstBatch, largestBatch, leastYield = 64, 1 << 16, 512

// A differing is a list under way. Its source has a limit for each solution so far.
type differing struct {
	meter  *meter.Meter
	source model.Model
	rules  *formulate.Rules
	pieces wide.Int
	list   []Solution
	wanted int
}

// extend ranks a batch of the solutions that keep the first so many limits, and goes
// down it for those that keep them all. It reports whether there may be more.
func (d *differing) extend(capacity wide.Int, stated, batch int) (more bool, err error) {
	held, source := d.meter.Held(), d.source
	source.Limits = source.Limits[:stated:stated]
	p, err := pose(d.meter, &source, d.rules)
	if err != nil {
		return false, err
	}
	ranked, _, err := p.rank(capacity, batch)
	d.meter.ReleaseTo(held)
	for i := 0; i < ranked.Len() && len(d.list) < d.wanted && err == nil; i++ {
		a, fault := p.LiftPicks(capacity, ranked.At(i))
		err = cmp.Or(fault, d.meter.Spend(d.source.Items.Len()+len(d.list)*len(a.Picks)))
		if err == nil && model.Broken(d.source.Limits[stated:], a.Picks) < 0 {
			a.Method = d.list[0].Method
			err = d.add(solutionOf(a))
		}
	}
	return ranked.Len() == batch, err
}

// add lists a solution, and asks later ones for pieces of the items that it leaves.
func (d *differing) add(s Solution) error {
	n := d.source.Items.Len()
	if err := cmp.Or(d.meter.Reserve(8*int64(n)), meter.Afford[boxedPick](d.meter, len(s.Picks))); err != nil {
		return err
	}
	uses := slices.Repeat([]int64{1}, n)
	for _, pick := range s.Picks {
		uses[pick.Item] = 0
	}
	d.list, d.source.Limits = append(d.list, s), append(d.source.Limits, model.Limit{Use: uses, Min: d.pieces, HasMin: true})
	return nil
}
