package budget

import (
	"sync"
	"sync/atomic"
	"time"
)

// A pool admits the draws of all accounts.
type pool struct {
	// promised counts bytes that were admitted and are not in the heap yet.
	promised atomic.Int64

	mutex    sync.Mutex
	pages    []pageLimit
	pagesAge time.Time
	guarded  bool
}

var process pool

const (
	// smallHeap is not worth asking the system about.
	smallHeap = 16 << 20
	// pagesLife is how long a reading of the page limits serves. It takes several files.
	pagesLife     = 250 * time.Millisecond
	guardInterval = 10 * time.Millisecond
)

// admit adds bytes to those promised, or returns an error.
func (p *pool) admit(now heap, bytes int64, waiter Waiter) error {
	switch {
	case bytes > largest:
		return Refusal{"the limit for one table", largest}
	case now.used+bytes <= smallHeap:
		p.promised.Add(bytes)
		return nil
	case p.promise(bytes, false) == nil:
		return nil
	}
	if err := collect(waiter); err != nil {
		return err
	}
	return p.promise(bytes, true)
}

func (p *pool) promise(bytes int64, collected bool) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	// In this order, a block that is being allocated is counted at least once.
	promised := p.promised.Load()
	now := readHeap()
	for _, c := range p.ceilings(now, collected) {
		if !ownRuntime.Load() {
			c = c.shared(now)
		}
		if collected {
			// Without room for new garbage, one collection would follow another.
			c.size -= c.size / 16
		}
		if !c.admits(bytes, promised) {
			return Refusal{c.name, c.limit}
		}
		if ownRuntime.Load() && !p.guarded && max(now.goal, 2*(now.used+bytes)) > c.size && c.limit < now.limit {
			p.guarded = true
			time.AfterFunc(guardInterval, p.guard)
		}
	}
	p.promised.Add(bytes)
	return nil
}

func (p *pool) ceilings(now heap, fresh bool) []ceiling {
	if fresh || time.Since(p.pagesAge) > pagesLife {
		pages := pageLimits()
		for i := range pages {
			var last int64
			if len(p.pages) == len(pages) {
				last = p.pages[i].outside
			}
			pages[i].apportion(last, now)
		}
		p.pages, p.pagesAge = pages, time.Now()
	}
	list := append(mappedCeilings(now), softCeiling(now))
	for i := range p.pages {
		list = append(list, p.pages[i].ceiling(now))
	}
	return list
}

// guard collects between calls too. Having seen our tables alive, the collector
// waits for the heap to double, which the garbage of small calls could bring about
// long after this one. The guard leaves once the collector aims below every
// ceiling, or if collecting does not help.
func (p *pool) guard() {
	over, exposed := p.pressure()
	if over {
		_ = collect(nil) // only a waiter can make it fail
		over, exposed = p.pressure()
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.guarded = exposed && !over; p.guarded {
		time.AfterFunc(guardInterval, p.guard)
	}
}

// pressure reports whether the heap is over a ceiling, and whether the
// collector would let it get there.
func (p *pool) pressure() (over, exposed bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	now := readHeap()
	for _, c := range p.ceilings(now, false) {
		over = over || c.taken > c.size
		exposed = exposed || max(now.goal, 2*now.used) > c.size
	}
	return over, exposed
}
