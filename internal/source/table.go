package source

import (
	"fmt"
	"math/big"
	"slices"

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
	// FinestWeight is the first row whose weight has the most decimal places.
	FinestWeight int
	// Size is about how many bytes the table holds.
	Size int64

	*layout

	rows              int
	ids, names, lines cells
	// One of items and bigItems is nil.
	items    []solver.Item
	bigItems []solver.BigItem
	// most holds the maximums, or −1 for none, if they fit and no row has a minimum.
	// The stock is then made only for those who ask.
	most  []int64
	stock []solver.Stock
	// named holds the columns that limits and rules name, and doubtful those that may
	// limit an answer. The rules have no pairs.
	named    []column
	doubtful []Doubtful
	rules    solver.Rules
}

// A column holds the rows of a field that a limit or a rule names, in the form that
// its role needs: numbers, the values of groups, or else the cells as they came.
type column struct {
	*field
	numbers numbers
	values  lookup
	cells   cells
	// One of these has the numbers that a limit sums, made whole.
	small []int64
	big   []*big.Int
}

// adopt makes t an empty table with the columns of a layout.
func (t *Table) adopt(l *layout) {
	t.layout, t.named, t.doubtful = l, nil, slices.Clone(l.doubts)
	for i := range l.fields {
		if f := &l.fields[i]; f.Role >= catalog.Use && f.Role <= catalog.Family {
			t.named = append(t.named, column{field: f, values: lookup{folds: l.folds}})
		}
	}
}

// column returns the one that an option names so, or nil.
func (t *Table) column(role catalog.Role, chosen string) *column {
	for i := range t.named {
		if c := &t.named[i]; c.Role == role && (c.Chosen == chosen || role == catalog.Family) {
			return c
		}
	}
	return nil
}

// NewSolver returns a solver for the table's items, under their minimums and
// maximums and the given limits and rules.
func (t *Table) NewSolver(options solver.Options, limits []solver.Limit, rules solver.Rules) (s *solver.Solver, err error) {
	if i := slices.IndexFunc(limits, func(sum solver.Limit) bool { return sum.Min != nil && sum.Max != nil && sum.Min.Cmp(sum.Max) > 0 }); i >= 0 {
		return nil, &solver.InfeasibleError{Limit: i}
	}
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
	if t.stock == nil && t.most != nil {
		var store bigStore
		t.stock = make([]solver.Stock, t.rows)
		for row, most := range t.most {
			t.stock[row].Max = store.count(decimal.New(most, 0), 0)
		}
	}
	return t.stock
}

// Max returns the maximum of a row, or nil. The caller must not change it.
func (t *Table) Max(row int) *big.Int {
	if t.stock != nil {
		return t.stock[row].Max
	} else if t.most != nil && t.most[row] >= 0 {
		return big.NewInt(t.most[row])
	}
	return nil
}

// StockWeight returns the weight of all that may be taken, if that is finite.
func (t *Table) StockWeight() (total decimal.Number, finite bool) {
	for row := range t.rows {
		if most := t.Max(row); most != nil {
			total = total.Add(t.Weight(row).Times(most))
		} else if t.Weight(row).Sign() != 0 {
			return total, false
		}
	}
	return total, true
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// ID returns the id of row i.
func (t *Table) ID(i int) cell.Value { return t.shown(t.ids.at(i)) }

// shown keeps a position from passing for a key.
func (l *layout) shown(id cell.Value) cell.Value {
	if l.key == Keyless && !l.HasID() {
		return cell.OfString("row " + id.String())
	}
	return id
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
	return fmt.Sprintf("%s %s and %s %s", t.role[weight].label, t.Weight(i).Brief(), t.role[profit].label, t.Profit(i).Brief())
}

// An Error starts with the name of its source.
type Error struct{ error }

func (e Error) Unwrap() error { return e.error }

// Blame puts the source's name before err, unless that is nil.
func (t *Table) Blame(err error) error {
	if err == nil {
		return nil
	}
	return Error{fmt.Errorf("%s: %w", t.spec.Label, err)}
}

// BlameRow puts that of row i there too.
func (t *Table) BlameRow(i int, err error) error {
	if err == nil {
		return nil
	}
	row := "id " + t.ID(i).Quoted()
	switch line := "line " + t.lines.at(i).String(); {
	case t.key == Keyless && !t.HasID():
		row = t.ID(i).String()
	case t.key == Line && !t.HasID():
		row = line
	case t.key == Line:
		row = line + ", " + row
	}
	return Error{fmt.Errorf("%s, %s: %w", t.spec.Label, row, err)}
}
