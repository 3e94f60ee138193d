package formula

import (
	"math"
	"slices"
	"sort"
)

// sortedNumbers reports false if a value in the line has failed.
func sortedNumbers(e *Engine, o operand) ([]float64, bool) {
	l := arrange(e, o)
	if l == nil || len(l.ofKind[Fault]) > 0 {
		return nil, false
	}
	if l.sorted == nil {
		for _, at := range l.ofKind[Number] {
			l.sorted = append(l.sorted, l.values[at].Number)
		}
		slices.Sort(l.sorted)
	}
	return l.sorted, true
}

// rank is RANK(number, line, ascending). Equal numbers share the best rank.
func rank(e *Engine, args []operand) (operand, bool) {
	if len(args) < 2 || len(args) > 3 || !args[1].isLine() {
		return operand{}, false
	}
	x, ascending := e.single(args[0]).asNumber(), optional(e, args, 2, number(0)).asNumber()
	if x.failed() {
		return operand{Value: x}, true
	}
	sorted, ok := sortedNumbers(e, args[1])
	ahead, found := slices.BinarySearch(sorted, shown(x.Number))
	switch {
	case !ok || ascending.failed():
		return operand{Value: unknown}, true
	case !found:
		return operand{Value: notAvailable}, true
	case ascending.Number == 0:
		ahead = len(sorted) - sort.Search(len(sorted), func(i int) bool { return sorted[i] > sorted[ahead] })
	}
	return operand{Value: number(float64(ahead + 1))}, true
}

// kth is SMALL(line, k) or LARGE(line, k).
func kth(e *Engine, name string, args []operand) (operand, bool) {
	if len(args) != 2 || !args[0].isLine() {
		return operand{}, false
	}
	sorted, ok := sortedNumbers(e, args[0])
	return e.apply(e.describe(name, args[:1]), numeric(func(args []Value) Value {
		switch k := args[0].Number; {
		case !ok || k != math.Trunc(k):
			return unknown
		case k < 1 || k > float64(len(sorted)):
			return badNumber
		case name == "LARGE":
			return number(sorted[len(sorted)-int(k)])
		default:
			return number(sorted[int(k)-1])
		}
	}), args[1]), true
}

// median is MEDIAN(line).
func median(e *Engine, args []operand) (operand, bool) {
	if len(args) != 1 || !args[0].isLine() {
		return operand{}, false
	}
	switch sorted, ok := sortedNumbers(e, args[0]); {
	case !ok:
		return operand{Value: unknown}, true
	case len(sorted) == 0:
		return operand{Value: badNumber}, true
	default:
		return operand{Value: number((sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2)}, true
	}
}
