package solver

import (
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
	d := differing{meter: s.meter, source: s.model, rules: &formulate.Rules{}, pieces: wide.Of(int64(pieces))}
	if d.source.Limits = slices.Clip(d.source.Limits); s.ruled != nil {
		d.rules = s.ruled.rules
	}
	// Ranking without the new limits is far quicker, and goes on while enough of it is of use.
	stated := len(d.source.Limits)
	err = d.add(best)
	for batch, more := firstBatch, true; err == nil && more && len(d.list) < k; {
		listed := len(d.list)
		more, err = d.extend(wide.FromBig(capacity), stated, batch)
		if len(d.list)-listed > 1+batch/leastYield && batch < largestBatch {
			batch *= 4
		} else {
			stated, batch = len(d.source.Limits), smallestBatch
		}
	}
	if err != nil {
		return Ranking{}, asLimit(err, &best, best.Profit)
	}
	return Ranking{min(len(d.list), k), func(i int) (Solution, error) { return d.list[i], nil }}, nil
}

// The benchmark's line-ups set these. One solution in leastYield must be of use.
const firstBatch, smallestBatch, largestBatch, leastYield = 64, 16, 1 << 14, 256

// A differing is a list under way. Its source has a limit for each solution so far.
type differing struct {
	meter  *meter.Meter
	source model.Model
	rules  *formulate.Rules
	pieces wide.Int
	list   []Solution
}

// extend ranks a batch of the solutions that keep the first so many limits, and goes
// down it for those that keep them all. It reports whether there may be more.
func (d *differing) extend(capacity wide.Int, stated, batch int) (more bool, err error) {
	held, source := d.meter.Held(), d.source
	source.Limits = source.Limits[:stated:stated]
	r, err := newRuled(d.meter, &source, d.rules)
	if err != nil {
		return false, err
	}
	ranked, _, err := r.rank(capacity, batch)
	d.meter.ReleaseTo(held)
	for i := 0; i < ranked.Len() && err == nil; i++ {
		var a model.Answer
		if a, err = r.Lift(capacity, ranked.At(i)); err == nil && model.Broken(d.source.Limits[stated:], a.Picks) < 0 {
			a.Method = d.list[0].Method
			err = d.add(solutionOf(a))
		}
	}
	return ranked.Len() == batch, err
}

// add lists a solution, and asks later ones for pieces of the items that it leaves. Where
// all have the same number of pieces, a ceiling on its own items says so in fewer terms.
func (d *differing) add(s Solution) error {
	fixed := slices.IndexFunc(d.source.Limits, func(l model.Limit) bool {
		return len(l.Items)+len(l.Use)+len(l.WideUse) == 0 && l.HasMin && l.HasMax && l.Min.Cmp(l.Max) == 0
	})
	limit := model.Limit{Min: d.pieces, HasMin: true}
	if fixed >= 0 {
		limit = model.Limit{Max: d.source.Limits[fixed].Max.Sub(d.pieces), HasMax: true}
		for _, pick := range s.Picks {
			limit.Items = append(limit.Items, pick.Item)
		}
	} else if err := d.meter.Reserve(8 * int64(d.source.Items.Len())); err != nil {
		return err
	} else {
		limit.Use = slices.Repeat([]int64{1}, d.source.Items.Len())
		for _, pick := range s.Picks {
			limit.Use[pick.Item] = 0
		}
	}
	d.list, d.source.Limits = append(d.list, s), append(d.source.Limits, limit)
	return meter.Afford[boxedPick](d.meter, len(s.Picks))
}
