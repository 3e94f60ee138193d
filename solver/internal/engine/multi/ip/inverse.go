package ip

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An Inverse is the exact inverse of a basis, as whole numbers over the
// determinant. Each exchange divides evenly by the old determinant (Edmonds,
// 1967; Bareiss, 1968), so no number outgrows a minor of the matrix.
type Inverse struct {
	// Determinant is positive.
	Determinant wide.Int
	size        int
	cells       []wide.Int
}

// NewInverse returns the identity.
func NewInverse(m *meter.Meter, size int) (v Inverse, err error) {
	v = Inverse{Determinant: wide.Of(1), size: size}
	if v.cells, err = meter.Make[wide.Int](m, int64(size)*int64(size)); err != nil {
		return v, err
	}
	for i := range size {
		v.Row(i)[i] = wide.Of(1)
	}
	return v, nil
}

// Row returns the row for one position of the basis.
func (v *Inverse) Row(position int) []wide.Int { return v.cells[position*v.size:][:v.size] }

// Coordinate returns how much of the basic column at a position goes into
// another column, times the determinant.
func (v *Inverse) Coordinate(position int, column []Entry) (sum wide.Int) {
	row := v.Row(position)
	for _, e := range column {
		if !row[e.Row].IsZero() {
			sum = sum.Add(row[e.Row].Mul(e.Value))
		}
	}
	return sum
}

// Exchange puts a column at a position where its coordinate is not 0.
func (v *Inverse) Exchange(m *meter.Meter, position int, column []Entry) error {
	pivotRow, pivot := v.Row(position), v.Coordinate(position, column)
	if pivot.Sign() < 0 {
		pivot = pivot.Neg()
		for i := range pivotRow {
			pivotRow[i] = pivotRow[i].Neg()
		}
	}
	for other := range v.size {
		if other == position {
			continue
		}
		row, factor := v.Row(other), v.Coordinate(other, column)
		if factor.IsZero() && pivot.Cmp(v.Determinant) == 0 {
			continue
		}
		for i := range row {
			if !row[i].IsZero() || !pivotRow[i].IsZero() {
				row[i] = row[i].Mul(pivot).Sub(pivotRow[i].Mul(factor)).Div(v.Determinant)
			}
		}
		if err := m.Spend(4 * Work(pivot.Mul(pivot)) * v.size); err != nil {
			return err
		}
	}
	v.Determinant = pivot
	return nil
}
