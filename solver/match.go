package solver

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/match"
)

// MatchOptions vary [Match]. The zero value asks for the one exact match of the
// fewest pieces, with each amount taken at most once.
type MatchOptions struct {
	// Top is how many matches to list. Zero means 1. Ask for 2 to learn whether
	// the first is the only one.
	Top int
	// Tolerance is how far a sum may be from the target. Closest allows any distance.
	Tolerance *big.Int
	Closest   bool
	// Stock is empty, or holds the limits of each amount. A nil Max means 1.
	Stock []Stock
	// Pieces limits the sum of the counts.
	Pieces Stock

	// These are as in [Options].
	TimeLimit   time.Duration
	MemoryLimit int64
	Watch       func(Progress) error
}

// Match lists the sets of amounts that add up to a target, such as the invoices
// and credit notes behind a payment. They come nearest first, and then in order of
// pieces. A solution's Weight is its sum, and its Profit the number of pieces.
//
// Amounts and the target may be negative. An amount of 0 is never taken, and taking
// nothing is no match. With no match the list is empty, which is not an error.
func Match(ctx context.Context, amounts []*big.Int, target *big.Int, o MatchOptions) (Ranking, error) {
	limits := Options{Stock: o.Stock, TimeLimit: o.TimeLimit, MemoryLimit: o.MemoryLimit, Watch: o.Watch}
	if err := cmp.Or(ctx.Err(), limits.check(len(amounts))); err != nil {
		return Ranking{}, err
	}
	if target == nil || o.Top < 0 || o.Top > mostRanked || o.Tolerance != nil && o.Tolerance.Sign() < 0 {
		return Ranking{}, fmt.Errorf("%w: target %v, top %d and tolerance %v", ErrInvalid, target, o.Top, o.Tolerance)
	}
	m := newMeter(ctx, &limits)
	if err := meter.Afford[[2]wide.Int](m, len(amounts)); err != nil {
		return Ranking{}, asLimit(err, nil, nil)
	}
	p, least, err := matchProblem(amounts, target, &o)
	if err != nil || !p.Pieces.Holds(p.Pieces.Min) {
		return Ranking{}, err
	}
	matches, err := match.Best(m, p, max(o.Top, 1))
	if err != nil {
		return Ranking{}, asLimit(err, nil, nil)
	}
	return Ranking{len(matches), func(i int) (Solution, error) {
		if err := p.Check(matches[i]); err != nil {
			return Solution{}, err
		}
		picks := model.Combine(nil, least, matches[i], 1)
		return solutionOf(model.Answer{Picks: picks, Weight: p.Sum(picks), Profit: model.Pieces(picks), Method: "match"}), nil
	}}, nil
}

// matchProblem returns what is left to match once the minimums are taken, and those.
func matchProblem(amounts []*big.Int, target *big.Int, o *MatchOptions) (p *match.Problem, least []model.Pick, err error) {
	p = &match.Problem{Amounts: make([]wide.Int, len(amounts)), Most: make([]wide.Int, len(amounts)), Pieces: o.Pieces.counts()}
	var size wide.Int
	for i, amount := range amounts {
		counts := model.Range{Max: wide.Of(1), Limited: true}
		if len(o.Stock) > 0 {
			counts = Stock{o.Stock[i].Min, cmp.Or(o.Stock[i].Max, one)}.counts()
		}
		switch {
		case amount == nil:
			return nil, nil, invalidItem(i, "a nil number")
		case counts.Min.Sign() < 0 || !counts.Holds(counts.Min):
			return nil, nil, invalidItem(i, fmt.Sprintf("no count is between %v and %v", counts.Min, counts.Max))
		case amount.Sign() == 0:
			continue
		case !counts.Min.IsZero():
			least = append(least, model.Pick{Item: i, Count: counts.Min})
		}
		p.Amounts[i], p.Most[i] = wide.FromBig(amount), counts.Max.Sub(counts.Min)
		size = size.Add(p.Amounts[i].Abs().Mul(p.Most[i]))
	}
	taken := model.Pieces(least)
	p.Pieces.Min, p.Pieces.Max = wide.Max(wide.Max(p.Pieces.Min, wide.Of(1)).Sub(taken), wide.Int{}), p.Pieces.Max.Sub(taken)
	if p.Target = wide.FromBig(target).Sub(p.Sum(least)); o.Closest {
		p.Tolerance = size.Add(p.Target.Abs())
	} else if o.Tolerance != nil {
		p.Tolerance = wide.FromBig(o.Tolerance)
	}
	return p, least, nil
}

var one = big.NewInt(1)
