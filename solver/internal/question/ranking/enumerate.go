package ranking

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// The first run has so many moves, and so many steps for each solution asked for.
// Whichever falls short is multiplied by growth. BenchmarkTop sets them.
const firstMoves, firstSteps, growth = 64, 64, 4

// An enumeration runs the search again and again, under a threshold that starts
// at the optimum's loss. A run that ends in time with too short a list raises the
// threshold. Any other is followed by one with more moves, or more steps.
type enumeration struct {
	search
	all, sample []move // in no order, and the first of those by rank
	room        int64  // at the origin
	grain       int64  // the loss of one unit of score, at least 1
	optimum     []change

	steps           int64 // of the next run
	optimal, margin int64 // the threshold is their sum
	worst           int64 // a loss that no solution exceeds, or more than largest
}

func (e *enumeration) start(p *prices, optimum []model.Pick, k int) (err error) {
	if err := e.prepare(p, k); err != nil {
		return err
	}
	if err := e.enter(optimum); err != nil {
		return err
	}
	e.rankMoves()
	e.steps, e.optimal, e.margin, e.worst = firstSteps*int64(k+8), e.best.lossOf(e.best.optimum), e.grain/2, e.mostLoss()
	e.sample, err = first(e.meter, e.all, firstMoves)
	return err
}

// list ends with an error, which is errListed once the list is whole.
func (e *enumeration) list() (err error) {
	for err == nil {
		listed := e.best.entries.Len()
		if !e.best.full() {
			e.best.setLimit(min(e.optimal+e.margin, largest))
		}
		moves := slices.DeleteFunc(slices.Clone(e.sample), e.tooDear)
		err = e.run(byLoss(moves), nil, e.room, 0, e.steps)
		complete := len(e.sample) == len(e.all) || e.sample[len(e.sample)-1].rank*e.grain > e.best.limit
		switch {
		case errors.Is(err, errOutOfSteps):
			if err = e.probe(); errors.Is(err, errOutOfSteps) {
				err = nil
			}
			e.steps *= growth
		case err != nil:
		case !complete:
			e.sample, err = first(e.meter, e.all, growth*len(e.sample))
		case e.best.full() || e.worst <= e.best.limit:
			err = errListed
		case e.best.limit == largest:
			err = errDeclined
		case e.best.entries.Len() == listed:
			e.margin = min(max(growth*e.margin+1, (e.optimal-e.table.toUse(e.room))/16), largest)
		default:
			e.margin = min(e.margin+e.margin/2+e.grain, largest)
		}
	}
	return err
}

// rankMoves ranks each move by the least that a solution with it loses.
func (e *enumeration) rankMoves() {
	if p, slack := e.best.prices, e.best.slack.rate; p.base != noBase {
		if p.model.Sense == model.Exactly {
			slack = hopeless
		}
		e.table.cutOff(e.all, p.rate.Weight.Int64(), e.room, slack)
	}
	for i, mv := range e.all {
		e.all[i].rank = e.leastLoss(mv) / e.grain
	}
}

func (e *enumeration) leastLoss(mv move) int64 { return mv.loss + e.table.toUse(e.room-mv.uses) }

func (e *enumeration) tooDear(mv move) bool { return e.leastLoss(mv) > e.best.limit }

// mostLoss returns a loss that no solution exceeds, or more than largest.
func (e *enumeration) mostLoss() int64 {
	if e.best.prices.model.Sense != model.Exactly {
		return hopeless
	}
	var loss wide.Int
	for _, mv := range e.all {
		loss = loss.Add(wide.Product(mv.most, mv.loss))
	}
	return loss.Int64()
}

// enter puts the optimum on the shortlist.
func (e *enumeration) enter(optimum []model.Pick) error {
	p := e.best.prices
	changes := model.Combine(nil, optimum, p.origin, -1)
	e.best.optimum = p.score(changes)
	for _, c := range changes {
		if c.Count.Abs().Mul(p.heaviest.Plus(1)).Times(int64(len(changes))).Int64() > largest/2 {
			e.optimum = nil // too far from the origin; the search will find a nearer one
			return nil
		}
		e.optimum = append(e.optimum, change{int32(c.Item), c.Count.Int64()})
	}
	return e.best.offer(e.optimum)
}
