package ranking

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
)

// The engine's first try gets this many times the work of a solve, and each later
// one this many times the last. BenchmarkTopOfJobs in cmd/ukpb-bench sets them.
const pooledFirst, pooledGrowth = 64, 8

// pooled lists the best of a model with limits. The engine cannot use dominance
// when it keeps k solutions, so it may be lost among ties that a plain solve is
// not. The partition therefore has a turn after each try.
func pooled(general *partition, work int64) (List, error) {
	for work = wide.Product(work, pooledFirst).Int64(); ; work = wide.Product(work, pooledGrowth).Int64() {
		list, err := tryPool(general, work)
		if errors.Is(err, meter.ErrMemory) {
			return general.finish()
		} else if !errors.Is(err, meter.ErrWork) {
			return list, err
		}
		if err := general.turn(work / 2); errors.Is(err, errListed) {
			return general.list, nil
		} else if err != nil {
			return List{}, err
		}
	}
}

func tryPool(general *partition, work int64) (list List, err error) {
	m, engine := general.meter, multi.Engine{Meter: general.meter}
	defer m.ReleaseTo(m.Held())
	// A solution is held as picks, as a key and as changes, and may have more picks than the optimum.
	if err := m.Reserve(int64(general.k) * 3 * pickBytes * int64(len(general.origin)+8)); err != nil {
		return list, err
	}
	var solutions [][]model.Pick
	err = m.WithinWork(work, func() (err error) {
		solutions, err = engine.Best(general.model, general.capacity, general.k)
		return err
	})
	list.origin = general.origin
	for _, picks := range solutions {
		list.changes = append(list.changes, model.Combine(nil, picks, general.origin, -1))
	}
	return list, err
}
