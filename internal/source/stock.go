package source

import (
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// noLimit stands in the column of minimums or maximums for a blank cell.
var noLimit = decimal.New(-1, 0)

func (b *Builder) addLimits(row []cell.Value) error {
	least, err := b.addLimit(row, minCount)
	if err != nil {
		return err
	}
	most, err := b.addLimit(row, maxCount)
	if err != nil {
		return err
	}
	if least.Sign() > 0 && most.Sign() >= 0 && most.Sub(least).Sign() < 0 {
		columns := &b.table.columns
		return fmt.Errorf("%s %s is above %s %s", columns[minCount], least.Brief(), columns[maxCount], most.Brief())
	}
	b.limited = b.limited || least.Sign() > 0 || most.Sign() >= 0
	return nil
}

func (b *Builder) addLimit(row []cell.Value, r catalog.Role) (decimal.Number, error) {
	if b.slots[r] == absent {
		return noLimit, nil
	}
	v := &row[b.slots[r]]
	n, err := decimal.Read(v)
	switch {
	case err != nil && v.IsBlank():
		n, err = noLimit, nil
	case n.Sign() < 0:
		err = errNegative
	case !n.IsWholeAt(0):
		err = errFraction
	}
	if err != nil {
		return n, b.cellError(r, v, err)
	}
	b.held += int64(b.numbers[r].add(n))
	if _, fits := n.Scaled(0); !fits {
		b.held += int64(bigSize(n, 0))
	}
	return n, nil
}

// stock returns the limits, or nil if no row has one.
func (b *Builder) stock() ([]solver.Stock, error) {
	if !b.limited {
		return nil, nil
	}
	var store bigStore
	limit := func(r catalog.Role, i int, leastSign int) *big.Int {
		if b.slots[r] == absent {
			return nil
		}
		if n := b.numbers[r].at(i); n.Sign() >= leastSign {
			return store.scaled(n, 0)
		}
		return nil
	}
	stock := make([]solver.Stock, b.table.rows)
	return stock, b.eachRow(func(i int) {
		// A minimum of 0 limits nothing, and a maximum of 0 does.
		stock[i] = solver.Stock{Min: limit(minCount, i, 1), Max: limit(maxCount, i, 0)}
	})
}
