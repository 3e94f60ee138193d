package meet

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// listSteps adds a move for each count of a column that the threshold allows. If
// those are many, it adds stages of 1, 2, 4 and so on steps instead, whose sums
// are the same counts.
func (d *dealer) listSteps(s *source) {
	for _, direction := range [2]int{1, -1} {
		each, room := d.stepCost(s.index, direction), d.room(s.index, direction)
		if !each.IsZero() {
			room = wide.Min(room, d.space.beyond(d.threshold).Plus(-1).Div(each))
		}
		left, absorbed := d.fewerByOrder(s.index, direction, room.Int64())
		if left <= bundleSteps {
			for steps := int64(1); steps <= left; steps++ {
				d.addStep(s.index, steps*int64(direction), d.space.cost(each.Times(steps)))
			}
			left = 0
		}
		for size := int64(1); left > 0; size = min(size, coordinateLimit) * 2 {
			size = min(size, left)
			left -= size
			d.stages.Add(stage{d.space.cost(each.Times(size)), s, size * int64(direction)})
		}
		if absorbed {
			return
		}
	}
}

func (d *dealer) addStep(column int, steps, cost int64) {
	d.moves = append(d.moves, move{cost, []model.Pick{{Item: column, Count: wide.Of(steps)}}})
}

// fewerByOrder stops a column's steps short of its order in the lattice of ties:
// so many steps equal a point of that lattice, which earns no less. A column that
// costs nothing is then absorbed, and the lattice grows. So on a face of optima
// the ties make each residue once, however many counts they have.
func (d *dealer) fewerByOrder(j, direction int, steps int64) (fewer int64, absorbed bool) {
	reduced := d.vertex.Columns[j].Sign()
	if d.ties == nil || steps < shallowCounts || reduced == direction {
		return steps, false
	}
	d.space.project(d.program, []model.Pick{{Item: j, Count: wide.Of(1)}}, d.vector)
	larger, order := d.ties.With(d.space.kept(d.vector))
	if order.IsZero() || order.Int64()-1 > steps && (reduced != 0 || !d.endlessTies) {
		return steps, false
	}
	if reduced == 0 {
		d.ties = larger
	}
	return order.Int64() - 1, reduced == 0
}
