package multi

import (
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A fold makes a program prefer the fewest pieces: a profit p becomes factor·p − 1.
//
// That gives up no profit if the factor exceeds the most pieces that a solution
// can have. It is also enough to exceed (2mΔ+1)^m, for m rows of entries up to Δ.
// The difference of two solutions splits into exchanges of at most that many
// pieces, each of which keeps a solution feasible by itself (Eisenbrand,
// Hunkenschröder and Klein, 2018), and one of them would gain profit.
type fold struct {
	factor       wide.Int // 0 for none
	offset, unit wide.Int // the program's, before
	fixed, most  wide.Int // pieces: outside the program, and at most within it
}

func foldPieces(p *ip.Program) fold {
	f := fold{offset: p.Offset, unit: p.Unit}
	for _, pick := range p.Lift(nil) {
		f.fixed = f.fixed.Add(pick.Count)
	}
	for j := range p.Columns {
		f.most = f.most.Add(p.Columns[j].High)
	}
	exchange, bits := wide.Of(1), 0
	for _, l := range p.Lines {
		bits = max(bits, l.Bits)
	}
	for i := 0; i < len(p.Rows) && exchange.Less(f.most); i++ {
		exchange = exchange.Times(2 * int64(len(p.Rows))).Lsh(bits)
	}
	f.factor, p.Offset, p.Unit = f.most.Plus(1), wide.Int{}, wide.Of(1)
	if !p.KeepAll { // exchanges speak only for an optimum
		f.factor = wide.Min(f.factor, exchange.Plus(1))
	}
	for j := range p.Columns {
		p.Columns[j].Profit = p.Columns[j].Profit.Mul(f.factor).Plus(-1)
		p.ProfitBits = max(p.ProfitBits, p.Columns[j].Profit.BitLen())
	}
	return f
}

// apply returns the folded profit of a solution, with so many pieces in all.
func (f *fold) apply(profit, pieces wide.Int) wide.Int {
	if f.factor.IsZero() {
		return profit
	}
	return profit.Sub(f.offset).Div(f.unit).Mul(f.factor).Sub(pieces.Sub(f.fixed))
}

// undo returns the profit of a folded one, with so many pieces in the program.
func (f *fold) undo(profit, pieces wide.Int) wide.Int {
	if f.factor.IsZero() {
		return profit
	}
	return f.offset.Add(f.unit.Mul(profit.Add(pieces).Div(f.factor)))
}
