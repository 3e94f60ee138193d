package layout

import (
	"fmt"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A lineList counts lines, and names the first of them for a message.
type lineList struct {
	count, first int
	text         string
}

func (l *lineList) add(line int) {
	switch l.count++; {
	case l.count == 1:
		l.first, l.text = line, strconv.Itoa(line)
	case l.count <= cell.MostListed:
		l.text += ", " + strconv.Itoa(line)
	case l.count == cell.MostListed+1:
		l.text += " and more"
	}
}

// impossible returns the column of a number that no item may have, or -1.
func (f *feeder) impossible(weight float64) int {
	for _, c := range f.numeric {
		if c.counts {
			if n, err := decimal.Read(&f.values[c.column]); err == nil && (n.Sign() < 0 || !n.IsWholeAt(0)) {
				return c.column
			}
		} else if c.unsigned && weight < 0 {
			return c.column
		}
	}
	return -1
}

// stops reports whether a bad row has ended the reading of items.
func (f *feeder) stops() bool { return f.fault != nil && !f.options.Skip.Bad }

// reportFaults tells of all the bad rows at once. It advises no --skip that would leave nothing.
func (f *feeder) reportFaults() error {
	switch {
	case f.fault == nil:
	case !f.anyGood && f.bad.count == 1:
		return fmt.Errorf("%w; correct it", f.fault)
	case !f.anyGood:
		return fmt.Errorf("%w; all %d rows are bad, so check that this is the right column", f.fault, f.bad.count)
	case f.options.Skip.Bad:
		f.options.Note(fmt.Sprintf("left out bad rows, %d in all: %s %s", f.bad.count, f.grid.Noun(), f.bad.text))
	case f.bad.count == 1:
		return fmt.Errorf("%w; correct it, or leave the row out with --skip %d", f.fault, f.bad.first)
	default:
		return fmt.Errorf("%w; %d rows are bad in all (%s); correct them, or leave them out with --skip bad", f.fault, f.bad.count, f.bad.text)
	}
	return nil
}

var clockTime = lazy.Regexp(`^\d+(:\d\d)+$`)

// describe returns the error for a bad cell.
func (f *feeder) describe(r grid.Row, column int) error {
	bad, c := r.At(column), f.conventions[column]
	fault := cell.Quote(bad.Text)
	switch {
	case bad.IsBlank():
		fault = "is blank" + f.sidesAdvice()
	case clockTime().Match(bad.Text):
		fault += " is a time; write each as a plain number, such as of minutes"
	case bad.Kind == grid.Date:
		fault += " (a date or time) is not a number"
	case c.measured.line > 0 && bad.IsNumber():
		fault += fmt.Sprintf(" has no unit, and %s is in %s", f.grid.Place(c.measured.line), cell.Label(c.measured.text))
	case approximate(&f.values[column]) < 0:
		fault += " is negative"
	case bad.IsNumber(), c.measured.line > 0 && isQuantity(bad):
		fault += " is not a whole number"
	default:
		fault += " is not a number"
	}
	for i, want := range f.options.Builder.Wants() {
		if want.Role == catalog.Use && f.column[i] == column {
			fault += "; " + catalog.Flag(want.Key) + " needs a number in each row"
			break
		}
	}
	row := ""
	if id := r.At(f.id); !id.IsBlank() {
		row = ", id " + cell.Label(string(id.Text))
	}
	return f.grid.Errorf(r.Line, "%s: %s %s", row, c.name, fault)
}
