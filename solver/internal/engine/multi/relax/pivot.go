package relax

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// leaving returns the position of a basic variable that is out of bounds, or -1.
func (t *tableau) leaving(bland bool) int {
	best, excess := -1, wide.Int{}
	for position, j := range t.basis {
		over := t.excess(position)
		if !over.IsZero() && (best < 0 || bland && j < t.basis[best] || !bland && excess.Abs().Less(over.Abs())) {
			best, excess = position, over
		}
	}
	return best
}

// excess returns how far a basic variable is above its bounds, or negatively below.
func (t *tableau) excess(position int) wide.Int {
	v, value := &t.variables[t.basis[position]], t.values[position]
	if over := value.Sub(v.High.Mul(t.inverse.Determinant)); over.Sign() > 0 {
		return over
	}
	return wide.Min(value.Sub(v.low.Mul(t.inverse.Determinant)), wide.Int{})
}

var errRay = errors.New("the tableau's prices prove that there is no solution")

// pivot exchanges a basic variable that is out of bounds for one of the candidates,
// which are all that could mend it.
func (t *tableau) pivot(position int, candidates []int, bland bool) error {
	excess := t.excess(position)
	entering, err := t.entering(position, excess, candidates, bland)
	if err != nil {
		return err
	} else if entering < 0 {
		t.prices = t.ray(position, excess)
		return errRay
	}
	t.variables[t.basis[position]].basic, t.variables[t.basis[position]].atHigh = false, excess.Sign() > 0
	t.variables[entering].basic, t.basis[position] = true, entering
	return t.inverse.Exchange(t.meter, position, t.variables[entering].Entries)
}

// pivotGroups pivots on each variable that is out of bounds, and that the row of one
// group determines. That changes no price or value of another such group, so one
// evaluation, which is the dear part, serves them all.
func (t *tableau) pivotGroups() (moved bool, err error) {
	counts := func(x wide.Int) bool { return !x.IsZero() }
	for position := range t.basis {
		if t.excess(position).IsZero() {
			continue
		}
		row := t.inverse.Row(position)
		if i := slices.IndexFunc(row, counts); t.groups[i] != nil && !slices.ContainsFunc(row[i+1:], counts) {
			moved, err = true, t.pivot(position, t.groups[i], false)
		}
		if err = cmp.Or(err, t.meter.Spend(4*len(row))); err != nil {
			return moved, err
		}
	}
	return moved, nil
}

// A breakpoint is a variable that can remove some of the excess: at this rate,
// and for this cost.
type breakpoint struct {
	cost, rate wide.Int
	logRatio   float64
	variable   int
}

// entering is the bound-flipping ratio test. It returns -1 if all the variables
// together cannot remove the excess.
func (t *tableau) entering(position int, excess wide.Int, candidates []int, bland bool) (int, error) {
	points := t.points[:0]
	for _, j := range candidates {
		v := &t.variables[j]
		if v.basic || !v.low.Less(v.High) {
			continue
		}
		rate := t.inverse.Coordinate(position, v.Entries)
		if !rate.IsZero() && (rate.Sign() == excess.Sign()) != v.atHigh {
			points = append(points, breakpoint{v.reduced.Abs(), rate.Abs(), logarithm(v.reduced) - logarithm(rate), j})
		}
		if err := t.meter.Spend(ip.Work(rate) * (4 + len(v.Entries))); err != nil {
			return 0, err
		}
	}
	var stopped error
	heap := priority.Of(points, func(a, b breakpoint) int {
		if apart := a.logRatio - b.logRatio; math.Abs(apart) > 1e-6 || stopped != nil {
			return cmp.Compare(apart, 0)
		}
		stopped = t.meter.Glance(t.comparisons)
		t.comparisons++
		return cmp.Or(a.cost.Mul(b.rate).Cmp(b.cost.Mul(a.rate)), a.variable-b.variable)
	})
	for left := excess.Abs(); heap.Len() > 0 && stopped == nil; {
		point := heap.Take()
		v := &t.variables[point.variable]
		if left = left.Sub(point.rate.Mul(v.High.Sub(v.low))); left.Sign() <= 0 || bland {
			return point.variable, stopped
		}
		v.atHigh = !v.atHigh
		if err := t.meter.Spend(32 * ip.Work(point.rate)); err != nil {
			return 0, err
		}
	}
	return -1, stopped
}

// logarithm is good to far better than the 10⁻⁶ within which ratios are compared exactly.
func logarithm(x wide.Int) float64 {
	bits := x.BitLen()
	return math.Log2(math.Abs(wide.Approximate(x, bits))) + float64(bits)
}

func (t *tableau) ray(position int, excess wide.Int) (y ip.Prices) {
	for _, x := range t.inverse.Row(position) {
		y.Rows = append(y.Rows, x.Times(-int64(excess.Sign())))
	}
	return y
}
