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
	counts, weight, err := s.verify(f, capacity)
	if err != nil {
		return Solution{}, err
	}
	picks, numbers := make([]Pick, len(counts)), make([]wide.Box, len(counts)+2)
	for i, pick := range counts {
		picks[i] = Pick{Item: pick.Item, Count: numbers[i].Hold(pick.Count)}
	}
	totals := numbers[len(picks):]
	return Solution{Picks: picks, Weight: totals[0].Hold(weight), Profit: totals[1].Hold(s.value(f.profit())), Method: f.outcome.Method}, nil
}

// verify holds the form's outcome against the items as the caller gave them,
// and returns its counts and its weight.
func (s *Solver) verify(f *form, capacity wide.Int) ([]model.Pick, wide.Int, error) {
	picks := s.merge(f)
	weight, profit := s.items.Totals(picks)
	if !s.sense.Allows(weight, capacity) {
		return nil, weight, fmt.Errorf("%w: weight %v against a capacity of %v", errFault, weight, capacity)
	}
	if claimed := s.value(f.profit()); claimed.Cmp(profit) != 0 {
		return nil, weight, fmt.Errorf("%w: the counts are worth %v, not %v", errFault, profit, claimed)
	}
	for _, pick := range picks {
		if most, ok := s.ordinaryStock(pick.Item); ok && uint64(pick.Count.Int64()) <= uint64(most) {
			continue
		}
		if a := s.allowance(pick.Item); pick.Count.Less(a.least) || a.limited && a.most.Less(pick.Count) {
			return nil, weight, fmt.Errorf("%w: item %d has a count of %v", errFault, pick.Item, pick.Count)
		}
	}
	return picks, weight, nil
}

var errFault = errors.New("a fault in the solver, please report it")

// merge returns the fixed and the chosen counts, with each item once and in
// order. They are valid until the next solve.
func (s *Solver) merge(f *form) []model.Pick {
	if len(f.fixed) == 0 && (f.source == nil || len(f.source) == s.items.Len()) && tidy(f.outcome.Picks) {
		return f.outcome.Picks
	}
	picks := append(slices.Grow(s.merged[:0], len(f.fixed)+len(f.outcome.Picks)), f.fixed...)
	for _, pick := range f.outcome.Picks {
		if f.source != nil {
			pick.Item = f.source[pick.Item]
		}
		if !pick.Count.IsZero() {
			picks = append(picks, pick)
		}
	}
	slices.SortFunc(picks, func(a, b model.Pick) int { return a.Item - b.Item })
	s.merged = picks[:0]
	for _, pick := range picks {
		if last := len(s.merged) - 1; last >= 0 && s.merged[last].Item == pick.Item {
			s.merged[last].Count = s.merged[last].Count.Add(pick.Count)
		} else {
			s.merged = append(s.merged, pick)
		}
	}
	return s.merged
}

// tidy reports whether the picks name each item once, in order, and none for nothing.
func tidy(picks []model.Pick) bool {
	for i := range picks {
		if picks[i].Count.IsZero() || i > 0 && picks[i-1].Item >= picks[i].Item {
			return false
		}
	}
	return true
}
