package limited

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// A scout is a second search of the same problem, which changes only a few
// copies of each kind. The search itself must offer all of one kind before the
// next. With thousands in stock, its states are then multiples of two or three
// weights and lie far apart, while a few copies of many kinds would soon close the
// gap. A scout proves nothing: it only finds solutions.
type scout struct {
	main, search *search
	copies       int64 // the most of a kind that it changes
}

func (c *scout) turn(work int64) (err error) {
	if c.search == nil || c.search.best.Closed() { // it has nothing more to find with so few copies
		copies := max(scoutCopies, c.copies*scoutAfter)
		if c.main.deepest/scoutAfter < copies {
			return nil
		}
		last := c.search
		if c.search, err = newAssistant(c.main.problem, c.main.Multiplier); err != nil {
			return err
		} else if last != nil { // its memory is still reserved
			c.search.frontier = last.frontier
		}
		c.copies, c.search.most = copies, wide.Of(copies)
	}
	c.search.best.Tighten(c.main.best.Bound, "")
	return c.search.assist(c.main, work, wide.Int{}, c.main.adopt)
}
