package ranking

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// probe searches round the optimum. Where very many solutions tie, the cheapest
// moves may reach none of them, while the optimum's dearest moves have near
// equals that do. So a copy or two of those are freed, and the rest stay.
func (e *enumeration) probe() error {
	const freedMoves, freedCopies = 2, 2
	if err := meter.Afford[move](e.meter, 2*len(e.all)); err != nil {
		return err
	}
	fixed := make(map[int32]int64, len(e.optimum))
	for _, c := range e.optimum {
		fixed[c.item] = c.copies
	}
	taken := byLoss(slices.DeleteFunc(slices.Clone(e.all), func(mv move) bool { return fixed[mv.item] == 0 }))
	dearest := taken[max(len(taken)-freedMoves, 0):]
	moves, open := slices.Clone(dearest), slices.DeleteFunc(slices.Clone(e.all), e.tooDear)
	for _, centre := range append([]move{{}}, dearest...) {
		for i, mv := range open {
			open[i].rank = max(mv.loss-centre.loss, centre.loss-mv.loss)
		}
		// Meeting in the middle can search about this many moves in the steps.
		near, err := first(e.meter, open, 2*bits.Len64(uint64(e.steps)))
		if err != nil {
			return err
		}
		moves = append(moves, near...)
	}
	moves = slices.CompactFunc(byLoss(moves), func(a, b move) bool { return a.item == b.item })
	for i, mv := range moves {
		copies := fixed[mv.item] * int64(mv.sign)
		freed := min(copies, freedCopies)
		fixed[mv.item], moves[i].most = (copies-freed)*int64(mv.sign), min(mv.most-copies, 1)+freed
	}
	var trail []change
	room, loss := e.room, int64(0)
	for _, mv := range taken {
		copies := fixed[mv.item] * int64(mv.sign)
		trail, room = append(trail, change{mv.item, fixed[mv.item]}), room-copies*mv.uses
		loss = min(wide.Product(copies, mv.loss).Plus(loss).Int64(), hopeless)
	}
	if loss > e.best.limit || max(room, -room) > largest {
		return nil
	}
	return e.run(moves, trail, room, loss, e.steps)
}
