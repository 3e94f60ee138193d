package ranking

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// A relaxation solves the linear relaxation of the items that have a maximum. It
// works in floats, since it only proposes prices, and any prices give true bounds.
type relaxation struct {
	meter *meter.Meter
	lots  []lot
	room  float64
}

// A lot is the copies of an item between its minimum and its maximum.
type lot struct {
	item                           int
	weight, score, copies, density float64
}

// fill takes the densest lots, by quickselect. It returns the item that reaches
// the room, or noBase if all fit, and the pieces taken.
func (r *relaxation) fill(score func(*lot) float64) (base int, pieces float64, err error) {
	for i := range r.lots {
		r.lots[i].density = score(&r.lots[i]) / r.lots[i].weight
	}
	base, open, room := noBase, r.lots, r.room
	for round := int64(0); len(open) > 0; round++ {
		if err := r.meter.Spend(len(open)); err != nil {
			return base, pieces, err
		}
		last, chosen := len(open)-1, model.Scramble(round)%uint64(len(open))
		open[chosen], open[last] = open[last], open[chosen]
		pivot, denser, weight, copies := open[last], 0, 0.0, 0.0
		for i := range open[:last] {
			if l := open[i]; l.density > pivot.density || l.density == pivot.density && l.item < pivot.item {
				open[i], open[denser] = open[denser], l
				denser, weight, copies = denser+1, weight+float64(l.weight*l.copies), copies+l.copies
			}
		}
		open[last], open[denser] = open[denser], pivot
		switch with := weight + float64(pivot.weight*pivot.copies); {
		case weight >= room:
			base, open = pivot.item, open[:denser]
		case with >= room:
			return pivot.item, pieces + copies + (room-weight)/pivot.weight, nil
		default:
			open, room, pieces = open[denser+1:], room-with, pieces+copies+pivot.copies
		}
	}
	return base, pieces, nil
}

func plainScore(l *lot) float64 { return l.score }

// toll returns about the least charge on each piece that keeps the relaxation to
// so many pieces, and the base under that charge.
func (r *relaxation) toll(most float64) (toll int64, base int, err error) {
	var high float64
	for _, l := range r.lots {
		high = max(high, min(l.score, largest))
	}
	// The charge stays just too low, where the lighter items are still preferred.
	base, _, err = r.fill(plainScore)
	for step := int64(high)/2 + 1; step > int64(high)>>16 && err == nil; step /= 2 {
		var pieces float64
		var candidate int
		if candidate, pieces, err = r.fill(func(l *lot) float64 { return l.score - float64(toll+step) }); pieces > most {
			toll, base = toll+step, candidate
		}
	}
	return toll, base, err
}
