package frontier

import (
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A wideList is the plain form, for numbers of any size.
type wideList struct {
	list[wide.Int]
	digits int64 // the bytes reserved for numbers that pass 128 bits
}

func (l *wideList) At(i int) (State, bool) { return l.states[i], true }

func (l *wideList) copy(from *narrowList) (err error) {
	m := l.f.Meter
	l.array, err = meter.Grow(m, l.array[:0], from.Size())
	l.states = l.array
	for i := 0; i < from.Size() && err == nil; i++ {
		l.states, err = append(l.states, from.state(i)), m.Tick(i)
	}
	return err
}

func (l *wideList) Match(weight, record wide.Int) (partner State, gain wide.Int, found bool) {
	b := &l.f.Break
	for copies := max(b.Least.Int64(), -Reach); copies <= min(b.Most.Int64(), Reach); copies++ {
		needed := weight.Add(b.Weight.Times(copies))
		n := sort.Search(len(l.states), func(i int) bool { return l.states[i].Gap.Less(needed) })
		if n == 0 {
			break
		}
		s := l.states[n-1]
		if total := s.Gain.Add(b.Profit.Times(copies)); record.Less(total) && b.Allows(s.Gap.Sub(needed)) {
			partner, record, found = s, total, true
		}
	}
	return partner, record, found
}

func (l *wideList) extend(lot *Lot, o *Outlook) (r Result, err error) {
	b, states, record := &l.f.Break, l.states, o.Record
	change := With(State{}, *lot)
	kept, bit, err := l.prepare()
	if err != nil {
		return r, err
	}
	length := max(b.Weight.BitLen(), b.Profit.BitLen(), change.Gap.BitLen(), change.Gain.BitLen())
	if err := l.reserveDigits(length); err != nil {
		return r, err
	}
	var last State
	kept = kept[:0]
	for i, j := 0, 0; i+j < 2*len(states); {
		if err := l.f.Meter.Spend(4 * wide.Work(length)); err != nil {
			return r, err
		}
		var s State
		if j < len(states) {
			s = states[j]
			s.Gap, s.Gain, s.trail = s.Gap.Add(change.Gap), s.Gain.Add(change.Gain), s.trail|bit
		}
		if j == len(states) || i < len(states) && precedes(&states[i], &s) {
			s, i = states[i], i+1
		} else {
			j++
		}
		if i+j > 1 && !last.Gain.Less(s.Gain) && b.Allows(last.Gap.Sub(s.Gap)) {
			continue
		}
		last = s
		copies, slack := b.Split(s.Gap)
		gain := s.Gain.Add(copies.Mul(b.Profit))
		if record.Less(gain) && b.Allows(slack) {
			r.Best, r.Improved, record = s, true, gain
		}
		if o.hopeful(b, gain.Sub(o.Need), copies, slack) {
			kept, r.Grew = append(kept, s), r.Grew || s.trail&bit != 0
		}
	}
	l.states, r.Work = kept, len(states)
	return r, nil
}

// reserveDigits accounts for the numbers of the states that live outside the arrays.
func (l *wideList) reserveDigits(length int) error {
	const header, numbers = 64, 2
	needed := numbers * (header + int64(length)/8) * int64(cap(l.array)+cap(l.spare))
	if length <= 120 || needed <= l.digits {
		return nil
	}
	needed, l.digits = needed-l.digits, needed
	return l.f.Meter.Reserve(needed)
}

func precedes(a, b *State) bool {
	c := a.Gap.Cmp(b.Gap)
	return c > 0 || c == 0 && !a.Gain.Less(b.Gain)
}

// hopeful reports whether a closed state, whose gain is above the need by the
// given surplus, may keep a surplus. Its slack must be filled or, with one more
// copy of the break item, the excess must be shed. No lot does either at a
// better rate than the first of its side.
func (o *Outlook) hopeful(b *Break, surplus, copies, slack wide.Int) bool {
	if slack.Sign() < 0 {
		return o.Remove.keeps(surplus, slack)
	}
	return surplus.Sign() >= 0 && b.Allows(slack) || o.Add.keeps(surplus, slack) ||
		copies.Less(b.Most) && o.Remove.keeps(surplus.Add(b.Profit), slack.Sub(b.Weight))
}

func (s *Supply) keeps(surplus, gap wide.Int) bool {
	return len(s.Lots) > 0 && surplus.Mul(s.Lots[0].Weight).Add(gap.Mul(s.Lots[0].Profit)).Sign() >= 0
}
