package limited

import (
	"cmp"
	"math"
	"math/bits"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A shortSearch is the expanding core at its plainest: one round, in 32 bits, of
// at most 64 bundles and a few hundred states. Most problems need no more, and it
// ends them in half the time of the full search. It drops states by the same two
// rules, with only the next kind of each side for a bound.
type shortSearch struct {
	*search
	heads  [2]bundle // what is left of the next kind of each side
	staged [64]struct{ row, copies int32 }
	spare  int64 // the copies that may still be staged without an overflow

	states []shortState // by falling gap
	record shortState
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

// searchShortly closes the incumbent, or else may improve it.
func searchShortly(s *search) error {
	c := shortSearch{search: s, spare: shortLimit/max(s.MaxWeight.Int64(), s.MaxProfit.Int64()) - 2}
	if c.spare <= 0 || s.isExact() || !s.stagesBreak() {
		return nil
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	room, err := meter.Make[shortState](s.meter, int64(2*min(shortStates, 64*s.free)))
	if err != nil {
		return nil //nolint:nilerr // the full search needs less memory to start
	}
	c.states, c.record = append(room[:0], shortState{key: s.Gap.Int64() << 32}), shortState{key: s.record().Int64()}
	closed, err := c.run(room[len(room)/2:])
	// The break item closes a solution by itself, so its bundles are left out.
	var changes []lot
	for stages := c.record.stages; stages != 0; stages &= stages - 1 {
		if staged := c.staged[bits.TrailingZeros64(stages)]; staged.row != s.Break.Row {
			changes = append(changes, s.Lot(staged.row))
			changes[len(changes)-1].Copies = wide.Of(int64(staged.copies))
		}
	}
	if s.offer(nil, changes...); closed {
		s.best.Tighten(s.best.Profit, "core")
	}
	return err
}

// run reports whether the record is an optimum.
func (c *shortSearch) run(merged []shortState) (closed bool, err error) {
	brk, gap := model.Item{Weight: c.Break.Weight.Int64(), Profit: c.Break.Profit.Int64()}, c.Gap.Int64()
	threshold := func() int64 { return gap*brk.Profit - (c.record.gain()+1)*brk.Weight }
	for which, copies := range [2]wide.Int{c.Break.Copies.Sub(c.Taken), c.Taken} {
		c.sides[which].rewind(wide.Of(threshold()))
		c.heads[which] = bundle{Item: brk, row: c.Break.Row, size: 1, left: copies.Int64()}
	}
	for stage, turn, work, pairAt := 0, removing, 0, pairingStates; stage < len(c.staged); {
		if err := cmp.Or(c.advance(adding, threshold()), c.advance(removing, threshold()), c.meter.Spend(stageStates+len(c.states))); err != nil {
			return false, err
		}
		c.states = fathom(c.states, c.record.gain()+1, c.heads[adding].Item, c.heads[removing].Item)
		if len(c.states) == 0 || c.heads[adding].left+c.heads[removing].left == 0 {
			return true, nil
		}
		if len(c.states) >= pairAt {
			if err := c.pair(stage); err != nil || wantsPairing(c.search) {
				return false, err
			}
			stage, pairAt = stage+1, 2*pairAt
			continue
		}
		if turn = 1 - turn; c.heads[turn].left == 0 {
			turn = 1 - turn
		}
		next := &c.heads[turn]
		copies := min(next.size, next.left)
		if work, c.spare = work+len(c.states), c.spare-copies; c.spare < 0 || work > shortWork || 2*len(c.states) >= len(merged) {
			return false, nil
		}
		next.left, next.size, copies = next.left-copies, 2*next.size, copies*signOf(turn)
		c.staged[stage].row, c.staged[stage].copies = next.row, int32(copies)
		change := shortState{copies * (next.Profit - next.Weight<<32), 1 << stage}
		states := c.states[:len(merged)]
		c.states, merged = merged[:merge(merged, states, len(c.states), change)], states
		if fits := fitting(c.states, 0); fits > 0 && c.states[fits-1].gain() > c.record.gain() {
			c.record = c.states[fits-1]
		}
		stage++
	}
	return false, nil
}

// advance gives a side a head that may be of use. If there is none, it gets one that
// can neither gain by filling a gap nor shed any weight.
func (c *shortSearch) advance(which int, threshold int64) error {
	for head := &c.heads[which]; head.left == 0 || head.cost*head.size > threshold; {
		rows, err := c.sides[which].pop()
		if len(rows) == 0 || err != nil {
			*head = bundle{Item: model.Item{Weight: int64(1 - which), Profit: int64(which)}}
			return err
		}
		*head = bundle{Item: c.Items.Small[rows[0]], row: rows[0], size: 1}
		head.cost = c.line(which).cost(head.Item)
		for _, r := range rows {
			head.left += min(c.Max.Capped[r], shortLimit)
		}
	}
	return nil
}

// pair matches the states with each row beyond the heads that closes a gap exactly.
func (c *shortSearch) pair(stage int) error {
	var gaps [64]uint64 // a filter
	for _, s := range c.states {
		gaps[s.gap()>>6&63] |= 1 << (s.gap() & 63)
	}
	items, paired := c.Items.Small, false
	for which, runs := range c.Runs {
		for i := 0; i < len(runs) && c.heads[which].left > 0; i++ {
			for _, r := range runs[i] {
				gap := signOf(which) * items[r].Weight
				if gaps[gap>>6&63]>>(gap&63)&1 == 0 {
					continue
				}
				s := c.states[max(fitting(c.states, gap), 1)-1]
				// Ties go by the states, since the rows' places mean nothing.
				if with := (shortState{s.gain() + signOf(which)*items[r].Profit, s.stages | 1<<stage}); s.gap() == gap &&
					(with.gain() > c.record.gain() || paired && with.key == c.record.key && with.stages < c.record.stages) &&
					c.Compare(r, c.heads[which].row)*int(signOf(which)) > 0 {
					c.record, c.staged[stage].row, c.staged[stage].copies, paired = with, r, int32(signOf(which)), true
				}
			}
		}
	}
	return c.meter.Spend(c.free + len(c.states))
}

// merge unites the states with their changed copies, less the dominated ones. The
// order of so few cannot be predicted, so it has no branch.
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

// fathom keeps the states that reach the need if their gap is closed at the density
// of the next kind of its side, which no later one betters.
func fathom(states []shortState, need int64, add, remove model.Item) []shortState {
	n := 0
	for _, s := range states {
		next := add
		if s.gap() < 0 {
			next = remove
		}
		states[n], n = s, n+1+int(((s.gain()-need)*next.Weight+s.gap()*next.Profit)>>63)
	}
	return states[:n]
}

// fitting returns how many states have at least the given gap.
func fitting(states []shortState, gap int64) int {
	return sort.Search(len(states), func(i int) bool { return states[i].gap() < gap })
}
