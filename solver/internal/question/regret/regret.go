// Package regret finds, for many items, the best solution that has a piece of each. A
// solve for each item would take time quadratic in the items. But a price on each limit
// makes the profit of any solution a bound, less the reduced costs of its changes to the
// relaxed solution, less the price of its slack. To force a piece in costs that piece's
// reduced cost, and leaves less room for the others. So all the solves are of one
// problem at nearby capacities, and only its cheap changes matter:
//
//   - With one limit, a table by weight answers all those capacities at once (table.go).
//   - Where that is too large, or its answer has used up the very item that is forced, a
//     core of the cheapest items is solved (cores.go).
//   - Items that are alike share a solve, and a solution that ties with the optimum
//     settles every item in it.
package regret

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A Question is a model at a capacity, with its pipeline and an optimum.
type Question struct {
	Meter    *meter.Meter
	Model    *model.Model
	Solver   *pipeline.Solver
	Capacity wide.Int
	Optimum  []model.Pick
}

// An inquiry answers a question. Its profits are gains.
type inquiry struct {
	Question
	optimum wide.Int
	// twins holds the first item of each one's kind, once found, and answers what is known of those.
	twins   []int
	answers []answer
	cores   cores
}

type answer struct {
	gain           wide.Int
	settled, found bool
}

// So many items are solved one by one, to learn how much work a table may take.
const trialItems = 4

// Each reports the best profit with a piece of each of the first so many items, if
// there is such a solution.
func (q Question) Each(items int, report func(item int, profit wide.Int)) (err error) {
	m, md := q.Meter, q.Model
	if err := meter.Afford[answerAndIndex](m, md.Items.Len()); err != nil {
		return err
	}
	_, profit := md.Items.Totals(q.Optimum)
	in := inquiry{Question: q, optimum: md.Gain(profit), answers: make([]answer, md.Items.Len())}
	in.settle(q.Optimum, in.optimum)
	var open []int
	for i := range items {
		if !in.answers[i].settled && !in.impossible(i) {
			open = append(open, i)
		}
	}
	if err := in.answer(open); err != nil {
		return err
	}
	for i := range items {
		if a := in.answers[in.twin(i)]; a.found {
			report(i, md.Gain(a.gain))
		}
	}
	return nil
}

// An answerAndIndex is about what an inquiry keeps for an item.
type answerAndIndex struct {
	_ answer
	_ [32]int
}

// impossible reports whether it is plain that no solution has a piece of an item.
func (in *inquiry) impossible(i int) bool {
	counts := in.Model.Range(i)
	return counts.Limited && counts.Max.IsZero() || in.Model.Sense != model.AtLeast && in.Capacity.Less(in.Model.Items.At(i).Weight)
}

func (in *inquiry) twin(i int) int {
	if in.twins == nil {
		return i
	}
	return in.twins[i]
}

// settle answers for each item of a solution that can do no better.
func (in *inquiry) settle(picks []model.Pick, gain wide.Int) {
	for _, pick := range picks {
		a, p := &in.answers[in.twin(pick.Item)], in.cores.prices
		if !a.settled && (!gain.Less(in.optimum) || p != nil && !gain.Less(p.Bound(p.PieceCost(pick.Item)))) {
			*a = answer{gain, true, true}
		}
	}
}

func (in *inquiry) answer(open []int) error {
	m, md := in.Meter, in.Model
	// Without stock, the pipeline's own table serves all the solves.
	if md.OneLimit() && md.Max.Len() == 0 || in.Solver.Paper || len(open) == 0 {
		return in.solveEach(open)
	}
	defer m.ReleaseTo(m.Held())
	if err := in.findTwins(); err != nil {
		return err
	} else if err := in.cores.start(in); err != nil {
		return err
	}
	open = slices.DeleteFunc(open, func(i int) bool { return in.twin(i) != i || in.answers[i].settled })
	if md.OneLimit() && len(open) > trialItems {
		if err := in.byTable(open); err != nil {
			return err
		}
	}
	return in.solveEach(open)
}

// byTable gives the table the work that the solves would take, to judge by a few.
func (in *inquiry) byTable(open []int) error {
	m, start := in.Meter, in.Meter.Work()
	if err := in.solveEach(open[:trialItems]); err != nil {
		return err
	}
	open = open[trialItems:]
	defer m.ReleaseTo(m.Held())
	err := m.WithinWork((m.Work()-start)/trialItems*int64(len(open)), func() error {
		t, err := newTable(&in.Question, open)
		if err == nil {
			err = t.each(func(i int, gain wide.Int) { in.answers[i] = answer{gain, true, true} })
		}
		return err
	})
	if errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrMemory) {
		return nil
	}
	return err
}

func (in *inquiry) solveEach(items []int) (err error) {
	for k := 0; k < len(items) && err == nil; k++ {
		if i := items[k]; !in.answers[i].settled {
			in.answers[i], err = in.force(i)
		}
	}
	return err
}
