package report

import (
	"bufio"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// PrintLedger lists each payment with its invoices, then what is unmatched on either
// side. by is the column of that option.
func PrintLedger(out *bufio.Writer, l *query.Ledger, by string) {
	var open []*big.Int
	for _, counts := range l.Invoices.Stock() {
		open = append(open, new(big.Int).Set(counts.Max))
	}
	unmatched, tied := slices.Repeat([]*big.Int{big.NewInt(1)}, l.Payments.Len()), 0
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
		unmatched[s.Payment] = new(big.Int)
		for _, pick := range s.Picks {
			open[pick.Item].Sub(open[pick.Item], pick.Count)
		}
	}
	facts := output.Facts{{"Payments matched", l.Objective.String()}, {"Of those, tied", strconv.Itoa(tied)}}
	writeRest(out, &facts, "Unmatched payments", l.Payments, unmatched, by)
	writeRest(out, &facts, "Open invoices", l.Invoices, open, by)
	if facts.Print(out); l.Stopped != nil {
		fmt.Fprintf(out, "\nNot proven: a better plan could match at most %s payments.\n", l.Bound)
	} else {
		fmt.Fprintln(out, "\nProven optimal: no plan matches more payments.")
	}
}

// writeRest lists the rows that have some count left, and adds their totals to the facts.
func writeRest(out *bufio.Writer, facts *output.Facts, title string, table *source.Table, counts []*big.Int, by string) {
	var rest []solver.Pick
	var total decimal.Number
	for row, count := range counts {
		if count.Sign() > 0 {
			rest, total = append(rest, solver.Pick{Item: row, Count: count}), total.Add(table.Weight(row).Times(count))
		}
	}
	if facts.Add(title, piecesIn(rest).String()); rest != nil {
		facts.Add("Their total", total.String())
		writeEntries(out, title, table, rest, by)
	}
}

// writeEntries shows the counts only if one is above 1.
func writeEntries(out *bufio.Writer, title string, table *source.Table, picks []solver.Pick, by string) {
	columns := []column{words("id", table.ID), words("name", table.Name), numbers("amount", table.Weight)}
	if by != "" {
		columns = slices.Insert(columns, 2, words(by, table.Family))
	}
	if piecesIn(picks).Cmp(big.NewInt(int64(len(picks)))) > 0 {
		columns = append(columns, counts)
	}
	fmt.Fprintln(out, output.Safe(title))
	writeTable(out, picks, columns)
}
