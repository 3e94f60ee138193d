package dominance

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// keepLimits mends what the sieve returned for a model with limits. Where a swap
// could break one, it names another type whose swap cannot, or None.
func keepLimits(m *meter.Meter, md *model.Model, endless func(item int) bool, dominators []int) error {
	var doubted, unlimited []int
	for i, j := range dominators {
		if endless(i) {
			unlimited = append(unlimited, i)
		}
		if j == None {
			continue
		}
		if keeps, err := replaces(m, md, j, i); err != nil {
			return err
		} else if !keeps {
			dominators[i], doubted = None, append(doubted, i)
		}
	}
	// Backwards, so that of identical types the later ones name the first.
	for _, i := range slices.Backward(doubted) {
		for _, j := range unlimited {
			if keeps, err := replaces(m, md, j, i); err != nil {
				return err
			} else if keeps && !leadsTo(dominators, j, i) {
				dominators[i] = j
				break
			}
		}
	}
	return nil
}

func leadsTo(dominators []int, from, to int) bool {
	for from != None && from != to {
		from = dominators[from]
	}
	return from == to
}

// replaces reports whether some copies of type j can stand for one of type i, in
// any solution and at no loss.
func replaces(m *meter.Meter, md *model.Model, j, i int) (bool, error) {
	copies := model.Range{Min: wide.Of(1)}
	possible := true
	// atMost keeps the numbers of copies that use no more than the one piece does.
	atMost := func(each, one wide.Int) {
		switch each.Sign() {
		case 1:
			copies = copies.Intersect(model.Range{Max: one.Div(each), Limited: true})
		case -1:
			copies.Min = wide.Max(copies.Min, one.Neg().CeilDiv(each.Neg()))
		default:
			possible = possible && one.Sign() >= 0
		}
		possible = possible && copies.Holds(copies.Min)
	}
	keep := func(each, one wide.Int, hasMin, hasMax bool) {
		if hasMax {
			atMost(each, one)
		}
		if hasMin {
			atMost(each.Neg(), one.Neg())
		}
	}
	by, replaced := md.Items.At(j), md.Items.At(i)
	keep(md.Gain(by.Profit), md.Gain(replaced.Profit), true, false)
	keep(by.Weight, replaced.Weight, md.Sense != model.AtMost, md.Sense != model.AtLeast)
	k := 0
	for ; possible && k < len(md.Limits); k++ {
		l := &md.Limits[k]
		keep(l.UseOf(j), l.UseOf(i), l.HasMin, l.HasMax)
	}
	return possible, m.Spend(model.WideWork * (2 + k))
}
