package group

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// A Sieve says which candidates a pass of a [Scan] needs: those that end in one of
// the windows, and those that may lead a direction of Gomory's cut. It saves only
// time, so it may let others pass too, and may change during a pass.
type Sieve struct {
	Windows [2]Window
	Rates   [2]gomory.Rate
}

// NoRates are those of a sieve without a cut: no move is as long.
var NoRates = [2]gomory.Rate{{Distance: 1<<31 - 1}, {Distance: 1<<31 - 1}}

// A Window is the residues that are at most Slack short of Target.
type Window struct{ Target, Slack int64 }

// sift returns the marked items of a block that pass the sieve. Most of the time of a
// large, easy problem is spent here.
func (sc *Scan) sift(s Sieve, items []model.Item, marks uint64, best model.Item) (passed uint64) {
	// Where a cost times a distance might overflow, the items' costs are rounded down,
	// and the rates' up.
	shift := max(bits.Len64(uint64(sc.Most|s.Rates[0].Cost|s.Rates[1].Cost))+bits.Len64(uint64(sc.Modulus))-62, 0)
	for i := range s.Rates {
		s.Rates[i].Cost = (s.Rates[i].Cost + 1<<shift - 1) >> shift
	}
	if passed, ok := sc.siftFast(&s, items, best, shift); ok {
		return marks & passed
	}
	for ; marks != 0; marks &= marks - 1 {
		item := items[bits.TrailingZeros64(marks)]
		residue := sc.Residue(item.Weight)
		back := (sc.Target - residue) >> 63
		distance, least := residue+back&(best.Weight-2*residue), s.Rates[back&1]
		cost := (best.Profit*item.Weight - item.Profit*best.Weight) >> (shift & 63)
		if cost*least.Distance <= least.Cost*distance+(distance-least.Distance)>>63 ||
			sc.Distance(residue, s.Windows[0].Target) <= s.Windows[0].Slack || sc.Distance(residue, s.Windows[1].Target) <= s.Windows[1].Slack {
			passed |= marks & -marks
		}
	}
	return passed
}
