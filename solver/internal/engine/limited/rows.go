package limited

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// A row is the index of an item. Rows of one weight and profit are of one kind.
type row = int32

type lot = frontier.Lot

// A table holds the rows that can be of use, with a multiplier taken off every
// profit. Its passes choose between plain and wide arithmetic.
type table struct {
	*problem
	multiplier wide.Int
	rows       []row

	maxWeight, maxProfit wide.Int // maxProfit is a magnitude
	productsFit, sumsFit bool
	rowWork              int // of a row in a pass, in the meter's units
}

// load fills the rows, which must have room for all items.
func (t *table) load() error {
	if t.items.Wide == nil && t.multiplier.BitLen() < 62 {
		if fits, err := t.loadNarrow(); fits || err != nil {
			return err
		}
	}
	t.rows, t.productsFit, t.sumsFit = t.rows[:0], false, false
	for i := range t.items.Len() {
		item := t.lot(row(i))
		if !item.Copies.IsZero() && !t.capacity.Less(item.Weight) && (t.isExact() || item.Profit.Sign() > 0) {
			t.rows = append(t.rows, row(i))
			t.maxWeight, t.maxProfit = wide.Max(t.maxWeight, item.Weight), wide.Max(t.maxProfit, item.Profit.Abs())
		}
		if err := t.meter.Spend(8); err != nil {
			return err
		}
	}
	t.rowWork = frontier.Work(t.maxWeight.BitLen() + t.maxProfit.BitLen())
	return nil
}

// loadNarrow is load for numbers whose products fit in an int64, if these do.
func (t *table) loadNarrow() (fits bool, err error) {
	items, rows, n := t.items.Small, t.rows[:t.items.Len()], 0
	stock, capacity, multiplier := t.stock.Capped[:len(items)], t.capacity.Int64(), t.multiplier.Int64()
	useless := multiplier // a profit up to this
	if t.isExact() {
		useless = math.MinInt64
	}
	// Each of these has the length of the greatest, which is all that matters.
	var weights, profits, copies uint64
	for i, item := range items {
		profits |= uint64(item.Profit ^ item.Profit>>63)
		if stock[i] > 0 && item.Weight <= capacity && item.Profit > useless {
			rows[n], n = row(i), n+1
			weights, copies = max(weights, uint64(item.Weight)), copies|uint64(stock[i])
		}
	}
	profits += uint64(max(multiplier, -multiplier)) + 1
	if bits.Len64(weights|1)+bits.Len64(profits) > 62 {
		return false, nil
	}
	t.rows, t.maxWeight, t.maxProfit, t.rowWork = rows[:n], wide.Of(int64(weights)), wide.Of(int64(profits)), 1
	t.productsFit, t.sumsFit = true, bits.Len64(weights|profits)+bits.Len64(copies)+bits.Len(uint(n)) <= 62
	return true, t.meter.Spend(len(items))
}

// lot returns all copies of a row.
func (t *table) lot(r row) lot {
	item := t.items.At(int(r))
	if !t.multiplier.IsZero() {
		item.Profit = item.Profit.Sub(t.multiplier)
	}
	return lot{Row: r, Weight: item.Weight, Profit: item.Profit, Copies: t.stock.At(int(r))}
}

// roughWeight returns the weight of a row, or the largest int64 if that is less.
func (t *table) roughWeight(r row) int64 {
	if t.items.Wide != nil {
		return t.items.Wide[r].Weight.Int64()
	}
	return t.items.Small[r].Weight
}

// compare orders rows by falling density, and calls them equal only if they are
// of one kind. Equally dense rows go in a scrambled order of weight, since a run
// of like weights has few different sums.
func (t *table) compare(a, b row) int {
	if t.productsFit {
		x, y, multiplier := t.items.Small[a], t.items.Small[b], t.multiplier.Int64()
		if d := (y.Profit-multiplier)*x.Weight - (x.Profit-multiplier)*y.Weight; d != 0 {
			return int(d>>63 | 1)
		}
		return cmp.Compare(model.Scramble(x.Weight), model.Scramble(y.Weight))
	}
	x, y := t.lot(a), t.lot(b)
	if c := y.Profit.Mul(x.Weight).Cmp(x.Profit.Mul(y.Weight)); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(model.Scramble(x.Weight.Int64()), model.Scramble(y.Weight.Int64())), x.Weight.Cmp(y.Weight))
}

// median estimates the median from a scattered sample.
func (t *table) median(rows []row) row {
	if len(rows) < 256 {
		return rows[len(rows)/2]
	}
	var drawn [7]row
	t.draw(drawn[:], rows)
	return drawn[len(drawn)/2]
}

