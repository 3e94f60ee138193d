package source

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

var (
	errNegative = errors.New("is negative")
	errFraction = errors.New("is not a whole number")
)

// noLimit stands in the column of minimums or maximums for a blank cell.
var noLimit = decimal.New(-1, 0)

// addNumbers stores nothing for a row without a weight, which may yet be skipped.
func (b *Builder) addNumbers(row []cell.Value) error {
	for r := weight; r <= profit; r++ {
		v := b.cell(row, r)
		if err := b.addNumber(&b.numbers[r], v, r == profit || b.signed); err != nil {
			return cellError(b.labels[r], v, err)
		}
	}
	if !b.counted {
		return nil
	}
	return b.addCounts(row)
}

func (b *Builder) addUses(row []cell.Value) error {
	for i, column := range b.useColumns {
		if err := b.addNumber(&b.uses[i], &row[column.slot], true); err != nil {
			return fmt.Errorf("%w; %s needs a number in each row", cellError(column.label, &row[column.slot], err), b.spec.Spell(column.option, ""))
		}
	}
	return nil
}

func (b *Builder) addNumber(column *numbers, v *cell.Value, signed bool) error {
	if column.fractions+column.traces > 0 && column.guess(v) {
		return nil
	}
	if scaled, ok := decimal.Guess(v, column.scale.Places()); ok && scaled >= 0 {
		column.push(scaled, -column.scale.Places())
		return nil
	}
	n, err := decimal.Read(v)
	if err == nil && !signed && n.Sign() < 0 {
		err = errNegative
	}
	if err == nil {
		b.held += int64(column.add(n))
	}
	return err
}

func (b *Builder) addCounts(row []cell.Value) error {
	least, err := b.addCount(row, minCount)
	if err != nil {
		return err
	}
	most, err := b.addCount(row, maxCount)
	if err != nil {
		return err
	}
	if least.Sign() > 0 && most.Sign() >= 0 && most.Sub(least).Sign() < 0 {
		return fmt.Errorf("%s %s is above %s %s", b.labels[minCount], least.Brief(), b.labels[maxCount], most.Brief())
	}
	b.limited = b.limited || least.Sign() > 0 || most.Sign() >= 0
	return nil
}

func (b *Builder) addCount(row []cell.Value, r catalog.Role) (decimal.Number, error) {
	if !b.has(r) {
		return noLimit, nil
	}
	n, err := readCount(b.labels[r], b.cell(row, r))
	if err == nil && b.bothHold[r] {
		var constant decimal.Number
		constant, err = readCount(b.labels[r], &b.fixed[r])
		if isLess := constant.Sub(n).Sign() < 0; isLess == (r == maxCount) {
			n = constant
		}
	}
	if err != nil {
		return n, err
	}
	b.held += int64(b.numbers[r].add(n))
	if _, fits := n.Scaled(0); !fits {
		b.held += int64(bigSize(n.BitLen(0)))
	}
	return n, nil
}

func readCount(column string, v *cell.Value) (decimal.Number, error) {
	n, err := decimal.Read(v)
	switch {
	case err != nil && v.IsBlank():
		return noLimit, nil
	case n.Sign() < 0:
		err = errNegative
	case !n.IsWholeAt(0):
		err = errFraction
	}
	if err != nil {
		return n, cellError(column, v, err)
	}
	return n, nil
}

func (b *Builder) addLabels(row []cell.Value, key int64) {
	t := b.table
	if b.key == Line {
		t.lines.addInt(key)
	}
	switch {
	case b.HasID():
		b.held += int64(t.ids.add(&row[b.slots[id]]))
	case b.key == Rowid:
		t.ids.addInt(key)
	default:
		t.ids.addInt(b.position)
	}
	if b.slots[name] != absent {
		b.held += int64(t.names.add(&row[b.slots[name]]))
	}
	for i, column := range b.groupColumns {
		b.held += t.groups[i].add(&row[column.slot])
	}
	for i := range t.terms {
		if c := &t.terms[i]; c.slot != absent {
			b.held += int64(c.cells.add(&row[c.slot]))
		}
	}
	for i := range t.doubtful {
		const longestSize = 64
		d, v := &t.doubtful[i], &row[t.doubtful[i].slot]
		if d.Kind == catalog.Size && (v.Kind == cell.Blob || v.Kind == cell.Text && len(v.Bytes) > longestSize) {
			v = new(cell.Value)
		}
		b.held += int64(d.cells.add(v))
	}
}

// refuse returns the error for a row with a bad number, or nil to skip a blank row.
func (b *Builder) refuse(row []cell.Value, key int64, err error) error {
	if isBlank(row) {
		if len(row) == b.width {
			return nil
		}
		err = MaybeBlankError{err}
	}
	b.addLabels(row, key)
	return b.table.BlameRow(b.table.rows, err)
}

func isBlank(row []cell.Value) bool {
	return !slices.ContainsFunc(row, func(v cell.Value) bool { return !v.IsBlank() })
}

func cellError(column string, v *cell.Value, err error) error {
	switch {
	case v.Kind == cell.Null:
		return fmt.Errorf("%s is NULL; fill it in, or leave the row out", column)
	case v.IsBlank():
		return fmt.Errorf("%s is blank; fill it in, or leave the row out", column)
	default:
		return fmt.Errorf("%s %s %w", column, v.Quoted(), err)
	}
}
