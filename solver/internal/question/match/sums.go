package match

import (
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

// bySums fills the list from the sums that can be made: the target, and then those
// on each side of it.
func bySums(m *meter.Meter, p *Problem, best *shortlist) error {
	const rowBytes = 96 // in the model, its limit and its presolve
	if err := m.Reserve(rowBytes * int64(len(p.Amounts))); err != nil {
		return err
	}
	k := newKnapsack(m, p, best)
	if err := k.list(k.target); err != nil || best.places(wide.Of(1)) <= 0 {
		return err
	}
	if err := k.walk(model.AtMost, -1); err != nil {
		return err
	}
	return k.walk(model.AtLeast, +1)
}

// walk lists the sums on one side of the target, nearest first, while they may enter.
func (k *knapsack) walk(sense model.Sense, sign int64) error {
	fill, err := k.model.Changed(k.meter, model.Filling)
	if err != nil {
		return err
	}
	fill.Sense, fill.Minimize = sense, sense == model.AtLeast
	solver, err := pipeline.New(k.meter, fill)
	for distance := wide.Of(1); err == nil && k.best.places(distance) > 0; {
		weight := k.target.Add(distance.Times(sign))
		if weight.Sign() < 0 && sign < 0 {
			break
		}
		var next model.Answer
		if next, err = solver.Solve(wide.Max(weight, wide.Int{})); err != nil || !next.Found {
			break
		}
		distance, err = next.Weight.Sub(k.target).Abs().Plus(1), k.list(next.Weight)
	}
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
