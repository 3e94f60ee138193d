package paper

import (
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A table is the paper's Algorithm 1, Unbounded-DP.
type table struct {
	types  []itemType
	cells  int64
	profit []int64 // DP: the best profit within each capacity
	last   []int32 // T: the type that last improved it, plus 1
}

// newTable reserves the memory of a table, so that one too large is refused
// before any is allocated.
func newTable(m *meter.Meter, types []itemType, capacity wide.Int, r int64) (*table, error) {
	const cellSize = 8 + 4
	cells := capacity.Plus(1)
	if err := m.Reserve(cells.Times(cellSize).Int64()); err != nil {
		return nil, fmt.Errorf("%w (the paper's method needs a table of %v cells for R = %d)", err, cells, r)
	}
	if !cells.Times(r).IsInt64() {
		return nil, ErrTooLarge
	}
	return &table{types: types, cells: cells.Int64()}, nil
}

func (t *table) fill(m *meter.Meter) (err error) {
	if t.profit, err = meter.Make[int64](m, t.cells); err != nil {
		return err
	}
	if t.last, err = meter.Make[int32](m, t.cells); err != nil {
		return err
	}
	for j, item := range t.types {
		for k := item.w; k < t.cells; k++ {
			if with := t.profit[k-item.w] + item.p; with > t.profit[k] {
				t.profit[k], t.last[k] = with, int32(j+1)
			}
			if err := m.Tick(int(k - item.w)); err != nil {
				return err
			}
		}
		if err := m.Spend(meter.Batch); err != nil {
			return err
		}
	}
	return nil
}

// backtrack appends the best solution within capacity k, so many times over.
func (t *table) backtrack(picks []model.Pick, k int64, times wide.Int) []model.Pick {
	counts := make([]int64, len(t.types))
	// Erratum 4: T is empty where only slack is left, so stop there and not at 0.
	for t.last[k] != 0 {
		j := t.last[k] - 1
		counts[j]++
		k -= t.types[j].w
	}
	for j, count := range counts {
		if count > 0 {
			picks = append(picks, model.Pick{Item: t.types[j].item, Count: times.Times(count)})
		}
	}
	return picks
}
