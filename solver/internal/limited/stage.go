package limited

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A closing says how copies of the pivot and slack finish a state.
type closing struct {
	period      wide.Int // the pivot's weight
	least, most wide.Int // how many periods may come off the gap
	price       wide.Int // the loss of a unit of slack
	exact       bool     // slack is forbidden
}

// split returns the most periods that the gap allows, and the gap then left.
// That is negative if even the fewest are too many.
func (c *closing) split(gap wide.Int) (periods, slack wide.Int) {
	periods = wide.Max(c.least, wide.Min(c.most, gap.Div(c.period)))
	return periods, gap.Sub(periods.Mul(c.period))
}

// finish adds the loss of the slack, and tells whether that slack is allowed.
func (c *closing) finish(loss, slack wide.Int) (total wide.Int, ok bool) {
	if slack.Sign() < 0 || c.exact && slack.Sign() > 0 {
		return total, false
	}
	return loss.Add(slack.Mul(c.price)), true
}

// A rate is a loss per weight. A weight of 0 means that nothing can be moved.
type rate struct{ loss, weight wide.Int }

func (r rate) affords(weight, budget wide.Int) bool {
	return !budget.Mul(r.weight).Less(weight.Mul(r.loss))
}

// A stage merges the states with their copies that take one more bundle, and
// drops two sorts.
//
// A state is dominated if another has no less gap, and no more loss once the
// difference is paid for as slack. Whatever completes the first also
// completes the other, at no more loss.
//
// A state is hopeless if it cannot close its gap within the budget. The pivot
// takes whole periods off the gap for nothing. What is left must be filled,
// or with one more period shed, and the lanes are in order of loss per weight,
// so no later bundle does either below the rate of its lane's next kind.
type stage struct {
	closing
	shift, loss wide.Int // of the bundle
	bit         uint32   // the bundle's mark in a trail
	fill, shed  rate
	budget      wide.Int // the most loss that meets the target
	record      wide.Int // the most loss that improves on the best solution
}

// merged is what a stage found.
type merged struct {
	grew     bool // a state with the bundle was kept
	improved bool // best closes within the record
	best     state[wide.Int]
}

// mergeWide is the stage for numbers of any size.
func (st *stage) mergeWide(m *meter.Meter, b *buffers[wide.Int]) (result merged, err error) {
	const stateWork = 32
	states, kept, record := b.states, b.spare, st.record
	var last state[wide.Int]
	for i, j := 0, 0; i+j < 2*len(states); {
		if err := m.Spend(stateWork); err != nil {
			return result, err
		}
		var s state[wide.Int]
		if j < len(states) {
			s = states[j]
			s.gap, s.loss, s.recent = s.gap.Sub(st.shift), s.loss.Add(st.loss), s.recent|st.bit
		}
		if j == len(states) || i < len(states) && precedes(&states[i], &s) {
			s, i = states[i], i+1
		} else {
			j++
		}
		if i+j > 1 && st.dominates(&last, &s) {
			continue
		}
		last = s
		periods, slack := st.split(s.gap)
		if total, ok := st.finish(s.loss, slack); ok && !record.Less(total) {
			result.best, result.improved, record = s, true, total.Plus(-1)
		}
		if st.hopeful(s.loss, periods, slack) {
			kept = append(kept, s)
			result.grew = result.grew || s.recent&st.bit != 0
		}
	}
	b.states, b.spare = kept, states
	return result, nil
}

func precedes(a, b *state[wide.Int]) bool {
	c := a.gap.Cmp(b.gap)
	return c > 0 || c == 0 && !b.loss.Less(a.loss)
}

func (st *stage) dominates(a, b *state[wide.Int]) bool {
	loss, ok := st.finish(a.loss, a.gap.Sub(b.gap))
	return ok && !b.loss.Less(loss)
}

func (st *stage) hopeful(loss, periods, slack wide.Int) bool {
	left := st.budget.Sub(loss)
	switch {
	case left.Sign() < 0:
		return false
	case slack.Sign() < 0:
		return st.shed.affords(slack.Neg(), left)
	default:
		return st.fill.affords(slack, left) || periods.Less(st.most) && st.shed.affords(st.period.Sub(slack), left)
	}
}

// digitBytes estimates the memory of a state's numbers that pass 128 bits.
func (st *stage) digitBytes() (bytes int64) {
	const header = 64
	for _, length := range []int{st.budget.BitLen(), max(st.period.BitLen(), st.shift.BitLen())} {
		if length > 120 {
			bytes += header + int64(length)/8
		}
	}
	return bytes
}
