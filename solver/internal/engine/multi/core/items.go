package core

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A source counts each item from its minimum.
type source struct {
	*ip.Source
	meter *meter.Meter
}

// Column gives an item without a maximum more pieces than the capacity holds or, in a
// cover, than fill any row by themselves.
func (s source) Column(j int) *ip.Column {
	column, counts := s.Source.Column(j), s.Model.Range(j)
	if counts.Limited {
		column.High = counts.Max.Sub(counts.Min)
		return column
	}
	for _, e := range column.Entries {
		l := &s.Limits[e.Row]
		column.High = wide.Max(column.High, wide.Max(l.Min.Abs(), l.Max.Abs()).Div(e.Value.Abs()).Plus(1))
		if e.Row == 0 && l.HasMax {
			break
		}
	}
	return column
}

// minimums returns what they use of each row.
func (s source) minimums() (used []wide.Int, err error) {
	used = make([]wide.Int, len(s.Limits))
	for j := 0; j < s.Model.Min.Len() && err == nil; j++ {
		if least := s.Model.Min.At(j); !least.IsZero() {
			s.Source.Column(j).AddTo(used, least)
		}
		err = s.meter.Tick(j)
	}
	return used, err
}

// picks returns the counts that are so far above the minimums.
func (s source) picks(above *model.Counts) ([]model.Pick, error) {
	taken := s.Model.Min.Len()
	for _, count := range above.Capped {
		taken += int(min(count, 1))
	}
	if err := meter.Afford[model.Pick](s.meter, taken); err != nil {
		return nil, err
	}
	picks := make([]model.Pick, 0, taken)
	for j, count := range above.Capped {
		if count > 0 || s.Model.Min.Len() > 0 && s.Model.Min.Capped[j] > 0 {
			picks = append(picks, model.Pick{Item: j, Count: s.Model.Range(j).Min.Add(above.At(j))})
		}
	}
	return picks, nil
}

// A bucket is the leading bits of a float that is not negative, so it sorts as that does,
// to within a part in 64.
type bucket uint16

// To add this to a bucket puts it after all the others.
const buckets = 1 << 14

func bucketOf(x float64) bucket { return bucket(math.Float32bits(float32(x)) >> 17 % buckets) }

// order sorts the items by their buckets, in linear time. Those of one bucket are
// scattered, so that the first few are a fair sample.
func order(m *meter.Meter, keys []bucket) (order []int32, err error) {
	starts, n := make([]int32, 2*buckets+1), int64(len(keys))
	for _, key := range keys {
		starts[key+1]++
	}
	for key := range 2 * buckets {
		starts[key+1] += starts[key]
	}
	order = make([]int32, n)
	stride := n * 382 / 1000 // about the golden section
	for wide.GCD64(stride, n) > 1 {
		stride++
	}
	for k, j := 0, int64(0); k < len(keys) && err == nil; k++ {
		order[starts[keys[j]]] = int32(j)
		starts[keys[j]]++
		if j += stride; j >= n {
			j -= n
		}
		err = m.Tick(k)
	}
	return order, err
}
