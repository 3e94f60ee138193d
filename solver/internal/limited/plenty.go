package limited

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/unlimited"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A plenty serves a problem whose pivot cannot run out, which is then close to
// one without limits. It keeps the rows before the pivot whole, lifts the
// limits of the others, and asks the methods that know no limits.
//
// A solution either keeps those rows whole too, and is no better than that
// optimum, or removes a copy and has its loss. The optimum is itself a solution
// if it happens to be in stock.
type plenty struct {
	*search
	out  *portfolio.Incumbent
	next int64 // the search's work at which to try again
	over bool
}

// try takes a turn, with as much work as the search has had.
func (p *plenty) try() error {
	const workPerItem = 16
	due := max(p.next, workPerItem*(p.patience+p.patience*int64(len(p.rows))/patience))
	if p.over || p.done() || p.work < due || p.start == p.end || p.pivot.Max.Mul(p.pivot.Weight).Less(p.capacity) {
		return nil
	}
	p.next = 4 * p.work
	defer p.meter.ReleaseTo(p.meter.Held())
	var lifted portfolio.Incumbent
	places, items, err := p.lift()
	if err == nil {
		err = p.meter.WithinWork(p.work, func() error {
			return unlimited.Solve(p.meter, model.Problem{Items: &items, Sense: p.sense, Capacity: p.pivot.Weight.Mul(p.taken).Add(p.rest)}, &lifted)
		})
	}
	p.over = !errors.Is(err, meter.ErrWork)
	switch {
	case !p.over || errors.Is(err, meter.ErrMemory):
		return nil
	case err != nil:
		return err
	}
	bound := p.floor
	if lifted.Found {
		bound = p.base.profit.Sub(p.pivot.Profit.Mul(p.taken)).Add(lifted.Profit)
		if err := p.adopt(places, &items, lifted.Picks, bound); err != nil {
			return err
		}
	}
	for _, x := range p.rows[p.forced:p.start] {
		bound = wide.Max(bound, p.profitAt(p.loss(p.item(x))))
		if err := p.meter.Spend(4 * rowWork); err != nil {
			return err
		}
	}
	p.lowerBound(bound, "lifted limits")
	return nil
}

// lift lists the items from the pivot on, in their own order, and their places.
func (p *plenty) lift() (places []int, items model.Items, err error) {
	const itemBytes = 128 // in both lists, at their widest, and as a pick
	if err := p.meter.Reserve(itemBytes * int64(len(p.rows))); err != nil {
		return nil, items, err
	}
	places = make([]int, 0, len(p.rows)-p.start)
	for _, x := range p.rows[p.start:] {
		places = append(places, x.item)
	}
	err = meter.Sort(p.meter, places, func(a, b int) int { return a - b })
	items.Small = make([]model.Item, 0, len(places))
	for i := 0; i < len(places) && err == nil; i++ {
		items.Append(p.items.At(places[i]))
		err = p.meter.Spend(rowWork)
	}
	return places, items, err
}

// adopt makes the picks the best solution, if they improve on it and the stock
// holds them. Equal rows share their copies, so their order does not matter.
func (p *plenty) adopt(places []int, items *model.Items, picks []model.Pick, profit wide.Int) error {
	if !p.floor.Less(profit) {
		return nil
	}
	kindOf := func(i int) [2]wide.Key { return [2]wide.Key{items.At(i).Weight.Key(), items.At(i).Profit.Key()} }
	wanted, missing := map[[2]wide.Key]wide.Int{}, wide.Int{}
	for _, pick := range picks {
		key := kindOf(pick.Item)
		wanted[key], missing = wanted[key].Add(pick.Count), missing.Add(pick.Count)
	}
	var stocked []model.Pick
	for i, place := range places {
		key := kindOf(i)
		if count := wide.Min(wanted[key], p.stock.At(place)); !count.IsZero() {
			wanted[key], missing = wanted[key].Sub(count), missing.Sub(count)
			stocked = append(stocked, model.Pick{Item: place, Count: count})
		}
		if err := p.meter.Spend(8 * rowWork); err != nil {
			return err
		}
	}
	if !missing.IsZero() {
		return nil
	}
	stocked = slices.Grow(stocked, p.start)
	for _, x := range p.rows[:p.start] {
		stocked = append(stocked, model.Pick{Item: x.item, Count: p.stock.At(x.item)})
	}
	p.out.Found, p.out.Picks, p.out.Profit = true, stocked, profit
	p.raiseFloor(profit)
	return nil
}
