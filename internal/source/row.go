package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A MaybeBlankError is the error for a row whose wanted cells are all blank.
// Read with [Spec.EveryColumn], the row is skipped if the rest are blank too.
type MaybeBlankError struct{ error }

var errNegative = errors.New("is negative")

// blank stands for a blank cell among numbers that cannot be negative.
var blank = decimal.New(-1, 0)

// addNumbers stores nothing for a row without a weight, which may yet be skipped.
func (b *Builder) addNumbers(row []cell.Value) (err error) {
	for r, f := range b.role[:profit+1] {
		if err := b.addNumber(&b.numbers[r], f, f.cell(row), r == int(profit) || f.Signed); err != nil {
			return err
		}
	}
	if b.counted {
		least, leastErr := b.addOptional(&b.numbers[minCount], b.role[minCount], row)
		most, mostErr := b.addOptional(&b.numbers[maxCount], b.role[maxCount], row)
		err = cmp.Or(leastErr, mostErr, b.checkCounts(least, most))
	}
	for i := 0; i < len(b.named) && err == nil; i++ {
		if c := &b.named[i]; c.Role == catalog.Term {
			_, err = b.addOptional(&c.numbers, c.field, row)
		} else if c.Role == catalog.Use {
			if err = b.addNumber(&c.numbers, c.field, &row[c.slot], true); err != nil {
				return fmt.Errorf("%w; %s needs a number in each row", err, b.spec.Spell(c.Key, ""))
			}
		}
	}
	return err
}

func (b *Builder) addNumber(column *numbers, f *field, v *cell.Value, signed bool) error {
	if column.guess(v) {
		return nil
	}
	n, err := decimal.Read(v)
	if err != nil {
		return f.fault(v, err)
	} else if !signed && n.Sign() < 0 {
		return f.fault(v, errNegative)
	}
	b.held += column.add(n)
	return nil
}

// addOptional stores a row's count, minimum order, step or fee, if a column has those.
func (b *Builder) addOptional(column *numbers, f *field, row []cell.Value) (decimal.Number, error) {
	if f.slot == absent {
		return f.constant, nil
	}
	n, err := f.optional(f.cell(row))
	if f.bothHold && (f.constant.Cmp(n) < 0) == (f.Role == maxCount) {
		n = f.constant
	}
	if _, fits := n.Scaled(0); !fits {
		b.held += bigSize(n.Scale().BitLen(n))
	}
	b.held += column.add(n)
	return n, err
}

// optional reads a count, a minimum order, a step or a fee.
func (f *field) optional(v *cell.Value) (decimal.Number, error) {
	n, err := decimal.Read(v)
	switch {
	case err != nil && v.IsBlank():
		return blank, nil
	case err != nil:
		return n, f.fault(v, err)
	case n.Sign() < 0:
		return n, f.fault(v, errNegative)
	case !n.IsWholeAt(0) && !f.IsFee():
		return n, f.fault(v, errors.New("is not a whole number"))
	case n.Sign() == 0 && f.Key == "step":
		return n, f.fault(v, errors.New("is no step; write 1, or leave it blank"))
	default:
		return n, nil
	}
}

// at returns what [Builder.addOptional] gave for a row.
func (f *field) at(column *numbers, row int) decimal.Number {
	if f.slot == absent {
		return f.constant
	}
	return column.at(row)
}

func (b *Builder) checkCounts(least, most decimal.Number) error {
	if least.Sign() > 0 && most.Sign() >= 0 && least.Cmp(most) > 0 {
		return fmt.Errorf("%s %s is above %s %s", b.role[minCount].label, least.Brief(), b.role[maxCount].label, most.Brief())
	}
	b.limited = b.limited || least.Sign() > 0 || most.Sign() >= 0
	return nil
}

// addLabels stores the cells that are not read as numbers.
func (b *Builder) addLabels(row []cell.Value, key int64) {
	if b.key == Line {
		b.lines.addInt(key)
	}
	if b.HasID() {
		b.held += b.ids.add(&row[b.role[id].slot])
	} else {
		b.ids.addInt(b.implicitID(key))
	}
	if slot := b.role[name].slot; slot != absent {
		b.held += b.names.add(&row[slot])
	}
	for i := range b.named {
		if c := &b.named[i]; c.Role == catalog.Group {
			b.held += c.values.add(&row[c.slot])
		} else if !c.IsNumeric() {
			b.held += c.cells.add(c.cell(row))
		}
	}
	for i := range b.doubtful {
		const longestSize = 64
		d, v := &b.doubtful[i], &row[b.doubtful[i].slot]
		if d.Kind == catalog.Size && (v.Kind == cell.Blob || v.Kind == cell.Text && len(v.Bytes) > longestSize) {
			v = new(cell.Value)
		}
		b.held += d.cells.add(v)
	}
}

// implicitID returns the id of the current row, where no column has one.
func (b *Builder) implicitID(key int64) int64 {
	if b.key == Rowid {
		return key
	}
	return b.position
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
	return b.BlameRow(b.rows, err)
}

func isBlank(row []cell.Value) bool {
	return !slices.ContainsFunc(row, func(v cell.Value) bool { return !v.IsBlank() })
}

// fault says what is wrong with one of the field's cells.
func (f *field) fault(v *cell.Value, err error) error {
	switch {
	case v.Kind == cell.Null:
		return fmt.Errorf("%s is NULL; fill it in, or leave the row out", f.label)
	case v.IsBlank():
		return fmt.Errorf("%s is blank; fill it in, or leave the row out", f.label)
	default:
		return fmt.Errorf("%s %s %w", f.label, v.Quoted(), err)
	}
}
