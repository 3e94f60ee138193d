package source

import (
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Finish returns the table, with the weights and the profits each multiplied
// by the least power of ten that makes them all whole.
func (b *Builder) Finish() (t *Table, err error) {
	t = b.table
	t.WeightScale, t.ProfitScale = Scale(b.numbers[weight].places), Scale(b.numbers[profit].places)
	if t.stock, err = b.stock(); err != nil {
		return nil, err
	}
	if t.items, err = b.items(); err == nil && t.items == nil {
		t.bigItems, err = b.bigItems()
	}
	return t, err
}

// items returns nil if a scaled number passes 64 bits.
func (b *Builder) items() ([]solver.Item, error) {
	weights, profits := &b.numbers[weight], &b.numbers[profit]
	items := make([]solver.Item, b.table.rows)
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
	if err := b.checkRoom(); err != nil {
		return nil, err
	}
	weights, profits := &b.numbers[weight], &b.numbers[profit]
	var store bigStore
	items := make([]solver.BigItem, b.table.rows)
	return items, b.eachRow(func(i int) {
		items[i].Weight = store.scaled(weights.at(i), weights.places)
		items[i].Profit = store.scaled(profits.at(i), profits.places)
	})
}

// checkRoom refuses, before they are made, scaled numbers that would be too
// large together: one cell with many places lengthens every row of its column.
func (b *Builder) checkRoom() error {
	var sizes [profit + 1]int64
	var largest [profit + 1]struct{ row, size int }
	err := b.eachRow(func(i int) {
		for r := range sizes {
			size := bigSize(b.numbers[r].at(i), b.numbers[r].places)
			if sizes[r] += int64(size); size > largest[r].size {
				largest[r].row, largest[r].size = i, size
			}
		}
	})
	need := b.held + sizes[weight] + sizes[profit]
	if err != nil || need <= b.room {
		return err
	}
	r := weight
	if sizes[profit] > sizes[weight] {
		r = profit
	}
	column := &b.numbers[r]
	row, advice := column.finest, "use round()"
	if column.places < column.at(largest[r].row).BitLen(0)/3 {
		row, advice = largest[r].row, "use a larger unit and round()"
	}
	return b.table.BlameRow(row, fmt.Errorf(
		"%s %s has so many digits that %d rows on its scale need %d bytes, and the limit is %d; %s, or raise memory_limit",
		b.table.columns[r], column.at(row).Brief(), b.table.rows, need, b.room, advice))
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
		return b.spec.Poll()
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

// scaled returns n·10^places.
func (s *bigStore) scaled(n decimal.Number, places int) *big.Int {
	small, fits := n.Scaled(places)
	if !fits || small < 0 || small >= int64(len(s.shared)) {
		return s.clone(n.Floor(&s.scratch, places))
	}
	if s.shared[small] == nil {
		s.shared[small] = big.NewInt(small)
	}
	return s.shared[small]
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
