// Package match lists the sets of amounts, of either sign, whose sums are nearest
// to a target. Of those equally near, the ones of fewer pieces come first.
//
// Ledgers have few rows and payments few pieces, so a search by the number of
// pieces goes first (pieces.go). If that takes long, it takes turns with the knapsack
// solver, which also has the numbers that are too large for it (sums.go).
package match

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Problem asks for sums near a target.
type Problem struct {
	// Most holds the copies that each amount has. An amount of 0 has none.
	Amounts, Most []wide.Int
	Target        wide.Int
	// Tolerance is how far a sum may be from the target.
	Tolerance wide.Int
	Pieces    model.Range
}

// Nearly every ledger is matched before the solver's first turn.
var pace = portfolio.Pace{First: 1 << 23, Percent: 400}

// The solver's steps take about this many times as long as the search's.
const solverShare = 8

// Best returns the picks of the k best matches, or of all if there are fewer.
func Best(m *meter.Meter, p *Problem, k int) ([][]model.Pick, error) {
	defer m.ReleaseTo(m.Held())
	empty := shortlist{meter: m, k: k, tolerance: p.Tolerance}
	list := empty
	solve := func() error {
		defer m.ReleaseTo(m.Held())
		other := empty
		err := bySums(m, p, &other)
		if err == nil {
			list = other
		}
		return err
	}
	turn := func(work int64) error { return portfolio.Afresh(m, solve)(work / solverShare) }
	err := portfolio.Beside(m, pace, func() error { return byPieces(m, p, &list) }, portfolio.Method{Turn: turn})
	if errors.Is(err, errDeclined) {
		err = solve()
	}
	return list.picks(), err
}

// Sum returns the total amount of some picks.
func (p *Problem) Sum(picks []model.Pick) (sum wide.Int) {
	for _, pick := range picks {
		sum = sum.Add(p.Amounts[pick.Item].Mul(pick.Count))
	}
	return sum
}

// Check returns an error unless the picks are a match.
func (p *Problem) Check(picks []model.Pick) error {
	outOfStock := func(pick model.Pick) bool { return pick.Count.Sign() <= 0 || p.Most[pick.Item].Less(pick.Count) }
	if p.Tolerance.Less(p.Sum(picks).Sub(p.Target).Abs()) || !p.Pieces.Holds(model.Pieces(picks)) || slices.ContainsFunc(picks, outOfStock) {
		return fmt.Errorf("%w: a match breaks its limits", verify.ErrFault)
	}
	return nil
}

// A shortlist keeps the k best matches in order. None may be added twice, and their
// picks are tidy.
type shortlist struct {
	meter     *meter.Meter
	k         int
	tolerance wide.Int
	matches   []*match
	credit    int64 // bytes that are reserved and not in use
}

type match struct {
	distance, pieces wide.Int
	picks            []model.Pick
}

func (m *match) bytes() int64 {
	return int64(unsafe.Sizeof(*m)) + int64(cap(m.picks))*int64(unsafe.Sizeof(model.Pick{}))
}

// reach returns how far from the target a match may be and still enter, if it has
// no fewer pieces than those listed.
func (l *shortlist) reach() wide.Int {
	if len(l.matches) < l.k {
		return l.tolerance
	}
	return l.matches[l.k-1].distance.Plus(-1)
}

// places returns how many matches at a distance from the target may enter.
func (l *shortlist) places(distance wide.Int) int {
	if l.tolerance.Less(distance) {
		return 0
	}
	return l.k - sort.Search(len(l.matches), func(i int) bool { return !l.matches[i].distance.Less(distance) })
}

func (l *shortlist) add(difference wide.Int, picks []model.Pick) error {
	added := &match{difference.Abs(), model.Pieces(picks), picks}
	at := sort.Search(len(l.matches), func(i int) bool {
		return cmp.Or(added.distance.Cmp(l.matches[i].distance), added.pieces.Cmp(l.matches[i].pieces)) < 0
	})
	if l.matches, l.credit = slices.Insert(l.matches, at, added), l.credit-added.bytes(); len(l.matches) > l.k {
		l.matches, l.credit = l.matches[:l.k], l.credit+l.matches[l.k].bytes()
	}
	needed := max(-l.credit, 0)
	l.credit += needed
	return cmp.Or(l.meter.Reserve(needed), l.meter.Spend((len(l.matches)-at)/8))
}

func (l *shortlist) picks() [][]model.Pick {
	picks := make([][]model.Pick, len(l.matches))
	for i, match := range l.matches {
		picks[i] = match.picks
	}
	return picks
}
