package ranking

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
)

const (
	// A probe from the origin has a move for so many of its steps, and tries so many copies
	// and moves at once.
	stepsPerProbed, probedCopies, probedDepth = 8, 2, 6
	// A probe from the optimum frees so many of its moves.
	freedMoves = 2
)

// probe is for masses of ties, where a run can spend all its steps on the cheapest moves
// and reach no solution. It seeks k optima, and proves nothing if it finds fewer.
func (e *enumeration) probe(steps int64, probes ...func(*search)) (s *search) {
	for _, from := range probes {
		s = e.newSearch(e.optimum, steps)
		// One that is well on its way need not wait for the next run.
		if from(s); errors.Is(s.err, errOutOfSteps) && s.best.Len()*growth > e.k {
			s = e.newSearch(e.optimum, growth*steps)
			from(s)
		}
		if s.err = cmp.Or(s.err, errOutOfSteps); !errors.Is(s.err, errOutOfSteps) {
			break
		}
	}
	return s
}

// fromOrigin tries many moves, but few at once and with few copies.
func (s *search) fromOrigin() {
	s.take(int(s.steps/stepsPerProbed), s.leastLoss, (*moves.Move).Shuffled)
	for i := range s.moves {
		s.moves[i].Most = min(s.moves[i].Most, probedCopies)
	}
	for s.prepare(); s.depth < probedDepth && s.err == nil; {
		s.depth, s.best.Elements = s.depth+1, s.best.Elements[:0]
		s.branch(len(s.moves), s.Room, 0)
	}
}

// fromOptimum varies the optimum by a copy of a few moves: the cheapest, its own dearest,
// and their near equals. Light ones come first, since their sums meet more often.
func (s *search) fromOptimum() {
	s.err = cmp.Or(s.err, meter.Afford[[8]model.Pick](s.meter, len(s.toOptimum)))
	var made []moves.Move // each with the optimum's copies for its most
	for _, change := range s.toOptimum {
		if mv := s.moveOf(change.Item); mv.Most > 0 {
			mv.Most = min(mv.Most, change.Count.Abs().Int64())
			made = append(made, mv)
		}
	}
	s.err = cmp.Or(s.err, meter.Sort(s.meter, made, byLoss))
	centres := []int64{0}
	for _, mv := range made[max(len(made)-freedMoves, 0):] {
		if mv.Loss > 0 {
			s.moves, centres = append(s.moves, s.moveOf(mv.Item)), append(centres, mv.Loss)
		}
	}
	for _, centre := range slices.Compact(centres) {
		// Meeting in the middle can search about this many moves in the steps.
		s.take(2*bits.Len64(uint64(s.steps)), func(mv *moves.Move) int64 { return max(mv.Loss-centre, centre-mv.Loss) }, byWeight)
	}
	slices.SortFunc(s.moves, byLoss)
	s.moves = slices.Compact(s.moves)
	for i := range s.moves {
		mv, copies := &s.moves[i], int64(0)
		if at, found := slices.BinarySearchFunc(made, *mv, byLoss); found {
			copies, made[at].Most = made[at].Most, made[at].Most-1
		}
		mv.Most = min(mv.Most-copies, 1) + min(copies, 1)
	}
	room, loss := wide.Of(s.Room), wide.Int{}
	for _, mv := range made {
		s.kept = append(s.kept, model.Pick{Item: mv.Item, Count: wide.Of(mv.Most * mv.Sign)})
		room, loss = room.Sub(wide.Product(mv.Most, mv.Uses)), loss.Add(wide.Product(mv.Most, mv.Loss))
	}
	_, gain := s.Gains.Totals(s.kept)
	if s.kept, s.start = model.Tidy(s.kept), s.start.Add(gain); room.Abs().Int64() <= moves.Largest && loss.Int64() <= s.limit {
		s.run(room.Int64(), loss.Int64())
	}
}

func byWeight(a, b *moves.Move) int {
	return cmp.Or(cmp.Compare(max(a.Uses, -a.Uses), max(b.Uses, -b.Uses)), a.Item-b.Item)
}

// moveOf returns the move of an item, or one of no copies.
func (e *enumeration) moveOf(item int) moves.Move {
	if at, found := slices.BinarySearchFunc(e.Moves, item, func(mv moves.Move, item int) int { return mv.Item - item }); found {
		return e.Moves[at]
	}
	return moves.Move{}
}
