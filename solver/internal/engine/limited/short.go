package limited

import (
	"cmp"
	"math"
	"math/bits"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// A shortSearch is the expanding core at its plainest: one round, in 32 bits, of at
// most 64 bundles and a thousand states. Most packings need no more, and it ends them
// in half the time of the full search. It drops the states that package frontier
// would, but bounds them by only the next kind of each side.
type shortSearch struct {
	*relaxation
	// next returns the rows of the next kind of a side, or none. It may pass over those
	// with a reduced cost above the threshold.
	next func(which int, threshold int64) ([]row, error)

	heads  [2]bundle // what is left of the nearest kind of each side
	staged [64]struct{ row, copies int32 }
	stages int
	spare  int64 // the copies that may still be staged without an overflow
	work   int   // the states that may still be merged

	lines          [2]line
	value, unit    int64        // the relaxation gains value/unit over the break solution
	states, merged []shortState // by falling gap
	record         shortState
}

// A bundle is the next size copies of a kind, of which so many are left.
type bundle struct {
	model.Item
	row              row
	cost, size, left int64
}

// A shortState has its gap and gain in one key, so that one comparison orders it.
type shortState struct {
	key    int64 // gap·2³² + gain
	stages uint64
}

func (s shortState) gain() int64 { return int64(int32(s.key)) }
func (s shortState) gap() int64  { return (s.key - s.gain()) >> 32 }

const shortLimit = 1 << 28 // of a gap or a gain

func (c *shortSearch) mostCopies() int64 {
	return shortLimit/max(c.MaxWeight.Int64(), c.MaxProfit.Int64()) - 2
}

// suits reports whether the problem is one for this search.
func (c *shortSearch) suits() bool { return !c.isExact() && c.Narrow && c.mostCopies() > 0 }

// reserve makes room for the states.
func (c *shortSearch) reserve() error {
	room, err := meter.Make[shortState](c.meter, int64(2*min(shortStates, statesPerRow*len(c.Rows))))
	c.states, c.merged = room[:0], room[len(room)/2:]
	return err
}

// start begins at a break solution, which leaves a gap and has taken some copies of
// the break item. The record is a gain that is already known.
func (c *shortSearch) start(brk row, copies, taken, gap, record int64, work int) {
	item := c.Items.Small[brk]
	c.heads = [2]bundle{{item, brk, 0, 1, copies - taken}, {item, brk, 0, 1, taken}}
	c.lines = [2]line{{item.Profit, -item.Weight, 0}, {-item.Profit, item.Weight, 0}}
	c.stages, c.spare, c.work, c.value, c.unit = 0, c.mostCopies(), work, gap*item.Profit, item.Weight
	c.states, c.record = append(c.states[:0], shortState{key: gap << 32}), shortState{key: record}
}

// run goes on until there are so many states, or it gives up, or it has no states
// left, and then the record is an optimum.
func (c *shortSearch) run(most int) error {
	for {
		fits := fitting(c.states, 0)
		if fits > 0 && c.states[fits-1].gain() > c.record.gain() {
			c.record = c.states[fits-1]
		}
		need := c.record.gain() + 1
		threshold := c.value - need*c.unit
		if err := cmp.Or(c.advance(adding, threshold), c.advance(removing, threshold), c.meter.Spend(stageStates+len(c.states))); err != nil {
			return err
		}
		c.states = fathom(fathom(c.states[:0], c.states[:fits], need, c.heads[adding].Item), c.states[fits:], need, c.heads[removing].Item)
		turn := c.stages & 1
		if c.heads[turn].left == 0 {
			turn = 1 - turn
		}
		next, n := &c.heads[turn], len(c.states)
		copies := min(next.size, next.left)
		if n == 0 || n >= most || 2*n >= len(c.merged) || n > c.work || copies > c.spare || c.stages == len(c.staged) {
			return nil
		}
		next.left, next.size, c.spare, c.work = next.left-copies, 2*next.size, c.spare-copies, c.work-n
		copies *= signOf(turn)
		c.staged[c.stages].row, c.staged[c.stages].copies = next.row, int32(copies)
		states := c.states[:len(c.merged)]
		n = merge(c.merged, states, n, shortState{copies * (next.Profit - next.Weight<<32), 1 << c.stages})
		c.states, c.merged, c.stages = c.merged[:n], states, c.stages+1
	}
}

// advance gives a side a head whose next bundle is within the threshold. If there is
// none, it gets one that can neither gain by filling a gap nor shed any weight.
func (c *shortSearch) advance(which int, threshold int64) error {
	for head := &c.heads[which]; head.left == 0 || head.cost*head.size > threshold; {
		rows, err := c.next(which, threshold)
		if len(rows) == 0 || err != nil {
			*head = bundle{Item: model.Item{Weight: int64(1 - which), Profit: int64(which)}}
			return err
		}
		item := c.Items.Small[rows[0]]
		*head = bundle{item, rows[0], c.lines[which].cost(item), 1, 0}
		for _, r := range rows {
			head.left += min(c.Max.Capped[r], shortLimit)
		}
	}
	return nil
}

// pair matches the states with each row beyond the heads that closes a gap exactly.
func (c *shortSearch) pair() {
	var gaps [64]uint64 // a filter
	for _, s := range c.states {
		gaps[s.gap()>>6&63] |= 1 << (s.gap() & 63)
	}
	items, bit := c.Items.Small, uint64(1)<<c.stages
	for which, runs := range c.Runs {
		for i, sign := 0, signOf(which); i < len(runs) && c.heads[which].left > 0; i++ {
			for _, r := range runs[i] {
				gap := sign * items[r].Weight
				if gaps[gap>>6&63]>>(gap&63)&1 == 0 {
					continue
				}
				s := c.states[max(fitting(c.states, gap), 1)-1]
				with := shortState{s.gain() + sign*items[r].Profit, s.stages | bit}
				// Ties go by the states, since the rows' places mean nothing.
				better := with.key > c.record.gain() || with.key == c.record.key && with.stages < c.record.stages
				if better && s.gap() == gap && c.Compare(r, c.heads[which].row)*int(sign) > 0 {
					c.record, c.staged[c.stages].row, c.staged[c.stages].copies = with, r, int32(sign)
				}
			}
		}
	}
	c.stages++
}

// stalls reports whether the bundles before a pairing all cost nothing, or are all of about the
// break item's weight. The other methods are then likelier to end the solve.
func (c *shortSearch) stalls() bool {
	tied, alike := true, true
	for _, staged := range c.staged[:c.stages-1] {
		item := c.Items.Small[staged.row]
		tied, alike = tied && c.lines[adding].cost(item) == 0, alike && alikeParts*max(item.Weight-c.unit, c.unit-item.Weight) < c.unit
	}
	return tied || alike
}

// changes yields the rows and copies of the record.
func (c *shortSearch) changes(yield func(row, int64) bool) {
	for stages := c.record.stages; stages != 0; stages &= stages - 1 {
		if staged := c.staged[bits.TrailingZeros64(stages)]; !yield(staged.row, int64(staged.copies)) {
			return
		}
	}
}

// merge unites the first so many states with their changed copies, less the dominated
// ones, and counts them. Their order cannot be predicted, so it has no branch.
func merge(merged, states []shortState, count int, change shortState) (n int) {
	merged, states[count] = merged[:len(states)], shortState{key: -1 << 62} // which is never taken
	for i, j, most := 0, 0, int64(math.MinInt32); i+j < 2*count; {
		s := states[i]
		lag := s.key - change.key - states[j].key
		changed := lag >> 63
		s = shortState{s.key - lag&changed, s.stages ^ (s.stages^(states[j].stages|change.stages))&uint64(changed)}
		i, j = i+1+int(changed), j-int(changed)
		merged[n], n, most = s, n-int((most-s.gain())>>63), max(most, s.gain())
	}
	return n
}

// fathom appends the states that reach the need if their gap is closed at the density
// of the next kind of its side, which no later one betters.
func fathom(kept, states []shortState, need int64, next model.Item) []shortState {
	n, kept := len(kept), kept[:cap(kept)]
	for _, s := range states {
		kept[n], n = s, n+1+int(((s.gain()-need)*next.Weight+s.gap()*next.Profit)>>63)
	}
	return kept[:n]
}

// fitting returns how many states have at least the given gap.
func fitting(states []shortState, gap int64) int {
	return sort.Search(len(states), func(i int) bool { return states[i].gap() < gap })
}
