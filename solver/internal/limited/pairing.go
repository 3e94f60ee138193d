package limited

import "github.com/ukpb/ukpb/solver/internal/wide"

// A match is a state together with one copy of a row that is not yet in the
// core.
type match struct {
	state  state[wide.Int] // with the copy applied
	change change
	total  wide.Int // the loss once closed
}

// pair looks for a better solution among the matches. On correlated data the
// core holds rows of like weight and closes a gap slowly, while one row from
// anywhere often closes it exactly. It only finds solutions and prunes nothing.
func (s *search) pair() error {
	record := s.lossAt(s.floor.Plus(1))
	best, found := match{total: record}, false
	// Matches are tried with a count of the pivot near the base's.
	least, most := max(s.closing.least.Int64(), -1), min(s.closing.most.Int64(), 1)
	for i := range s.lanes {
		l := &s.lanes[i]
		for _, x := range l.side[:l.admitted-s.round.heads[i].from] {
			if err := s.meter.Spend(16 * rowWork); err != nil {
				return err
			}
			if l.roughLoss(&x) > best.total.Int64() {
				continue
			}
			item := s.item(x)
			shift, loss := item.Weight.Times(int64(1-2*i)), s.loss(item)
			for periods := least; periods <= most; periods++ {
				needed := shift.Add(s.closing.period.Times(periods))
				partner, ok := s.frontier.tightest(needed)
				if !ok {
					break
				}
				total, ok := s.closing.finish(partner.loss.Add(loss), partner.gap.Sub(needed))
				if !ok || best.total.Less(total) {
					continue
				}
				// Ties go by the rows' numbers, since their places mean nothing.
				if !found || total.Less(best.total) || s.compare(&x, &best.change.row) < 0 {
					partner.gap, partner.loss = partner.gap.Sub(shift), partner.loss.Add(loss)
					best, found = match{partner, change{x, wide.Of(int64(l.direction))}, total}, true
				}
			}
		}
	}
	if found {
		s.offer(best.state, best.change)
	}
	return nil
}
