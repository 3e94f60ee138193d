package patterns

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// deal hands the copies in a plan out to the caller's pieces, of which several may
// be alike, and leaves out those that nobody wants. A batch is split
// wherever a piece's quantity is met part of the way through it.
func deal(m *meter.Meter, batches []Batch, sources [][]int, pieces []bins.Piece) (dealt []Batch, err error) {
	waiting, wanted := slices.Clone(sources), make([]wide.Int, len(pieces))
	for i, piece := range pieces {
		wanted[i] = piece.Quantity
	}
	// A pattern that comes twice may be dealt out in two ways, which matters in a short plan.
	if len(sources) < len(pieces) && len(batches) < meter.Batch {
		batches = bins.Merged(slices.Clone(batches))
	}
	for _, b := range batches {
		for b.Bins.Sign() > 0 {
			part := batchOf(&Pattern{Kind: b.Kind, Lots: make([]Lot, 0, len(b.Lots))}, b.Bins)
			for _, lot := range b.Lots {
				for queue := waiting[lot.Piece]; lot.Count > 0 && len(queue) > 0; queue = queue[1:] {
					count := atMost(wanted[queue[0]], lot.Count)
					part.Lots, lot.Count = append(part.Lots, Lot{Piece: queue[0], Count: count}), lot.Count-count
					part.Bins = wide.Min(part.Bins, wanted[queue[0]].Div(wide.Of(count)))
				}
			}
			if err := cmp.Or(meter.Afford[byte](m, part.Bytes()), m.Glance(len(dealt))); err != nil {
				return nil, err
			}
			for _, lot := range part.Lots {
				wanted[lot.Piece] = wanted[lot.Piece].Sub(part.Bins.Times(lot.Count))
			}
			for _, lot := range b.Lots {
				for queue := &waiting[lot.Piece]; len(*queue) > 0 && wanted[(*queue)[0]].IsZero(); {
					*queue = (*queue)[1:]
				}
			}
			if b.Bins = b.Bins.Sub(part.Bins); len(part.Lots) > 0 {
				dealt = append(dealt, part)
			}
		}
	}
	return dealt, nil
}
