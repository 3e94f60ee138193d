package relax

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A Table is a relaxation in floats, row by row. It takes a few words for each
// column, so that it can hold millions.
type Table struct {
	scaling
	// Low and High bound the rows, and may be made infinite.
	Low, High []float64

	groups       ip.Groups
	links        []link
	profit, most []float64
}

// A link is a row that is no group. It is dense if it has most of the columns.
type link struct {
	row    int
	dense  []float64
	sparse []lp.Entry // whose Row is the column
}

// NewTable converts a matrix of the given shape.
func NewTable(m *meter.Meter, matrix ip.Matrix, shape ip.Shape, rows []ip.Row, groups ip.Groups) (*Table, error) {
	t, places, n := &Table{scaling: scalingOf(shape), groups: groups}, make([]int, len(rows)), matrix.Len()
	err := makeFloats(m, n, &t.profit, &t.most)
	for i := 0; i < len(rows) && err == nil; i++ {
		l, entries := link{row: i}, shape.Lines[i].Entries
		switch {
		case groups.HasRow[i]:
			t.rows[i] = 0 // it goes on counting pieces
		case 2*entries > n:
			err = makeFloats(m, n, &l.dense)
		default:
			l.sparse, err = meter.Reuse(m, l.sparse, entries)
		}
		if !groups.HasRow[i] {
			places[i], t.links = len(t.links), append(t.links, l)
		}
		t.Low, t.High = append(t.Low, wide.Approximate(rows[i].Low, t.rows[i])), append(t.High, wide.Approximate(rows[i].High, t.rows[i]))
	}
	if err != nil {
		return nil, err
	}
	return t, ip.Each(m, matrix, func(j int, column *ip.Column) {
		t.profit[j], t.most[j] = wide.Approximate(column.Profit, shape.ProfitBits), wide.Approximate(column.High, 0)
		for _, e := range column.Entries {
			if !groups.HasRow[e.Row] {
				t.links[places[e.Row]].put(j, wide.Approximate(e.Value, t.rows[e.Row]))
			}
		}
	})
}

// makeFloats gives each vector n zeros.
func makeFloats(m *meter.Meter, n int, vectors ...*[]float64) (err error) {
	for k := 0; k < len(vectors) && err == nil; k++ {
		*vectors[k], err = meter.Make[float64](m, int64(n))
	}
	return err
}

func (l *link) put(column int, use float64) {
	if l.dense != nil {
		l.dense[column] = use
	} else {
		l.sparse = append(l.sparse, lp.Entry{Row: int32(column), Value: use})
	}
}

func (l *link) useOf(column int) float64 {
	if l.dense != nil {
		return l.dense[column]
	} else if k, found := slices.BinarySearchFunc(l.sparse, column, func(e lp.Entry, j int) int { return int(e.Row) - j }); found {
		return l.sparse[k].Value
	}
	return 0
}

func (l *link) total(counts []float64) (sum float64) {
	for j, use := range l.dense {
		sum += float64(use * counts[j])
	}
	return sum + lp.Dot(counts, l.sparse)
}

// work is that of a pass over the link.
func (l *link) work() int { return (len(l.dense) + len(l.sparse)) / 4 }
