package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A walk is Dijkstra's algorithm on a brancher's candidates, for where rounded costs tie:
// no bound then tells the paths apart, but many reach each residue. Paths are settled in
// order of cost and weight, under the first and last rules of [residue.Table]. Each
// settled path keeps one entry in the queue, for the next piece it will try, so memory
// follows the paths and not the pieces tried.
type walk struct {
	*brancher
	settled  []waypoint
	lightest map[wide.Key]wide.Int // the least weight settled at each residue
	queue    priority.Queue[waypoint]
}

type waypoint struct {
	widePath
	parent int
}

// shortestPaths searches for about the given work, and closes the problem if that was enough.
func (b *brancher) shortestPaths(work int64) error {
	const mapEntry = 192 // with the map's spare room
	defer b.Meter.ReleaseTo(b.Meter.Held())
	b.Incumbent.Method, b.maxWork = methodPaths, b.Meter.Work()+work
	w := walk{brancher: b, lightest: map[wide.Key]wide.Int{}}
	w.queue.Order = func(x, y waypoint) int { return x.compare(y.widePath) }
	for w.settle(waypoint{widePath: widePath{last: len(b.pool) - 1}}); w.queue.Len() > 0 && w.queue.Least().cost.Less(b.Cutoff); {
		next := w.queue.Take()
		if b.Raise(next.cost); !b.Spend(4*b.stepWork) || b.Meter.Work() > b.maxWork {
			return b.Err
		}
		w.advance(next.parent, next.last+1)
		if !w.replaced(next.widePath) && group.Grow(&b.Tab, &w.settled, 1) && group.Grow(&b.Tab, &w.queue.Elements, 1) &&
			b.Check(b.Meter.Reserve(mapEntry+7*b.numberBytes)) {
			w.settle(next)
		}
	}
	b.Raise(b.Cutoff)
	return b.Err
}

// replaced reports whether a settled path, which costs no more, does as well.
func (w *walk) replaced(p widePath) bool {
	weight, seen := w.lightest[p.residue.Key()]
	return seen && (w.Roomy() || !p.weight.Less(weight))
}

func (w *walk) settle(point waypoint) {
	id := len(w.settled)
	w.settled, w.lightest[point.residue.Key()] = append(w.settled, point), point.weight
	if w.promising(point.residue, point.cost) {
		var picks []model.Pick
		for at := id; at != 0; at = w.settled[at].parent {
			picks = group.AddPiece(picks, w.pool[w.settled[at].last].last)
		}
		w.Offer(picks)
	}
	w.advance(id, 0)
}

// advance queues a settled path with the first useful candidate from first on.
func (w *walk) advance(id, first int) {
	from := &w.settled[id]
	for i := first; i <= from.last && w.Spend(w.stepWork); i++ {
		if next := w.join(from.widePath, i); !next.cost.Less(w.Cutoff) {
			return
		} else if w.useful(next) && !w.replaced(next) {
			w.queue.Add(waypoint{next, id})
			return
		}
	}
}
