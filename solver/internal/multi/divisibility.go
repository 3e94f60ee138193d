package multi

import (
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

const divisibilityName = "divisibility"

// divisibility is the method that asks whether any whole counts at all, negative
// ones included, meet the equalities. An even number of odd packs never weighs an
// odd total, but no relaxation sees that, and a search would try every count.
// Presolve asks the same of each row by itself.
func divisibility(s *ip.Search, p *ip.Program) turn {
	return func(work int64) error {
		if s.Best.Found {
			return portfolio.Retire
		}
		places, totals := make([]int, len(p.Rows)), []wide.Int{}
		for i, row := range p.Rows {
			if places[i] = -1; row.Low.Cmp(row.High) == 0 {
				places[i], totals = len(totals), append(totals, row.Low)
			}
		}
		size := len(totals)
		if size < 2 {
			return portfolio.Retire
		} else if work/int64(size*size)/euclidWork < int64(len(p.Columns)) {
			return nil
		}
		defer s.Meter.ReleaseTo(s.Meter.Held())
		if err := s.Meter.Reserve(int64(size*size) * 64); err != nil {
			return err
		}
		lattice := make(ip.Echelon, size)
		for j := range p.Columns {
			vector := make([]wide.Int, size)
			for _, e := range p.Columns[j].Entries {
				if places[e.Row] >= 0 {
					vector[places[e.Row]] = e.Value
				}
			}
			lattice, _ = lattice.With(vector)
			if err := s.Meter.Spend(size * size * euclidWork); err != nil {
				return err
			}
		}
		if _, order := lattice.With(totals); order != wide.Of(1) {
			s.Close(divisibilityName)
		}
		return portfolio.Retire
	}
}
