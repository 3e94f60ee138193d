package sharing

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/priority"
)

// An offer is a copy that its bin could trade for a heavier one. With no copy, it is
// the bin's offer to take one for nothing.
type offer struct {
	rest      int64 // the bin's excess without the copy, when that was last looked at
	copy, bin int32
}

const nothing = -1

// Even moves and swaps copies within the rules, until no move or swap brings two bins
// closer. The layout must keep the rules.
//
// A swap does that just if the lighter copy leaves the lighter rest behind. So a sweep
// from the lightest copy to the heaviest, with a queue of the rests, tries all pairs.
// Each trade lowers the sum of the squares of the excesses, so the sweeps come to an end.
// They come to it far sooner if they trade only weights a step apart, and lower that to 1.
func (l *Layout) Even() error {
	offers := priority.Queue[offer]{Order: func(a, b offer) int { return cmp.Compare(a.rest, b.rest) }}
	for step := int64(Far); ; {
		least, most, _ := l.Extremes()
		if most-least <= 1 {
			break
		}
		offers.Elements, step = offers.Elements[:0], min(step, (most-least+2)/4)
		trades := 0
		for b := range l.loads {
			offers.Add(offer{l.loads[b].excess, nothing, int32(b)})
		}
		offered := len(l.copies)
		for i, c := range slices.Backward(l.copies) {
			// No copy from this one on leaves a rest above this, so greater offers are of no use.
			useful := most - c.weight
			add := func(o offer) {
				if o = l.current(o); o.rest < useful {
					offers.Add(o)
				}
			}
			for ; l.copies[offered-1].weight+step <= c.weight; offered-- {
				add(offer{copy: int32(offered - 1)})
			}
			for offers.Len() > 0 && offers.Least() != l.current(offers.Least()) {
				add(offers.Take())
			}
			if offers.Len() > 0 && offers.Least().rest >= useful {
				offers.Elements = offers.Elements[:0]
			}
			done, tried := l.tradeBelow(offers.Elements, 0, i)
			if err := l.meter.Spend(16 * tried); err != nil {
				return err
			}
			if done {
				trades++
			}
		}
		if trades == 0 && step == 1 {
			break
		} else if trades <= len(l.loads)/16 {
			step = (step + 7) / 8
		}
	}
	return nil
}

func (l *Layout) current(o offer) offer {
	if o.copy == nothing {
		return offer{l.loads[o.bin].excess, nothing, o.bin}
	}
	return offer{l.loads[l.home[o.copy]].excess - l.copies[o.copy].weight, o.copy, l.home[o.copy]}
}

// tradeBelow trades a copy for the first offer that helps, at or below a place in their heap.
func (l *Layout) tradeBelow(offers []offer, at, i int) (done bool, tried int) {
	rest := l.loads[l.home[i]].excess - l.copies[i].weight
	if at >= len(offers) || offers[at].rest >= rest || l.copies[i].weight == 0 {
		return false, 1
	}
	o := l.current(offers[at])
	done = o.rest < rest && l.trade(i, o)
	for child := 2*at + 1; child <= 2*at+2 && !done; child++ {
		var more int
		done, more = l.tradeBelow(offers, child, i)
		tried += more
	}
	return done, tried + 1
}

// trade moves a copy to the bin of an offer, in return for that, if the rules allow it.
func (l *Layout) trade(i int, o offer) bool {
	from, to, c := &l.loads[l.home[i]], &l.loads[o.bin], l.copies[i]
	if o.copy == nothing {
		if from.pieces <= l.minPieces || !l.admits(to, c) {
			return false
		}
		l.count(from, c, -1)
	} else {
		other := l.copies[o.copy]
		l.count(from, c, -1)
		l.count(to, other, -1)
		if !l.admits(to, c) || !l.admits(from, other) {
			l.count(from, c, +1)
			l.count(to, other, +1)
			return false
		}
		l.count(from, other, +1)
		l.home[o.copy] = l.home[i]
	}
	l.count(to, c, +1)
	l.home[i] = o.bin
	return true
}
