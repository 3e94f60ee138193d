package pack

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/patterns"
)

// A Preference chooses among the cutting plans of one cost: less stock, and then fewer
// patterns or a longer offcut if it is asked to. It proves nothing, so each of its
// searches has a cap on its work. The problem has one size, and no rule but MaxPieces.
type Preference struct {
	Patterns, Offcut bool
	// Lost is how much longer each bar is than its capacity, which may be negative.
	Lost int64

	overtime int64 // the work done since the time was up
}

// The caps. Stock that is all priced seldom ties, so it gets only a glance. When the
// time is up, the preferences of a whole call share lastWork, some 30 ms.
const (
	glanceWork = 1 << 19
	preferWork = 1 << 26
	lastWork   = 1 << 23
)

// A choice is a plan that is being improved at no cost.
type choice struct {
	*bins.Problem
	meter *meter.Meter
	plan  []bins.Batch
	cost  wide.Int
}

func (p *Preference) apply(m *meter.Meter, problem *bins.Problem, plan []bins.Batch) ([]bins.Batch, error) {
	if len(plan) == 0 || len(problem.Kinds) == 1 && !p.Patterns && !p.Offcut {
		return plan, nil
	}
	c := &choice{Problem: problem, meter: m, plan: plan}
	c.shorten()
	c.cost = c.total(func(k bins.Kind) int64 { return k.Cost })
	improve := func() error {
		err := c.takeLessStock(p.Lost)
		if p.Offcut && err == nil {
			err = c.lengthenOffcut()
		} else if p.Patterns && err == nil {
			err = c.reducePatterns()
		}
		return err
	}
	err := m.Poll()
	if err == nil {
		err = improve()
	} else if left := lastWork - p.overtime; errors.Is(err, meter.ErrTime) && left > int64(len(problem.Pieces))*workPerPiece {
		start := m.Work()
		err = m.Overtime(func() error { return m.WithinWork(left, improve) })
		p.overtime += m.Work() - start
	}
	if errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrMemory) {
		err = nil
	}
	return bins.Merged(c.plan), err
}

func (c *choice) total(of func(bins.Kind) int64) (sum wide.Int) {
	for _, b := range c.plan {
		sum = sum.Add(b.Bins.Times(of(c.Kinds[b.Kind])))
	}
	return sum
}

func (c *choice) length(piece int) int64 { return c.Pieces[piece].Sizes[0] }

func (c *choice) room(p *bins.Pattern) int64 {
	room := c.Kinds[p.Kind].Capacities[0]
	for _, lot := range p.Lots {
		room -= lot.Count * c.length(lot.Piece)
	}
	return room
}

// shorten moves each bar's pieces to the shortest bar that is left and is no dearer.
func (c *choice) shorten() {
	drawn, order := make([]wide.Int, len(c.Kinds)), make([]int, len(c.Kinds))
	for _, b := range c.plan {
		drawn[b.Kind] = drawn[b.Kind].Add(b.Bins)
	}
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(c.Kinds[a].Capacities[0], c.Kinds[b].Capacities[0]) })
	for at, b := range c.plan {
		own, room := c.Kinds[b.Kind], c.room(b.Pattern)
		for _, k := range order {
			kind, moved := &c.Kinds[k], c.plan[at].Bins
			if saved := own.Capacities[0] - kind.Capacities[0]; saved <= 0 || saved > room || kind.Cost > own.Cost {
				continue
			} else if kind.Limited {
				moved = wide.Min(moved, kind.Max.Sub(drawn[k]))
			}
			drawn[k], drawn[b.Kind] = drawn[k].Add(moved), drawn[b.Kind].Sub(moved)
			c.change(at, moved, &bins.Pattern{Kind: k, Lots: b.Lots})
		}
	}
	c.sweep()
}

// change cuts some bars of a batch to another pattern.
func (c *choice) change(at int, bars wide.Int, to *bins.Pattern) {
	if bars.Sign() > 0 {
		to.Lots = slices.Clone(to.Lots)
		c.plan[at].Bins = c.plan[at].Bins.Sub(bars)
		c.plan = append(c.plan, bins.Batch{Pattern: to, Bins: bars})
	}
}

// sweep drops the lots and the batches that hold nothing.
func (c *choice) sweep() {
	c.plan = slices.DeleteFunc(c.plan, func(b bins.Batch) bool {
		b.Lots = slices.DeleteFunc(b.Lots, func(lot bins.Lot) bool { return lot.Count == 0 })
		return len(b.Lots) == 0 || b.Bins.IsZero()
	})
}

