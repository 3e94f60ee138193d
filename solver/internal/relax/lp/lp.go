// Package lp solves small linear programs in floating point:
//
//	maximise c·x, with bounds on each x and on each row of A·x.
//
// Nothing that it returns is a proof. Its callers round the duals to integers
// and work out for themselves what those show, as Neumaier and Shcherbina do in
// "Safe bounds in linear and mixed-integer linear programming" (2004). So an
// error here costs time, and never an answer.
//
// It is the revised simplex method with bounded variables. The inverse of the
// basis is dense, which suits up to about a thousand rows. Each solve starts
// from the last one's basis: the dual method repairs it after bounds change,
// and the primal method after columns are added. The tolerances assume
// coefficients and costs that are scaled to about 1.
//
// Every product is converted to float64 before it is added. That forbids a
// fused multiply-add, so that every processor takes the same steps.
package lp

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A Status tells how a solve ended.
type Status uint8

const (
	// Optimal means that the values and the duals are ready.
	Optimal Status = iota
	// Infeasible means that [Program.Ray] is ready.
	Infeasible
	// Failed means an unbounded objective, or numerical trouble.
	Failed
	// doubtful means that the next step rests on a number so small that it may be
	// a rounding error. Solve looks again with a fresh inverse.
	doubtful
)

const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	pivotTolerance  = 1e-9
	negligible      = 1e-14
)

// A pivot or an excess below doubtBelow is trusted only within freshUpdates of an
// inversion. After a few hundred, a zero may have grown to 10^-7.
const (
	doubtBelow   = 1e-5
	freshUpdates = 8
)

// An Entry is one coefficient of a column.
type Entry struct {
	Row   int32
	Value float64
}

// A variable is a column of A, or the activity of a row. The activities come
// first and have the columns −I, so that all the columns sum to zero.
type variable struct {
	low, high, value float64
	cost, reduced    float64
	alpha            float64 // its entry in the pivot row
	weight           float64 // an estimate of the squared length of its edge
	position         int32   // in the basis, or nonbasic
	entries          []Entry
}

const nonbasic = -1

// A Program is a linear program, with the basis of its last solve.
type Program struct {
	// Tolerance is by how much a value may pass its bounds. [New] sets one that
	// suits values of about 1. Larger ones have larger rounding errors, which
	// would be taken for infeasibility.
	Tolerance float64

	meter     *meter.Meter
	rows      int
	variables []variable
	nonzeros  int
	basis     basis

	duals, ray  []float64
	priced      bool // whether the reduced costs are current
	breakpoints []breakpoint
}

// New returns a program of so many rows, none of them bounded yet, and no
// columns. Its memory stays reserved until the caller releases it.
func New(m *meter.Meter, rows int) (*Program, error) {
	p := &Program{Tolerance: primalTolerance, meter: m, rows: rows, nonzeros: rows, duals: make([]float64, rows), ray: make([]float64, rows)}
	inverse, err := meter.Make[float64](m, int64(rows)*int64(rows))
	if err != nil {
		return nil, err
	}
	p.basis = basis{inverse: inverse, members: make([]int32, rows), column: make([]float64, rows), pending: make([]float64, rows)}
	units := make([]Entry, rows)
	p.variables = make([]variable, rows)
	for i := range rows {
		units[i] = Entry{int32(i), -1}
		p.variables[i] = variable{low: math.Inf(-1), high: math.Inf(1), entries: units[i : i+1]}
	}
	p.basis.reset(p.variables)
	return p, nil
}

// Reserve makes room for so many more columns.
func (p *Program) Reserve(columns int) (err error) {
	p.variables, err = meter.Grow(p.meter, p.variables, columns)
	return err
}

// AddColumn adds a variable, and returns its index. It keeps the entries.
func (p *Program) AddColumn(cost, low, high float64, entries []Entry) (int, error) {
	if err := p.Reserve(1); err != nil {
		return 0, err
	}
	p.variables = append(p.variables, variable{cost: cost, low: low, high: high, value: low, position: nonbasic, entries: entries})
	p.nonzeros += len(entries)
	p.priced = false
	return p.Columns() - 1, nil
}

// Columns returns the number of columns.
func (p *Program) Columns() int { return len(p.variables) - p.rows }

