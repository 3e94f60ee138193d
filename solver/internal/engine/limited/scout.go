package limited

import (
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A scout is a second search of the same problem, which changes only a few
// copies of each kind. The search itself must offer all of one kind before the
// next. With thousands in stock, its states are then multiples of two or three
// weights and lie far apart, while a few copies of many kinds would soon close the
// gap. A scout proves nothing: it only finds solutions.
type scout struct {
	main   *search
	search *search
	best   portfolio.Incumbent
	failed bool
}

func (c *scout) turn(work int64) error {
	if c.failed { // a search that was stopped in a stage cannot go on
		return portfolio.Retire
	}
	err := c.advance(work)
	c.failed = err != nil
	return err
}

func (c *scout) advance(work int64) (err error) {
	main := c.main
	if main.deepest < scoutAfter*scoutCopies {
		return nil
	}
	if c.search == nil {
		if c.search, err = newAssistant(main.problem, main.Multiplier, &c.best); err != nil {
			return err
		}
		c.search.restrict(wide.Of(scoutCopies))
	} else if c.best.Closed() { // it has nothing more to find with so few copies
		more := c.search.sides[adding].most.Times(scoutAfter)
		if main.deepest < scoutAfter*more.Int64() {
			return nil
		}
		c.search.restrict(more)
	}
	c.best.Tighten(main.best.Bound, "")
	return c.search.assist(work, main.best.Found, func() wide.Int {
		if c.best.Found && main.best.Defer(c.best.Profit, &main.plan) {
			main.plan = c.search.plan.clone()
		}
		return main.best.Profit
	})
}
