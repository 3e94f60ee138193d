package query

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// Reconcile matches many payments at once. Its rows are a [*Ledger].
var Reconcile = &Function{
	Name:      "ukpb_reconcile",
	Arguments: []string{"source", "payments", "options"},
	Columns:   []string{"payment", "payment_name", "difference", "tied", "id", "name", "amount", "count", "status", "objective", "bound"},
	Options: []string{
		"by", "tolerance", "max_pieces/bin", "payments", "amount", "id", "name", "max_count", "where", "ignore", "time_limit", "memory_limit",
	},
	TypicalRows: 100,
	reads: append([]catalog.Column{
		{Role: catalog.Weight, Key: "amount", Alias: "weight", Required: true, Signed: true, Doubt: catalog.Balance},
	}, Match.reads[1:]...),
	doubts: []*catalog.Doubt{catalog.Enabled, catalog.Party},
	second: &Function{
		doubts: []*catalog.Doubt{catalog.Enabled, catalog.Party},
		reads:  append([]catalog.Column{{Role: catalog.Weight, Key: "amount", Required: true, Signed: true}}, labels...),
	},
	timeLimit: planTime,
	accept:    acceptPayments,
	rows:      reconcile,
}

// A Ledger says which invoices settle which payments.
type Ledger struct {
	Verdict
	Invoices, Payments *source.Table
	// Settlements are in the payments' order, and their differences at Scale.
	Settlements []solver.Settlement
	Scale       decimal.Scale

	// ends holds the row after each settlement's last.
	ends []int
}

func acceptPayments(p *Problem, v cell.Value) error {
	if p.second = v; p.options.AnyTolerance {
		return usageErrorf("%s must be a number here, since any would match every payment", p.Spell("tolerance", ""))
	} else if !isSource(v) {
		return usageErrorf("payments must be the name of a table or view, or a JSON array of objects, not %s; ukpb_match takes one amount", v.Quoted())
	}
	return nil
}

func reconcile(ctx context.Context, p *Problem) (Rows, error) {
	second, err := p.readSecond(ctx)
	if err != nil {
		return nil, err
	} else if by := p.options.Chosen("by"); by != "" && !second.Has(by) {
		return nil, second.Blame(fmt.Errorf("no column %s, which %s asks for in both sources", cell.Quote(by), p.Spell("by", "")))
	}
	// At this scale every difference is whole, so the tolerance may be rounded down.
	l := &Ledger{Invoices: p.table, Payments: second, Scale: p.table.WeightScale.Join(second.WeightScale)}
	invoices, payments, err := l.entries(&families{problem: p})
	if err != nil {
		return nil, err
	}
	o := solver.ReconcileOptions{
		Tolerance: l.Scale.Round(p.options.Tolerance, false), Ties: p.cursor.Unread>>slices.Index(p.function.Columns, "tied")&1 == 0,
		TimeLimit: p.options.TimeLimit, MemoryLimit: p.options.MemoryLimit, Watch: p.watchAt(decimal.Scale{}),
	}
	if p.options.MaxPieces > 0 {
		o.MaxPieces = big.NewInt(p.options.MaxPieces)
	}
	l.Settlements, err = solver.Reconcile(ctx, invoices, payments, o)
	matched := len(l.Settlements)
	if l.Verdict, err = p.judge(err, big.NewInt(int64(matched)), decimal.Scale{}, matched > 0, "payment was matched"); err != nil {
		return nil, err
	}
	rows, shared := 0, p.table.SharedWith(second)
	for _, s := range l.Settlements {
		if err := cmp.Or(p.table.Check(s.Picks...), second.Check(solver.Pick{Item: s.Payment, Count: one}),
			p.table.CheckIn(shared, s.Picks, second, s.Payment)); err != nil {
			return nil, err
		}
		rows += len(s.Picks)
		l.ends = append(l.ends, rows)
	}
	return l, nil
}

// entries returns both sources in the solver's terms.
func (l *Ledger) entries(f *families) (invoices []solver.Invoice, payments []solver.Payment, err error) {
	var both [2][]solver.Payment
	for side, table := range []*source.Table{l.Invoices, l.Payments} {
		if table.Len() > binlimit.Rows {
			return nil, nil, table.Blame(fmt.Errorf("there are %d rows, and the limit is %d", table.Len(), binlimit.Rows))
		}
		amounts, err := scaledAmounts(table, l.Scale)
		both[side] = make([]solver.Payment, len(amounts))
		for row := 0; row < len(amounts) && err == nil; row++ {
			both[side][row].Amount = amounts[row]
			both[side][row].Group, err = f.of(table, row)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	for row, counts := range l.Invoices.Stock() {
		if counts.Min != nil {
			return nil, nil, l.Invoices.BlameRow(row, fmt.Errorf("min_count is %v, but reconcile cannot require an invoice; pass %s",
				counts.Min, f.problem.Spell("ignore", l.Invoices.Column(catalog.MinCount))))
		}
		invoices = append(invoices, solver.Invoice{Amount: both[0][row].Amount, Max: counts.Max, Group: both[0][row].Group})
	}
	return invoices, both[1], nil
}

// Has implements [Rows].
func (l *Ledger) Has(_ context.Context, row int) (bool, error) {
	return len(l.ends) > 0 && row < l.ends[len(l.ends)-1], nil
}

// Cell implements [Rows].
func (l *Ledger) Cell(_ context.Context, row, column int) (cell.Value, error) {
	n := sort.SearchInts(l.ends, row+1)
	switch s := &l.Settlements[n]; l.problem.function.Columns[column] {
	case "payment":
		return l.Payments.ID(s.Payment), nil
	case "payment_name":
		return l.Payments.Name(s.Payment), nil
	case "difference":
		return l.Scale.Cell(s.Difference), nil
	case "tied":
		return [...]cell.Value{solver.NotTied: cell.OfInt(0), solver.Tied: cell.OfInt(1), solver.TieUnknown: {}}[s.Tie], nil
	default:
		return l.cell(s.Picks[len(s.Picks)+row-l.ends[n]], column), nil
	}
}
