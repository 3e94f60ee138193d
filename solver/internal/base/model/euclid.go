package model

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// BestCount returns the x from 0 to most that minimises
//
//	x·loss + price·((rest − x·step) mod period)
//
// in a number of divisions logarithmic in the period.
//
// More copies lose more, so only an x that sets a new low for the slack can be
// best. From one low to the next is the fewest copies that move forwards by no
// more than the slack, and Euclid's algorithm on step and period lists those
// strides in order. Each takes more copies than the last to save less, so the
// first that does not pay ends the search.
func BestCount(step, loss, rest, period, price, most wide.Int) wide.Int {
	var count wide.Int
	// So many copies move so far forwards, and so many so far backwards.
	copies, forwards := wide.Of(1), step
	backCopies, backwards := wide.Int{}, period
	for rest.Sign() > 0 && !step.IsZero() {
		switch order := forwards.Cmp(backwards); {
		case !rest.Less(forwards):
			strides := wide.Min(rest.Div(forwards), most.Sub(count).Div(copies))
			if strides.IsZero() || !loss.Mul(copies).Less(price.Mul(forwards)) {
				return count
			}
			count, rest = count.Add(strides.Mul(copies)), rest.Sub(strides.Mul(forwards))
		case order == 0 || most.Less(copies):
			return count
		case order > 0:
			times := wide.Min(forwards.Sub(rest).CeilDiv(backwards), forwards.Plus(-1).Div(backwards))
			copies, forwards = copies.Add(times.Mul(backCopies)), forwards.Sub(times.Mul(backwards))
		default:
			times := backwards.Plus(-1).Div(forwards)
			backCopies, backwards = backCopies.Add(times.Mul(copies)), backwards.Sub(times.Mul(forwards))
		}
	}
	return count
}
