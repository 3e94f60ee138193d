package lp

import "math"

// maxPivots ends a solve that cycles.
func (p *Program) maxPivots() int { return 200 + 20*p.rows + 2*len(p.variables) }

// dual drives the basic variables within their bounds, and keeps every reduced
// cost on the side that its bound requires.
func (p *Program) dual() (Status, error) {
	for range p.maxPivots() {
		position, excess := p.mostInfeasible()
		if position == nonbasic {
			return Optimal, p.meter.Spend(len(p.variables) + p.rows*p.rows/4)
		}
		sign := math.Copysign(1, excess)
		leaving := &p.variables[p.basis.members[position]]
		target := leaving.low
		if excess > 0 {
			target = leaving.high
		}
		p.tableauRow(position)
		entering := p.longStep(sign, math.Abs(excess))
		if entering == nonbasic && p.doubts(excess) || entering != nonbasic && p.doubts(p.variables[entering].alpha) {
			return doubtful, nil
		}
		if entering == nonbasic {
			for i, x := range p.basis.row(position) {
				p.ray[i] = -sign * x
			}
			return Infeasible, p.meter.Spend(p.nonzeros)
		}
		p.basis.solve(p.variables[entering].entries)
		if math.Abs(p.basis.column[position]) < pivotTolerance/2 {
			return Failed, nil
		}
		p.move(entering, (leaving.value-target)/p.basis.column[position])
		leaving.value = target
		if err := p.pivot(position, entering); err != nil {
			return Failed, err
		}
	}
	return Failed, nil
}

// mostInfeasible chooses the leaving variable by dual steepest edge, and
// returns how far it is above its bounds (or below, if negative).
func (p *Program) mostInfeasible() (best int, excess float64) {
	best = nonbasic
	var bestScore float64
	for position, i := range p.basis.members {
		v := &p.variables[i]
		over := v.value - v.high
		if v.value < v.low {
			over = v.value - v.low
		} else if over <= 0 {
			continue
		}
		if math.Abs(over) <= p.Tolerance*(1+float64(1e-3*math.Abs(v.value))) {
			continue
		}
		var norm float64
		for _, x := range p.basis.row(position) {
			norm += float64(x * x)
		}
		if score := over * over / norm; score > bestScore {
			best, excess, bestScore = position, over, score
		}
	}
	return best, excess
}

// tableauRow sets each nonbasic variable's alpha: how fast the basic variable
// at the position falls as it rises.
func (p *Program) tableauRow(position int) {
	row := p.basis.row(position)
	for i := range p.variables {
		v := &p.variables[i]
		if v.alpha = 0; v.position == nonbasic {
			v.alpha = Dot(row, v.entries)
		}
	}
}

// A breakpoint is the step of the duals at which a reduced cost changes sign, and
// how much of the excess its variable's whole range removes.
type breakpoint struct {
	ratio, relief float64
	variable      int32
}

// longStep is the bound-flipping ratio test. It passes the breakpoints in order,
// and flips each variable whose whole range does not remove the excess. It
// returns the first that can, or nonbasic if there is none. That is a weighted
// median, so it is found by partitioning and not by sorting.
func (p *Program) longStep(sign, excess float64) int32 {
	points, first := p.breakpoints[:0], 0
	for i := range p.variables {
		v := &p.variables[i]
		if alpha := sign * v.alpha; alpha > pivotTolerance && v.value < v.high || alpha < -pivotTolerance && v.value > v.low {
			// The tolerance breaks ties in favour of a large pivot.
			alpha = math.Abs(alpha)
			points = append(points, breakpoint{(math.Abs(v.reduced) + dualTolerance/100) / alpha, alpha * (v.high - v.low), int32(i)})
			if points[len(points)-1].ratio < points[first].ratio {
				first = len(points) - 1
			}
		}
	}
	if p.breakpoints = points; len(points) > 0 && excess-points[first].relief <= p.Tolerance {
		return points[first].variable
	}
	passed, end := 0, len(points)
	for passed < end {
		less, more, relief := partition(points[passed:end])
		if excess-relief <= p.Tolerance {
			end = passed + less
			continue
		}
		excess, more = excess-relief, passed+more
		for passed += less; passed < more && passed < end; passed++ {
			if excess -= points[passed].relief; excess <= p.Tolerance {
				end = passed
				break
			}
		}
	}
	if end == len(points) {
		return nonbasic
	}
	p.flip(points[:end])
	return points[end].variable
}

