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
	if err := k.list(k.target); err != nil || best.reach().Sign() <= 0 {
		return err
	}
	sides := []*side{{sign: -1, sense: model.AtMost}, {sign: 1, sense: model.AtLeast}}
	for _, s := range sides {
		if err := s.start(k); err != nil {
			return err
		}
	}
	for {
		if sides = slices.DeleteFunc(sides, func(s *side) bool { return s.ended || best.reach().Less(s.distance) }); len(sides) == 0 {
			return nil
		}
		nearest := wide.Min(sides[0].distance, sides[len(sides)-1].distance)
		for _, s := range sides {
			if s.distance.Cmp(nearest) != 0 {
				continue
			}
			if err := k.list(k.target.Add(nearest.Times(s.sign))); err != nil {
				return err
			}
			if s.ended = !nearest.Less(best.reach()); !s.ended {
				if err := s.advance(k.target); err != nil {
					return err
				}
			}
		}
	}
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
	if p.limitsPieces() {
		k.model = k.model.With(pieces)
	}
	return k
}

// list adds the best matches of one weight.
func (k *knapsack) list(weight wide.Int) error {
	if weight.Sign() < 0 {
		return nil
	}
	wanted := k.best.k
	for _, listed := range k.best.matches {
		if listed.distance.Less(weight.Sub(k.target).Abs()) {
			wanted--
		}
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
		var count wide.Int
		if len(picks) > 0 && picks[0].Item == i {
			count, picks = picks[0].Count, picks[1:]
		}
		if amount.Sign() < 0 {
			count = k.Most[i].Sub(count)
		}
		if !count.IsZero() {
			restored = append(restored, model.Pick{Item: i, Count: count})
		}
	}
	return restored
}

// A side walks away from the target, through the sums above it or below it.
type side struct {
	sign     int64
	sense    model.Sense
	solver   *pipeline.Solver
	distance wide.Int
	ended    bool
}

func (s *side) start(k *knapsack) error {
	fill, err := k.model.Changed(k.meter, model.Filling)
	if err != nil {
		return err
	}
	fill.Sense, fill.Minimize = s.sense, s.sense == model.AtLeast
	if s.solver, err = pipeline.New(k.meter, fill); err != nil {
		return err
	}
	return s.advance(k.target)
}

func (s *side) advance(target wide.Int) error {
	weight := target.Add(s.distance.Plus(1).Times(s.sign))
	if s.ended = weight.Sign() < 0 && s.sign < 0; s.ended {
		return nil
	}
	next, err := s.solver.Solve(wide.Max(weight, wide.Int{}))
	s.distance, s.ended = next.Weight.Sub(target).Abs(), !next.Found
	return err
}
