package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A load is what some moves add, as shares of the ceilings of up to four rows.
// Whatever else a solution takes away, it holds the pieces that were added. That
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

// loadedRows chooses the ceilings to weigh moves against: of those that bind and have no
// negative entry, the ones that hold fewest pieces.
func loadedRows(p *ip.Program, v *relax.Vertex, groups ip.Groups) (rows []int) {
	unfit, largest := slices.Clone(groups.HasRow), make([]wide.Int, len(p.Rows))
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			unfit[e.Row], largest[e.Row] = unfit[e.Row] || e.Value.Sign() < 0, wide.Max(largest[e.Row], e.Value)
		}
	}
	for i, row := range p.Rows {
		if !unfit[i] && row.High.Sign() > 0 && (v.Rows[i].Sign() > 0 || row.Low.Cmp(row.High) == 0) {
			rows = append(rows, i)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return p.Rows[a].High.Mul(largest[b]).Cmp(p.Rows[b].High.Mul(largest[a])) })
	return rows[:min(len(rows), shares)]
}

func weigh(p *ip.Program, rows []int, changes []model.Pick) (l load) {
	for _, i := range rows {
		var added wide.Int
		for _, change := range changes {
			if change.Count.Sign() > 0 {
				added = added.Add(p.Columns[change.Item].In(i).Mul(change.Count))
			}
		}
		l = l<<16 | load(min(added.Times(fullShare).Div(p.Rows[i].High).Int64(), fullShare+1))
	}
	return l
}