// partition puts the points below the middle one's ratio before less, and those
// above it from more on. It returns the relief of the first.
func partition(points []breakpoint) (less, more int, relief float64) {
	pivot, more := points[len(points)/2].ratio, len(points)
	for i := 0; i < more; i++ {
		if points[i].ratio < pivot {
			relief += points[i].relief
			points[i], points[less] = points[less], points[i]
			less++
		} else if points[i].ratio > pivot {
			more--
			points[i], points[more] = points[more], points[i]
			i--
		}
	}
	return less, more, relief
}

// flip moves variables to their other bounds.
func (p *Program) flip(passed []breakpoint) {
	for _, b := range passed {
		v := &p.variables[b.variable]
		to := v.high
		if v.value == v.high {
			to = v.low
		}
		Scatter(p.basis.pending, v.entries, to-v.value)
		v.value = to
	}
	if len(passed) > 0 {
		p.basis.absorb(p.variables)
	}
}

// move changes the nonbasic variable that was last solved for.
func (p *Program) move(entering int32, change float64) {
	p.variables[entering].value += float64(change) // once inlined, it may be a product
	for position, i := range p.basis.members {
		p.variables[i].value -= float64(change * p.basis.column[position])
	}
}

// pivot exchanges two variables, given the tableau's row and column.
func (p *Program) pivot(position int, entering int32) error {
	step := p.variables[entering].reduced / p.variables[entering].alpha
	for i := range p.variables {
		v := &p.variables[i]
		v.reduced -= float64(step * v.alpha)
	}
	p.variables[entering].reduced, p.variables[p.basis.members[position]].reduced = 0, -step
	return p.meter.Spend(p.basis.exchange(p.variables, position, entering) + p.nonzeros/2 + 2*len(p.variables))
}

// primal improves a feasible basis, by Harris's Devex rule.
func (p *Program) primal() (Status, error) {
	for i := range p.variables {
		p.variables[i].weight = 1
	}
	for range p.maxPivots() {
		entering, gain := int32(nonbasic), -1.0
		for i := range p.variables {
			v := &p.variables[i]
			if v.reduced > dualTolerance && v.value < v.high || -v.reduced > dualTolerance && v.value > v.low {
				if score := v.reduced * v.reduced / v.weight; score > gain {
					entering, gain = int32(i), score
				}
			}
		}
		if entering == nonbasic {
			return Optimal, nil
		}
		v := &p.variables[entering]
		sign := math.Copysign(1, v.reduced)
		p.basis.solve(v.entries)
		position, step := p.harrisStep(sign)
		if end := v.boundTowards(sign); math.Abs(end-v.value) <= step {
			if math.IsInf(end, 0) {
				return Failed, nil
			}
			p.move(entering, end-v.value)
			v.value = end
			continue
		}
		if p.doubts(p.basis.column[position]) {
			return doubtful, nil
		}
		p.move(entering, sign*step)
		leaving := &p.variables[p.basis.members[position]]
		leaving.value = leaving.boundTowards(-sign * p.basis.column[position])
		p.tableauRow(position)
		p.updateWeights(v, leaving)
		if err := p.pivot(position, entering); err != nil {
			return Failed, err
		}
	}
	return Failed, nil
}

// updateWeights keeps Devex's estimates up with a pivot, given the tableau's row.
func (p *Program) updateWeights(entering, leaving *variable) {
	weight := entering.weight / (entering.alpha * entering.alpha)
	for i := range p.variables {
		v := &p.variables[i]
		v.weight = max(v.weight, v.alpha*v.alpha*weight)
	}
	leaving.weight = max(weight, 1)
}

// harrisStep is Harris's ratio test: of the basic variables that block the
// entering one within the tolerance, the one with the largest pivot leaves.
func (p *Program) harrisStep(sign float64) (best int, step float64) {
	room := func(position int) float64 {
		v, rate := &p.variables[p.basis.members[position]], -sign*p.basis.column[position]
		return max((v.boundTowards(rate)-v.value)/rate, 0)
	}
	furthest := math.Inf(1)
	for position, x := range p.basis.column {
		if math.Abs(x) > pivotTolerance {
			furthest = min(furthest, room(position)+primalTolerance/10/math.Abs(x))
		}
	}
	best, step, size := nonbasic, math.Inf(1), pivotTolerance
	for position, x := range p.basis.column {
		if math.Abs(x) > size && room(position) <= furthest {
			best, step, size = position, room(position), math.Abs(x)
		}
	}
	return best, step
}

func (v *variable) boundTowards(direction float64) float64 {
	if direction > 0 {
		return v.high
	}
	return v.low
}
