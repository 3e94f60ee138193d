package grid

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// Steps returns each weight's multiple of a step that they all lie near, or nil if
// the given work finds none. The weights are positive.
func Steps(m *meter.Meter, items *model.Items, work int64) ([]int64, error) {
	f, err := newFinder(m, items)
	if err == nil {
		_, err = f.advance(work)
	}
	if err != nil || f.steps == nil || !f.convincing() {
		return nil, err
	}
	return f.steps, nil
}
