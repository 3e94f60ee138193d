package core

import (
	"errors"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Wherever the meter stops it, what the greedy returns keeps every limit. The minimums
// of the first items do so even where those of all do not.
func TestAStoppedGreedyReturnsOnlySolutions(t *testing.T) {
	const n = 2 * meter.Batch
	md := &model.Model{Limits: []model.Limit{{Max: wide.Of(n + 9), HasMax: true}}}
	md.Items.Small = slices.Repeat([]model.Item{{Weight: 2, Profit: 3}}, n)
	md.Min.Capped = slices.Repeat([]int64{1}, n)
	for capacity, want := range map[int64]int64{2*n - 1: 0, 2*n + 7: n + 3, 3 * n: n + 9} {
		for work, err := int64(1), meter.ErrWork; errors.Is(err, meter.ErrWork); work += n/4 + work/2 {
			var picks []model.Pick
			var found bool
			m := meter.New(0, 64<<20)
			err = m.WithinWork(work, func() (err error) {
				picks, found, err = Greedy(m, md, wide.Of(capacity))
				return err
			})
			pieces := model.Pieces(picks).Int64()
			if found && (len(picks) < n || pieces > want) || !errors.Is(err, meter.ErrWork) && (err != nil || pieces != want) {
				t.Fatalf("capacity %d, work %d: got %d pieces, %v, %v, want %d", capacity, work, pieces, found, err, want)
			}
		}
	}
}
