package multi

import (
	"github.com/ukpb/ukpb/solver/internal/base/lattice"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

const divisibilityName = "divisibility"

// divisibility is the method that asks whether any whole counts at all, negative
// ones included, meet the equalities. An even number of odd packs never weighs an
// odd total, but no relaxation sees that, and a search would try every count.
// A narrow range is an equality for each of its totals. Presolve asks the same of
// each row by itself.
func divisibility(s *ip.Search, p *ip.Program) turn {
	return func(work int64) error {
		if s.Best.Found {
			return portfolio.Retire
		}
		places, narrow, choices := make([]int, len(p.Rows)), []ip.Row{}, wide.Of(1)
		for i, row := range p.Rows {
			places[i] = -1
			if more := choices.Mul(row.High.Sub(row.Low).Plus(1)); more.Int64() <= mostTotals {
				places[i], narrow, choices = len(narrow), append(narrow, row), more
			}
		}
		size := len(narrow)
		if size < 2 {
			return portfolio.Retire
		} else if work/int64(size*size)/euclidWork < int64(len(p.Columns))+choices.Int64() {
			return nil
		}
		defer s.Meter.ReleaseTo(s.Meter.Held())
		if err := s.Meter.Reserve(int64(size*size) * 64); err != nil {
			return err
		}
		basis := make(lattice.Basis, size)
		for j := range p.Columns {
			vector := make([]wide.Int, size)
			for _, e := range p.Columns[j].Entries {
				if places[e.Row] >= 0 {
					vector[places[e.Row]] = e.Value
				}
			}
			basis, _ = basis.With(vector)
			if err := s.Meter.Spend(size * size * euclidWork); err != nil {
				return err
			}
		}
		for choice := range choices.Int64() {
			totals := make([]wide.Int, size)
			for k, row := range narrow {
				width := row.High.Sub(row.Low).Int64() + 1
				totals[k], choice = row.Low.Plus(choice%width), choice/width
			}
			if _, order := basis.With(totals); order == wide.Of(1) {
				return portfolio.Retire
			}
			if err := s.Meter.Spend(size * size * euclidWork); err != nil {
				return err
			}
		}
		s.Close(divisibilityName)
		return portfolio.Retire
	}
}
