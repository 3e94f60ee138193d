package unlimited

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A walk is Dijkstra's algorithm on the group, in numbers of any size. Paths are
// settled in order of cost and weight, under the first and last rules of [residue.Table].
// Each settled path keeps one entry in the queue, for the next piece it will
// try, so memory follows the paths and not the pieces tried.
type walk struct {
	*wideSearch
	settled  []waypoint
	lightest map[wide.Key]wide.Int // the least weight settled at each residue
	queue    priority.Queue[waypoint]
	roomy    bool
}

type waypoint struct {
	widePath
	parent, last int
}

// shortestPaths searches for about the given work, and closes the
// problem if that was enough.
func (s *wideSearch) shortestPaths(work int64) (err error) {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	s.Incumbent.Method = methodPaths
	w := walk{wideSearch: s, roomy: s.Roomy(), lightest: map[wide.Key]wide.Int{}}
	w.queue.Order = func(a, b waypoint) int { return a.compare(b.widePath) }
	tried := w.settle(waypoint{last: len(s.pool) - 1})
	for maxWork := s.Meter.Work() + work; w.queue.Len() > 0 && w.queue.Least().cost.Less(s.Cutoff); {
		next := w.queue.Take()
		s.Raise(next.cost)
		if err := s.Meter.Spend((4 + tried) * (model.WideWork + s.numberWork)); err != nil || s.Meter.Work() > maxWork {
			return err
		}
		if tried = w.advance(next.parent, next.last+1); w.replaced(next.widePath) {
			continue
		}
		const mapEntry = 192 // with the map's spare room
		if w.settled, err = meter.Grow(s.Meter, w.settled, 1); err == nil {
			w.queue.Elements, err = meter.Grow(s.Meter, w.queue.Elements, 1)
		}
		if err = cmp.Or(err, s.Meter.Reserve(mapEntry+7*s.numberBytes)); err != nil {
			return err
		}
		tried += w.settle(next)
	}
	s.Raise(s.Cutoff)
	return nil
}

// replaced reports whether a settled path, which costs no more, does as well.
func (w *walk) replaced(p widePath) bool {
	weight, seen := w.lightest[p.residue.Key()]
	return seen && (w.roomy || !p.weight.Less(weight))
}

func (w *walk) settle(point waypoint) (tried int) {
	id := len(w.settled)
	w.settled, w.lightest[point.residue.Key()] = append(w.settled, point), point.weight
	if w.promising(point.widePath) {
		var picks []model.Pick
		for at := id; at != 0; at = w.settled[at].parent {
			picks = group.AddPiece(picks, w.pool[w.settled[at].last].item)
		}
		w.Offer(picks)
	}
	return w.advance(id, 0)
}

// advance queues a settled path with the first useful candidate from first on.
func (w *walk) advance(id, first int) (tried int) {
	from := &w.settled[id]
	for i := first; i <= from.last; i++ {
		next := w.join(from.widePath, w.pool[i].widePath)
		if tried++; !next.cost.Less(w.Cutoff) {
			break
		}
		if w.useful(next) && !w.replaced(next) {
			w.queue.Add(waypoint{next, id, i})
			break
		}
	}
	return tried
}