// seek runs a search for so much work, and returns its plan if that costs less than below.
func (c *choice) seek(s *patterns.Search, below wide.Int, work int64) ([]bins.Batch, error) {
	defer c.meter.ReleaseTo(c.meter.Held())
	s.Below(below)
	err := c.meter.WithinWork(work, s.Run)
	if cost, found := s.Cost(); found && cost.Less(below) && (err == nil || errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrTime)) {
		return s.Plan()
	} else if errors.Is(err, meter.ErrWork) {
		err = nil
	}
	return nil, cmp.Or(err, c.meter.Spend(len(c.Pieces)*workPerPiece))
}

// workPerPiece is about what it takes to prepare a search.
const workPerPiece = 500

// takeLessStock solves again with each bar's length as its cost, and the cost rationed.
func (c *choice) takeLessStock(lost int64) error {
	length := func(k bins.Kind) int64 { return k.Capacities[0] + lost }
	byLength, costs, work, proportional := *c.Problem, make([]int64, len(c.Kinds)), int64(glanceWork), true
	byLength.Kinds = slices.Clone(c.Kinds)
	for k, kind := range c.Kinds {
		if costs[k], byLength.Kinds[k].Cost = kind.Cost, length(kind); kind.Cost == 0 || kind.Cost == c.Kinds[0].Cost && k > 0 {
			work = preferWork
		}
		proportional = proportional && kind.Cost > 0 && wide.Product(kind.Cost, length(c.Kinds[0])).Cmp(wide.Product(c.Kinds[0].Cost, length(kind))) == 0
	}
	if proportional || work < int64(len(c.Pieces))*workPerPiece {
		return nil
	}
	s := patterns.New(c.meter, bins.NewRules(&byLength))
	s.Ration(costs, c.cost)
	s.Offer(c.plan)
	plan, err := c.seek(s, c.total(length), work)
	if plan != nil {
		c.plan = plan
	}
	return err
}

// lengthenOffcut bisects on the length of one more piece that can be cut at no cost.
func (c *choice) lengthenOffcut() error {
	last := func(b bins.Batch) int { return b.Lots[len(b.Lots)-1].Piece }
	shortest := last(slices.MinFunc(c.plan, func(a, b bins.Batch) int { return cmp.Compare(c.length(last(a)), c.length(last(b))) }))
	var longest int64
	for _, k := range c.Kinds {
		longest = max(longest, k.Capacities[0]-c.length(shortest))
	}
	for {
		var known int64
		for _, b := range c.plan {
			known = max(known, c.room(b.Pattern))
		}
		if known >= longest {
			return nil
		}
		offcut := longest - (longest-known-1)/2
		s := patterns.New(c.meter, bins.NewRules(c.withOffcut(offcut, c.length(shortest))))
		s.Raise(c.cost)
		plan, err := c.seek(s, c.cost.Plus(1), preferWork/4)
		if err != nil {
			return err
		} else if plan == nil {
			longest = offcut - 1
			continue
		}
		c.plan = plan
		host, at := c.find(len(c.Pieces))
		if plan[host].Lots[at].Count = 0; len(plan[host].Lots) == 1 { // a bar that is not cut leaves no offcut
			giver, at := c.find(shortest)
			rest := &bins.Pattern{Kind: plan[giver].Kind, Lots: slices.Clone(plan[giver].Lots)}
			rest.Lots[at].Count--
			plan[host].Lots[0] = bins.Lot{Piece: shortest, Count: 1}
			c.change(giver, wide.Of(1), rest)
		}
		c.sweep()
	}
}

// withOffcut returns the problem with the offcut as its last piece. That counts for no
// knife, and keeps off the bars that have no room for the shortest piece beside it.
func (c *choice) withOffcut(offcut, shortest int64) *bins.Problem {
	p := &bins.Problem{Pieces: slices.Clone(c.Pieces), Kinds: slices.Clone(c.Kinds)}
	for i := range p.Pieces {
		p.Pieces[i].Sizes = []int64{c.length(i), min(c.MaxPieces, 1), 0}
	}
	p.Pieces = append(p.Pieces, bins.Piece{Sizes: []int64{offcut, 0, 1}, Quantity: wide.Of(1), Family: c.Pieces[0].Family})
	for k, kind := range p.Kinds {
		length := kind.Capacities[0]
		if p.Kinds[k].Capacities = []int64{length, c.MaxPieces, 1}; offcut <= length && length < offcut+shortest {
			p.Kinds[k].Capacities[2] = 0
		}
	}
	return p
}

// find returns a batch and a lot that have a piece, which the plan must hold.
func (c *choice) find(piece int) (batch, lot int) {
	batch = slices.IndexFunc(c.plan, func(b bins.Batch) bool {
		lot = slices.IndexFunc(b.Lots, func(l bins.Lot) bool { return l.Piece == piece })
		return lot >= 0
	})
	return batch, lot
}
