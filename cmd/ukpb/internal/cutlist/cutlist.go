// Package cutlist shows a cutting plan to the person at the saw, as text or as a
// picture.
package cutlist

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
)

// A List is a plan, and how to write its lengths.
type List struct {
	*query.Plan
	// Fractions writes 21 1/2 for 21.5.
	Fractions bool
}

func (l List) show(length decimal.Number) string {
	if l.Fractions {
		return numeral.WithFraction(length)
	}
	return length.String()
}

// heading returns a line such as "Pattern 2: 14 bars of 6000".
func (l List) heading(n int, p query.Pattern) string {
	return fmt.Sprintf("Pattern %d: %s of %s", n+1, bars(p.Bars), l.show(p.Length))
}

func bars(count *big.Int) string {
	if count.IsInt64() && count.Int64() == 1 {
		return "1 bar"
	}
	return count.String() + " bars"
}

// label returns a piece's name, or else its id.
func label(piece query.Piece) string {
	if piece.Name.IsBlank() {
		return "id " + output.Text(piece.ID)
	}
	return output.Text(piece.Name)
}

// offcut returns what is left of a bar. The cut that frees it takes a kerf too.
func offcut(p query.Pattern, kerf decimal.Number) decimal.Number {
	left := p.Waste
	for _, piece := range p.Pieces {
		left = left.Sub(kerf.Times(piece.Count))
	}
	if left.Sign() < 0 {
		return decimal.Number{}
	}
	return left
}

func totals(plan List) (facts []output.Fact) {
	type draw struct {
		length decimal.Number
		bars   *big.Int
	}
	var draws []draw
	var stock, waste decimal.Number
	pieces := new(big.Int)
	for _, p := range plan.Patterns {
		at, found := slices.BinarySearchFunc(draws, p.Length, func(d draw, length decimal.Number) int { return length.Sub(d.length).Sign() })
		if !found {
			draws = slices.Insert(draws, at, draw{p.Length, new(big.Int)})
		}
		draws[at].bars.Add(draws[at].bars, p.Bars)
		stock, waste = sum(stock, p.Length.Times(p.Bars)), sum(waste, p.Waste.Times(p.Bars))
		for _, piece := range p.Pieces {
			pieces.Add(pieces, new(big.Int).Mul(piece.Count, p.Bars))
		}
	}
	for _, d := range draws {
		facts = append(facts, output.Fact{Name: "Bars of " + plan.show(d.length), Value: d.bars.String()})
	}
	if plan.Priced {
		facts = append(facts, output.Fact{Name: "Cost", Value: plan.Objective.String()})
	}
	facts = append(facts, output.Fact{Name: "Pieces", Value: pieces.String()})
	if plan.Kerf.Sign() > 0 {
		facts = append(facts, output.Fact{Name: "Kerf", Value: plan.show(plan.Kerf)})
	}
	return append(facts, output.Fact{Name: "Stock used", Value: plan.show(stock)}, output.Fact{Name: "Waste", Value: plan.show(waste)}, output.Fact{Name: "Share wasted", Value: percent(waste, stock)})
}

func verdict(plan List) string {
	switch gap := plan.Objective.Sub(plan.Bound); {
	case plan.Infeasible:
		return "Infeasible: there is too little stock."
	case plan.Stopped == nil && plan.Priced:
		return "Proven optimal: no plan costs less."
	case plan.Stopped == nil:
		return "Proven optimal: no plan takes fewer bars."
	case plan.Priced:
		return fmt.Sprintf("Not proven: a better plan could save at most %s, which is %s.", gap, percent(gap, plan.Objective))
	default:
		return fmt.Sprintf("Not proven: a better plan could save at most %s.", bars(gap.Floor(new(big.Int), 0)))
	}
}

func sum(a, b decimal.Number) decimal.Number { return a.Sub(decimal.Number{}.Sub(b)) }

// share returns part/whole, for drawing and rounding only.
func share(part, whole decimal.Number) float64 {
	if whole.Sign() == 0 {
		return 0
	}
	scale := part.Scale().Join(whole.Scale())
	x, _ := new(big.Rat).SetFrac(scale.Floor(new(big.Int), part), scale.Floor(new(big.Int), whole)).Float64()
	return x
}

func percent(part, whole decimal.Number) string {
	text := fmt.Sprintf("%.2f%%", 100*share(part, whole))
	if part.Sign() > 0 && strings.HasPrefix(text, "0.00") {
		return "under 0.01%"
	}
	return text
}

// A block is a stretch of a drawn bar: one piece, or a run of pieces that are too
// short to be drawn one by one.
type block struct {
	piece      query.Piece
	start, end float64
	size       string // its length, or for a run "12 x 40"
}

// blocks lays out a bar that is drawn so wide, on which a piece needs at least
// the least width.
func (l List) blocks(p query.Pattern, width, least float64) (laid []block) {
	var x float64
	gap := width * share(l.Kerf, p.Length)
	for _, piece := range p.Pieces {
		count, each, size := piece.Count.Int64(), width*share(piece.Length, p.Length), l.show(piece.Length)
		if each < least && count > 1 {
			count, each, size = 1, float64(count)*(each+gap)-gap, fmt.Sprintf("%d x %s", count, size)
		}
		for range count {
			laid = append(laid, block{piece, x, x + each, size})
			x += each + gap
		}
	}
	return laid
}