// SetRow bounds the activity of a row. Either bound may be infinite.
func (p *Program) SetRow(row int, low, high float64) { p.SetBounds(row-p.rows, low, high) }

// SetBounds bounds a column. Either bound may be infinite.
func (p *Program) SetBounds(column int, low, high float64) {
	v := &p.variables[p.rows+column]
	if v.value == v.high && v.low < v.high {
		v.value = high
	}
	v.low, v.high = low, high
}

// Value returns the value of a column.
func (p *Program) Value(column int) float64 { return p.variables[p.rows+column].value }

// IsBasic reports whether a column is in the basis.
func (p *Program) IsBasic(column int) bool { return p.variables[p.rows+column].position != nonbasic }

// Objective returns c·x.
func (p *Program) Objective() (total float64) {
	for i := range p.variables {
		total += float64(p.variables[i].cost * p.variables[i].value)
	}
	return total
}

// Duals returns the price y of each row: positive at its upper bound, and
// negative at its lower. The reduced cost of a column a is its cost less y·a.
// They are valid until the next solve.
func (p *Program) Duals() []float64 {
	for i := range p.duals {
		p.duals[i] = p.variables[i].reduced
	}
	return p.duals
}

// Ray returns Farkas's multipliers: duals under which, with every cost 0, the
// bound on the objective is negative.
func (p *Program) Ray() []float64 { return p.ray }

// Solve optimises from the last basis. Its errors are the meter's.
func (p *Program) Solve() (Status, error) {
	if p.basis.updates > 100+4*p.rows {
		if err := p.refactor(); err != nil {
			return Failed, err
		}
	}
	status, err := p.settle()
	if status != Failed || err != nil {
		return status, err
	}
	p.basis.reset(p.variables)
	p.priced = false
	return p.settle()
}

// settle optimises until nothing is in doubt.
func (p *Program) settle() (Status, error) {
	for range p.maxPivots() {
		if status, err := p.optimise(); status != doubtful || err != nil {
			return status, err
		}
		if err := p.refactor(); err != nil {
			return Failed, err
		}
	}
	return Failed, nil
}

func (p *Program) doubts(x float64) bool {
	return math.Abs(x) < doubtBelow && p.basis.updates > freshUpdates
}

func (p *Program) optimise() (Status, error) {
	if !p.priced {
		p.price()
	}
	shifted := p.placeNonbasics()
	p.placeBasics()
	status, err := p.dual()
	if !shifted {
		return status, err
	}
	if p.price(); status != Optimal || err != nil {
		return status, err
	}
	return p.primal()
}

// placeNonbasics puts each nonbasic variable on the bound that its reduced cost
// favours. If that bound is infinite, it shifts the reduced cost to 0 instead,
// and says so: the primal method must then finish the work.
func (p *Program) placeNonbasics() (shifted bool) {
	for i := range p.variables {
		v := &p.variables[i]
		if v.position != nonbasic {
			continue
		}
		favoured, other := v.low, v.high
		if v.reduced > dualTolerance || v.reduced >= -dualTolerance && v.value >= v.high {
			favoured, other = other, favoured
		}
		if v.value = favoured; !math.IsInf(favoured, 0) {
			continue
		}
		if v.value = other; math.IsInf(other, 0) {
			v.value = 0
		}
		if math.Abs(v.reduced) > dualTolerance {
			v.reduced, shifted = 0, true
		}
	}
	return shifted
}

// placeBasics works out the basic values from the others.
func (p *Program) placeBasics() {
	for _, i := range p.basis.members {
		p.variables[i].value = 0
	}
	for i := range p.variables {
		if v := &p.variables[i]; v.value != 0 {
			Scatter(p.basis.pending, v.entries, v.value)
		}
	}
	p.basis.absorb(p.variables)
}

// price works out the reduced costs afresh.
func (p *Program) price() {
	clear(p.duals)
	for position, i := range p.basis.members {
		AddScaled(p.duals, p.basis.row(position), p.variables[i].cost)
	}
	for i := range p.variables {
		v := &p.variables[i]
		if v.reduced = 0; v.position == nonbasic {
			v.reduced = v.cost - Dot(p.duals, v.entries)
		}
	}
	p.priced = true
}

// refactor inverts the basis afresh, which clears the rounding errors.
func (p *Program) refactor() error {
	p.priced = false
	return p.basis.invert(p.meter, p.variables)
}
