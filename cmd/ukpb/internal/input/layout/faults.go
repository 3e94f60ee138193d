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
}

func newFaults(t *Table) faults {
	f := faults{required: make([]bool, len(t.names.Names)), unsigned: -1, skips: t.options.SkipBad}
	for i, want := range t.options.Builder.Wants() {
		if column := t.column[i]; column >= 0 {
			f.required[column] = f.required[column] || want.Role <= catalog.Profit || want.Role == catalog.Use || want.ZeroSkips
			if want.Role == catalog.MinCount || want.Role == catalog.MaxCount {
				f.counts = append(f.counts, column)
			} else if want.Role == catalog.Weight && !want.Signed {
				f.unsigned = column
			}
		}
	}
	return f
}

// check returns the column of a number that no item may have, or -1.
func (f *faults) check(weight float64, values []cell.Value) int {
	for _, column := range f.counts {
		if n, err := decimal.Read(&values[column]); err == nil && (n.Sign() < 0 || !n.IsWholeAt(0)) {
			return column
		}
	}
	if weight < 0 {
		return f.unsigned
	}
	return -1
}

func (f *faults) add(line int, describe func() error) {
	if f.count++; f.first == nil {
		f.first = describe()
	}
	if f.unlisted = f.unlisted || len(f.lines) == maxRanges; !f.unlisted {
		f.lines.Add(line)
	}
}

// list names the bad rows.
func (f *faults) list() string {
	if f.unlisted {
		return f.lines.List() + " and more"
	}
	return f.lines.List()
}

// stops reports whether a bad row has ended the reading of items.
func (f *faults) stops() bool { return f.first != nil && !f.skips }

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
	default:
		return fmt.Errorf("%w; %d rows are bad in all (%s); correct them, or leave them out with --skip bad", f.first, f.count, f.list())
	}
}
