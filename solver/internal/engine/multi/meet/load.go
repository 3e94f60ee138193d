package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A load is what some moves add, as shares of up to four totals that no solution
// passes. Whatever else a solution takes away, it holds the pieces that were added. That
// rules out most sums of cheap moves when few pieces fit. Each share is rounded down,
// and has 16 bits, so that one addition sums them all.
type load uint64

const (
	shares, fullShare = 4, 1<<14 - 1
	overflowBits      = 0xc000_c000_c000_c000
)

func (l load) overflows() bool { return l&overflowBits != 0 }

// least returns the lesser of each share.
func (l load) least(other load) (least load) {
	for mask := load(0xffff); mask != 0; mask <<= 16 {
		least |= min(l&mask, other&mask)
	}
	return least
}

// Scales weigh moves against the profit, and against the ceilings that hold fewest pieces.
type scales struct {
	gains, losses bool     // whether any profit is positive, and any negative
	worth         wide.Int // of all the pieces of a solution, at most
	rows          []int    // which have no negative entry
}

func newScales(p *ip.Program, v *relax.Vertex, groups ip.Groups) (s scales) {
	signed, largest := slices.Clone(groups.HasRow), make([]wide.Int, len(p.Rows))
	for j := range p.Columns {
		s.gains, s.losses = s.gains || p.Columns[j].Profit.Sign() > 0, s.losses || p.Columns[j].Profit.Sign() < 0
		for _, e := range p.Columns[j].Entries {
			signed[e.Row], largest[e.Row] = signed[e.Row] || e.Value.Sign() < 0, wide.Max(largest[e.Row], e.Value)
		}
	}
	for i, row := range p.Rows {
		if !signed[i] && largest[i].Sign() > 0 && row.High.Sign() > 0 && v.Rows[i].Sign() > 0 || !signed[i] && row.Low.Sign() > 0 && row.Low.Cmp(row.High) == 0 {
			s.rows = append(s.rows, i)
		}
	}
	slices.SortStableFunc(s.rows, func(a, b int) int { return p.Rows[a].High.Mul(largest[b]).Cmp(p.Rows[b].High.Mul(largest[a])) })
	s.rows = s.rows[:min(len(s.rows), shares-1)]
	return s
}

// aim prepares a pass that looks at costs up to the threshold. Where no profit is
// negative, a solution's pieces are worth no more than the bound. Where none is positive,
// they cost no more than the threshold allows.
func (s *scales) aim(v *relax.Vertex, threshold wide.Int) {
	if s.worth = v.Value.Div(v.Scale); s.losses {
		s.worth = threshold.Sub(v.Value).Div(v.Scale)
	}
	s.worth = wide.Max(s.worth, wide.Of(1))
}

func (s *scales) weigh(p *ip.Program, changes []model.Pick) (l load) {
	share := func(total wide.Int, of func(*ip.Column) wide.Int) {
		var added wide.Int
		for _, change := range changes {
			if change.Count.Sign() > 0 {
				added = added.Add(of(&p.Columns[change.Item]).Mul(change.Count))
			}
		}
		l = l<<16 | load(min(added.Times(fullShare).Div(total).Int64(), fullShare+1))
	}
	if s.gains != s.losses {
		share(s.worth, func(c *ip.Column) wide.Int { return c.Profit.Abs() })
	}
	for _, i := range s.rows {
		share(p.Rows[i].High, func(c *ip.Column) wide.Int { return c.In(i) })
	}
	return l
}
