package query

import (
	"math/big"

	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver"
)

// A selection is the rows that a solution takes, in order. The solver gives most of
// a large one as a set of rows at their maximum. A count is valid until the next.
type selection struct {
	picks []solver.Pick
	link  words.Link
	size  int

	place, row int // of the last call of at
	scratch    big.Int
}

// count returns that of any row.
func (s *selection) count(row int) *big.Int {
	if count := source.CountOf(s.picks, row); count.Sign() > 0 || !s.link.Taken.Has(row) {
		return count
	}
	return s.scratch.SetInt64(s.link.Max[row])
}

// at returns the pick in a place. It is quickest for places in order.
func (s *selection) at(place int) solver.Pick {
	if s.link.Taken == nil {
		return s.picks[place]
	}
	if place < s.place {
		s.place, s.row = 0, 0
	}
	for s.row = range s.link.Taken.From(s.row) {
		if s.place == place {
			break
		}
		s.place++
	}
	return solver.Pick{Item: s.row, Count: s.count(s.row)}
}
