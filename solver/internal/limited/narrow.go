package limited

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// narrowLimit bounds the numbers that enter a narrow stage, so that the sum of
// any four fits in an int64. Products are taken in 128 bits.
const narrowLimit = 1 << 60

func isNarrow(x wide.Int) bool {
	v := x.Int64()
	return -narrowLimit < v && v < narrowLimit
}

// fitsNarrow need not look at the price, the record or the range of periods:
// once they pass an int64 they are beyond the reach of every narrow state.
func (st *stage) fitsNarrow(states []state[int64]) bool {
	return states[0].gap < narrowLimit && states[len(states)-1].gap > -narrowLimit &&
		isNarrow(st.shift) && isNarrow(st.budget) && isNarrow(st.period) &&
		isNarrow(st.fill.weight) && isNarrow(st.shed.weight)
}

type narrowRate struct{ loss, weight uint64 }

func (r rate) narrow() narrowRate {
	return narrowRate{uint64(r.loss.Int64()), uint64(r.weight.Int64())}
}

func (r narrowRate) affords(weight, budget int64) bool {
	needHi, needLo := bits.Mul64(uint64(weight), r.loss)
	haveHi, haveLo := bits.Mul64(uint64(budget), r.weight)
	_, borrow := bits.Sub64(haveLo, needLo, 0)
	_, borrow = bits.Sub64(haveHi, needHi, borrow)
	return borrow == 0
}

// within reports whether price·slack ≤ budget, for a slack that is not negative.
func within(price, slack, budget int64) bool {
	hi, lo := bits.Mul64(uint64(price), uint64(slack))
	return budget >= 0 && hi == 0 && lo <= uint64(budget)
}

// mergeNarrow is mergeWide in plain arithmetic. It is the solver's inner loop.
func (st *stage) mergeNarrow(m *meter.Meter, b *buffers[int64]) (result merged, err error) {
	var (
		states, kept        = b.states, b.spare
		shift, loss         = st.shift.Int64(), st.loss.Int64()
		budget, record      = st.budget.Int64(), min(st.record.Int64(), 4*narrowLimit)
		period, least, most = st.period.Int64(), st.least.Int64(), st.most.Int64()
		price               = st.price.Int64()
		fill, shed          = st.fill.narrow(), st.shed.narrow()
		lastGap, lastLoss   = int64(2 * narrowLimit), int64(4 * narrowLimit)
		// Gaps only fall, so most states have the periods of the one before.
		periods, covered = int64(math.MaxInt64), int64(math.MaxInt64)
		marks            uint32
	)
	if st.exact {
		price = math.MaxInt64
	}
	for i, j := 0, 0; i+j < 2*len(states); {
		if (i+j)%block == 0 {
			if err := m.Spend(min(block, 2*len(states))); err != nil {
				return result, err
			}
		}
		s := state[int64]{gap: math.MinInt64}
		if j < len(states) {
			s = states[j]
			s.gap, s.loss, s.recent = s.gap-shift, s.loss+loss, s.recent|st.bit
		}
		if i < len(states) && (states[i].gap > s.gap || states[i].gap == s.gap && states[i].loss <= s.loss) {
			s, i = states[i], i+1
		} else {
			j++
		}
		if within(price, lastGap-s.gap, s.loss-lastLoss) {
			continue
		}
		lastGap, lastLoss = s.gap, s.loss
		if s.gap < covered && periods > least {
			periods = max(least, min(most, floorDiv(s.gap, period)))
			covered = periods * period
		}
		slack, left := s.gap-covered, budget-s.loss
		if slack >= 0 && within(price, slack, record-s.loss) {
			result.best, result.improved, record = widen(s), true, s.loss+price*slack-1
		}
		switch {
		case left < 0:
		case slack < 0 && shed.affords(-slack, left),
			slack >= 0 && (fill.affords(slack, left) || periods < most && shed.affords(period-slack, left)):
			kept = append(kept, s)
			marks |= s.recent
		}
	}
	b.states, b.spare = kept, states
	result.grew = marks&st.bit != 0
	return result, nil
}

func floorDiv(x, y int64) int64 { return x/y + x%y>>63 }
