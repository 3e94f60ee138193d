package frontier

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// narrowBits bounds the numbers of a narrow stage, so that the sum of any seven
// fits in an int64.
const (
	narrowBits  = 60
	narrowLimit = 1 << narrowBits
)

func isNarrow(x wide.Int) bool { return uint64(x.Int64())+narrowLimit < 2*narrowLimit }

// clamp keeps a gain's order against any sum of three narrow numbers.
func clamp(x wide.Int) int64 { return max(-4*narrowLimit, min(x.Int64(), 4*narrowLimit)) }

// A narrowList is a wideList in plain arithmetic.
type narrowList struct {
	list[int64]
	gains int64 // no state's gain has a greater magnitude
	// The next stage makes this change. None of its states is further than reach
	// from a count of the break item that it tries.
	change state[int64]
	reach  int64
}

func (l *narrowList) At(i int) (State, bool) { return l.state(i), true }

func (l *narrowList) state(i int) State {
	s := &l.states[i]
	return State{wide.Of(s.Gap), wide.Of(s.Gain), s.trail}
}

// fitting returns how many states have at least the given gap.
func (l *narrowList) fitting(gap int64) int {
	states := l.states
	if len(states) == 0 || states[0].Gap < gap {
		return 0
	}
	first := 0
	for n := len(states); n > 1; n -= n / 2 {
		first += n / 2 &^ int((states[first+n/2].Gap-gap)>>63)
	}
	return first + 1
}

func (l *narrowList) Match(weight, record wide.Int) (partner State, gain wide.Int, found bool) {
	b, added, best, place := &l.f.Break, clamp(weight), clamp(record), -1
	for copies, most := max(b.Least.Int64(), -Reach), min(b.Most.Int64(), Reach); copies <= most; copies++ {
		needed := max(added+copies*b.Weight.Int64(), -2*narrowLimit)
		n := l.fitting(needed)
		if n == 0 {
			break
		}
		s := &l.states[n-1]
		if total := s.Gain + copies*b.Profit.Int64(); total > best && (!b.Exact || s.Gap == needed) {
			best, place = total, n-1
		}
	}
	if place < 0 {
		return partner, record, false
	}
	return l.state(place), wide.Of(best), true
}

// admits prepares a stage, and reports whether its numbers are narrow.
func (l *narrowList) admits(lot *Lot) bool {
	b, shift, gain := &l.f.Break, lot.Weight.Mul(lot.Copies), lot.Profit.Mul(lot.Copies)
	if !isNarrow(shift) || !isNarrow(gain) {
		return false
	}
	l.change = state[int64]{Gap: -shift.Int64(), Gain: gain.Int64()}
	l.reach = max(l.states[0].Gap, -l.states[len(l.states)-1].Gap) + abs(l.change.Gap) + b.Weight.Int64()
	return max(l.reach, l.gains+abs(l.change.Gain)) < narrowLimit && isNarrow(wide.Product(l.reach, abs(b.Profit.Int64())/b.Weight.Int64()+2))
}

func (l *narrowList) extend(_ *Lot, o *Outlook) (r Result, err error) {
	size := len(l.states)
	merged, bit, err := l.prepare()
	if err != nil {
		return r, err
	}
	l.change.trail = bit
	if err := l.merge(merged); err != nil {
		return r, err
	}
	r, marks := l.fathom(o)
	if r.Work = size; marks&bit != 0 {
		r.Grew, l.gains = true, l.gains+abs(l.change.Gain)
	}
	return r, nil
}

func abs(x int64) int64 { return max(x, -x) }

// merge unites the states with their changed copies, less the dominated ones.
func (l *narrowList) merge(merged []state[int64]) error {
	rest, run := l.states, merging{change: l.change, merged: merged[:0], last: -2 * narrowLimit}
	if l.f.Break.Exact {
		run.lapse = 4 * narrowLimit
	}
	for batch := range slices.Chunk(l.states, meter.Batch) {
		rest = run.step(rest, batch)
		if err := l.f.Meter.Spend(2 * len(batch)); err != nil {
			return err
		}
	}
	for len(rest) > 0 && rest[0].Gain <= run.last {
		rest = rest[1:]
	}
	l.states = merged[:len(run.merged)+copy(merged[len(run.merged):], rest)]
	return nil
}

// A merging is a merge under way. It keeps a state that gains more than the last one
// kept, less the lapse, which in an exact fill is so great that only a tie in gap loses.
type merging struct {
	change      state[int64]
	merged      []state[int64]
	last, lapse int64
}

// step takes the changed copies of some states, and the plain states that come before
// those. It returns the rest. It is the engine's inner loop.
func (r *merging) step(plain, changed []state[int64]) []state[int64] {
	merged, n, i, last := r.merged[:cap(r.merged)], len(r.merged), 0, r.last
	for j := range changed {
		gap, gain := changed[j].Gap+r.change.Gap, changed[j].Gain+r.change.Gain
		for ; i < len(plain) && plain[i].Gap >= gap; i++ {
			if s := &plain[i]; s.Gain > last && (s.Gap > gap || s.Gain >= gain) {
				if merged[n], n, last = *s, n+1, s.Gain-r.lapse; s.Gap == gap {
					gain = last
				}
			}
		}
		if gain > last {
			merged[n], n, last = state[int64]{gap, gain, changed[j].trail | r.change.trail}, n+1, gain-r.lapse
		}
	}
	r.merged, r.last = merged[:n], last
	return plain[i:]
}

