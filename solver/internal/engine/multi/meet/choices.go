package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A chooser walks through the counts of a group's members, depth first.
type chooser struct {
	*builder
	row       int
	low, high int64
	// The key is the member that is cheapest to give back, or -1. Its count comes
	// last, and follows from the others' and the slack.
	key       int
	members   []int
	changes   []model.Pick
	steps     int // that are left
	threshold int64
}

const moveBytes = 192

// listChoices adds a move for each other way to fill a group within the
// threshold. If those are too many, it lowers the threshold towards least.
func (b *builder) listChoices(g ip.Group, least int64) error {
	row, point := b.program.Rows[g.Row], b.vertex.Point
	c := chooser{builder: b, row: g.Row, low: row.Low.Int64(), high: min(row.High.Int64(), coordinateLimit), key: -1}
	for _, j := range g.Members {
		if !point[j].IsZero() && (c.key < 0 || b.stepCost(j, -1).Less(b.stepCost(c.key, -1))) {
			c.key = j
		}
	}
	// The members that are taken come first, so that room is made before it is used.
	for _, taken := range [2]bool{true, false} {
		for _, j := range g.Members {
			if j != c.key && point[j].IsZero() != taken && b.space.cost(b.leastCost(j)) <= b.threshold {
				c.members = append(c.members, j)
			}
		}
	}
	for first, threshold := len(b.moves), b.threshold; ; {
		allowed := 2 * (b.most + len(g.Members))
		c.steps, c.threshold = allowed, threshold
		c.visit(0, b.activities[g.Row].Int64(), 0)
		if err := b.search.Meter.Spend(16 * (len(g.Members) + allowed - c.steps)); err != nil {
			return err
		}
		if c.steps >= 0 {
			b.lower(threshold)
			return b.search.Meter.Reserve(int64(len(b.moves)-first) * moveBytes)
		}
		if b.moves = b.moves[:first]; threshold-least <= (b.threshold-least)/8 {
			b.made += allowed / 8
			return errSkipped
		}
		threshold = least + (threshold-least)*2/3
	}
}

// keyRoom returns how far the key can move in a direction.
func (c *chooser) keyRoom(direction int) int64 {
	if c.key < 0 {
		return 0
	}
	return min(c.room(c.key, direction).Int64(), coordinateLimit)
}

// visit adds the moves that have the changes so far, and then those that change
// members from the given one on as well.
func (c *chooser) visit(from int, pieces, cost int64) {
	c.close(pieces, cost)
	for k := from; k < len(c.members) && c.steps >= 0; k++ {
		j, spare := c.members[k], c.high-pieces+c.keyRoom(-1)
		taken := !c.vertex.Point[j].IsZero()
		if c.steps--; !taken && spare <= 0 {
			return
		}
		for _, direction := range [2]int{-1, 1} {
			room := min(c.room(j, direction).Int64(), c.high)
			if !taken {
				room = min(room, spare)
			}
			for steps := int64(1); steps <= room && c.steps >= 0; steps++ {
				more := c.space.cost(c.stepCost(j, direction).Times(steps))
				if c.steps--; more > c.threshold-cost {
					break
				}
				c.changes = append(c.changes, model.Pick{Item: j, Count: wide.Of(steps * int64(direction))})
				c.visit(k+1, pieces+steps*int64(direction), cost+more)
				c.changes = c.changes[:len(c.changes)-1]
			}
		}
	}
}

// close adds a move for each count of the key that keeps the row, from the least
// slack on.
func (c *chooser) close(pieces, cost int64) {
	least, most := max(c.low, pieces-c.keyRoom(-1)), min(c.high, pieces+c.keyRoom(1))
	total, step := least, int64(1)
	if c.vertex.Rows[c.row].Sign() > 0 {
		total, step = most, -1
	}
	for ; least <= total && total <= most && c.steps >= 0; total += step {
		more := c.space.cost(c.slackCost(c.row, wide.Of(total)))
		if c.steps--; more > c.threshold-cost {
			return
		}
		changes := c.changes
		if steps := wide.Of(total - pieces); !steps.IsZero() {
			more += min(c.space.cost(c.stepCost(c.key, steps.Sign()).Mul(steps.Abs())), coordinateLimit)
			changes = append(changes, model.Pick{Item: c.key, Count: steps})
		}
		if len(changes) > 0 && more <= c.threshold-cost {
			c.moves = append(c.moves, move{cost + more, slices.Clone(changes)})
			c.steps -= 7
		}
	}
}
