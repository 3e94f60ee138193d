package formula

import (
	"sort"
	"strings"
)

// A line is one row or column of values, arranged for the many formulas that
// search it.
type line struct {
	values []Value // folded
	// alike holds the places of the values by their loose forms, and ofKind by
	// their kinds. Each list ascends.
	alike  map[Value][]int32
	ofKind [Unknown][]int32
	sorted []float64 // made on first use
}

// folded is the same for values that a lookup takes for equal.
func (v Value) folded() Value { return Value{v.Kind, shown(v.Number), strings.ToLower(v.Text)} }

// loose is the same for values that a criterion takes for equal, as 7 and "007".
func (v Value) loose() Value {
	if n := v.asNumber(); v.Kind == Text && n.Kind == Number {
		return n.folded()
	}
	return v.folded()
}

// A lineName is an area, or the name of an array.
type lineName struct {
	area  area
	array string
}

// arrange returns nil if a cell of the line cannot be computed.
func arrange(e *Engine, o operand) *line {
	var name lineName
	if o.array != nil {
		name.array = o.array.name
	} else {
		o.area = o.area.filled()
		name.area = o.area
	}
	if l, ok := e.lines[name]; ok {
		return l
	}
	rows, columns := o.size()
	if !e.afford(rows, columns) || !e.keep(entrySize*rows*columns) {
		return nil
	}
	l := &line{values: make([]Value, rows*columns), alike: map[Value][]int32{}}
	for i := range l.values {
		v := e.at(o, i, i).folded()
		if v.Kind == Unknown || !e.keep(len(v.Text)) {
			return nil
		}
		key := v.loose()
		l.values[i], l.alike[key], l.ofKind[v.Kind] = v, append(l.alike[key], int32(i)), append(l.ofKind[v.Kind], int32(i))
	}
	// A range that moves down with its formula is not met again.
	const mostLines = 64
	if len(e.lines) == mostLines {
		clear(e.lines)
	}
	e.lines[name] = l
	return l
}

// first returns the first of some places whose value fits, counted from 1.
func (l *line) first(e *Engine, places []int32, fits func(Value) bool) Value {
	for _, at := range places {
		if !e.afford(1, 1) {
			return unknown
		}
		if fits(l.values[at]) {
			return number(float64(at + 1))
		}
	}
	return notAvailable
}

// lastUpTo returns the place, counted from 1, of the last value that is at most
// the key. Those of the key's kind are taken to ascend, and others are passed over.
func (l *line) lastUpTo(key Value) Value {
	places := l.ofKind[key.Kind]
	if n := sort.Search(len(places), func(i int) bool { return compare(l.values[places[i]], key) > 0 }); n > 0 {
		return number(float64(places[n-1] + 1))
	}
	return notAvailable
}

// nearest returns the place, counted from 1, of the value nearest to a key on one
// side of it, -1 or 1. The values may be in any order.
func (l *line) nearest(e *Engine, key Value, side int) Value {
	if !e.afford(len(l.values), 1) {
		return unknown
	}
	place, best := notAvailable, Value{}
	for _, at := range l.ofKind[key.Kind] {
		if v := l.values[at]; compare(v, key) != -side && (place == notAvailable || compare(best, v) == side) {
			place, best = number(float64(at+1)), v
		}
	}
	return place
}
