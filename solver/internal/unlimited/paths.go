package unlimited

import (
	"container/heap"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A walk is Dijkstra's algorithm on the ring, in numbers of any size. Parts are
// settled in order of loss and weight, under the first and last rules of table.
// Each settled part keeps one entry in the queue, for the next piece it will
// try, so memory follows the parts and not the pieces tried.
type walk struct {
	*problem
	pool     []wideCandidate
	settled  []waypoint
	lightest map[wide.Key]wide.Int // the least weight settled at each step
	queue    waypoints
	room     wide.Int
	roomy    bool
}

type waypoint struct {
	widePart
	parent, last int
}

type waypoints []waypoint

func (q waypoints) Len() int           { return len(q) }
func (q waypoints) Less(i, j int) bool { return q[i].compare(q[j].widePart) < 0 }
func (q waypoints) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *waypoints) Push(any)          {}
func (q *waypoints) Pop() any          { *q = (*q)[:len(*q)-1]; return nil }

// walkPaths searches for about the given work, and closes the problem if that
// was enough.
func (p *problem) walkPaths(pool []wideCandidate, work int64) (err error) {
	defer p.meter.ReleaseTo(p.meter.Held())
	p.out.Method = methodPaths
	w := walk{problem: p, pool: pool, room: p.room(), roomy: p.roomy(), lightest: map[wide.Key]wide.Int{}}
	bytes, extra := p.numberSize()
	tried := w.settle(waypoint{last: len(pool) - 1})
	for maxWork := p.meter.Work() + work; len(w.queue) > 0 && w.queue[0].loss.Less(p.limit); {
		next := w.queue[0]
		p.raise(next.loss)
		if err := p.meter.Spend((4 + tried) * (wideWork + extra)); err != nil || p.meter.Work() > maxWork {
			return err
		}
		heap.Pop(&w.queue)
		if tried = w.advance(next.parent, next.last+1); w.replaced(next.widePart) {
			continue
		}
		const mapEntry = 192 // with the map's spare room
		if err := p.meter.Reserve(mapEntry + 7*bytes); err != nil {
			return err
		}
		if w.settled, err = meter.Grow(p.meter, w.settled, 1); err != nil {
			return err
		}
		if w.queue, err = meter.Grow(p.meter, w.queue, 1); err != nil {
			return err
		}
		tried += w.settle(next)
	}
	p.raise(p.limit)
	return nil
}

// replaced reports whether a settled part, which loses no more, does as well.
func (w *walk) replaced(p widePart) bool {
	weight, seen := w.lightest[p.step.Key()]
	return seen && (w.roomy || !p.weight.Less(weight))
}

func (w *walk) settle(point waypoint) (tried int) {
	id := len(w.settled)
	w.settled, w.lightest[point.step.Key()] = append(w.settled, point), point.weight
	if w.promising(point.widePart) {
		var picks []model.Pick
		for at := id; at != 0; at = w.settled[at].parent {
			picks = addPiece(picks, w.pool[w.settled[at].last].item)
		}
		w.offer(picks)
	}
	return w.advance(id, 0)
}

// advance queues a settled part with the first useful candidate from first on.
func (w *walk) advance(id, first int) (tried int) {
	from := &w.settled[id]
	for i := first; i <= from.last; i++ {
		next := w.join(from.widePart, w.pool[i].widePart)
		if tried++; !next.loss.Less(w.limit) {
			break
		}
		if !w.room.Less(next.weight) && !w.hopeless(next) && !w.replaced(next) {
			w.queue = append(w.queue, waypoint{next, id, i})
			heap.Fix(&w.queue, len(w.queue)-1)
			break
		}
	}
	return tried
}
