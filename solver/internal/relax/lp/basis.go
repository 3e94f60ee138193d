package lp

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A basis is a choice of one variable for each row, and the inverse of their
// columns.
type basis struct {
	members []int32
	inverse []float64 // a row for each member
	column  []float64 // the last one solved for
	pending []float64 // by how much the nonbasic variables have changed the rows
	sparse  []Entry   // the last pivot row, without its zeros
	updates int       // since the last inversion
}

// reset makes the activities of the rows the basis.
func (b *basis) reset(variables []variable) {
	clear(b.inverse)
	for i := range b.members {
		b.members[i], b.row(i)[i] = int32(i), -1
	}
	for i := range variables {
		if variables[i].position = nonbasic; i < len(b.members) {
			variables[i].position = int32(i)
		}
	}
	b.updates = 0
}

func (b *basis) row(position int) []float64 {
	return b.inverse[position*len(b.members):][:len(b.members)]
}

// solve sets b.column to the inverse times a column.
func (b *basis) solve(entries []Entry) {
	for position := range b.column {
		b.column[position] = Dot(b.row(position), entries)
	}
}

// absorb moves the basic variables to make up for what is pending.
func (b *basis) absorb(variables []variable) {
	for position, i := range b.members {
		var sum float64
		for row, x := range b.row(position) {
			sum += float64(x * b.pending[row])
		}
		variables[i].value -= sum
	}
	clear(b.pending)
}

// exchange puts the variable that was last solved for into the basis, and
// returns the work done.
func (b *basis) exchange(variables []variable, position int, entering int32) (work int) {
	pivotRow, scale := b.row(position), 1/b.column[position]
	sparse := b.sparse[:0]
	for i, x := range pivotRow {
		if pivotRow[i] = x * scale; math.Abs(pivotRow[i]) > negligible {
			sparse = append(sparse, Entry{int32(i), pivotRow[i]})
		}
	}
	b.sparse = sparse
	for other, x := range b.column {
		if other == position || math.Abs(x) <= negligible {
			continue
		}
		row := b.row(other)
		if 3*len(sparse) > len(row) {
			AddScaled(row, pivotRow, -x)
		} else {
			Scatter(row, sparse, -x)
		}
		work += min(len(row)/2, 3*len(sparse)/2)
	}
	variables[b.members[position]].position, variables[entering].position = nonbasic, int32(position)
	b.members[position] = entering
	b.updates++
	return work/4 + len(pivotRow)
}

// invert rebuilds the inverse by Gauss-Jordan elimination with partial
// pivoting. A column that has come to depend on the others is left out.
func (b *basis) invert(m *meter.Meter, variables []variable) error {
	members, stays := slices.Clone(b.members), make([]bool, len(b.members))
	for i := range stays {
		stays[i] = variables[i].position != nonbasic
	}
	b.reset(variables)
	for _, entering := range members {
		if int(entering) < len(members) {
			continue
		}
		b.solve(variables[entering].entries)
		best, size := nonbasic, pivotTolerance
		for position, x := range b.column {
			if !stays[position] && math.Abs(x) > size {
				best, size = position, math.Abs(x)
			}
		}
		if best == nonbasic {
			continue
		}
		stays[best] = true
		if err := m.Spend(b.exchange(variables, best, entering)); err != nil {
			return err
		}
	}
	b.updates = 0
	return nil
}

// Dot returns the product of two vectors.
func Dot(dense []float64, sparse []Entry) (sum float64) {
	for _, e := range sparse {
		sum += float64(dense[e.Row] * e.Value)
	}
	return sum
}

// Scatter adds a multiple of a sparse vector to a dense one.
func Scatter(to []float64, from []Entry, factor float64) {
	for _, e := range from {
		to[e.Row] += float64(e.Value * factor)
	}
}

// AddScaled is [Scatter] for two dense vectors.
func AddScaled(to, from []float64, factor float64) {
	if factor == 0 {
		return
	}
	to = to[:len(from)]
	for i := addScaledBlocks(to, from, factor); i < len(from); i++ {
		to[i] += float64(from[i] * factor)
	}
}
