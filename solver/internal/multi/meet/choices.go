package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// listChoices adds a move for each other way to fill a group within the
// threshold. If those are too many, it lowers the threshold, but not below least.
func (d *dealer) listChoices(g ip.Group, least int64) error {
	row, pieces := d.program.Rows[g.Row], d.activities[g.Row].Int64()
	c := chooser{dealer: d, row: g.Row, low: row.Low.Int64(), high: row.High.Int64()}
	// The members that are taken come first, so that room is made before it is used.
	for _, taken := range [2]bool{true, false} {
		for _, j := range g.Members {
			if d.vertex.Point[j].IsZero() != taken && d.space.cost(d.leastCost(j)) <= d.threshold {
				c.members = append(c.members, j)
			}
		}
	}
	for first := len(d.moves); ; {
		c.steps = 8 * (d.most + len(g.Members))
		allowed := c.steps
		c.visit(0, pieces, 0)
		if err := d.search.Meter.Spend(16 * (len(g.Members) + allowed - c.steps)); err != nil {
			return err
		}
		if c.steps >= 0 {
			return d.search.Meter.Reserve(int64(len(d.moves)-first) * moveBytes)
		}
		if d.moves = d.moves[:first]; d.threshold == least {
			return errFull
		}
		d.lower(least + (d.threshold-least)*3/4)
	}
}

const moveBytes = 192

// A chooser walks through the counts of a group's members, depth first.
type chooser struct {
	*dealer
	row       int
	low, high int64
	members   []int
	changes   []model.Pick
	steps     int // that are left
}

// visit adds the changes so far as a move, and then each that changes members
// from the given one on as well.
func (c *chooser) visit(from int, pieces, cost int64) {
	if len(c.changes) > 0 && c.low <= pieces && pieces <= c.high {
		if slack := c.space.cost(c.slackCost(c.row, wide.Of(pieces))); slack <= c.threshold-cost {
			c.moves = append(c.moves, move{cost + slack, slices.Clone(c.changes)})
			c.steps -= 7
		}
	}
	for k := from; k < len(c.members) && c.steps >= 0; k++ {
		j := c.members[k]
		taken := c.vertex.Point[j].Int64()
		if c.steps--; taken == 0 && pieces >= c.high {
			return
		}
		for _, direction := range [2]int{-1, 1} {
			room := min(c.room(j, direction).Int64(), c.high)
			if taken == 0 {
				room = min(room, c.high-pieces)
			}
			for steps := int64(1); steps <= room; steps++ {
				more := c.space.cost(c.stepCost(j, direction).Times(steps))
				if more > c.threshold-cost {
					break
				}
				c.changes = append(c.changes, model.Pick{Item: j, Count: wide.Of(steps * int64(direction))})
				c.visit(k+1, pieces+steps*int64(direction), cost+more)
				c.changes = c.changes[:len(c.changes)-1]
			}
		}
	}
}
