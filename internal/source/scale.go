package source

import (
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
func (b *Builder) Finish() (*Table, error) {
	b.checkSearches()
	b.settleRivals()
	weights, profits := &b.numbers[weight], &b.numbers[profit]
	weights.dropChanceFractions()
	profits.dropChanceFractions()
	for i := range b.named {
		if c := &b.named[i]; c.IsFee() {
			profits.scale = profits.scale.Join(c.numbers.scale).Join(c.constant.Scale())
		} else if c.Role == catalog.Group {
			c.values.sort(&b.chore)
		}
	}
	b.WeightScale, b.ProfitScale, b.FinestWeight = weights.scale, profits.scale, weights.finest
	b.finishStock()
	b.finishItems(weights, profits)
	for i := range b.named {
		if c := &b.named[i]; c.Role == catalog.Use {
			b.finishUse(c)
		} else if c.Role == catalog.Term {
			b.finishTerm(c)
		}
	}
	b.Size += b.held + int64(b.rows)*bytesPerCell*int64(len(b.role)+2*len(b.named)+len(b.doubtful))
	if b.err != nil {
		return nil, b.err
	}
	return b.Table, nil
}

// finishStock gives the table its limits on counts, if any row has one.
func (b *Builder) finishStock() {
	limit := func(r catalog.Role, row int) decimal.Number { return b.role[r].at(&b.numbers[r], row) }
	if !b.counted && b.rows > 0 { // constants are checked once, and not for each row
		b.fail(b.Blame(b.checkCounts(limit(minCount, 0), limit(maxCount, 0))))
	}
	if !b.limited {
		return
	}
	plain := true
	b.most = perRow[int64](&b.chore)
	for row := range b.every(1) {
		most, fits := limit(maxCount, row).Scaled(0)
		b.most[row], plain = most, plain && fits && most < math.MaxInt64 && limit(minCount, row).Sign() <= 0
	}
	if plain {
		return
	}
	var store bigStore
	b.most, b.stock = nil, perRow[solver.Stock](&b.chore)
	for row := range b.every(1) {
		// A minimum of 0 limits nothing, and a maximum of 0 does.
		b.stock[row] = solver.Stock{Min: store.count(limit(minCount, row), 1), Max: store.count(limit(maxCount, row), 0)}
	}
}

// finishItems scales the weights and the profits, to 64 bits if they all fit.
func (b *Builder) finishItems(weights, profits *numbers) {
	b.items = perRow[solver.Item](&b.chore)
	for start := range b.every(blockRows) {
		w, p := weights.scaledBlock(start), profits.scaledBlock(start)
		if w == nil || p == nil {
			b.items = nil
			break
		}
		for i, block := 0, b.items[start:]; i < len(w); i++ {
			block[i] = solver.Item{Weight: w[i], Profit: p[i]}
		}
	}
	if b.items != nil {
		return
	}
	var store bigStore
	b.makeRoom(b.role[:], weights, profits)
	b.bigItems = perRow[solver.BigItem](&b.chore)
	for row := range b.every(1) {
		b.bigItems[row] = solver.BigItem{Weight: store.scaled(weights.at(row), weights.scale), Profit: store.scaled(profits.at(row), profits.scale)}
	}
}

// finishUse does the same for a column that a limit sums.
func (b *Builder) finishUse(c *column) {
	c.numbers.dropChanceFractions()
	c.small = perRow[int64](&b.chore)[:0]
	for start := range b.every(blockRows) {
		c.small = append(c.small, c.numbers.scaledBlock(start)...)
	}
	if len(c.small) < b.rows {
		b.makeRoom([]*field{c.field}, &c.numbers)
		var store bigStore
		c.small, c.big = nil, perRow[*big.Int](&b.chore)
		for row := range b.every(1) {
			c.big[row] = store.scaled(c.numbers.at(row), c.numbers.scale)
		}
	}
}

// makeRoom refuses, before they are made, scaled numbers that would be too
// large together: one cell with many places lengthens every row of its column.
func (b *Builder) makeRoom(fields []*field, columns ...*numbers) {
	sizes, largest, largestRow := make([]int64, len(columns)), make([]int64, len(columns)), make([]int, len(columns))
	for row := range b.every(1) {
		for c, column := range columns {
			size := bigSize(column.scale.BitLen(column.at(row)))
			if b.held, sizes[c] = b.held+size, sizes[c]+size; size > largest[c] {
				largest[c], largestRow[c] = size, row
			}
		}
	}
	if b.err != nil || b.held <= b.room {
		return
	}
	c := slices.Index(sizes, slices.Max(sizes))
	row, advice := columns[c].finest, "use round()"
	if columns[c].scale.Places() < (decimal.Scale{}).BitLen(columns[c].at(largestRow[c]))/3 {
		row, advice = largestRow[c], "use a larger unit and round()"
	}
	b.fail(b.BlameRow(row, fmt.Errorf("%s %s has so many digits that %d rows on its scale need %d bytes, and the limit is %d; %s, or raise memory_limit",
		fields[c].label, columns[c].at(row).Brief(), b.rows, b.held, b.room, advice)))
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
