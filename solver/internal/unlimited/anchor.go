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

// completeAnchor tries the anchor alone, and with the best single candidate.
func (s *search) completeAnchor(a *anchor, pool []candidate) error {
	if total := s.finish(a.part); total < s.limit {
		s.accept(total, a.appendPicks(s.picks[:0]))
	}
	best, bestLoss := -1, s.limit-1
	for i := range pool {
		total := s.finish(s.join(a.part, pool[i].part))
		if total <= bestLoss && (total < bestLoss || best < 0 || s.problem.precedes(pool[i].item, best)) {
			best, bestLoss = pool[i].item, total
		}
		if err := s.meter.Tick(i); err != nil {
			return err
		}
	}
	if best >= 0 {
		s.accept(bestLoss, append(a.appendPicks(s.picks[:0]), one(best)))
	}
	return nil
}
