package plans

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// WriteLedger lists each payment with its invoices, then what is unmatched on either
// side. by is the column of that option.
func WriteLedger(w io.Writer, l *query.Ledger, by string) error {
	out, tied := bufio.NewWriter(w), 0
	unmatched, open := make([]*big.Int, l.Payments.Len()), make([]*big.Int, l.Invoices.Len())
	for row := range unmatched {
		unmatched[row] = big.NewInt(1)
	}
	for row, counts := range l.Invoices.Stock() {
		open[row] = new(big.Int).Set(counts.Max)
	}
	for _, s := range l.Settlements {
		heading := "Payment " + output.Text(l.Payments.ID(s.Payment))
		for _, about := range []cell.Value{l.Payments.Name(s.Payment), l.Payments.Family(s.Payment)} {
			if !about.IsBlank() {
				heading += ", " + output.Text(about)
			}
		}
		if heading += ": " + l.Payments.Weight(s.Payment).String(); s.Difference.Sign() != 0 {
			heading += ", with a difference of " + l.Scale.Undo(s.Difference).String()
		}
		switch s.Tie {
		case solver.Tied:
			heading, tied = heading+" (tied: another plan matches it differently, or not at all)", tied+1
		case solver.TieUnknown:
			heading += " (not known if tied)"
		case solver.NotTied:
		}
		writeEntries(out, heading, l.Invoices, s.Picks, "")
		unmatched[s.Payment].SetInt64(0)
		for _, pick := range s.Picks {
			open[pick.Item].Sub(open[pick.Item], pick.Count)
		}
	}
	facts := []output.Fact{{Name: "Payments matched", Value: l.Objective.String()}, {Name: "Of those, tied", Value: strconv.Itoa(tied)}}
	facts = append(facts, writeRest(out, "Unmatched payments", l.Payments, unmatched, by)...)
	facts = append(facts, writeRest(out, "Open invoices", l.Invoices, open, by)...)
	if l.Stopped != nil {
		return finish(out, facts, fmt.Sprintf("Not proven: a better plan could match at most %s payments.", l.Bound))
	}
	return finish(out, facts, "Proven optimal: no plan matches more payments.")
}

// writeRest lists the rows that have some count left, and returns their totals.
func writeRest(out io.Writer, title string, table *source.Table, counts []*big.Int, by string) []output.Fact {
	var rest []solver.Pick
	var total decimal.Number
	for row, count := range counts {
		if count.Sign() > 0 {
			rest, total = append(rest, solver.Pick{Item: row, Count: count}), sum(total, table.Weight(row).Times(count))
		}
	}
	if rest == nil {
		return []output.Fact{{Name: title, Value: "0"}}
	}
	writeEntries(out, title, table, rest, by)
	return []output.Fact{{Name: title, Value: piecesIn(rest).String()}, {Name: "Their total", Value: total.String()}}
}

// writeEntries shows the counts only if one is above 1.
func writeEntries(out io.Writer, title string, table *source.Table, picks []solver.Pick, by string) {
	columns := []column{
		{"id", false, func(i int) cell.Value { return table.ID(picks[i].Item) }},
		{"name", false, func(i int) cell.Value { return table.Name(picks[i].Item) }},
	}
	if by != "" {
		columns = append(columns, column{by, false, func(i int) cell.Value { return table.Family(picks[i].Item) }})
	}
	columns = append(columns, column{"amount", true, func(i int) cell.Value { return table.Weight(picks[i].Item).Cell() }})
	if piecesIn(picks).Cmp(big.NewInt(int64(len(picks)))) > 0 {
		columns = append(columns, column{"count", true, func(i int) cell.Value { return decimal.NewBig(picks[i].Count, 0).Cell() }})
	}
	fmt.Fprintln(out, output.Safe(title))
	writeTable(out, len(picks), columns)
}
