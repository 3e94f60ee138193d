package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// An anchor is the bulk of the fractional solution behind a bound, rounded
// down to leave room for a few more pieces. Where the bound is tight an optimum
// is usually an anchor and one to four other pieces, and lookups find those
// long before a table could grow to the whole solution. Anchors only suggest
// solutions; they prove nothing.
type anchor struct {
	part
	items, counts [2]int64
}

// A batch is some copies of one candidate. A nil candidate is the base.
type batch struct {
	*candidate
	count int64
}

// addAnchor appends the sum of up to two batches, if it can be of use.
func (s *search) addAnchor(anchors []anchor, batches ...batch) []anchor {
	var a anchor
	for i, b := range batches {
		if b.candidate == nil || b.count <= 0 {
			continue
		}
		step := wide.Product(b.step, b.count).Mod(wide.Of(s.period)).Int64()
		a.part = s.join(a.part, part{step, product(b.weight, b.count), product(b.loss, b.count)})
		a.items[i], a.counts[i] = int64(b.item), b.count
	}
	if a.weight == 0 || a.weight > min(s.room, ceiling-1) || a.loss >= s.limit {
		return anchors
	}
	return append(anchors, a)
}

func (a *anchor) appendPicks(picks []model.Pick) []model.Pick {
	for i, count := range a.counts {
		if count > 0 {
			picks = append(picks, model.Pick{Item: int(a.items[i]), Count: wide.Of(count)})
		}
	}
	return picks
}

// A finisher finds the candidate that best completes an anchor.
type finisher struct {
	*anchor
	item  int   // -1 for none
	total int64 // of the anchor with that item, or else just below the limit
}

func (f *finisher) consider(s *search, batch []candidate) {
	from, most := f.part, f.total
	for i := range batch {
		c := &batch[i]
		p := s.join(from, c.part)
		slack := s.distance(p.step, s.target)
		total := p.loss + product(s.price, slack)
		if total <= most && s.fits(p.weight, slack) && (total < most || f.item < 0 || s.problem.precedes(c.item, f.item)) {
			f.item, f.total, most = c.item, total, total
		}
	}
}

func (f *finisher) conclude(s *search) {
	if f.item >= 0 && f.total < s.limit {
		s.accept(f.total, append(f.appendPicks(s.picks[:0]), one(f.item)))
	}
}

// tryAnchors completes the first two anchors that could meet the bound, alone
// and with the best single candidate.
func (s *search) tryAnchors(candidates pass, a *assessment) error {
	finishers := make([]finisher, 0, 2)
	for i := range a.anchors {
		anchor := &a.anchors[i]
		if len(finishers) == cap(finishers) || a.total(&s.ring, anchor.part) > s.bound {
			continue
		}
		if total := s.finish(anchor.part); total < s.limit {
			s.accept(total, anchor.appendPicks(s.picks[:0]))
		}
		finishers = append(finishers, finisher{anchor, -1, s.limit - 1})
	}
	if len(finishers) == 0 || !s.open() {
		return nil
	}
	err := candidates(func(batch []candidate) {
		for i := range finishers {
			finishers[i].consider(s, batch)
		}
	})
	for i := range finishers {
		finishers[i].conclude(s)
	}
	return err
}