// draw fills a sample from scattered places, and sorts it.
func (t *table) draw(drawn, rows []row) {
	for i := range drawn {
		drawn[i] = rows[(model.Scramble(int64(len(rows)+i))>>32)*uint64(len(rows))>>32]
	}
	slices.SortFunc(drawn, t.compare)
}

// partition splits rows into the kind of one of them, and those on either side.
func (t *table) partition(rows []row, splitter row) (denser, equal, sparser []row, err error) {
	before, unequal := 0, len(rows)
	if t.productsFit {
		before, unequal = partitionNarrow(rows, t.items.Small, t.items.Small[splitter], t.multiplier.Int64())
		err = t.meter.Spend(len(rows))
	}
	for i := 0; !t.productsFit && i < unequal && err == nil; err = t.meter.Spend(t.rowWork) {
		switch c := t.compare(rows[i], splitter); {
		case c == 0:
			unequal--
			rows[i], rows[unequal] = rows[unequal], rows[i]
		case c < 0:
			rows[i], rows[before] = rows[before], rows[i]
			before++
			fallthrough
		default:
			i++
		}
	}
	through := before + len(rows) - unequal
	for i := range min(through, unequal) - before {
		last := len(rows) - 1 - i
		rows[before+i], rows[last] = rows[last], rows[before+i]
	}
	return rows[:before], rows[before:through], rows[through:], err
}

// partitionNarrow moves the rows denser than the splitter to rows[:before], and
// those of its kind to rows[unequal:].
func partitionNarrow(rows []row, items []model.Item, splitter model.Item, multiplier int64) (before, unequal int) {
	profit, scrambled := splitter.Profit-multiplier, model.Scramble(splitter.Weight)
	for i := 0; i < len(rows); {
		r := rows[i]
		item := items[r]
		order := profit*item.Weight - (item.Profit-multiplier)*splitter.Weight
		if order == 0 {
			if item.Weight == splitter.Weight {
				last := len(rows) - 1
				rows[i], rows[last], rows = rows[last], r, rows[:last]
				continue
			}
			_, borrow := bits.Sub64(model.Scramble(item.Weight), scrambled, 0)
			order = -int64(borrow)
		}
		// Swapping every time is cheaper than a branch that cannot be predicted.
		rows[i], rows[before] = rows[before], r
		before -= int(order >> 63)
		i++
	}
	return before, len(rows)
}

// totals are the sums over some copies.
type totals struct{ weight, profit, pieces wide.Int }

func (a totals) add(b totals) totals {
	return totals{a.weight.Add(b.weight), a.profit.Add(b.profit), a.pieces.Add(b.pieces)}
}

func totalOf(l lot) totals { return totals{l.Weight.Mul(l.Copies), l.Profit.Mul(l.Copies), l.Copies} }

// total sums all copies of the rows.
func (t *table) total(rows []row) (sum totals, err error) {
	if t.sumsFit {
		var weight, profit, pieces int64
		items, stock := t.items.Small, t.stock.Capped
		for _, r := range rows {
			copies := stock[r]
			weight, profit, pieces = weight+items[r].Weight*copies, profit+items[r].Profit*copies, pieces+copies
		}
		return totals{wide.Of(weight), wide.Of(profit - pieces*t.multiplier.Int64()), wide.Of(pieces)}, nil
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		sum = sum.add(totalOf(t.lot(rows[i])))
		err = t.meter.Spend(frontier.Work(sum.weight.BitLen() + t.maxProfit.BitLen()))
	}
	return sum, err
}

// each visits rows until the visit returns false or the meter stops it.
func (t *table) each(rows []row, visit func(row) bool) error {
	for batch := range slices.Chunk(rows, 1+meter.Batch/t.rowWork) {
		for _, r := range batch {
			if !visit(r) {
				return nil
			}
		}
		if err := t.meter.Spend(len(batch) * t.rowWork); err != nil {
			return err
		}
	}
	return nil
}

// proximity bounds the pieces by which some optimum differs from the break solution.
//
// Take an optimum that differs least. Apply its changes one piece at a time,
// adding while below the capacity and removing otherwise. The weight stays in
// a window of 2·maxWeight values around the capacity, or moves straight to its
// end, which lies in that window too. If it met a value twice, the changes in
// between would weigh nothing, and could be undone at no loss.
func (t *table) proximity() wide.Int { return t.maxWeight.Add(t.maxWeight) }
