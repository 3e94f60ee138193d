// Package multi is the engine for a knapsack with more limits than its capacity.
//
// Give each limit a price. Whatever the prices are, a solution's profit is then a
// constant, the Lagrangian bound, less a cost that is a sum of terms which are
// not negative: one for each count that is away from the bound that the prices
// favour, and one for each limit's slack. The best prices are the duals of the
// linear relaxation. Floats may find them, since the bound and the costs are
// worked out exactly from the rounded prices (Neumaier and Shcherbina, 2004).
//
// A solution that beats the incumbent costs less than the gap between the two. So
// few counts can move, and not far, however large the capacities are (Eisenbrand
// and Weismantel, 2018). Three methods take turns to search what is left:
//
//   - Where only one limit has a price, the engines for one limit are asked.
//   - Package meet lists the cheap moves, and pairs them.
//   - Package branch splits the counts, and prices each part anew.
//
// Four more step in when those are slow. A [decomposition] takes apart limits on
// separate groups, a [neighbourhood] finds solutions among masses of ties, a [split]
// bounds a total that must be whole, and [divisibility] refutes equalities that no
// whole counts meet.
//
// Package ip is the program that they share, and relax finds its prices.
package multi

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// An UnboundedError names an item of which ever more pieces keep every limit,
// and gain.
type UnboundedError struct{ Item int }

func (e *UnboundedError) Error() string { return "the problem is unbounded" }

// An Engine solves one call at a time.
type Engine struct {
	Meter    *meter.Meter
	Knapsack Knapsack

	tamper  func([]float64)
	methods methodSet // for tests, to run only some; 0 for all

	model *model.Model
	best  portfolio.Incumbent
	fold  fold
}

const presolveName = "presolve"

// Solve answers one capacity, with the counts held to the bounds as well as to
// the model's own. Whatever its error, [Engine.Answer] is then true.
func (e *Engine) Solve(md *model.Model, capacity wide.Int, bounds []model.Bound) error {
	return e.run(md, capacity, bounds, nil)
}

// Best returns the k best solutions of a model, best first, or all if there are
// fewer. It is given an optimum. The caller reserves their memory.
func (e *Engine) Best(md *model.Model, capacity wide.Int, optimum []model.Pick, k int) ([][]model.Pick, error) {
	pool := ip.NewPool(k, optimum)
	if err := e.run(md, capacity, nil, pool); err != nil {
		return nil, err
	}
	return pool.Drain(), nil
}

func (e *Engine) run(md *model.Model, capacity wide.Int, bounds []model.Bound, pool *ip.Pool) error {
	defer e.Meter.ReleaseTo(e.Meter.Held())
	e.model, e.fold = md, fold{}
	e.best.Reset(presolveName)
	f, err := formulate(e.Meter, md, capacity, bounds, pool.Size())
	if err != nil {
		return err
	}
	endless, err := f.endless(e.Meter)
	if err != nil {
		return err
	}
	if endless >= 0 { // all that is left to ask is whether there is a solution
		for j := range f.program.Columns {
			f.program.Columns[j].Profit = wide.Int{}
		}
	}
	p, err := f.program.Shrink(e.Meter, f.box)
	if p == nil || err != nil {
		return err
	}
	// Where pieces can cancel each other for nothing, the fewest are the sane answer.
	cancels := slices.ContainsFunc(f.open, func(j int) bool { return f.extent.Less(f.box[j].High.Sub(f.box[j].Low)) })
	if md.Fewest || cancels && endless < 0 && pool == nil {
		e.fold = foldPieces(p)
	}
	var profits ip.Row
	for j := range p.Columns {
		profits.Widen(p.Columns[j].Profit.Mul(p.Columns[j].High))
	}
	e.best.Open(p.Worth(profits.Low).Plus(-1), p.Worth(profits.High), presolveName)
	s, methods := &ip.Search{Meter: e.Meter, Best: &e.best, Pool: pool, Tamper: e.tamper}, cmp.Or(e.methods, withAll)
	if pool != nil {
		return e.list(s, p, methods&^withSingleRow) // an optimum is all that that gives
	}
	err = search(s, p, methods, e.Knapsack)
	if endless >= 0 {
		if e.best.Found && (err == nil || errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrMemory)) {
			err = &UnboundedError{endless}
		}
		e.best.Reset(presolveName)
	}
	return err
}

// list fills the pool, by searches for all solutions within an ever wider margin of the
// optimum. A narrow margin fixes most counts, and no bound need be proved again: k
// solutions that tie with the optimum end the search.
func (e *Engine) list(s *ip.Search, p *ip.Program, methods methodSet) error {
	defer e.Meter.ReleaseTo(e.Meter.Held())
	_, profit := e.model.Items.Totals(s.Pool.Best())
	floor, optimum := e.best.Profit, e.fold.apply(e.model.Gain(profit), model.Pieces(s.Pool.Best()))
	s.Pool.Ceiling = optimum
	s.Try(p, ip.PicksOf(p.Nearest(s.Pool.Best())))
	for margin, held := p.Unit, e.Meter.Held(); ; {
		listed, below := s.Pool.Len(), wide.Max(optimum.Sub(margin), floor)
		e.best.Open(below, s.Pool.Ceiling, presolveName)
		e.best.Found = true
		if err := search(s, p, methods, nil); err != nil || s.Pool.Len() == s.Pool.Size() || below.Cmp(floor) == 0 {
			return err
		}
		e.Meter.ReleaseTo(held)
		if s.Pool.Ceiling = below; s.Pool.Len() < 2*listed {
			margin = margin.Times(marginGrowth)
		}
		// The next best seldom lie much closer to the optimum than that does to the relaxation.
		margin = wide.Max(margin, s.Relaxed.Sub(optimum)).Times(2)
	}
}

// Answer returns what the call has established so far, without the weight.
func (e *Engine) Answer() model.Answer {
	a := model.Answer{Found: e.best.Found, Bounded: e.best.Bounded, Method: e.best.Method}
	if !a.Found && !a.Bounded {
		return a
	}
	pieces := e.fold.fixed.Neg()
	if a.Found {
		a.Picks = model.Tidy(slices.Clone(e.best.Solution()))
		for _, pick := range a.Picks {
			pieces = pieces.Add(pick.Count)
		}
		a.Profit = e.model.Gain(e.fold.undo(e.best.Profit, pieces))
	}
	if a.Bound = e.model.Gain(e.fold.undo(e.best.Bound, e.fold.most)); a.Found && e.best.Closed() {
		a.Bound = a.Profit
	}
	return a
}
