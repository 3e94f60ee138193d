package limited

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A lot is a type of which up to Max copies are taken.
type lot struct{ Weight, Profit, Max wide.Int }

func (p *problem) lot(i int) lot {
	item := p.items.At(i)
	return lot{item.Weight, item.Profit, p.stock.At(i)}
}

// A row is the compact form of a lot. A number that does not fit is replaced
// by the nearest that does, and the table then reads the item itself.
type row struct {
	weight, profit, limit int64
	item                  int
}

// A table holds the items that can be of use, with a toll taken off every
// profit. It is the only place where passes over all items choose between
// plain and wide arithmetic.
type table struct {
	*problem
	toll wide.Int
	rows []row
	// The first forced rows are in every optimum in full: they add profit, and
	// no weight is too much.
	forced int

	maxWeight, maxProfit wide.Int // maxProfit is a magnitude
	productsFit, sumsFit bool
}

// block is how many rows a pass handles between calls of the meter.
const block = 1 << 12

// pace charges the meter for the rows of a pass, a block at a time.
func (t *table) pace(i int) error {
	if i%block != block-1 {
		return nil
	}
	return t.meter.Spend(block * rowWork)
}

// fill loads the rows, which must have room for all items.
func (t *table) fill() error {
	var weight, profit, limit int64
	capacity, tolled := t.capacity.Int64(), !t.toll.IsZero()
	for i, most := range t.stock.Capped {
		if err := t.pace(i); err != nil {
			return err
		}
		r := row{limit: most, item: i}
		if t.items.Wide == nil {
			r.weight, r.profit = t.items.Small[i].Weight, t.items.Small[i].Profit
		} else {
			r.weight, r.profit = t.items.Wide[i].Weight.Int64(), t.items.Wide[i].Profit.Int64()
		}
		if tolled {
			r.profit = t.items.At(i).Profit.Sub(t.toll).Int64()
		}
		tooHeavy := t.sense != model.AtLeast && r.weight >= capacity && t.capacity.Less(t.items.At(i).Weight)
		if r.limit == 0 || tooHeavy || t.sense == model.AtMost && r.profit <= 0 {
			continue
		}
		t.rows = append(t.rows, r)
		if t.sense == model.AtLeast && r.profit > 0 {
			t.rows[len(t.rows)-1], t.rows[t.forced] = t.rows[t.forced], r
			t.forced++
		}
		weight, limit = max(weight, r.weight), max(limit, r.limit)
		profit = max(profit, r.profit, -max(r.profit, -math.MaxInt64))
	}
	return t.measure(weight, profit, limit)
}

// measure sets the extremes and the arithmetic from the rows' largest numbers.
func (t *table) measure(weight, profit, limit int64) error {
	length := func(x int64) int { return bits.Len64(uint64(x)) }
	t.productsFit = !t.wideOnly && length(weight)+length(profit) <= 62
	t.sumsFit = !t.wideOnly && length(weight|profit)+length(limit)+bits.Len(uint(len(t.rows))) <= 62
	t.maxWeight, t.maxProfit = wide.Of(weight), wide.Of(profit)
	if max(weight, profit) < math.MaxInt64 {
		return nil
	}
	for i, r := range t.rows {
		if err := t.pace(i); err != nil {
			return err
		}
		item := t.item(r)
		t.maxWeight, t.maxProfit = wide.Max(t.maxWeight, item.Weight), wide.Max(t.maxProfit, item.Profit.Abs())
	}
	return nil
}

// item returns the exact numbers of a row.
func (t *table) item(r row) lot {
	if t.productsFit && r.limit < math.MaxInt64 {
		return lot{wide.Of(r.weight), wide.Of(r.profit), wide.Of(r.limit)}
	}
	item := t.lot(r.item)
	item.Profit = item.Profit.Sub(t.toll)
	return item
}

// compare orders rows by falling density, and calls them equal only if weight
// and profit both are. Equally dense rows go in a scrambled order of weight,
// since a run of like weights has few different sums.
func (t *table) compare(a, b *row) int {
	if t.productsFit {
		if d := b.profit*a.weight - a.profit*b.weight; d != 0 {
			return int(d>>63 | 1)
		}
		return cmp.Compare(model.Scramble(a.weight), model.Scramble(b.weight))
	}
	x, y := t.item(*a), t.item(*b)
	if c := y.Profit.Mul(x.Weight).Cmp(x.Profit.Mul(y.Weight)); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(model.Scramble(a.weight), model.Scramble(b.weight)), x.Weight.Cmp(y.Weight))
}

// sparsest returns a type with the least profit per weight. There must be a row.
func (t *table) sparsest() (model.WideItem, error) {
	last := &t.rows[0]
	for i := range t.rows {
		if err := t.pace(i); err != nil {
			return model.WideItem{}, err
		}
		if t.compare(&t.rows[i], last) > 0 {
			last = &t.rows[i]
		}
	}
	item := t.item(*last)
	return model.WideItem{Weight: item.Weight, Profit: item.Profit}, nil
}

// totals are the sums over all copies of some rows.
type totals struct{ weight, profit, count wide.Int }

func (a totals) add(b totals) totals {
	return totals{a.weight.Add(b.weight), a.profit.Add(b.profit), a.count.Add(b.count)}
}

func (item lot) times(count wide.Int) totals {
	return totals{item.Weight.Mul(count), item.Profit.Mul(count), count}
}

func (t *table) total(rows []row) (sum totals, err error) {
	if t.sumsFit {
		var weight, profit, count int64
		for i := range rows {
			r := &rows[i]
			weight, profit, count = weight+r.weight*r.limit, profit+r.profit*r.limit, count+r.limit
		}
		return totals{wide.Of(weight), wide.Of(profit), wide.Of(count)}, t.meter.Spend(len(rows))
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		item := t.item(rows[i])
		sum, err = sum.add(item.times(item.Max)), t.meter.Spend(4*rowWork)
	}
	return sum, err
}
