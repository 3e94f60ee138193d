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
	answers []answer
	cores   cores
}

type answer struct {
	gain           wide.Int
	settled, found bool
}

const (
	// So many items are solved one by one, to learn how much work a table may take.
	trialItems = 4
	// itemBytes is about the most that an inquiry keeps for an item.
	itemBytes = 288
)

// Each reports the best profit with a piece of each of the first so many items, if
// there is such a solution.
func (q Question) Each(items int, report func(item int, profit wide.Int)) error {
	md := q.Model
	if err := meter.Afford[[itemBytes]byte](q.Meter, md.Items.Len()); err != nil {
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
	for i, a := range in.answers[:items] {
		if a.found {
			report(i, md.Gain(a.gain))
		}
	}
	return nil
}

// impossible reports whether it is plain that no solution has a piece of an item.
func (in *inquiry) impossible(i int) bool {
	counts := in.Model.Range(i)
	return counts.Limited && counts.Max.IsZero() || in.Model.Sense != model.AtLeast && in.Capacity.Less(in.Model.Items.At(i).Weight)
}

// settle answers for each item of a solution that can do no better.
func (in *inquiry) settle(picks []model.Pick, gain wide.Int) {
	for _, pick := range picks {
		a, p := &in.answers[pick.Item], in.cores.prices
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
	twins, err := in.kinds(open, true)
	if err == nil {
		err = in.startCores(open)
	}
	firsts := slices.DeleteFunc(slices.Clone(open), func(i int) bool { return twins[i] != i })
	if err == nil && md.OneLimit() && len(firsts) > trialItems {
		err = in.byTable(firsts[:trialItems], firsts[trialItems:])
	}
	if err == nil {
		err = in.solveEach(firsts)
	}
	for _, i := range open {
		in.answers[i] = in.answers[twins[i]]
	}
	return err
}

// byTable gives the table half the work that the solves would take, to judge by a trial of
// a few. Its work is the dearer, since most of its memory is new.
func (in *inquiry) byTable(trial, items []int) error {
	m, start := in.Meter, in.Meter.Work()
	if err := in.solveEach(trial); err != nil {
		return err
	}
	defer m.ReleaseTo(m.Held())
	err := m.WithinWork((m.Work()-start)/trialItems*int64(len(items))/2, func() error {
		t, err := newTable(&in.Question, items)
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
