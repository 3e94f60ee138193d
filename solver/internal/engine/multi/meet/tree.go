package meet

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A tree is a k-d tree of one list's states. A node is split only when the join
// first needs that, so the parts that pair with nothing are never sorted.
type tree struct {
	// A point is a state's cost, its kept coordinates, and its index.
	points []int64
	stride int
	nodes  []node
	// A box is the least and the most of each number of a point but the last.
	boxes []int64
}

type node struct {
	start, end int32
	// children is the first of two, or 0 until it is split.
	children int32
}

func newTree(m *meter.Meter, l *list, threshold int64) (t tree, err error) {
	t.stride = l.keyed + 2
	if t.points, err = meter.Make[int64](m, int64(len(l.states))*int64(t.stride)); err != nil {
		return t, err
	}
	t.points = t.points[:0]
	for i := range int32(len(l.states)) {
		if s := &l.states[i]; !s.dominated && s.cost <= threshold {
			t.points = append(append(append(t.points, s.cost), l.vector(i)[:l.keyed]...), int64(i))
		}
		if err := m.Tick(int(i)); err != nil {
			return t, err
		}
	}
	return t, t.add(m, 0, int32(len(t.points)/t.stride))
}

func (t *tree) point(i int32) []int64 { return t.points[int(i)*t.stride:][:t.stride] }

func (t *tree) box(n int32) (least, most []int64) {
	size := t.stride - 1
	box := t.boxes[int(n)*2*size:]
	return box[:size], box[size:][:size]
}

func (t *tree) add(m *meter.Meter, start, end int32) (err error) {
	size := t.stride - 1
	if t.nodes, err = meter.Grow(m, t.nodes, 1); err != nil {
		return err
	}
	if t.boxes, err = meter.Grow(m, t.boxes, 2*size); err != nil {
		return err
	}
	t.nodes, t.boxes = append(t.nodes, node{start: start, end: end}), t.boxes[:len(t.boxes)+2*size]
	least, most := t.box(int32(len(t.nodes) - 1))
	points := t.points[int(start)*t.stride : int(end)*t.stride]
	for k := range least {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for i := k; i < len(points); i += t.stride {
			low, high = min(low, points[i]), max(high, points[i])
		}
		least[k], most[k] = low, high
	}
	return m.Spend(len(points)/2 + 8)
}

// widest returns the coordinate in which a node is longest, and that length,
// where each counts by its weight.
func (t *tree) widest(n int32, weights []float64) (coordinate int, length float64) {
	least, most := t.box(n)
	for k, weight := range weights {
		if l := float64(most[k]-least[k]) * weight; l > length {
			coordinate, length = k, l
		}
	}
	return coordinate, length
}

// split halves a node at the middle of a coordinate in which it has a length.
func (t *tree) split(m *meter.Meter, n int32, coordinate int) error {
	least, most := t.box(n)
	middle := least[coordinate] + (most[coordinate]-least[coordinate])/2
	start, end := t.nodes[n].start, t.nodes[n].end
	left, right := start, end-1
	for {
		for t.points[int(left)*t.stride+coordinate] <= middle {
			left++
		}
		for t.points[int(right)*t.stride+coordinate] > middle {
			right--
		}
		if left > right {
			break
		}
		a, b := t.point(left), t.point(right)
		for k := range a {
			a[k], b[k] = b[k], a[k]
		}
	}
	t.nodes[n].children = int32(len(t.nodes))
	if err := t.add(m, start, left); err != nil {
		return err
	}
	return t.add(m, left, end)
}
