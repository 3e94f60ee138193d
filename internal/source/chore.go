package source

import (
	"cmp"
	"iter"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A chore is long work on a table, which may be interrupted or refused memory. It
// keeps its first error, and from then on its loops end at once.
type chore struct {
	*Table
	poll    func() error
	account budget.Account
	err     error
}

// Rows of the longest numbers take some tens of microseconds each.
const rowsPerPoll = 1 << 9

func (c *chore) fail(err error) { c.err = cmp.Or(c.err, err) }

// draw reports whether the work may go on, and allocate so many bytes.
func (c *chore) draw(bytes int64) bool {
	if err := c.account.Draw(bytes); err != nil {
		c.fail(c.Blame(err))
	}
	return c.err == nil
}

// reaches reports whether the work goes on to its i-th step.
func (c *chore) reaches(i int) bool {
	if i > 0 && i%rowsPerPoll == 0 && c.err == nil {
		// Rows may make big numbers, so look at the heap every few polls.
		c.err = c.poll()
		c.draw(rowsPerPoll * decimal.MaxDigits / 8)
	}
	return c.err == nil
}

// every yields one row in so many, from the first.
func (c *chore) every(stride int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for row := 0; row < c.rows && c.reaches(row) && yield(row); {
			row += stride
		}
	}
}

// perRow returns a slice with an element for each row, unless the chore fails.
func perRow[T any](c *chore) []T {
	s, err := budget.Make[T](&c.account, c.rows)
	c.fail(c.Blame(err))
	return s
}
