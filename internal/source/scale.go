package source

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Finish returns the table, with the weights and the profits each multiplied
// by the least scale that makes them all whole.
func (b *Builder) Finish() (t *Table, err error) {
	t = b.table
	if err := cmp.Or(b.checkSearches(), b.settleRivals()); err != nil {
		return nil, err
	}
	b.numbers[weight].dropChanceFractions()
	b.numbers[profit].dropChanceFractions()
	if err := cmp.Or(b.checkTerms(), b.sortIDs()); err != nil {
		return nil, err
	}
	t.WeightScale, t.ProfitScale = b.numbers[weight].scale, b.numbers[profit].scale
	if err := b.finishStock(); err != nil {
		return nil, err
	}
	if t.items, err = b.items(); err == nil && t.items == nil {
		t.bigItems, err = b.bigItems()
	}
	for i := 0; i < len(b.useColumns) && err == nil; i++ {
		err = b.finishUse(&t.uses[i], &b.uses[i], b.useColumns[i].label)
	}
	if err == nil {
		err = b.sort(t.groups)
	}
	t.finestWeight = b.numbers[weight].finest
	t.size = b.held + int64(t.rows)*bytesPerCell*int64(int(roles)+len(t.uses)+len(t.groups)+len(t.doubtful)+len(t.terms))
	return t, err
}

// bytesPerCell is about what a table holds for a cell that has no text.
const bytesPerCell = 16

// Index returns the rows of a source that has a [catalog.Filter] column and no
// [Spec.Where], and otherwise nil.
func (b *Builder) Index() (*Index, error) {
	if b.index == nil {
		return nil, nil
	}
	return b.index, cmp.Or(b.sort(b.index.filters), b.sortIDs())
}

func (b *Builder) sort(lookups []lookup) error {
	for i := range lookups {
		if err := lookups[i].sort(&b.account); err != nil {
			return b.table.Blame(err)
		}
		if err := b.spec.Poll(); err != nil {
			return err
		}
	}
	return nil
}

// finishStock gives the table its limits on counts, if any row has one.
func (b *Builder) finishStock() (err error) {
	t := b.table
	if !b.counted && t.rows > 0 {
		// Any counts are constants, which are checked once and not for each row.
		if err := b.addCounts(nil); err != nil {
			return t.Blame(err)
		}
	}
	if !b.limited {
		return nil
	}
	limit := func(r catalog.Role, i int) decimal.Number {
		if !b.has(r) {
			return noLimit
		} else if !b.counted {
			i = 0
		}
		return b.numbers[r].at(i)
	}
	if t.most, err = perRow[int64](b); err != nil {
		return err
	}
	plain := true
	err = b.eachRow(func(i int) {
		most, fits := limit(maxCount, i).Scaled(0)
		t.most[i], plain = most, plain && fits && most < math.MaxInt64 && limit(minCount, i).Sign() <= 0
	})
	if err != nil || plain {
		return err
	}
	t.most = nil
	if t.stock, err = perRow[solver.Stock](b); err != nil {
		return err
	}
	var store bigStore
	return b.eachRow(func(i int) {
		// A minimum of 0 limits nothing, and a maximum of 0 does.
		t.stock[i] = solver.Stock{Min: store.count(limit(minCount, i), 1), Max: store.count(limit(maxCount, i), 0)}
	})
}

// finishUse scales a limit's column, to 64 bits if all its numbers fit.
func (b *Builder) finishUse(u *use, column *numbers, label string) (err error) {
	if u.small, err = perRow[int64](b); err != nil {
		return err
	}
	column.dropChanceFractions()
	u.scale = column.scale
	for start := 0; start < b.table.rows && u.small != nil; start += blockRows {
		if block, fits := column.scaledBlock(start); fits {
			copy(u.small[start:], block)
		} else {
			u.small = nil
		}
		if err := b.pollAt(start); err != nil {
			return err
		}
	}
	if u.small != nil {
		return nil
	}
	if err := b.makeRoom([]*numbers{column}, []string{label}); err != nil {
		return err
	}
	var store bigStore
	if u.big, err = perRow[*big.Int](b); err != nil {
		return err
	}
	return b.eachRow(func(i int) { u.big[i] = store.scaled(column.at(i), column.scale) })
}

