package core

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A call is a model at one capacity, which is its first row.
type call struct {
	meter *meter.Meter
	model *model.Model
	rows  []model.Limit
}

// term returns the k-th item of a row, and what a piece of it uses.
func (c *call) term(row, k int) (item int, use wide.Int) {
	if row == 0 {
		return k, c.model.Items.At(k).Weight
	}
	return c.rows[row].Term(k)
}

// each visits the terms of a row.
func (c *call) each(row int, visit func(k, item int, use wide.Int)) (err error) {
	terms := c.rows[row].Len(c.model.Items.Len())
	for k := 0; k < terms && err == nil; k++ {
		item, use := c.term(row, k)
		visit(k, item, use)
		err = c.meter.Glance(k)
	}
	if err != nil {
		return err
	}
	return c.meter.Spend(2 * terms)
}

func (c *call) gain(item int) wide.Int { return c.model.Gain(c.model.Items.At(item).Profit) }

// A bucket is the leading bits of a float that is not negative, so it sorts as that does,
// to within a part in 64.
type bucket uint16

const buckets = 1 << 14

func bucketOf(x float64) bucket { return bucket(math.Float32bits(float32(x)) >> 17 % buckets) }

// order sorts some items by their buckets, in linear time. Those of one bucket are
// scattered, so that the first few are a fair sample.
func (c *call) order(keys []bucket, among func(item int) bool) (order []int32, err error) {
	starts, n := make([]int32, buckets+1), int64(len(keys))
	for j, key := range keys {
		if among(j) {
			starts[key+1]++
		}
	}
	for key := range buckets {
		starts[key+1] += starts[key]
	}
	order = make([]int32, starts[buckets])
	stride := n * 382 / 1000 // about the golden section
	for wide.GCD64(stride, n) > 1 {
		stride++
	}
	for k, j := 0, int64(0); k < len(keys) && err == nil; k++ {
		if among(int(j)) {
			order[starts[keys[j]]] = int32(j)
			starts[keys[j]]++
		}
		if j += stride; j >= n {
			j -= n
		}
		err = c.meter.Tick(k)
	}
	return order, err
}
