package pipeline

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A limitsSolver is the pipeline of a model with limits. It first solves without
// them: if that answer keeps them all it is optimal, and came from a faster engine.
type limitsSolver struct {
	meter *meter.Meter
	model *model.Model
	// relaxed is nil if the model is unbounded without its limits.
	relaxed *Solver
	engine  multi.Engine
	// engaged tells whether this call has reached the engine.
	engaged bool
}

func newLimitsSolver(m *meter.Meter, md *model.Model) (*limitsSolver, error) {
	s := &limitsSolver{meter: m, model: md, engine: multi.Engine{Meter: m, Knapsack: solveOnce}}
	without := *md
	without.Limits = nil
	relaxed, err := New(m, &without)
	if !errors.Is(err, presolve.ErrMalformed) {
		s.relaxed = relaxed
		return s, err
	}
	for i := range md.Items.Len() {
		if md.Items.At(i).Weight.Sign() < 0 {
			return nil, err
		}
	}
	return s, nil
}

func solveOnce(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error) {
	defer m.ReleaseTo(m.Held())
	s, err := New(m, md)
	if err != nil {
		return model.Answer{}, err
	}
	return s.Solve(capacity)
}

// The work after which the solve without limits must show a solution that keeps
// them, or give way. BenchmarkJobs sets it.
const trialWork, trialWorkPerItem = 20000, 40

var errUnpromising = errors.New("the best solution so far breaks a limit")

func (s *limitsSolver) solve(capacity wide.Int, bounds []model.Bound) (a model.Answer, err error) {
	if s.engaged = false; s.relaxed != nil {
		keeps := func(picks []model.Pick) bool { return model.Broken(s.model.Limits, picks) < 0 }
		pace := portfolio.Pace{First: trialWork + trialWorkPerItem*int64(s.model.Items.Len()), Percent: 400}
		err = portfolio.Beside(s.meter, pace, func() (err error) {
			a, err = s.relaxed.Solve(capacity, bounds...)
			return err
		}, portfolio.Method{Turn: func(int64) error {
			if !s.relaxed.best.Found || !keeps(s.relaxed.call.Postsolve(s.relaxed.best.Solution())) {
				return errUnpromising
			}
			return nil
		}})
		kept := !a.Found || keeps(a.Picks)
		if a.Found = a.Found && kept; err == nil && kept || err != nil && !errors.Is(err, errUnpromising) && !errors.Is(err, meter.ErrMemory) {
			return a, err
		}
	}
	s.engaged = true
	stopped := s.engine.Solve(s.model, capacity, bounds)
	if a = s.engine.Answer(); a.Found {
		if a.Weight, err = verify.Solution(s.model, capacity, bounds, a.Picks, a.Profit); err != nil {
			return model.Answer{}, err
		}
	}
	return a, stopped
}

func (s *limitsSolver) progress() (a model.Answer) {
	if s.engaged {
		return s.engine.Answer()
	}
	if s.relaxed != nil {
		a = s.relaxed.Progress()
	}
	a.Found = false
	return a
}

// blameWork is the most that the search for a culprit may take, so that an error
// stays quick.
const blameWork = 1 << 25

// Culprit returns a limit that cannot be kept even without the others, or -1, and
// the nearest that its sum can come. Each side of each limit is a knapsack whose
// profit is the use.
func Culprit(m *meter.Meter, md *model.Model, capacity wide.Int) (limit int, reach wide.Int, err error) {
	limit = -1
	err = m.WithinWork(blameWork+trialWorkPerItem*int64(md.Items.Len()), func() error {
		for _, i := range suspects(md) {
			for _, lowest := range [2]bool{false, true} {
				l := &md.Limits[i]
				if lowest && !l.HasMax || !lowest && !l.HasMin {
					continue
				}
				a, err := extreme(m, md, l, lowest, capacity)
				if errors.Is(err, presolve.ErrMalformed) { // there is no end to that side
					continue
				} else if err != nil || !a.Found {
					return err
				}
				if lowest && l.Max.Less(a.Profit) || !lowest && a.Profit.Less(l.Min) {
					limit, reach = i, a.Profit
					return nil
				}
			}
		}
		return nil
	})
	if errors.Is(err, meter.ErrWork) {
		err = nil
	}
	return limit, reach, err
}

// suspects lists the limits, with those first that the counts' own bounds rule out.
func suspects(md *model.Model) []int {
	var certain, others []int
	for i := range md.Limits {
		l := &md.Limits[i]
		var least, most wide.Int
		ends := true
		for k := range l.Len(md.Items.Len()) {
			item, use := l.Term(k)
			counts := md.Range(item)
			least, most = least.Add(use.Mul(counts.Min)), most.Add(use.Mul(counts.Max))
			ends = ends && counts.Limited
		}
		if l.HasMax && l.Max.Less(least) || l.HasMin && ends && most.Less(l.Min) {
			certain = append(certain, i)
		} else {
			others = append(others, i)
		}
	}
	return append(certain, others...)
}

func extreme(m *meter.Meter, md *model.Model, l *model.Limit, lowest bool, capacity wide.Int) (model.Answer, error) {
	uses := model.Model{Sense: md.Sense, Minimize: lowest, Min: md.Min, Max: md.Max}
	for i := range md.Items.Len() {
		uses.Items.Append(model.WideItem{Weight: md.Items.At(i).Weight, Profit: l.UseOf(i)})
		if err := m.Spend(model.WideWork); err != nil {
			return model.Answer{}, err
		}
	}
	return solveOnce(m, &uses, capacity)
}
