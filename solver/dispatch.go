package solver

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/limited"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/paper"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

const noItem = -1

// solve hands the form to its method, and leaves the result in f.outcome. One
// copy of the free item short, unless that is noItem, is no longer in stock.
func (f *form) solve(capacity wide.Int, short int) error {
	f.outcome = model.Outcome{Picks: f.outcome.Picks[:0]}
	rest, possible := f.rest(capacity)
	switch {
	case !possible:
		return nil
	case f.method == Paper:
		err := paper.Solve(f.meter, &f.free, rest, &f.outcome)
		if errors.Is(err, paper.ErrTooLarge) {
			return fmt.Errorf("%w are %w", err, ErrUnsupported)
		}
		return err
	case f.scarcest.IsZero() || short == noItem && !f.scarcest.Less(rest): // nothing can run out
		return f.unlimited.Solve(rest, &f.outcome)
	}
	// No optimum needs more copies than reach the capacity by themselves.
	for _, i := range f.endless {
		f.stock.Set(i, rest.CeilDiv(f.free.At(i).Weight).Plus(1))
		if err := f.meter.Spend(itemWork); err != nil {
			return err
		}
	}
	if short != noItem {
		most := f.stock.At(short)
		defer f.stock.Set(short, most)
		f.stock.Set(short, most.Plus(-1))
	}
	return limited.Solve(f.meter, &f.free, &f.stock, f.sense, rest, &f.outcome)
}

// rest returns what the fixed counts leave of the capacity, in the form's unit
// of weight, and whether the free items could meet it.
func (f *form) rest(capacity wide.Int) (rest wide.Int, possible bool) {
	rest = capacity.Sub(f.fixedWeight)
	if f.sense == model.AtLeast {
		return wide.Max(rest.CeilDiv(f.scale.weight), wide.Int{}), true
	}
	rest, remainder := rest.DivMod(f.scale.weight)
	return rest, rest.Sign() >= 0 && (f.sense == model.AtMost || remainder.IsZero())
}

// profit returns the profit that the method claims, with the fixed counts.
func (f *form) profit() wide.Int {
	var pieces wide.Int
	if !f.scale.fold.IsZero() {
		for _, pick := range f.outcome.Picks {
			pieces = pieces.Add(pick.Count)
		}
	}
	return f.scale.restore(f.outcome.Profit, pieces).Add(f.fixedProfit)
}

// bound returns a profit that no solution exceeds.
func (f *form) bound(capacity wide.Int) wide.Int {
	rest, _ := f.rest(capacity)
	mostPieces := rest.CeilDiv(f.scale.lightest)
	return f.scale.restore(f.outcome.Bound, mostPieces).Add(f.fixedProfit)
}
