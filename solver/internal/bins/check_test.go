package bins

import (
	"errors"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestCheckRefusesEachFault(t *testing.T) {
	for name, spoil := range map[string]func(p *Problem, b *Batch){
		"":                 func(*Problem, *Batch) {},
		"too heavy":        func(p *Problem, _ *Batch) { p.Kinds[0].Capacities[0]-- },
		"too large":        func(p *Problem, _ *Batch) { p.Kinds[0].Capacities[1]-- },
		"too few":          func(p *Problem, _ *Batch) { p.Pieces[0].Quantity = wide.Of(5) },
		"too many":         func(p *Problem, _ *Batch) { p.Pieces[0].Quantity, p.Optional = wide.Of(3), true },
		"overdrawn":        func(p *Problem, _ *Batch) { p.Kinds[0].Max = wide.Of(1) },
		"negative":         func(_ *Problem, b *Batch) { b.Bins, b.Lots = wide.Of(-2), []Lot{{0, -2}, {1, -1}} },
		"a lot twice":      func(_ *Problem, b *Batch) { b.Lots = []Lot{{0, 1}, {0, 1}, {1, 1}} },
		"below the bound":  func(p *Problem, _ *Batch) { p.Kinds[0].Cost = 0 },
		"too many pieces":  func(p *Problem, _ *Batch) { p.MaxPieces-- },
		"a full group":     func(p *Problem, _ *Batch) { p.Groups[0].Max-- },
		"foes":             func(p *Problem, _ *Batch) { p.Excludes = [][2]int{{1, 0}} },
		"its own foe":      func(p *Problem, _ *Batch) { p.Excludes = [][2]int{{0, 0}} },
		"two families":     func(p *Problem, _ *Batch) { p.Pieces[1].Family = 1 },
		"another's family": func(p *Problem, _ *Batch) { p.Kinds[0].Family = 1 },
	} {
		p := &Problem{
			Pieces:    []Piece{{Sizes: []int64{4, 1}, Quantity: wide.Of(4)}, {Sizes: []int64{0, 3}, Quantity: wide.Of(2)}},
			Kinds:     []Kind{{Capacities: []int64{8, 5}, Cost: 1, Max: wide.Of(2), Limited: true}},
			MaxPieces: 3, Groups: []Group{{[]int{0, 1}, 3}}, Excludes: [][2]int{{1, 1}},
		}
		b := Batch{&Pattern{0, []Lot{{0, 2}, {1, 1}}}, wide.Of(2)}
		spoil(p, &b)
		if _, err := NewRules(p).Check([]Batch{b}, wide.Of(2)); errors.Is(err, ErrFaulty) != (name != "") {
			t.Errorf("%q: %v", name, err)
		}
	}
}
