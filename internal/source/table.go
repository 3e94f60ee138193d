package source

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver"
)

// A Table is a source that has been read. Its rows are the solver's items, in
// the same order. It never changes.
type Table struct {
	// These are the factors by which the solver's numbers exceed the user's.
	WeightScale, ProfitScale decimal.Scale

	// label and columns are what errors call the source and each role's column.
	label   string
	columns [roles]string
	// header has the source's columns, and roleNames the name of each role's, if any.
	header    *catalog.Header
	roleNames [roles]string

	rows              int
	ids, names, lines cells
	// One of items and bigItems is nil.
	items    []solver.Item
	bigItems []solver.BigItem
	// most holds the maximums, or −1 for none, if they fit and no row has a minimum.
	// The stock is then made only for those who ask.
	most   []int64
	stock  []solver.Stock
	boxing sync.Once
	// uses and groups are the columns that limits name.
	uses   []use
	groups []lookup
	// terms are the columns that rules name. If rules name rows too, and some may be
	// left out, everyID finds the ids of them all. folds is as in a lookup.
	terms   []term
	everyID *lookup
	folds   bool

	// doubtful holds the columns that may limit an answer, and the two functions
	// write the options that settle them.
	doubtful   []Doubtful
	spell      func(key, value string) string
	spellWhere func(column string, values []string) string
	// capped tells that max_count has a column or a number, and keyless that the
	// ids are positions which must not pass for keys.
	capped, keyless bool

	// finestWeight is the row whose weight has the most decimal places.
	finestWeight int
	size         int64
}

// NewSolver returns a solver for the table's items, under their minimums and
// maximums and the given limits and rules.
func (t *Table) NewSolver(options solver.Options, limits []solver.Limit, rules solver.Rules) (s *solver.Solver, err error) {
	// The paper's method refuses any maximum, and looks for them in the options.
	inWords := t.most != nil && options.Method != solver.Paper
	if !inWords {
		options.Stock = t.Stock()
	}
	if t.bigItems != nil {
		s, err = solver.Problem[solver.BigItem]{Items: t.bigItems, Limits: limits, Options: options, Rules: rules}.Solver()
	} else {
		s, err = solver.Problem[solver.Item]{Items: t.items, Limits: limits, Options: options, Rules: rules}.Solver()
	}
	if err == nil && inWords {
		words.Of(s).Max = t.most
	}
	return s, err
}

// Stock returns each row's minimum and maximum, or nil if no row has either.
func (t *Table) Stock() []solver.Stock {
	t.boxing.Do(func() {
		var store bigStore
		t.stock = slices.Grow(t.stock, len(t.most))
		for _, most := range t.most {
			t.stock = append(t.stock, solver.Stock{Max: store.count(decimal.New(most, 0), 0)})
		}
	})
	return t.stock
}

// maxOf returns the maximum of a row, or nil. It may be z.
func (t *Table) maxOf(z *big.Int, row int) *big.Int {
	switch {
	case t.most != nil && t.most[row] >= 0:
		return z.SetInt64(t.most[row])
	case t.most == nil && t.stock != nil:
		return t.stock[row].Max
	default:
		return nil
	}
}

// StockWeight returns the weight of all that may be taken, if that is finite.
func (t *Table) StockWeight() (_ decimal.Number, finite bool) {
	total, term, scratch := new(big.Int), new(big.Int), new(big.Int)
	for i := range t.rows {
		switch w, most := t.Weight(i), t.maxOf(scratch, i); {
		case w.Sign() == 0:
		case most == nil:
			return decimal.Number{}, false
		default:
			total.Add(total, term.Mul(t.WeightScale.Floor(term, w), most))
		}
	}
	return t.WeightScale.Undo(total), true
}

// Size returns about how many bytes the table holds.
func (t *Table) Size() int64 { return t.size }

// FinestWeight returns the first row whose weight has the most decimal places.
func (t *Table) FinestWeight() int { return t.finestWeight }

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// ID returns the id of row i.
func (t *Table) ID(i int) cell.Value {
	if t.keyless {
		return cell.OfString("row " + t.ids.at(i).String())
	}
	return t.ids.at(i)
}

// Name returns the name of row i.
func (t *Table) Name(i int) cell.Value { return t.names.at(i) }

// Weight returns the weight of row i, in the user's unit.
func (t *Table) Weight(i int) decimal.Number {
	if t.bigItems != nil {
		return t.WeightScale.Undo(t.bigItems[i].Weight)
	}
	return t.WeightScale.Of(t.items[i].Weight)
}

// Profit returns the profit or cost of row i, in the user's unit.
func (t *Table) Profit(i int) decimal.Number {
	if t.bigItems != nil {
		return t.ProfitScale.Undo(t.bigItems[i].Profit)
	}
	return t.ProfitScale.Of(t.items[i].Profit)
}

// Describe returns the weight and the profit of row i for an error, each after
// the name of its column.
func (t *Table) Describe(i int) string {
	return fmt.Sprintf("%s %s and %s %s", t.columns[weight], t.Weight(i).Brief(), t.columns[profit], t.Profit(i).Brief())
}

// An Error starts with the name of its source.
type Error struct{ error }

func (e Error) Unwrap() error { return e.error }

// Blame puts the source's name before err.
func (t *Table) Blame(err error) error { return Error{fmt.Errorf("%s: %w", t.label, err)} }

// BlameRow puts the source's name and that of row i before err.
func (t *Table) BlameRow(i int, err error) error {
	row := "id " + t.ID(i).Quoted()
	switch line := t.lines.at(i); {
	case t.keyless:
		row = t.ID(i).String()
	case line.Kind != cell.Null && t.columns[id] == "":
		row = "line " + line.String()
	case line.Kind != cell.Null:
		row = "line " + line.String() + ", " + row
	}
	return Error{fmt.Errorf("%s, %s: %w", t.label, row, err)}
}
