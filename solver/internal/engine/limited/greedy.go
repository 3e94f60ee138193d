package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A greedy solution goes on from the break solution in order of density, and takes
// of each row what still fits. The search aims at solutions near its bound and may
// pass this one by, so it is offered when a limit stops the search.
type greedy struct {
	*search
	gap     wide.Int
	changes []lot
}

// offerGreedy needs only the rows that are left in the runs: a solution with any
// other is worse than the incumbent.
func offerGreedy(s *search) (err error) {
	g := greedy{search: s, gap: s.Gap}
	for _, run := range slices.Backward(s.Runs[adding]) {
		if err = g.fill(run); err != nil {
			break
		}
	}
	s.offer(nil, g.changes...)
	return err
}

// fill is a quicksort that first drops the rows that no longer fit, and so takes
// about linear time.
func (g *greedy) fill(rows []row) error {
	for {
		n := 0
		for i, r := range rows {
			if !g.gap.Less(g.Items.At(int(r)).Weight) {
				rows[i], rows[n], n = rows[n], r, n+1
			}
		}
		if err := g.meter.Spend(2*len(rows)*g.RowWork + kindStates); err != nil || n == 0 {
			return err
		}
		denser, kind, sparser, err := g.Partition(rows[:n], g.Median(rows[:n]))
		if err == nil {
			err = g.fill(denser)
		}
		if err != nil {
			return err
		}
		change := g.kindOf(kind)
		change.Copies = wide.Min(change.Copies, g.gap.Div(change.Weight))
		g.changes, g.gap, rows = append(g.changes, change), g.gap.Sub(change.Weight.Mul(change.Copies)), sparser
	}
}
