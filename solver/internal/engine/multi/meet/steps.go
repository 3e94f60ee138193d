package meet

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// listSteps adds a move for each count of a column that the threshold allows. If
// those are many, it adds stages of 1, 2, 4 and so on steps instead, whose sums
// are the same counts.
func (b *builder) listSteps(s *source) {
	for _, direction := range [2]int{1, -1} {
		each, room := b.stepCost(s.index, direction), b.room(s.index, direction)
		if !each.IsZero() {
			room = wide.Min(room, b.space.beyond(b.threshold).Plus(-1).Div(each))
		}
		left, absorbed := b.fewerByOrder(s.index, direction, room.Int64())
		if left <= bundleSteps {
			for steps := int64(1); steps <= left; steps++ {
				b.addStep(s.index, steps*int64(direction), b.space.cost(each.Times(steps)))
			}
			left = 0
		}
		for size := int64(1); left > 0; size = min(size, coordinateLimit) * 2 {
			size = min(size, left)
			left -= size
			b.stages.Add(stage{b.space.cost(each.Times(size)), s, size * int64(direction)})
		}
		if absorbed {
			return
		}
	}
}

func (b *builder) addStep(column int, steps, cost int64) {
	b.moves = append(b.moves, move{cost, []model.Pick{{Item: column, Count: wide.Of(steps)}}})
}

// fewerByOrder stops a column's steps short of its order in the lattice of ties:
// so many steps equal a point of that lattice, which earns no less. A column that
// costs nothing is then absorbed, and the lattice grows. So on a face of optima
// the ties make each residue once, however many counts they have.
func (b *builder) fewerByOrder(j, direction int, steps int64) (fewer int64, absorbed bool) {
	reduced := b.vertex.Columns[j].Sign()
	if b.ties == nil || steps < shallowCounts || reduced == direction {
		return steps, false
	}
	b.space.project(b.program, []model.Pick{{Item: j, Count: wide.Of(1)}}, b.vector)
	larger, order := b.ties.With(b.space.kept(b.vector))
	if order.IsZero() || order.Int64()-1 > steps && (reduced != 0 || !b.endlessTies) {
		return steps, false
	}
	if reduced == 0 {
		b.ties = larger
	}
	return order.Int64() - 1, reduced == 0
}
