package layout

import (
	"fmt"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// maxRanges is how many stretches of bad lines an error lists.
const maxRanges = 100

// faults collects the bad rows of a table, so that one error can tell of them all.
type faults struct {
	// first is the error for the first one.
	first error
	count int
	lines grid.Lines
	// unlisted is set if lines holds only the first of them.
	unlisted bool
	anyGood  bool
	// skips is set if bad rows are left out.
	skips bool

	// required tells of each column whether a blank is bad in it.
	required []bool
	// counts holds the columns of least and most counts.
	counts []int
	// unsigned is the column of weights, unless those may be negative, and then -1.
	unsigned int
	// endless is set if an item with profit and no weight makes the problem
	// unbounded, unless it has a number in the column stock.
	endless bool
	stock   int
}

func newFaults(t *Table) faults {
	f := faults{required: make([]bool, len(t.names.Names)), unsigned: -1, stock: -1, skips: t.options.SkipBad}
	capped := t.options.Limited
	for i, want := range t.options.Builder.Wants() {
		column := t.column[i]
		if column >= 0 && (want.Role <= catalog.Profit || want.Role == catalog.Use || want.ZeroSkips && t.options.SkipBad) {
			f.required[column] = true
		}
		if column >= 0 && (want.Role == catalog.MinCount || want.Role == catalog.MaxCount) {
			f.counts = append(f.counts, column)
		}
		switch want.Role {
		case catalog.Weight:
			if !want.Signed {
				f.unsigned = column
			}
		case catalog.Profit:
			f.endless = want.Key == catalog.Pack[catalog.Profit].Key
		case catalog.MaxCount:
			f.stock, capped = column, capped || want.Constant != ""
		}
	}
	f.endless = f.endless && !capped && !f.skips
	return f
}

// check returns the column of a number that no item may have, or -1. A row that
// would make the problem unbounded is only listed: by itself it is for the solver
// to refuse.
func (f *faults) check(line int, numbers [2]float64, values []cell.Value) int {
	for _, column := range f.counts {
		if n, err := decimal.Read(&values[column]); err == nil && (n.Sign() < 0 || !n.IsWholeAt(0)) {
			return column
		}
	}
	switch {
	case f.unsigned < 0 || !(numbers[0] <= 0):
	case numbers[0] < 0:
		return f.unsigned
	case f.endless && numbers[1] > 0 && (f.stock < 0 || values[f.stock].IsBlank()):
		f.list(line)
	}
	return -1
}

func (f *faults) add(line int, describe func() error) {
	if f.list(line); f.first == nil {
		f.first = describe()
	}
}

func (f *faults) list(line int) {
	f.count++
	if f.unlisted = f.unlisted || len(f.lines) == maxRanges; !f.unlisted {
		f.lines.Add(line)
	}
}

// stops reports whether a bad row has ended the reading of items.
func (f *faults) stops() bool { return f.first != nil && !f.skips }

// skipped tells the user which rows were left out.
func (f *faults) skipped(noun string) string {
	switch {
	case f.count == 1:
		return fmt.Sprintf("left out 1 bad row: %s %s", noun, f.lines.List())
	case f.unlisted:
		return fmt.Sprintf("left out %d bad rows, starting with %ss %s", f.count, noun, f.lines.List())
	default:
		return fmt.Sprintf("left out %d bad rows: %ss %s", f.count, noun, f.lines.List())
	}
}

// err returns nil if no row is bad. It advises no --skip that would leave nothing.
func (f *faults) err() error {
	switch {
	case f.first == nil, f.skips && f.anyGood:
		return nil
	case !f.anyGood && f.count == 1:
		return fmt.Errorf("%w; correct it", f.first)
	case !f.anyGood:
		return fmt.Errorf("%w; all %d rows are bad, so check that this is the right column", f.first, f.count)
	case f.count == 1:
		return fmt.Errorf("%w; correct it, or leave the row out with --skip %v", f.first, f.lines.List())
	case f.unlisted:
		return fmt.Errorf("%w; %d rows are bad in all; correct them, starting with %v, or leave them out with --skip bad", f.first, f.count, f.lines.List())
	default:
		return fmt.Errorf("%w; %d rows are bad in all; correct them, or leave them out with --skip %v or --skip bad", f.first, f.count, f.lines.List())
	}
}
