package portfolio

import (
	"errors"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A Method moves the incumbent and the bound towards each other.
type Method struct {
	// Turn does about the given work, in the meter's units, and reports what it
	// finds to the incumbent. It may go on from its last turn or start afresh,
	// and it passes if the work is too little to be of use. Its choices rest on
	// work and on the items' numbers, never on the clock or the items' order.
	Turn func(work int64) error
	// An Optional method is retired if it runs out of memory, and the others go on.
	Optional bool
}

// Retire is what a turn returns when its method has no more to give.
var Retire = errors.New("the method has retired") //nolint:revive,staticcheck // a signal, as fs.SkipDir is

// A Pace says how the turns grow. They grow geometrically, so that all of a
// method's earlier turns cost no more than a constant times its last, and the
// whole no more than a constant times what the best method would need alone.
type Pace struct {
	First   int64 // the work of each turn of the first round
	Percent int64 // a round's work, as a percentage of the round before
}

// Run gives up to 64 methods a turn each, in order and round after round, until
// done reports true, a method fails, or all have retired.
func Run(done func() bool, pace Pace, methods ...Method) error {
	const mostWork = math.MaxInt64 >> 16 // far from overflow in any method's sums
	active := uint64(1)<<len(methods) - 1
	for work := pace.First; active != 0; work = min(work*pace.Percent/100+1, mostWork) {
		for i, method := range methods {
			if done() {
				return nil
			}
			if active>>i&1 == 0 {
				continue
			}
			if err := method.Turn(work); errors.Is(err, Retire) || method.Optional && errors.Is(err, meter.ErrMemory) {
				active &^= 1 << i
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}
