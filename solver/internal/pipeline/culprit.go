package pipeline

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// blameWork is the most that the search for a culprit may take, so that an error
// stays quick.
const blameWork = 1 << 25

// Culprit returns a limit that cannot be kept even without the others, or -1, and
// the nearest that its sum can come. Each side of each limit is a knapsack whose
// profit is the use.
func Culprit(m *meter.Meter, md *model.Model, capacity wide.Int) (limit int, reach wide.Int, err error) {
	limit = -1
	err = m.WithinWork(blameWork+trialWorkPerItem*int64(md.Items.Len()), func() error {
		for _, i := range suspects(md) {
			for _, lowest := range [2]bool{false, true} {
				l := &md.Limits[i]
				if lowest && !l.HasMax || !lowest && !l.HasMin {
					continue
				}
				a, err := extreme(m, md, l, lowest, capacity)
				if errors.Is(err, presolve.ErrMalformed) { // there is no end to that side
					continue
				} else if err != nil || !a.Found {
					return err
				}
				if lowest && l.Max.Less(a.Profit) || !lowest && a.Profit.Less(l.Min) {
					limit, reach = i, a.Profit
					return nil
				}
			}
		}
		return nil
	})
	if errors.Is(err, meter.ErrWork) {
		err = nil
	}
	return limit, reach, err
}

// suspects lists the limits, with those first that the counts' own bounds rule out.
func suspects(md *model.Model) []int {
	var certain, others []int
	for i := range md.Limits {
		l := &md.Limits[i]
		var least, most wide.Int
		ends := true
		for k := range l.Len(md.Items.Len()) {
			item, use := l.Term(k)
			counts := md.Range(item)
			least, most = least.Add(use.Mul(counts.Min)), most.Add(use.Mul(counts.Max))
			ends = ends && counts.Limited
		}
		if l.HasMax && l.Max.Less(least) || l.HasMin && ends && most.Less(l.Min) {
			certain = append(certain, i)
		} else {
			others = append(others, i)
		}
	}
	return append(certain, others...)
}

func extreme(m *meter.Meter, md *model.Model, l *model.Limit, lowest bool, capacity wide.Int) (model.Answer, error) {
	uses := model.Model{Sense: md.Sense, Minimize: lowest, Min: md.Min, Max: md.Max}
	for i := range md.Items.Len() {
		uses.Items.Append(model.WideItem{Weight: md.Items.At(i).Weight, Profit: l.UseOf(i)})
		if err := m.Spend(model.WideWork); err != nil {
			return model.Answer{}, err
		}
	}
	return SolveOnce(m, &uses, capacity)
}
