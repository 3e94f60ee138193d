package unlimited

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A widePart is a part in numbers of any size.
type widePart struct {
	step, weight, loss wide.Int
}

type wideCandidate struct {
	widePart
	item int
}

func (p *problem) join(a, b widePart) widePart {
	step := a.step.Add(b.step)
	if !step.Less(p.period) {
		step = step.Sub(p.period)
	}
	return widePart{step, a.weight.Add(b.weight), a.loss.Add(b.loss)}
}

// slack returns the distance from a part to the target.
func (p *problem) slack(w widePart) wide.Int {
	slack := p.target.Sub(w.step)
	if slack.Sign() < 0 {
		return slack.Add(p.period)
	}
	return slack
}

// promising reports whether slack would make the part a better solution,
// provided that it fits.
func (p *problem) promising(w widePart) bool {
	return w.loss.Add(p.price.Mul(p.slack(w))).Less(p.limit)
}

// numberSize returns the memory and the work that a number of the problem may
// cost beyond a 128-bit one.
func (p *problem) numberSize() (bytes int64, work int) {
	size := max(p.limit.BitLen(), p.period.Mul(p.Heaviest).BitLen())
	if size < 126 {
		return 0, 0
	}
	return 96 + int64(size/8), 32 + size/16
}

// wideCandidates is the scan in numbers of any size. The result is in order of
// loss and weight, without repeats.
func (p *problem) wideCandidates() (pool []wideCandidate, err error) {
	room := p.room()
	bytes, work := p.numberSize()
	for i := range p.items.Len() {
		if err := p.meter.Spend(wideWork + work); err != nil {
			return nil, err
		}
		item := p.items.At(i)
		loss := p.loss(item)
		if !loss.Less(p.limit) || room.Less(item.Weight) || !p.worthwhile(item) {
			continue
		}
		if step := p.step(item.Weight); !step.IsZero() && !p.hopeless(widePart{step, item.Weight, loss}) {
			if pool, err = meter.Grow(p.meter, pool, 1); err != nil {
				return nil, err
			}
			if err := p.meter.Reserve(2 * bytes); err != nil {
				return nil, err
			}
			pool = append(pool, wideCandidate{widePart{step, item.Weight, loss}, i})
		}
	}
	err = meter.Sort(p.meter, pool, func(a, b wideCandidate) int {
		if order := a.compare(b.widePart); order != 0 {
			return order
		}
		return a.item - b.item
	})
	return slices.CompactFunc(pool, func(a, b wideCandidate) bool { return a.compare(b.widePart) == 0 }), err
}

func (w *widePart) compare(other widePart) int {
	if order := w.loss.Cmp(other.loss); order != 0 {
		return order
	}
	return w.weight.Cmp(other.weight)
}

// solveWide closes a problem that the 64-bit methods could not. Branching wins
// on few types and paths on many, so the two take turns with growing budgets.
func (p *problem) solveWide() (err error) {
	if p.guide, err = p.newGuide(); err != nil {
		return err
	}
	pool, err := p.wideCandidates()
	for budget := int64(1 << 10); err == nil && p.open(); budget *= 4 {
		if err = p.branch(pool, budget); err == nil && p.open() {
			err = p.walkPaths(pool, 4*budget)
		}
	}
	return err
}

// lastResort follows a table that ran out of memory with branching, which needs
// none, for about as long as the table took.
func (p *problem) lastResort(cause error, work int64) error {
	if !errors.Is(cause, meter.ErrMemory) {
		return cause
	}
	pool, err := p.wideCandidates()
	if err == nil {
		err = p.branch(pool, work)
	}
	if err == nil && p.open() {
		return cause
	}
	return err
}