// A slope is a gain per unit of weight: whole + fraction/2⁶⁴, rounded up.
type slope struct {
	whole    int64
	fraction uint64
}

// over returns no less than the whole part of the gain over a distance.
func (s slope) over(distance int64) int64 {
	part, _ := bits.Mul64(uint64(distance), s.fraction)
	return distance*s.whole + int64(part)
}

// A ray is one side's supply as a concave function of the weight that it moves.
type ray struct {
	*Supply
	sign int64 // of the copies
	// steepest is the lowest slope that cannot overflow, and beyond the slope
	// that is left after the last lot.
	steepest, beyond int64
}

// piece returns the slope of lot i and the weight for which it holds.
func (r *ray) piece(i int) (s slope, length int64) {
	if i == len(r.Lots) {
		return slope{whole: r.beyond}, 2 * narrowLimit
	}
	lot := &r.Lots[i]
	if length = 2 * narrowLimit; !r.More || i+1 < len(r.Lots) {
		length = min(length, lot.Weight.Mul(lot.Copies).Int64())
	}
	whole, rest := lot.Profit.Times(r.sign).DivMod(lot.Weight)
	if s.whole = max(r.steepest, whole.Int64()); !lot.Weight.IsInt64() {
		s.whole++
	} else if !rest.IsZero() {
		s.fraction, _ = bits.Div64(uint64(rest.Int64()), 0, uint64(lot.Weight.Int64()))
		s.fraction++
	}
	return s, length
}

// fathom finds the best state, and drops those that cannot reach the need. It
// returns the union of the trails that are left.
//
// The states come in three runs: those whose gap takes every copy of the break
// item, those between two of its counts, and those too heavy for any.
func (l *narrowList) fathom(o *Outlook) (r Result, marks trail) {
	b, reach := &l.f.Break, l.reach
	states, weight, profit := l.states, b.Weight.Int64(), b.Profit.Int64()
	least, most := max(b.Least.Int64(), -reach/weight), min(b.Most.Int64(), reach/weight)
	light, heavy := l.fitting(most*weight), l.fitting(least*weight)
	steepest := int64(-narrowLimit) >> bits.Len64(uint64(reach))
	add, remove := ray{&o.Add, +1, steepest, 0}, ray{&o.Remove, -1, steepest, steepest}
	if b.Exact {
		add.beyond = steepest
	}
	record, need := clamp(o.Record), clamp(o.Need)
	if light > 0 {
		if s := &states[light-1]; s.Gain+most*profit > record && (!b.Exact || s.Gap == most*weight) {
			r.Best, r.Improved, record = l.state(light-1), true, s.Gain+most*profit
		}
	}

	fill, _ := add.piece(0)
	shed, _ := remove.piece(0)
	end, covered, earned := light, most*weight, int64(0)
	for i := light; i < heavy; i++ {
		s := states[i]
		if s.Gap < covered { // gaps only fall, so most states have the count of the one before
			copies := s.Gap/weight + s.Gap%weight>>63
			covered, earned = copies*weight, copies*profit
		}
		slack, gain := s.Gap-covered, s.Gain+earned
		if gain > record && (!b.Exact || slack == 0) {
			r.Best, r.Improved, record = l.state(i), true, gain
		}
		if gain+max(fill.over(slack), profit+shed.over(weight-slack)) >= need {
			states[end], end, marks = s, end+1, marks|s.trail
		}
	}
	if r.Improved {
		need = max(need, record+1)
	}

	// Each of the outer runs is walked away from the middle, and closes up to it.
	heavier, heavyMarks := remove.sweep(states, heavy, end, len(states)-heavy, least*weight, need-least*profit)
	lighter, lightMarks := add.sweep(states, light-1, light-1, light, most*weight, need-most*profit)
	l.states = states[light-lighter : end+heavier]
	return r, marks | heavyMarks | lightMarks
}

// sweep tests so many states, from one place and towards greater distances from
// a gap of origin. It moves those that it keeps to another, and counts them.
func (r *ray) sweep(states []state[int64], from, to, count int, origin, need int64) (kept int, marks trail) {
	sign, start := r.sign, to
	for i, end := 0, from-count*int(sign); from != end; i++ {
		slope, length := r.piece(i)
		for ; from != end; from -= int(sign) {
			s := &states[from]
			distance := (s.Gap - origin) * sign
			if distance > length {
				origin, need = origin+length*sign, need-slope.over(length)
				break
			}
			if s.Gain+slope.over(distance) >= need {
				states[to], to, marks = *s, to-int(sign), marks|s.trail
			}
		}
	}
	return (start - to) * int(sign), marks
}
