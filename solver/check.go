package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// checked turns the form's outcome into a Solution, once it is verified.
func (s *Solver) checked(f *form, capacity wide.Int) (Solution, error) {
	weight, err := s.verify(f, capacity)
	if err != nil {
		return Solution{}, err
	}
	picks := make([]Pick, len(s.picks))
	for i, pick := range s.picks {
		picks[i] = Pick{Item: pick.Item, Count: pick.Count.Big()}
	}
	return Solution{Picks: picks, Weight: weight.Big(), Profit: s.value(f.profit()).Big(), Method: f.outcome.Method}, nil
}

// verify holds the form's outcome against the items as the caller gave them,
// and returns its weight. It leaves the counts in s.picks.
func (s *Solver) verify(f *form, capacity wide.Int) (wide.Int, error) {
	s.merge(f)
	weight, profit := s.items.Totals(s.picks)
	if !s.sense.Allows(weight, capacity) {
		return weight, fmt.Errorf("%w: weight %v against a capacity of %v", errFault, weight, capacity)
	}
	if claimed := s.value(f.profit()); claimed.Cmp(profit) != 0 {
		return weight, fmt.Errorf("%w: the counts are worth %v, not %v", errFault, profit, claimed)
	}
	for _, pick := range s.picks {
		if a := s.allowance(pick.Item); pick.Count.Less(a.least) || a.limited && a.most.Less(pick.Count) {
			return weight, fmt.Errorf("%w: item %d has a count of %v", errFault, pick.Item, pick.Count)
		}
	}
	return weight, nil
}

var errFault = errors.New("a fault in the solver, please report it")

// merge puts the fixed and the chosen counts in s.picks, with each item once
// and in order.
func (s *Solver) merge(f *form) {
	picks := append(s.picks[:0], f.fixed...)
	for _, pick := range f.outcome.Picks {
		if f.source != nil {
			pick.Item = f.source[pick.Item]
		}
		if !pick.Count.IsZero() {
			picks = append(picks, pick)
		}
	}
	slices.SortFunc(picks, func(a, b model.Pick) int { return a.Item - b.Item })
	s.picks = picks[:0]
	for _, pick := range picks {
		if last := len(s.picks) - 1; last >= 0 && s.picks[last].Item == pick.Item {
			s.picks[last].Count = s.picks[last].Count.Add(pick.Count)
		} else {
			s.picks = append(s.picks, pick)
		}
	}
}
