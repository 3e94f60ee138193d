package ranking

import (
	"cmp"
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// The first search has so many moves, and so many steps for each solution asked for.
// Whichever falls short is multiplied by growth. BenchmarkTop sets them.
const firstMoves, firstSteps, growth = 64, 64, 4

// lossBits is the size to which the greatest reduced cost is rounded.
const lossBits = 52

// An enumeration is what the searches of a model with one limit share.
type enumeration struct {
	*moves.Prices
	meter           *meter.Meter
	k               int
	origin, optimum wide.Int // their gains
	toOptimum       []model.Pick
	mostSlack       int64 // more is never affordable
	bound           gomory.Bound
	// The bound is modulo the period, the break item's weight. A table's modulus is a multiple.
	period, modulus int64
}

// byEnumeration searches again and again for the solutions within a margin of the optimum.
// A search that ends in time with too short a list widens the margin. Any other is
// followed by one with more moves, or more steps.
func (q *question) byEnumeration() (List, error) {
	defer q.meter.ReleaseTo(q.meter.Held())
	e, err := q.newEnumeration()
	if err != nil {
		return List{}, err
	}
	var margin wide.Int
	size, steps, listed := firstMoves, firstSteps*int64(q.k+8), 1
	for held := q.meter.Held(); ; q.meter.ReleaseTo(held) {
		s := e.newSearch(e.optimum.Sub(margin), steps)
		s.beyond = s.take(size, e.leastLoss, (*moves.Move).Shuffled)
		s.run(e.Room, 0)
		full := s.best.Len() == q.k
		if full {
			margin = e.optimum.Sub(s.best.Least().gain)
		}
		// A margin shows that there are fewer than k optima. Half a list will soon be whole.
		if stalled := errors.Is(s.err, errOutOfSteps) && margin.IsZero(); stalled && 2*s.best.Len() > q.k {
			s = e.probe(steps/growth, (*search).fromOptimum)
		} else if stalled {
			s = e.probe(steps, (*search).fromOptimum, (*search).fromOrigin)
		}
		switch {
		case errors.Is(s.err, errAllOptimal):
			return s.list(), nil
		case errors.Is(s.err, errOutOfSteps):
			steps *= growth
		case s.err != nil:
			return List{}, s.err
		case s.beyond <= s.limit:
			size *= growth
		case full || len(s.moves) == len(e.Moves) && !e.worst().Less(s.need):
			return s.list(), nil
		case s.best.Len() > listed:
			margin, listed = margin.Times(2).Plus(1), s.best.Len()
		default: // the next best seldom lie much closer to the optimum than that does to the bound
			gap := wide.Of(e.LossAt(e.optimum) - e.toUse(e.Room)).Lsh(e.Shift).Div(e.Rate.Weight)
			margin = wide.Max(margin.Times(growth).Plus(1), gap.Rsh(4))
		}
	}
}

// newEnumeration prices the moves and sets the bound.
//
// To prefer the fewest pieces, each gain becomes fold·gain − 1. That keeps the order of the
// k best. Two solutions differ by exchanges of at most 2·w_max + 1 pieces, any set of which
// keeps a solution feasible. So if a solution of more profit comes later, it is over k
// exchanges away, and k on the way there come before it.
func (q *question) newEnumeration() (*enumeration, error) {
	md, fold := q.model, wide.Of(1)
	survey, err := model.TakeSurvey(q.meter, &md.Items, nil)
	if err == nil && md.Fewest {
		fold = survey.Heaviest.Times(2).Plus(1).Times(2 * int64(q.k+1))
		md, err = md.Changed(q.meter, func(item model.WideItem) model.WideItem {
			return model.WideItem{Weight: item.Weight, Profit: item.Profit.Mul(fold).Sub(q.model.Gain(wide.Of(1)))}
		})
	}
	e := &enumeration{meter: q.meter, k: q.k}
	if err == nil {
		e.Prices, err = moves.Price(q.meter, md, q.capacity, max(survey.Richest.Mul(fold).Mul(survey.Heaviest).BitLen()-lossBits, 0))
	}
	if err != nil {
		return nil, err
	}
	_, e.origin = e.Gains.Totals(e.Origin)
	_, e.optimum = e.Gains.Totals(q.optimum)
	e.toOptimum = model.Combine(nil, q.optimum, e.Origin, -1)
	e.period = e.Rate.Weight.Int64()
	e.modulus = cmp.Or(e.Base[0].Uses, moves.Largest/e.period*e.period)
	if e.mostSlack = 4 * moves.Largest; md.Sense == model.Exactly {
		e.mostSlack = 0
	} else if e.Slack > 0 {
		e.mostSlack = moves.Largest / e.Slack
	}
	cut := gomory.New(e.period, wide.Mod64(e.Room, e.period), min(e.ofSlack(1), moves.Largest/e.period))
	for _, mv := range e.Moves {
		if step := wide.Mod64(mv.Uses, e.period); step > 0 {
			cut.Admit(step, mv.Loss)
		}
	}
	e.bound = cut.Bound()
	return e, q.meter.Spend(4 * len(e.Moves))
}

// ofSlack returns what so much unused room loses.
func (e *enumeration) ofSlack(slack int64) int64 {
	if slack > e.mostSlack {
		return moves.Hopeless
	}
	return e.Slack * slack
}

// toUse returns a loss that no way to use up some room is below, by Gomory's bound.
func (e *enumeration) toUse(room int64) int64 {
	return min(e.bound.Over(wide.Mod64(room, e.period)), moves.Largest)
}

// leastLoss returns a loss that no solution with a move is below, in whole units of gain.
func (e *enumeration) leastLoss(mv *moves.Move) int64 {
	least := mv.Loss + e.toUse(e.Room-mv.Uses)
	return least - least%max(e.period>>e.Shift, 1)
}

// newSearch returns a search that has no moves yet.
func (e *enumeration) newSearch(need wide.Int, steps int64) *search {
	s := &search{table: table{enumeration: e, limit: e.LossAt(need)}, start: e.origin, need: need, steps: steps}
	if s.limit > moves.Largest {
		s.err = moves.ErrTooLarge
	}
	return s
}

// take adds up to so many of the moves that the search can afford, by rank and then in the
// order of ties. It returns the rank of the next.
func (s *search) take(size int, rank func(*moves.Move) int64, ties func(a, b *moves.Move) int) (next int64) {
	type ranked struct {
		rank int64
		move *moves.Move
	}
	s.err = cmp.Or(s.err, meter.Afford[[4]ranked](s.meter, len(s.Moves)))
	var affordable []ranked
	for i := 0; i < len(s.Moves) && s.err == nil; i++ {
		if mv := &s.Moves[i]; mv.Loss <= s.limit && mv.Loss+s.toUse(s.Room-mv.Uses) <= s.limit {
			affordable = append(affordable, ranked{rank(mv), mv})
		}
		s.err = s.meter.Tick(i)
	}
	queue := priority.Of(affordable, func(a, b ranked) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return ties(a.move, b.move)
	})
	for ; size > 0 && queue.Len() > 0 && s.err == nil; size-- {
		s.moves, s.err = append(s.moves, *queue.Take().move), s.meter.Spend(model.WideWork)
	}
	if queue.Len() == 0 {
		return moves.Hopeless
	}
	return queue.Least().rank
}

// worst returns a gain that no solution is below.
func (e *enumeration) worst() wide.Int {
	gain := e.origin
	for _, mv := range append(e.Base[:], e.Moves...) {
		gain = gain.Add(wide.Min(e.Gains.At(mv.Item).Profit.Times(mv.Sign*mv.Most), wide.Int{}))
	}
	return gain
}
