package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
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
func (o *origin) loadedRows() (rows []int) {
	p := o.program
	for i, row := range p.Rows {
		if !o.groups.HasRow[i] && !p.Lines[i].Signed && row.High.Sign() > 0 && (o.vertex.Rows[i].Sign() > 0 || row.IsPoint()) {
			rows = append(rows, i)
		}
	}
	pieces := func(i int) wide.Int { return p.Rows[i].High.Rsh(p.Lines[i].Bits) }
	slices.SortStableFunc(rows, func(a, b int) int { return pieces(a).Cmp(pieces(b)) })
	return rows[:min(len(rows), shares)]
}

func (o *origin) weigh(changes []model.Pick) (l load) {
	for _, i := range o.loaded {
		var added wide.Int
		for _, change := range changes {
			if change.Count.Sign() > 0 {
				added = added.Add(o.program.Columns[change.Item].In(i).Mul(change.Count))
			}
		}
		l = l<<16 | load(min(added.Times(fullShare).Div(o.program.Rows[i].High).Int64(), fullShare+1))
	}
	return l
}
