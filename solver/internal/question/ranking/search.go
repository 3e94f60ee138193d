package ranking

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
)

const (
	// deepest bounds the recursion, since nothing can recover from a full stack.
	deepest = 1 << 15
	// stepsPerState shares a search's steps between the table and the rest.
	stepsPerState = 4
)

// A search may end early with one of these.
var (
	errOutOfSteps = errors.New("the search's steps are spent")
	errAllOptimal = errors.New("the list is full of optima")
)

// A span is the least and the most of something.
type span struct{ low, high int64 }

// A listed is a solution, as changes to the start.
type listed struct {
	gain    wide.Int
	changes []model.Pick
}

// A search tries each set of moves once, if it may gain enough, and keeps the k best.
type search struct {
	table
	// It starts from the origin with the kept changes, which has a gain of start.
	kept  []model.Pick
	start wide.Int
	// A solution must gain need, and so lose no more than the table's limit.
	need wide.Int
	best priority.Queue[listed] // worst first

	moves  []moves.Move // cheapest first
	beyond int64        // no solution with any other move loses less
	reach  []span       // the room that the moves before each, and the base, can use
	trail  []model.Pick
	depth  int   // the most moves of a solution that are not in the table
	steps  int64 // that are left
	err    error // nil after a run that has tried all sets
}

// run tries the moves from the start, which leaves so much room and loses so much.
func (s *search) run(room, loss int64) {
	if s.depth = len(s.moves); s.prepare() {
		s.branch(len(s.moves), room, loss)
	}
}

func byLoss(a, b moves.Move) int { return cmp.Or(cmp.Compare(a.Loss, b.Loss), a.Shuffled(&b)) }

// prepare orders the moves and builds the table, and reports whether the search may go on.
func (s *search) prepare() bool {
	s.best.Order = func(a, b listed) int { return a.gain.Cmp(b.gain) }
	s.err = cmp.Or(s.err, meter.Sort(s.meter, s.moves, byLoss))
	low, high := wide.Product(s.Base[1].Most, s.Base[1].Uses), wide.Product(s.Base[0].Most, s.Base[0].Uses)
	for _, mv := range s.moves {
		s.reach = append(s.reach, span{low.Int64(), high.Int64()})
		if all := wide.Product(mv.Most, mv.Uses); mv.Uses < 0 {
			low = low.Add(all)
		} else {
			high = high.Add(all)
		}
	}
	if s.err == nil {
		s.err = s.build(s.moves, s.steps/stepsPerState)
	}
	return s.err == nil
}

// branch tries the solutions whose other moves are among the first n. It takes up
// a move only after every set of cheaper ones, so the limit falls early.
func (s *search) branch(n int, room, loss int64) {
	if loss+s.toUse(room) > s.limit {
		return
	}
	// The table shows which of its moves are too few to complete a solution.
	tabled := len(s.levels) - 1
	tooFew := min(n, tabled)
	for tooFew >= 0 && loss+s.least(tooFew, room) <= s.limit {
		tooFew--
	}
	if tooFew < 0 {
		s.finish(room, loss)
	}
	depth := len(s.trail)
	for i := max(tooFew, 0); i < n && (i < tabled || depth < s.depth) && loss+s.moves[i].Loss <= s.limit && s.step(room); i++ {
		mv := &s.moves[i]
		for copies, room, loss := int64(1), room, loss; copies <= mv.Most; copies++ {
			if room, loss = room-mv.Uses, loss+mv.Loss; !s.promising(i, room, loss) {
				break
			}
			s.trail = append(s.trail[:depth], model.Pick{Item: mv.Item, Count: wide.Of(copies * mv.Sign)})
			s.branch(i, room, loss)
		}
	}
	s.trail = s.trail[:depth]
}

// promising reports whether a solution may follow from this many copies of move
// i or more. None does once the moves before it cannot bring the room back to an
// affordable slack, or once the table has none.
func (s *search) promising(i int, room, loss int64) bool {
	uses, reach := s.moves[i].Uses, s.reach[i]
	switch {
	case loss > s.limit, uses >= 0 && room < reach.low:
		return false
	case uses <= 0 && room > reach.high && loss+s.ofSlack(room-reach.high) > s.limit:
		return false
	}
	return s.step(room) && (i+1 >= len(s.levels) || s.moves[i].Most == 1 || loss+s.least(i+1, room) <= s.limit)
}

// finish offers the solutions that differ from the trail only in the base.
func (s *search) finish(room, loss int64) {
	base := &s.Base[0]
	for copies := min((room-wide.Mod64(room, s.modulus))/s.modulus, base.Most); copies >= -s.Base[1].Most; copies-- {
		if slack := room - copies*s.modulus; loss+s.ofSlack(slack) > s.limit || !s.step(slack) {
			return
		}
		s.err = s.offer(append(s.trail, model.Pick{Item: base.Item, Count: wide.Of(copies * base.Sign)}))
	}
}

// offer lists a solution if it gains enough. Once the list is full, the next must beat its last.
func (s *search) offer(changes []model.Pick) (err error) {
	gain := s.start
	for _, change := range changes {
		gain = gain.Add(s.Gains.At(change.Item).Profit.Mul(change.Count))
	}
	if err := s.meter.Spend(model.WideWork * len(changes)); err != nil || gain.Less(s.need) {
		return err
	}
	var spare []model.Pick
	if s.best.Len() == s.k {
		spare = s.best.Take().changes
	} else if s.best.Elements, err = meter.Grow(s.meter, s.best.Elements, 1); err != nil {
		return err
	}
	if spare, err = meter.Reuse(s.meter, spare, len(changes)); err != nil {
		return err
	}
	if s.best.Add(listed{gain, append(spare, changes...)}); s.best.Len() < s.k {
		return nil
	}
	if s.need = s.best.Least().gain.Plus(1); s.optimum.Less(s.need) {
		return errAllOptimal
	}
	s.limit = s.LossAt(s.need)
	return nil
}

// step counts a step that leaves so much room, and reports whether the search may go on.
func (s *search) step(room int64) bool {
	const batch, stepWork = 1 << 8, 8
	switch s.steps--; {
	case s.err != nil:
	case max(room, -room) > moves.Largest || len(s.trail) > deepest:
		s.err = moves.ErrTooLarge
	case s.steps < 0:
		s.err = errOutOfSteps
	case s.steps%batch == 0:
		s.err = s.meter.Spend(batch * stepWork)
	}
	return s.err == nil
}

// list empties the queue into a list.
func (s *search) list() List {
	list := List{model.Combine(nil, s.Origin, s.kept, 1), make([][]model.Pick, s.best.Len())}
	for i := range slices.Backward(list.changes) {
		list.changes[i] = model.Tidy(s.best.Take().changes)
	}
	return list
}
