package ranking

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Weights and losses stay within largest, so that sums of a few fit 64 bits.
const (
	largest  = 1 << 60
	hopeless = largest + 1
)

// deepest bounds the recursion, since nothing can recover from a full stack.
const deepest = 1 << 15

var errOutOfSteps = errors.New("the run's steps are spent")

// A move changes the count of an item away from the origin, a copy at a time.
type move struct {
	item int32
	sign int32 // of the change
	most int64 // copies
	uses int64 // the room that a copy takes up, or frees if negative
	loss int64 // a copy's reduced cost, rounded down
	rank int64 // orders the moves for [first]
}

// A change is a signed number of copies of an item.
type change struct {
	item   int32
	copies int64
}

// A span is the least and the most of something.
type span struct{ low, high int64 }

// A search tries every set of moves that may lose little enough for the shortlist.
// Its room is what is left of a capacity, or what is over of a demand, so a
// solution ends with a room of at least 0, which is its slack.
type search struct {
	meter *meter.Meter
	best  *shortlist
	table table

	// base, if the table has a modulus, takes up what room it can at the end.
	base       move
	baseCopies span

	moves []move // cheapest first
	reach []span // the room that the moves before each, and the base, can use
	trail []change
	work  int64 // steps left in this run
	err   error
}

// run searches the moves, after the changes of trail, which leave so much room
// and lose so much. It returns nil if it has tried them all.
func (s *search) run(moves []move, trail []change, room, loss, work int64) error {
	s.moves, s.trail, s.work, s.err = moves, trail, work, nil
	s.table.slack, s.table.room, s.table.limit = s.best.slack, room, s.best.limit-loss
	if err := s.table.build(s.meter, moves, work/stepsPerState); err != nil {
		return err
	}
	low, high := wide.Product(s.baseCopies.low, s.base.uses), wide.Product(s.baseCopies.high, s.base.uses)
	s.reach = s.reach[:0]
	for _, mv := range moves {
		s.reach = append(s.reach, span{low.Int64(), high.Int64()})
		if all := wide.Product(mv.most, mv.uses); mv.uses < 0 {
			low = low.Add(all)
		} else {
			high = high.Add(all)
		}
	}
	s.branch(len(moves), room, loss)
	return s.err
}

// stepsPerState shares a run's steps between the table and the search.
const stepsPerState = 4

// branch tries the solutions whose other moves are among the first n. It takes up
// a move only after every set of cheaper ones, so the limit falls early.
func (s *search) branch(n int, room, loss int64) {
	if loss+s.table.toUse(room) > s.best.limit {
		return
	}
	tabled := s.table.levels()
	s.descend(tabled, room, loss)
	for i := tabled; i < n && loss+s.moves[i].loss <= s.best.limit && s.step(); i++ {
		mv, depth := &s.moves[i], len(s.trail)
		for copies, room, loss := int64(1), room, loss; copies <= mv.most; copies++ {
			if room, loss = room-mv.uses, loss+mv.loss; !s.promising(i, room, loss) {
				break
			}
			s.trail = append(s.trail[:depth], change{mv.item, copies * int64(mv.sign)})
			s.branch(i, room, loss)
		}
		s.trail = s.trail[:depth]
	}
}

// descend is branch for moves that are in the table, which shows at each one
// whether any solution lies ahead.
func (s *search) descend(n int, room, loss int64) {
	if n == 0 {
		s.finish(room, loss)
		return
	}
	mv, depth := &s.moves[n-1], len(s.trail)
	for copies := int64(1); loss+s.table.least(n, room) <= s.best.limit; copies++ {
		s.descend(n-1, room, loss)
		if room, loss = room-mv.uses, loss+mv.loss; copies > mv.most || !s.promising(n-1, room, loss) {
			break
		}
		s.trail = append(s.trail[:depth], change{mv.item, copies * int64(mv.sign)})
	}
	s.trail = s.trail[:depth]
}

// promising reports whether a solution may follow from this many copies of move
// i or more. None does once the moves before it cannot bring the room back to an
// affordable slack.
func (s *search) promising(i int, room, loss int64) bool {
	switch uses := s.moves[i].uses; {
	case loss > s.best.limit, uses >= 0 && room < s.reach[i].low, uses <= 0 && room-s.best.slack.most > s.reach[i].high:
		return false
	case (max(room, -room) > largest || len(s.trail) > deepest) && s.err == nil:
		s.err = errDeclined
	}
	return s.step()
}

// finish offers the solutions that differ from the trail only in the base.
func (s *search) finish(room, loss int64) {
	copies, size := int64(0), s.table.modulus
	if size > 0 {
		copies = min((room-wide.Mod64(room, size))/size, s.baseCopies.high)
	}
	for ; copies >= s.baseCopies.low && loss+s.best.slack.of(room-copies*size) <= s.best.limit && s.step(); copies-- {
		if room-copies*size > largest-size {
			s.err = errDeclined
			return
		}
		s.trail = append(s.trail, change{s.base.item, copies * int64(s.base.sign)})
		s.err = s.best.offer(s.trail)
		s.trail = s.trail[:len(s.trail)-1]
	}
}

// step counts a step, and reports whether the search may go on.
func (s *search) step() bool {
	const batch, stepWork = 1 << 8, 8
	if s.work--; s.work%batch == 0 && s.err == nil {
		if s.err = s.meter.Spend(batch * stepWork); s.err == nil && s.work <= 0 {
			s.err = errOutOfSteps
		}
	}
	return s.err == nil
}
