package dantzig

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Row is the index of an item. Rows of one weight and profit are of one kind.
type Row = int32

// A Lot is some copies of one kind. Negative copies are removed.
type Lot struct {
	Row                    Row      // any of the kind
	Weight, Profit, Copies wide.Int // the weight and profit are of one copy
}

// Of returns so many copies of the same kind.
func (l Lot) Of(copies wide.Int) Lot { return Lot{l.Row, l.Weight, l.Profit, copies} }

// A Table holds the rows that can be of use, with a multiplier taken off every
// profit. Its passes choose between plain and wide arithmetic.
type Table struct {
	model.Problem
	Multiplier wide.Int
	Rows       []Row

	MaxWeight, MaxProfit wide.Int // MaxProfit is a magnitude
	Narrow               bool     // any weight times any profit is within 2⁶²
	RowWork              int      // of a row in a pass, in the meter's units

	meter   *meter.Meter
	sumsFit bool
}

// load fills the rows, which must have room for all items.
func (t *Table) load() error {
	if t.Items.Wide == nil && t.Multiplier.BitLen() < 62 {
		if fits, err := t.loadNarrow(); fits || err != nil {
			return err
		}
	}
	t.Rows, t.Narrow, t.sumsFit = t.Rows[:0], false, false
	for i := range t.Items.Len() {
		item := t.Lot(Row(i))
		if !item.Copies.IsZero() && (t.Sense == model.AtLeast || !t.Capacity.Less(item.Weight)) && (t.Sense != model.AtMost || item.Profit.Sign() > 0) {
			t.Rows = append(t.Rows, Row(i))
			t.MaxWeight, t.MaxProfit = wide.Max(t.MaxWeight, item.Weight), wide.Max(t.MaxProfit, item.Profit.Abs())
		}
		if err := t.meter.Spend(8); err != nil {
			return err
		}
	}
	t.RowWork = wide.Work(t.MaxWeight.BitLen() + t.MaxProfit.BitLen())
	return nil
}

// loadNarrow is load for numbers whose products fit in an int64, if these do.
func (t *Table) loadNarrow() (fits bool, err error) {
	items, capacity, multiplier := t.Items.Small, t.Capacity.Int64(), t.Multiplier.Int64()
	least := multiplier + 1 // profit of any use
	if t.Sense != model.AtMost {
		least = math.MinInt64
	}
	if t.Sense == model.AtLeast {
		capacity = math.MaxInt64
	}
	n, weights, profits, copies := useful(t.Rows[:len(items)], items, t.Max.Capped, capacity, least)
	profits += uint64(max(multiplier, -multiplier)) + 1
	if bits.Len64(weights|1)+bits.Len64(profits) > 62 {
		return false, nil
	}
	t.Rows, t.MaxWeight, t.MaxProfit, t.RowWork = t.Rows[:n], wide.Of(int64(weights)), wide.Of(int64(profits)), 1
	t.Narrow, t.sumsFit = true, bits.Len64(weights|profits)+bits.Len64(copies)+bits.Len(uint(n)) <= 62
	return true, t.meter.Spend(len(items))
}

// useful lists the items in stock that fit, and have at least a profit.
// It gathers the bits of their numbers, of which only the length matters. Inlined,
// it would run out of registers.
//
//go:noinline
func useful(rows []Row, items []model.Item, stock []int64, capacity, least int64) (n int, weights, profits, copies uint64) {
	rows, stock = rows[:len(items)], stock[:len(items)]
	for i, item := range items {
		if stock[i] > 0 && item.Weight <= capacity && item.Profit >= least {
			weights, profits, copies = max(weights, uint64(item.Weight)), profits|uint64(item.Profit^item.Profit>>63), copies|uint64(stock[i])
			rows[n], n = Row(i), n+1
		}
	}
	return n, weights, profits, copies
}

