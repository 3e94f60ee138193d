package meet

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// The sizes that keep a pass within 64 bits. A sum of moves is a vector whose
// coordinates are each below coordinateLimit, so that three of them can be added.
const (
	coordinateLimit = 1 << 60
	costBits        = 56
	entryBits       = 44 // longer entries are rounded
	// Each move, and each piece of the lattice, is then off by less than 1. These
	// limits keep the error of a pair and a shift below the tolerance.
	roundedMoves, roundedCount, tolerance = 1 << 19, 1 << 17, 1 << 22
)

// A space is the 64-bit coordinates of one pass. A vector holds the change to
// each kept row, then to each count of the lattice, and last to the profit.
type space struct {
	axes    []axis // of the coordinates that are kept, which come first
	places  []int  // each row's axis, or -1
	rows    int
	width   int
	lattice lattice

	costShift int
	reach     int64 // the most cost that the pass looks at
	// Rounded vectors tell what cannot be a solution, but equal ones need not
	// stand for equal sums.
	rounded bool
	// exact tells that they are not rounded, and have their profits.
	exact bool
}

// An axis bounds one coordinate of a solution. It is turned so that the priced
// end of its row, if there is one, is the high one.
type axis struct {
	sign      int64
	shift     int
	low, high int64
	// The slack is measured from pricedEnd, and none over window is affordable.
	pricedEnd, window int64
	// Its cost is the high word of (slack << spread) times rate.
	spread uint
	rate   uint64
}

func (a *axis) slackCost(slack int64) int64 {
	cost, _ := bits.Mul64(uint64(slack)<<(a.spread&63), a.rate)
	return int64(cost)
}

// cost rounds an exact cost down, which keeps it a lower bound.
func (sp *space) cost(exact wide.Int) int64 { return exact.Rsh(sp.costShift).Int64() }

// beyond returns the least exact cost that rounds to more than the given one.
func (sp *space) beyond(cost int64) wide.Int { return wide.Of(cost + 1).Lsh(sp.costShift) }

func newSpace(o *origin, keptRows []bool, keptBounds map[int]bool, reach wide.Int, states int) (*space, error) {
	p := o.program
	sp := &space{places: make([]int, len(p.Rows)), costShift: max(reach.BitLen()-costBits, 0)}
	var rows []int
	for i, kept := range keptRows {
		if sp.places[i] = -1; kept {
			sp.places[i], rows = len(rows), append(rows, i)
			sp.axes = append(sp.axes, axis{sign: int64(o.vertex.Rows[i].Sign() | 1), shift: max(p.Lines[i].Bits-entryBits, 0)})
			sp.rounded = sp.rounded || p.Lines[i].Bits > entryBits
		}
	}
	sp.rows = len(rows)
	sp.exact = !sp.rounded && !p.KeepAll && o.piece.Div(o.vertex.Scale).BitLen() <= entryBits
	if err := sp.span(o, rows, keptBounds); err != nil {
		return nil, err
	}
	sp.width = sp.rows + len(sp.lattice.generators) + 1
	for sp.reach = sp.cost(reach); ; sp.reach /= 2 {
		for k, i := range rows {
			if !sp.bound(&sp.axes[k], o, i) {
				return nil, errRange
			}
		}
		if sp.reach == 0 || sp.lattice.fewShifts(sp.axes, states) {
			return sp, nil
		}
	}
}

// bound sets the range of a row's axis, and reports whether its numbers fit.
func (sp *space) bound(a *axis, o *origin, i int) bool {
	row, price := o.program.Rows[i], o.vertex.Rows[i].Abs()
	low, high := row.Low.Sub(o.activities[i]), row.High.Sub(o.activities[i])
	if a.sign < 0 {
		low, high = high.Neg(), low.Neg()
	}
	var slop int64
	if a.shift > 0 {
		slop = tolerance
	}
	a.low, a.high = clamp(low.Rsh(a.shift))-slop, clamp(high.Rsh(a.shift))+slop
	if a.pricedEnd, a.window = a.low, a.high-a.low; price.IsZero() {
		return true
	}
	price = price.Lsh(a.shift)
	a.pricedEnd = a.high - 2*slop
	a.window = min(a.window, sp.beyond(sp.reach).Plus(-1).Div(price).Int64())
	a.low = max(a.low, a.pricedEnd-a.window)
	if a.spread, a.rate = uint(62-bits.Len64(uint64(a.window)>>1)), 0; a.window > 0 {
		a.rate = uint64(price.Lsh(64 - int(a.spread)).Rsh(sp.costShift).Int64())
	}
	return high.Rsh(a.shift).BitLen() < 60
}

// clamp leaves a bound as it is wherever a vector could reach it.
func clamp(x wide.Int) int64 { return min(max(x.Int64(), -3*coordinateLimit), 3*coordinateLimit) }

// project sets a vector to that of some changes, and reports whether they fit.
func (sp *space) project(p *ip.Program, changes []model.Pick, vector []int64) (fits bool) {
	var buffer [8]wide.Int
	sums, total := slices.Grow(buffer[:0], sp.rows)[:sp.rows], wide.Int{}
	for _, change := range changes {
		column := &p.Columns[change.Item]
		total = total.Add(column.Profit.Mul(change.Count))
		for _, e := range column.Entries {
			if k := sp.places[e.Row]; k >= 0 {
				sums[k] = sums[k].Add(e.Value.Mul(change.Count))
			}
		}
	}
	clear(vector)
	for k, sum := range sums {
		vector[k] = sum.Times(sp.axes[k].sign).Rsh(sp.axes[k].shift).Int64()
	}
	if sp.exact {
		vector[len(vector)-1] = total.Int64()
	}
	return sp.fits(vector)
}

// kept returns a copy of the coordinates that have an axis.
func (sp *space) kept(vector []int64) []wide.Int {
	coordinates := make([]wide.Int, len(sp.axes))
	for k := range coordinates {
		coordinates[k] = wide.Of(vector[k])
	}
	return coordinates
}

// fits reports whether a vector may be stored.
func (sp *space) fits(vector []int64) bool {
	for k, x := range vector {
		if x <= -coordinateLimit || x >= coordinateLimit || sp.rounded && k >= sp.rows && max(x, -x) >= roundedCount {
			return false
		}
	}
	return true
}
