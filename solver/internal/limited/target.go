package limited

import "github.com/ukpb/ukpb/solver/internal/wide"

// A deepening chooses the targets of the rounds. They start near the bound,
// where they prune well even while no good solution is known.
type deepening struct {
	// growth is how many times the threshold of the last round this one has.
	growth wide.Int
	// start is the search's work when the round began, and previous the work of
	// the round before.
	start, previous int64
}

// next returns the threshold of the next round, given that of the bound. It
// grows gently while the work grows with it, and ever faster while it does not,
// so that few rounds repeat one another.
func (d *deepening) next(bound wide.Int, work int64) wide.Int {
	spent := work - d.start
	if d.growth.IsZero() || spent > 2*d.previous && spent > firstTurn {
		d.growth = wide.Of(2)
	} else {
		d.growth = d.growth.Mul(d.growth)
	}
	d.start, d.previous = work, spent
	return bound.Mul(d.growth)
}

// firstThreshold returns the reduced cost of changing the nearest few kinds.
func firstThreshold(sides *[2]side, most wide.Int) (threshold wide.Int, err error) {
	for i := 0; i < len(sides) && err == nil; i++ {
		sides[i].rewind(most)
		_, err = sides[i].supply(firstKinds)
		for j := range sides[i].kinds {
			threshold = threshold.Add(sides[i].relaxation.reducedCost(&sides[i].kinds[j]))
		}
	}
	return threshold, err
}
