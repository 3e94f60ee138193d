package limited

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// A Plan is a solution, written as changes to a break solution. Counting it out
// takes a pass over the items, so that waits until the incumbent is read.
type Plan struct {
	relaxation *relaxation
	changes    []lot
	breaks     wide.Int // copies of the break item
}

func (p *Plan) clone() Plan { return Plan{p.relaxation, slices.Clone(p.changes), p.breaks} }

func (p *Plan) pieces() wide.Int {
	pieces := p.relaxation.Base.Pieces.Sub(p.relaxation.Taken).Add(p.breaks)
	for i := range p.changes {
		pieces = pieces.Add(p.changes[i].Copies)
	}
	return pieces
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
func (p *Plan) Split() (model.Whole, []model.Pick) {
	r, n, sign := p.relaxation, p.relaxation.Items.Len(), int64(1)
	whole := model.Whole{Set: words.NewSet(n), Max: r.Max}
	for _, x := range r.Rows[:r.Start] {
		whole.Flip(int(x))
	}
	if r.isCover() { // it takes what the packing leaves
		sign = -1
		for i := range n {
			if r.Max.Capped[i] > 0 {
				whole.Flip(i)
			}
		}
	}
	kinds := newKinds(&r.Table, len(p.changes)+1)
	for i := range p.changes {
		kinds.add(p.changes[i].Row, p.changes[i].Copies.Times(sign))
	}
	if r.Start < r.End {
		kinds.add(r.Break.Row, p.breaks.Times(sign))
	}
	// The rows of a changed kind pool their copies, and are filled again in order.
	changed := words.NewSet(n)
	kinds.mark(changed, r.Rows[r.Start:r.End])
	for _, run := range r.nearestFirst {
		if kinds.met == len(kinds.list) { // no kind is in two runs
			break
		}
		kinds.mark(changed, *run)
	}
	for i := range changed.From(0) {
		if kind := kinds.of(row(i)); whole.Has(i) {
			kind.copies = kind.copies.Add(r.Max.At(i))
			whole.Flip(i)
		}
	}
	var picks []model.Pick
	for i := range changed.From(0) {
		kind, stock := kinds.of(row(i)), r.Max.At(i)
		if !kind.copies.Less(stock) {
			kind.copies = kind.copies.Sub(stock)
			whole.Flip(i)
		} else if !kind.copies.IsZero() {
			picks, kind.copies = append(picks, model.Pick{Item: i, Count: kind.copies}), wide.Int{}
		}
	}
	return whole, picks
}

// kinds is a hash table of the copies of a few kinds. It is so sparse that most
// rows of other kinds meet an empty slot.
type kinds struct {
	table *dantzig.Table
	list  []kind
	slots []int32 // places in the list, from 1
	shift int
	met   int // the kinds of which mark has seen a row
}

type kind struct {
	row    row
	copies wide.Int
	met    bool
}

func newKinds(t *dantzig.Table, most int) kinds {
	size := bits.Len(uint(max(4*most, min(t.Items.Len()/16, 511))))
	return kinds{t, make([]kind, 0, most), make([]int32, 1<<size), 64 - size, 0}
}

func (k *kinds) hash(item model.Item) uint64 {
	return (uint64(item.Weight)*0x9e3779b97f4a7c15 + uint64(item.Profit)*0xc2b2ae3d27d4eb4f) >> (k.shift & 63)
}

// mark adds to a set those of the rows whose kind is in the table.
func (k *kinds) mark(set words.Set, rows []row) {
	items := k.table.Items.Small
	for _, r := range rows {
		if items != nil && k.slots[k.hash(items[r])] == 0 {
			continue
		}
		if kind := k.of(r); kind != nil {
			if set.Flip(int(r)); !kind.met {
				kind.met, k.met = true, k.met+1
			}
		}
	}
}

// slot returns that of a row's kind, or the empty one where it belongs.
func (k *kinds) slot(r row) *int32 {
	item := k.table.Items.At(int(r))
	for i := int(k.hash(model.Item{Weight: item.Weight.Digest(), Profit: item.Profit.Digest()})); ; i++ {
		if slot := &k.slots[i&(len(k.slots)-1)]; *slot == 0 || k.table.Compare(k.list[*slot-1].row, r) == 0 {
			return slot
		}
	}
}

// of returns a row's kind, or nil.
func (k *kinds) of(r row) *kind {
	if place := *k.slot(r); place > 0 {
		return &k.list[place-1]
	}
	return nil
}

func (k *kinds) add(r row, copies wide.Int) {
	slot := k.slot(r)
	if *slot == 0 {
		k.list, *slot = append(k.list, kind{row: r}), int32(len(k.list)+1)
	}
	k.list[*slot-1].copies = k.list[*slot-1].copies.Add(copies)
}
