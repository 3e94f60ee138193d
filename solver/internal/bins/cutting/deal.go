package cutting

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// deal hands the cuts of a plan out to the caller's pieces, of which several may
// have one length, and leaves out the cuts that nobody wants. A batch is split
// wherever a piece's quantity is met part of the way through it.
func deal(m *meter.Meter, batches []Batch, sources [][]int, pieces []Piece) (dealt []Batch, err error) {
	waiting, wanted := slices.Clone(sources), make([]wide.Int, len(pieces))
	for i, piece := range pieces {
		wanted[i] = piece.Quantity
	}
	for _, b := range merged(slices.Clone(batches)) {
		for b.Bars.Sign() > 0 {
			part := Batch{&Pattern{Stock: b.Stock}, b.Bars}
			for _, cut := range b.Cuts {
				for queue := waiting[cut.Piece]; cut.Count > 0 && len(queue) > 0; queue = queue[1:] {
					count := atMost(wanted[queue[0]], cut.Count)
					part.Cuts, cut.Count = append(part.Cuts, Cut{queue[0], count}), cut.Count-count
					part.Bars = wide.Min(part.Bars, wanted[queue[0]].Div(wide.Of(count)))
				}
			}
			if err := cmp.Or(meter.Afford[byte](m, part.bytes()), m.Glance(len(dealt))); err != nil {
				return nil, err
			}
			for _, cut := range part.Cuts {
				wanted[cut.Piece] = wanted[cut.Piece].Sub(part.Bars.Times(cut.Count))
			}
			for _, cut := range b.Cuts {
				for queue := &waiting[cut.Piece]; len(*queue) > 0 && wanted[(*queue)[0]].IsZero(); {
					*queue = (*queue)[1:]
				}
			}
			if b.Bars = b.Bars.Sub(part.Bars); len(part.Cuts) > 0 {
				dealt = append(dealt, part)
			}
		}
	}
	return merged(dealt), nil
}

// merged joins the batches of one pattern, and puts those of most bars first.
func merged(batches []Batch) []Batch {
	byPattern := func(a, b Batch) int {
		return cmp.Or(a.Stock-b.Stock, slices.CompareFunc(a.Cuts, b.Cuts, func(a, b Cut) int {
			return cmp.Or(a.Piece-b.Piece, cmp.Compare(b.Count, a.Count))
		}))
	}
	slices.SortFunc(batches, byPattern)
	joined := batches[:0]
	for _, b := range batches {
		if last := len(joined) - 1; last >= 0 && byPattern(joined[last], b) == 0 {
			joined[last].Bars = joined[last].Bars.Add(b.Bars)
		} else {
			joined = append(joined, b)
		}
	}
	slices.SortStableFunc(joined, func(a, b Batch) int { return b.Bars.Cmp(a.Bars) })
	return joined
}
