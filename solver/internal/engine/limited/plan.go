package limited

import (
	"slices"
	"sort"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Plan is a solution, written as changes to a break solution. Counting it out
// takes a pass over the items, so that waits until the incumbent is read.
type Plan struct {
	*relaxation
	changes []lot
}

// AppendPicks writes the counts of the problem as it was posed, in the items' order.
func (p *Plan) AppendPicks(picks []model.Pick) []model.Pick {
	whole, rest := p.Split()
	picks = slices.Grow(picks, whole.Len()+len(rest))
	for pick := range whole.With(rest) {
		picks = append(picks, pick)
	}
	return picks
}

// Split returns the rows that are taken whole, and the counts of those that are
// taken in part, in the items' order.
func (p *Plan) Split() (whole model.Whole, rest []model.Pick) {
	whole, sign := model.Whole{Set: words.NewSet(p.Items.Len()), Max: p.Max}, int64(1)
	for _, r := range p.Rows[:p.Start] {
		whole.Flip(int(r))
	}
	if p.isCover() { // it takes what the packing leaves
		sign = -1
		for i, most := range p.Max.Capped {
			if most > 0 {
				whole.Flip(i)
			}
		}
	}
	// The rows of a changed kind pool their copies, and are filled again in order.
	pools := append(make([]pool, 0, 16), pool{row: p.Break.Row, copies: p.Taken.Times(sign)})
	for i := range p.changes {
		pools = append(pools, pool{row: p.changes[i].Row, copies: p.changes[i].Copies.Times(sign)})
	}
	pools = p.tidy(pools)
	changed := p.rowsOf(pools)
	for i := range changed.From(0) {
		if whole.Has(i) {
			pool := p.find(pools, row(i))
			pool.copies = pool.copies.Add(p.Max.At(i))
			whole.Flip(i)
		}
	}
	for i := range changed.From(0) {
		if pool, stock := p.find(pools, row(i)), p.Max.At(i); !pool.copies.Less(stock) {
			pool.copies = pool.copies.Sub(stock)
			whole.Flip(i)
		} else if !pool.copies.IsZero() {
			rest, pool.copies = append(rest, model.Pick{Item: i, Count: pool.copies}), wide.Int{}
		}
	}
	return whole, rest
}

// A pool is copies of the kind of a row.
type pool struct {
	row    row
	met    bool // whether rowsOf has seen a row of it
	copies wide.Int
}

// tidy sums the pools of each kind in place, and leaves those that are not 0, by weight.
func (p *Plan) tidy(pools []pool) []pool {
	slices.SortFunc(pools, func(a, b pool) int { return p.byWeight(a.row, b.row) })
	for i := 1; i < len(pools); i++ {
		if before := &pools[i-1]; p.byWeight(before.row, pools[i].row) == 0 {
			before.copies, pools[i].copies = wide.Int{}, pools[i].copies.Add(before.copies)
		}
	}
	return slices.DeleteFunc(pools, func(p pool) bool { return p.copies.IsZero() })
}

// find returns the pool of a row's kind, or nil.
func (p *Plan) find(pools []pool, r row) *pool {
	if i, found := sort.Find(len(pools), func(i int) int { return p.byWeight(r, pools[i].row) }); found {
		return &pools[i]
	}
	return nil
}

// rowsOf returns the rows that have a pool. A filter of hashes turns most others away.
func (p *Plan) rowsOf(pools []pool) words.Set {
	rows, items, filter := words.NewSet(p.Items.Len()), p.Items.Small, [1 << 10]bool{}
	hash := func(r row) uint64 { return model.Scramble(items[r].Weight+items[r].Profit<<24) >> 54 }
	for i := 0; i < len(pools) && items != nil; i++ {
		filter[hash(pools[i].row)] = true
	}
	missing := len(pools)
	mark := func(run []row) {
		for _, r := range run {
			if items != nil && !filter[hash(r)] {
				continue
			}
			if pool := p.find(pools, r); pool != nil {
				if rows.Flip(int(r)); !pool.met {
					pool.met, missing = true, missing-1
				}
			}
		}
	}
	mark(p.Rows[p.Start:p.End])
	for _, run := range p.nearestFirst {
		if missing == 0 { // no kind is in two runs
			break
		}
		mark(*run)
	}
	return rows
}
