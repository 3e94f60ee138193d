package limited

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A change adds copies to the rows that equal a given one, or removes them.
type change struct {
	row    row
	copies wide.Int
}

// A plan is a solution, written as changes to the base of a search.
type plan struct {
	search  *search // nil if there is no solution yet
	changes []change
	pivots  wide.Int // copies of the pivot
	profit  wide.Int
}

func (p *plan) pieces() wide.Int {
	pieces := p.search.base.count.Sub(p.search.taken).Add(p.pivots)
	for _, c := range p.changes {
		pieces = pieces.Add(c.copies)
	}
	return pieces
}

// A report keeps the outcome in step with a search. It takes its memory at the
// start, so that it can give the best solution after any limit is reached.
type report struct {
	search *search
	out    *portfolio.Incumbent
	// marks has an entry for each item: unused, full, or the number from 1 of
	// the share that the item draws on.
	marks []int32
}

const unused, full = 0, -1

func newReport(s *search, out *portfolio.Incumbent) (r report, err error) {
	const pickBytes = 32
	if err := s.meter.Reserve(pickBytes * int64(s.items.Len())); err != nil {
		return r, err
	}
	marks, err := meter.Make[int32](s.meter, int64(s.items.Len()))
	return report{s, out, marks}, err
}

func (r *report) update() {
	s, out := r.search, r.out
	out.Bounded, out.Bound, out.Method = true, s.bound, s.method
	if s.best.search == nil || out.Found && !out.Profit.Less(s.best.profit) {
		return
	}
	shares, used := r.mark(&s.best)
	out.Found, out.Profit, out.Picks = true, s.best.profit, slices.Grow(out.Picks[:0], used)
	for i, mark := range r.marks {
		if mark == unused {
			continue
		}
		count := s.stock.At(i)
		if mark != full {
			share := &shares[mark-1].copies
			count = wide.Min(count, *share)
			*share = share.Sub(count)
		}
		if !count.IsZero() {
			out.Picks = append(out.Picks, model.Pick{Item: i, Count: count})
		}
	}
}

// mark sets the marks for a plan. It returns the copies that each changed kind
// shares among its rows, and how many items are marked at most.
func (r *report) mark(p *plan) (shares []change, used int) {
	s := p.search
	shares = mergeChanges(s, p.changes)
	clear(r.marks)
	for _, x := range s.rows[:s.start] {
		r.marks[x.item] = full
	}
	used = s.end
	for i := range s.lanes {
		l := &s.lanes[i]
		for _, x := range l.side[:l.admitted] {
			j := find(s, shares, &x)
			if j < 0 {
				continue
			}
			if r.marks[x.item] == full {
				shares[j].copies = shares[j].copies.Add(s.stock.At(x.item))
			}
			r.marks[x.item] = int32(j + 1)
			used++
		}
	}
	shares = append(shares, change{copies: p.pivots})
	for _, x := range s.rows[s.start:s.end] {
		r.marks[x.item] = int32(len(shares))
	}
	return shares, min(used, len(r.marks))
}

// mergeChanges returns one change per kind, in order of weight.
func mergeChanges(s *search, changes []change) []change {
	slices.SortFunc(changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(a.row.weight, b.row.weight), s.compare(&a.row, &b.row))
	})
	merged := make([]change, 0, len(changes)+1)
	for _, c := range changes {
		if last := len(merged) - 1; last >= 0 && s.compare(&merged[last].row, &c.row) == 0 {
			merged[last].copies = merged[last].copies.Add(c.copies)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

// find returns the place of a row's kind among merged changes, or -1.
func find(s *search, changes []change, x *row) int {
	i, _ := slices.BinarySearchFunc(changes, x.weight, func(c change, weight int64) int { return cmp.Compare(c.row.weight, weight) })
	for ; i < len(changes) && changes[i].row.weight == x.weight; i++ {
		if s.compare(&changes[i].row, x) == 0 {
			return i
		}
	}
	return -1
}
