package portfolio

import (
	"cmp"
	"errors"
	"math"
	"math/bits"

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

// A turn may end with one of these signals, as a walk does with fs.SkipDir.
//
//nolint:revive,staticcheck // they are not failures
var (
	Retire = errors.New("the method has retired")    // it has no more to give
	Solved = errors.New("the method has the answer") // no method needs another turn
)

// Afresh makes a turn of an attempt that cannot pause. The attempt starts again
// at each turn, with that turn's work, and the one that ends has solved the problem.
func Afresh(m *meter.Meter, attempt func() error) func(work int64) error {
	return func(work int64) error {
		err := m.WithinWork(work, attempt)
		if errors.Is(err, meter.ErrWork) {
			return nil
		}
		return cmp.Or(err, Solved)
	}
}

// A Pace says how the turns grow. They grow geometrically, so that all of a
// method's earlier turns cost no more than a constant times its last, and the
// whole no more than a constant times what the best method would need alone.
type Pace struct {
	First   int64 // the work of each turn of the first round
	Percent int64 // a round's work, as a percentage of the round before
}

// mostWork is far from overflow in any method's sums.
const mostWork = math.MaxInt64 >> 16

func (p Pace) after(work int64) int64 { return min(min(work, mostWork)*p.Percent/100+1, mostWork) }

// Run gives up to 64 methods a turn each, in order and round after round, until
// one has solved the problem or failed, all have retired, or done, which may be
// nil, reports true. If all have retired, and one for lack of memory, it says so.
func Run(done func() bool, pace Pace, methods ...Method) error {
	var r roster
	for work := pace.First; r.active(methods); work = pace.after(work) {
		if err := r.round(done, work, methods); errors.Is(err, Solved) {
			return nil
		} else if err != nil {
			return err
		}
	}
	if done != nil && done() {
		return nil
	}
	return r.exhausted
}

// errOvertaken unwinds a lead that another method has beaten.
var errOvertaken = errors.New("another method has the answer")

// Beside is [Run] where one method, the lead, can neither pause nor afford to
// start again. The lead runs once, and the rounds of the others take place inside
// its calls to the meter: the first after pace.First, so that an easy problem
// never pays for them. Each turn is as long as all the lead's work so far, and
// must release the memory that it reserves. Beside ends when the lead does, or
// when another method fails or has solved the problem.
func Beside(m *meter.Meter, pace Pace, lead func() error, methods ...Method) error {
	c := &company{pace: pace, methods: methods}
	c.alarm.Ringer = c
	err := m.Interrupt(&c.alarm, pace.First, lead)
	if c.solved && errors.Is(err, errOvertaken) {
		return nil
	}
	return err
}

// A company is the methods beside a lead.
type company struct {
	roster
	alarm   meter.Alarm
	pace    Pace
	methods []Method
	solved  bool
}

func (c *company) Ring(work int64) (next int64, err error) {
	if err = c.round(nil, work, c.methods); errors.Is(err, Solved) {
		c.solved, err = true, errOvertaken // Solved itself would end only the lead's own Run
	}
	return c.pace.after(work), err
}

// A roster is what the scheduler knows of its methods.
type roster struct {
	retired   uint64 // a bit for each
	exhausted error  // of the last that ran out of memory
}

func (r *roster) active(methods []Method) bool { return bits.OnesCount64(r.retired) < len(methods) }

// round gives a turn to each method that has not retired.
func (r *roster) round(done func() bool, work int64, methods []Method) error {
	for i, method := range methods {
		if done != nil && done() {
			return Solved
		}
		if r.retired>>i&1 != 0 {
			continue
		}
		switch err := method.Turn(work); {
		case err == nil:
		case errors.Is(err, Retire):
			r.retired |= 1 << i
		case method.Optional && errors.Is(err, meter.ErrMemory):
			r.retired, r.exhausted = r.retired|1<<i, err
		default:
			return err
		}
	}
	return nil
}