// items returns nil if a scaled number passes 64 bits.
func (b *Builder) items() ([]solver.Item, error) {
	weights, profits := &b.numbers[weight], &b.numbers[profit]
	items, err := perRow[solver.Item](b)
	if err != nil {
		return nil, err
	}
	for start := 0; start < len(items); start += blockRows {
		block := items[start:min(start+blockRows, len(items))]
		w, weightsFit := weights.scaledBlock(start)
		p, profitsFit := profits.scaledBlock(start)
		if !weightsFit || !profitsFit {
			return nil, nil
		}
		for i := range block {
			block[i] = solver.Item{Weight: w[i], Profit: p[i]}
		}
		if err := b.pollAt(start); err != nil {
			return nil, err
		}
	}
	return items, nil
}

func (b *Builder) bigItems() ([]solver.BigItem, error) {
	weights, profits := &b.numbers[weight], &b.numbers[profit]
	if err := b.makeRoom([]*numbers{weights, profits}, b.labels[:]); err != nil {
		return nil, err
	}
	var store bigStore
	items, err := perRow[solver.BigItem](b)
	if err != nil {
		return nil, err
	}
	return items, b.eachRow(func(i int) {
		items[i].Weight = store.scaled(weights.at(i), weights.scale)
		items[i].Profit = store.scaled(profits.at(i), profits.scale)
	})
}

// makeRoom refuses, before they are made, scaled numbers that would be too
// large together: one cell with many places lengthens every row of its column.
func (b *Builder) makeRoom(columns []*numbers, labels []string) error {
	sizes := make([]int64, len(columns))
	largest := make([]struct{ row, size int }, len(columns))
	err := b.eachRow(func(i int) {
		for c, column := range columns {
			size := bigSize(column.scale.BitLen(column.at(i)))
			b.held += int64(size)
			if sizes[c] += int64(size); size > largest[c].size {
				largest[c].row, largest[c].size = i, size
			}
		}
	})
	if err != nil || b.held <= b.room {
		return err
	}
	c := slices.Index(sizes, slices.Max(sizes))
	column := columns[c]
	row, advice := column.finest, "use round()"
	if column.scale.Places() < column.at(largest[c].row).BitLen(0)/3 {
		row, advice = largest[c].row, "use a larger unit and round()"
	}
	return b.table.BlameRow(row, fmt.Errorf(
		"%s %s has so many digits that %d rows on its scale need %d bytes, and the limit is %d; %s, or raise memory_limit",
		labels[c], column.at(row).Brief(), b.table.rows, b.held, b.room, advice))
}

func (b *Builder) eachRow(visit func(i int)) error {
	for i := range b.table.rows {
		if err := b.pollAt(i); err != nil {
			return err
		}
		visit(i)
	}
	return nil
}

func (b *Builder) pollAt(row int) error {
	if row > 0 && row%rowsPerPoll == 0 {
		// Rows may make big numbers, so look at the heap every few polls.
		return cmp.Or(b.spec.Poll(), b.draw(rowsPerPoll*decimal.MaxDigits/8))
	}
	return nil
}

// A bigStore makes many big.Ints out of few allocations. They must not change.
type bigStore struct {
	// shared holds the small values made so far, which limits tend to repeat.
	shared  [256]*big.Int
	made    int
	ints    []big.Int
	words   []big.Word
	scratch big.Int
}

// scaled returns n·scale.
func (s *bigStore) scaled(n decimal.Number, scale decimal.Scale) *big.Int {
	small, fits := scale.Int64(n)
	if !fits || small < 0 || small >= int64(len(s.shared)) {
		return s.clone(scale.Floor(&s.scratch, n))
	}
	if s.shared[small] == nil {
		s.shared[small] = big.NewInt(small)
	}
	return s.shared[small]
}

// count returns a whole number, or nil if its sign is below the given one.
func (s *bigStore) count(n decimal.Number, leastSign int) *big.Int {
	if n.Sign() < leastSign {
		return nil
	}
	return s.scaled(n, decimal.Scale{})
}

func (s *bigStore) clone(x *big.Int) *big.Int {
	s.made++
	batch, length := min(s.made, 1024), len(x.Bits())
	if len(s.ints) == 0 {
		s.ints = make([]big.Int, batch)
	}
	if len(s.words) < length {
		s.words = make([]big.Word, length+2*batch)
	}
	z := s.ints[0].SetBits(s.words[:0:length]).Set(x)
	s.ints, s.words = s.ints[1:], s.words[length:]
	return z
}
