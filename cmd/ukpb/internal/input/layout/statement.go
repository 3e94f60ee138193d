package layout

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A statement is a table whose amounts have signs, as a bank's has.
type statement struct {
	// minus is the column of --minus, or -1. It holds the debits themselves, unless
	// byMark is set: then a debit has the mark there.
	minus  int
	byMark bool
	mark   []byte
	// debits counts them all, negatives those with a minus, and lead is how many more are positive.
	debits, negatives, lead int
}

// sides holds what a debit and a credit are called, in a header or in a column of marks.
var sides = wordSet("d/k,d/c,d/h,dr/cr,db/cr,af/bij,s/h,soll/haben,wn/ma,-/+,dbit/crdt,debit/credit,debits/credits,debet/credit,debet/kredit," +
	"débit/crédit,debe/haber,dare/avere,out/in,paid out/paid in,money out/money in,withdrawal/deposit,withdrawals/deposits," +
	"debit amount/credit amount,dr/,/cr,debit/,/credit") // the last four beside blank cells

// balanceWords label a row of a statement that is no transaction.
var balanceWords = wordSet("balance,opening balance,closing balance,beginning balance,starting balance,ending balance,previous balance," +
	"balance due,amount due,total due,new balance,final balance,available balance,balance brought forward,balance carried forward,balance forward,brought forward," +
	"carried forward,balance b/f,balance c/f,turnover,debit turnover,credit turnover,total debits,total credits," +
	"saldo,anfangssaldo,endsaldo,schlusssaldo,alter saldo,neuer saldo,kontostand,alter kontostand,neuer kontostand,übertrag,umsatz," +
	"beginsaldo,eindsaldo,solde,solde initial,solde final,ancien solde,nouveau solde,saldo inicial,saldo final,saldo anterior," +
	"saldo iniziale,saldo finale,saldo początkowe,saldo końcowe,obroty,sākuma saldo,beigu saldo,apgrozījums,algsaldo,lõppsaldo,käive")

var balanceDate = lazy.Regexp(`(?i)^( (as of|as at|at|on|per|am|vom|au|al|na))?(\W+(\d+(st|nd|rd|th)?|` + month + `)){2,}\W*$`)

// isBalance reports whether a label is a balance's, with or without a date after it.
func isBalance(text []byte) bool {
	for i, c := range text[:min(len(text), longestWord)] {
		if c == ' ' && balanceWords.has(text[:i]) && balanceDate().Match(text[i:]) {
			return true
		}
	}
	return balanceWords.has(text)
}

// findMinus finds the column that --minus names. All of its text may be that name.
func (t *table) findMinus() error {
	name := t.options.Minus
	if t.minus = t.find(name); name == "" {
		return nil
	} else if before, mark, byMark := strings.Cut(name, "="); t.minus < 0 {
		name, t.minus, t.byMark, t.mark = before, t.find(before), byMark, grid.Trim([]byte(mark))
	}
	if t.minus < 0 && t.options.Shared {
		t.byMark = false
		return nil
	} else if t.minus < 0 || t.minus == t.weight {
		return fmt.Errorf("--minus needs one column beside the amounts, and %s is none; the columns are %s", cell.Quote(name), cell.List(t.names.Names))
	}
	t.inUse = append(t.inUse, t.minus)
	return nil
}

func (t *table) hasDebits() bool { return t.minus >= 0 && !t.byMark }

// isMarked reports whether a row has the mark of a debit, so that Dr. is DR.
func (t *table) isMarked(r grid.Row) bool {
	return bytes.EqualFold(bytes.TrimSuffix(r.At(t.minus).Text, []byte(".")), bytes.TrimSuffix(t.mark, []byte(".")))
}

// fillSides makes a blank of a dash on either side, and 0 of a blank beside a debit.
func (t *table) fillSides(r *grid.Row) {
	for _, side := range [...]int{t.minus, t.weight} {
		if string(r.At(side).Text) == "-" {
			r.Set(side, grid.Field{})
		}
	}
	if r.At(t.weight).IsBlank() && !r.At(t.minus).IsBlank() {
		r.Set(t.weight, grid.Field{Text: []byte("0")})
	}
}

// observeDebit notes how the debits are written.
func (t *table) observeDebit(r grid.Row) {
	debit := r.At(t.minus)
	if t.byMark && !t.isMarked(r) {
		return
	} else if t.byMark {
		debit = r.At(t.weight)
	}
	t.debits++
	if n, _ := numeral.Parse(debit.Text); n.Negative && !isZero(debit.Text) {
		t.negatives, t.lead = t.negatives+1, t.lead-1
	} else if !isZero(debit.Text) {
		t.lead++
	}
}

// checkDebits refuses a debit with a minus whose meaning is in doubt. Some banks write each
// debit so, and others only a reversal, of which no statement has several more than debits.
func (t *table) checkDebits() error {
	const several = 3
	switch {
	case t.byMark && t.debits == 0:
		return fmt.Errorf("no row has %s, which --minus asks for", cell.Label(t.options.Minus))
	case t.options.Debits == "" && t.negatives > 0 && max(t.lead, -t.lead) < several:
		return fmt.Errorf("a debit under --minus %s is negative; pass --debits negative if the file writes its debits so, or --debits positive if that one is a reversal", cell.Label(t.options.Minus))
	default:
		return nil
	}
}

// subtract applies --minus to the row's amount, and reports whether its debit is a number.
func (f *feeder) subtract(r grid.Row) bool {
	amount, err := decimal.Read(&f.values[f.weight])
	debit := amount
	switch {
	case err != nil, f.byMark && !f.isMarked(r):
		return true
	case f.byMark:
		amount = decimal.Number{}
	case !f.convert(f.minus, r.At(f.minus)):
		return false
	default:
		if debit, err = decimal.Read(&f.values[f.minus]); err != nil {
			return f.values[f.minus].IsBlank()
		}
	}
	if f.options.Debits == Negative || f.options.Debits == "" && f.lead < 0 { // the bank has written the minus itself
		debit = decimal.Number{}.Sub(debit)
	}
	f.values[f.weight] = amount.Sub(debit).Cell()
	return true
}

// sidesAdvice gives the flags for a header with a column for each side, or "".
func (t *table) sidesAdvice() string {
	names := t.names.Names[:min(len(t.names.Names), 100)]
	bare := func(name string) string {
		return strings.ToLower(strings.TrimSpace(name[:strings.IndexAny(name+"(", "([")]))
	}
	for _, debit := range names {
		for _, credit := range names {
			if t.isStatement && t.minus < 0 && debit != "" && credit != "" && sides[bare(debit)+"/"+bare(credit)] {
				return fmt.Sprintf("; for credits less debits, pass --amount %s --minus %s", cell.Label(credit), cell.Label(debit))
			}
		}
	}
	return ""
}
