package limited

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// A deepening chooses the targets of the rounds. They start near the bound,
// where they prune well even while no good solution is known.
type deepening struct {
	opening wide.Int // the threshold of the first round
	// growth is how many times the threshold of the last round this one has. It is
	// 0 before the first.
	growth wide.Int
	// start is the search's work when the round began, and previous the work of
	// the round before.
	start, previous int64
}

// next returns the threshold of the next round, given those of the bound and of
// the best profit, and whether a solution has that. It grows gently while the work
// grows with it, and ever faster while it does not, so that few rounds repeat one
// another.
func (d *deepening) next(least, most wide.Int, found bool, work int64) (threshold wide.Int) {
	spent, first := work-d.start, d.growth.IsZero()
	switch square := d.growth.Mul(d.growth); {
	case first:
		d.growth = wide.Of(2)
	case spent > steepRound*d.previous && spent > firstTurn:
		d.growth = wide.Of(int64(d.growth.BitLen()))
	case 2*spent > 3*d.previous:
		d.growth = square
	default:
		d.growth = square.Mul(square)
	}
	d.start, d.previous, threshold = work, spent, least.Mul(d.growth)
	if first {
		threshold = d.opening
	} else if found {
		threshold = wide.Max(threshold, least.Lsh(max(most.BitLen()-least.BitLen(), 0)/remainingRounds))
	}
	if most.Less(threshold.Times(lastRound)) {
		return most
	}
	return threshold
}