// Lot returns all copies of a row.
func (t *Table) Lot(r Row) Lot {
	item := t.Items.At(int(r))
	if !t.Multiplier.IsZero() {
		item.Profit = item.Profit.Sub(t.Multiplier)
	}
	return Lot{Row: r, Weight: item.Weight, Profit: item.Profit, Copies: t.Max.At(int(r))}
}

// Compare orders rows by falling density, and calls them equal only if they are
// of one kind. Equally dense rows go in a scrambled order of weight, since a run
// of like weights has few different sums.
func (t *Table) Compare(a, b Row) int {
	if t.Narrow || t.Items.Wide == nil && t.Multiplier.IsZero() {
		x, y, multiplier := t.Items.Small[a], t.Items.Small[b], t.Multiplier.Int64()
		if c := wide.Product(y.Profit-multiplier, x.Weight).Cmp(wide.Product(x.Profit-multiplier, y.Weight)); c != 0 {
			return c
		}
		return cmp.Compare(model.Scramble(x.Weight), model.Scramble(y.Weight))
	}
	x, y := t.Lot(a), t.Lot(b)
	if c := y.Profit.Mul(x.Weight).Cmp(x.Profit.Mul(y.Weight)); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(model.Scramble(x.Weight.Int64()), model.Scramble(y.Weight.Int64())), x.Weight.Cmp(y.Weight))
}

// Median estimates the median from three rows.
func (t *Table) Median(rows []Row) Row {
	a, b, c := rows[scatter(len(rows), 0)], rows[len(rows)/2], rows[scatter(len(rows), 1)]
	if len(rows) < 16 {
		return b
	}
	if ab := t.Compare(a, b) < 0; ab == (t.Compare(b, c) < 0) {
		return b
	} else if ab == (t.Compare(a, c) < 0) {
		return c
	}
	return a
}

// scatter returns the i-th of a sequence of places below n that looks random.
func scatter(n, i int) int { return int(model.Scramble(int64(n+i)) >> 32 * uint64(n) >> 32) }

// Partition splits rows into the kind of one of them, and those on either side.
func (t *Table) Partition(rows []Row, splitter Row) (denser, equal, sparser []Row, err error) {
	before, unequal := 0, len(rows)
	if t.Narrow {
		before, unequal = partitionNarrow(rows, t.Items.Small, t.Items.Small[splitter], t.Multiplier.Int64())
		err = t.meter.Spend(len(rows))
	}
	for i := 0; !t.Narrow && i < unequal && err == nil; err = t.meter.Spend(t.RowWork) {
		switch c := t.Compare(rows[i], splitter); {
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
func partitionNarrow(rows []Row, items []model.Item, splitter model.Item, multiplier int64) (before, unequal int) {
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

// Totals are the sums over some copies.
type Totals struct{ Weight, Profit, Pieces wide.Int }

// Add returns the sums over both.
func (a Totals) Add(b Totals) Totals {
	return Totals{a.Weight.Add(b.Weight), a.Profit.Add(b.Profit), a.Pieces.Add(b.Pieces)}
}

// TotalOf returns the sums over a lot.
func TotalOf(l Lot) Totals { return Totals{l.Weight.Mul(l.Copies), l.Profit.Mul(l.Copies), l.Copies} }

// total sums all copies of the rows.
func (t *Table) total(rows []Row) (sum Totals, err error) {
	if t.sumsFit {
		var weight, profit, pieces int64
		items, stock := t.Items.Small, t.Max.Capped[:len(t.Items.Small)]
		for _, r := range rows {
			item, copies := items[r], stock[r]
			weight, profit, pieces = weight+item.Weight*copies, profit+item.Profit*copies, pieces+copies
		}
		return Totals{wide.Of(weight), wide.Of(profit - pieces*t.Multiplier.Int64()), wide.Of(pieces)}, nil
	}
	for i := 0; i < len(rows) && err == nil; i++ {
		sum = sum.Add(TotalOf(t.Lot(rows[i])))
		err = t.meter.Spend(wide.Work(sum.Weight.BitLen() + t.MaxProfit.BitLen()))
	}
	return sum, err
}
