package match

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/question/ranking"
)

// A knapsack is a problem with every negative amount taken whole, and offered
// back: each copy given back adds its size to the sum, and saves a piece. The
// matches of one sum are then the cheapest exact covers.
type knapsack struct {
	*Problem
	meter  *meter.Meter
	best   *shortlist
	model  *model.Model
	target wide.Int // as a weight
}

// bySums fills the list from the sums that can be made, nearest first.
func bySums(m *meter.Meter, p *Problem, best *shortlist) error {
	const rowBytes = 96 // in the model, its limit and its presolve
	if err := m.Reserve(rowBytes * int64(len(p.Amounts))); err != nil {
		return err
	}
	k := newKnapsack(m, p, best)
	if err := k.list(k.target); err != nil || best.places(wide.Of(1)) <= 0 {
		return err
	}
	fill, err := k.model.Changed(m, model.Filling)
	sides := []*side{{sign: -1, distance: wide.Of(1)}, {sign: +1, distance: wide.Of(1)}}
	for len(sides) > 0 && err == nil {
		s := slices.MinFunc(sides, func(a, b *side) int { return a.distance.Cmp(b.distance) })
		switch weight := k.target.Add(s.distance.Times(s.sign)); {
		case best.places(s.distance) <= 0:
			return nil
		case s.reached:
			s.distance, s.reached, err = s.distance.Plus(1), false, k.list(weight)
		default:
			if err = s.advance(m, *fill, weight); !s.reached {
				sides = slices.DeleteFunc(sides, func(other *side) bool { return other == s })
			}
		}
	}
	return err
}

// A side walks away from the target, through the sums below it or above it.
type side struct {
	sign     int64
	solver   *pipeline.Solver
	distance wide.Int // all its nearer sums are listed
	reached  bool     // whether a sum is known to be that far
}

// advance goes on from the weight at its distance to the first sum, if there is one.
func (s *side) advance(m *meter.Meter, fill model.Model, weight wide.Int) (err error) {
	if fill.Sense, fill.Minimize = model.AtMost, s.sign > 0; s.sign > 0 {
		fill.Sense = model.AtLeast
	} else if weight.Sign() < 0 {
		return nil
	}
	if s.solver == nil {
		if s.solver, err = pipeline.New(m, &fill); err != nil {
			return err
		}
	}
	next, err := s.solver.Solve(wide.Max(weight, wide.Int{}))
	s.distance, s.reached = s.distance.Add(next.Weight.Sub(weight).Abs()), next.Found
	return err
}

func newKnapsack(m *meter.Meter, p *Problem, best *shortlist) *knapsack {
	k := &knapsack{Problem: p, meter: m, best: best, model: &model.Model{Sense: model.Exactly, Minimize: true}, target: p.Target}
	pieces := model.Limit{Min: p.Pieces.Min, Max: p.Pieces.Max, HasMin: true, HasMax: p.Pieces.Limited}
	for i, amount := range p.Amounts {
		sign := wide.Of(int64(amount.Sign()))
		k.model.Items.Append(model.WideItem{Weight: amount.Abs(), Profit: sign})
		k.model.Max.Append(p.Most[i])
		if pieces.Use = append(pieces.Use, sign.Int64()); amount.Sign() < 0 {
			k.target, pieces.Min, pieces.Max = k.target.Sub(amount.Mul(p.Most[i])), pieces.Min.Sub(p.Most[i]), pieces.Max.Sub(p.Most[i])
		}
	}
	if p.Pieces.Limited || wide.Of(1).Less(p.Pieces.Min) { // more is ruled out than taking nothing
		k.model = k.model.With(pieces)
	}
	return k
}

// list adds the best matches of one weight.
func (k *knapsack) list(weight wide.Int) error {
	wanted := k.best.places(weight.Sub(k.target).Abs())
	if weight.Sign() < 0 || wanted <= 0 {
		return nil
	}
	if weight.Cmp(k.target.Sub(k.Target)) == 0 { // taking nothing is among them
		wanted++
	}
	ranked, err := k.rank(weight, wanted)
	for i := 0; i < ranked.Len() && err == nil; i++ {
		if picks := k.restore(ranked.At(i)); k.Pieces.Holds(model.Pieces(picks)) {
			err = k.best.add(weight.Sub(k.target), picks)
		}
	}
	return err
}

func (k *knapsack) rank(weight wide.Int, wanted int) (ranking.List, error) {
	defer k.meter.ReleaseTo(k.meter.Held())
	solver, err := pipeline.New(k.meter, k.model)
	if err != nil {
		return ranking.List{}, err
	}
	start := k.meter.Work()
	optimum, err := solver.Solve(weight)
	if err != nil || !optimum.Found {
		return ranking.List{}, err
	}
	return ranking.Best(k.meter, k.model, weight, optimum.Picks, k.meter.Work()-start, wanted)
}

// restore turns the copies given back into those kept.
func (k *knapsack) restore(picks []model.Pick) (restored []model.Pick) {
	for i, amount := range k.Amounts {
		count := model.CountOf(picks, i)
		if amount.Sign() < 0 {
			count = k.Most[i].Sub(count)
		}
		if !count.IsZero() {
			restored = append(restored, model.Pick{Item: i, Count: count})
		}
	}
	return restored
}
