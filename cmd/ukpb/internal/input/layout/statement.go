package layout

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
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
	// anyDebit is set if some row is one, and unsigned if some debit is positive.
	// Otherwise the bank has written the minus itself.
	anyDebit, unsigned bool
}

// sides holds what a debit and a credit are called, in a header or in a column of marks.
var sides = wordSet("d/k,d/c,d/h,dr/cr,db/cr,af/bij,s/h,soll/haben,wn/ma,-/+,dbit/crdt,debit/credit,debits/credits,debet/credit,debet/kredit," +
	"débit/crédit,debe/haber,dare/avere,out/in,paid out/paid in,money out/money in,withdrawal/deposit,withdrawals/deposits," +
	"debit amount/credit amount,dr/,cr/,debit/,credit/") // the last four beside blank cells

// balanceWords label a row of a statement that is no transaction.
var balanceWords = wordSet("balance,opening balance,closing balance,beginning balance,starting balance,ending balance,previous balance," +
	"new balance,final balance,available balance,balance brought forward,balance carried forward,balance forward,brought forward," +
	"carried forward,balance b/f,balance c/f,turnover,debit turnover,credit turnover,total debits,total credits," +
	"saldo,anfangssaldo,endsaldo,schlusssaldo,alter saldo,neuer saldo,kontostand,alter kontostand,neuer kontostand,übertrag,umsatz," +
	"beginsaldo,eindsaldo,solde,solde initial,solde final,ancien solde,nouveau solde,saldo inicial,saldo final,saldo anterior," +
	"saldo iniziale,saldo finale,saldo początkowe,saldo końcowe,obroty,sākuma saldo,beigu saldo,apgrozījums,algsaldo,lõppsaldo,käive")

var balanceDate = regexp.MustCompile(`(?i)( (as of|as at|at|on|per|am|vom|au|al))?\W+\d[\d./-]+\d\W*$`)

func isBalance(text []byte) bool {
	if len(text) > len("saldo 1.1.26") && text[len(text)-1]-'0' <= 9 && bytes.ContainsAny(text, "./-") {
		text = balanceDate.ReplaceAll(text, nil)
	}
	return isAmong(balanceWords, text)
}

// findMinus finds the column that --minus names. All of its text may be that name.
func (t *Table) findMinus() error {
	name := t.options.Minus
	if t.minus = t.find(name); name == "" {
		return nil
	} else if before, mark, byMark := strings.Cut(name, "="); t.minus < 0 {
		name, t.minus, t.byMark, t.mark = before, t.find(before), byMark, grid.Trim([]byte(mark))
	}
	if t.minus < 0 || t.minus == t.weight {
		return fmt.Errorf("--minus needs one column beside the amounts, and %s is none; the columns are %s", cell.Quote(name), grid.ListNames(t.names.Names))
	}
	t.inUse = append(t.inUse, grid.Column{Index: t.minus, Name: t.names.Names[t.minus], Numeric: !t.byMark})
	return nil
}

func (t *Table) hasDebits() bool { return t.minus >= 0 && !t.byMark }

// observeDebit notes how the debits are written.
func (t *Table) observeDebit(r grid.Row) {
	debit := r.At(t.minus)
	if t.byMark && !bytes.EqualFold(debit.Text, t.mark) {
		return
	} else if t.byMark {
		debit = r.At(t.weight)
	}
	n, ok := numeral.Parse(debit.Text)
	t.anyDebit, t.unsigned = true, t.unsigned || !isZero(debit.Text) && (!ok || !n.IsNegative())
}

// subtract applies --minus to the row's amount, and reports whether its debit is a number.
func (f *feeder) subtract(r grid.Row) bool {
	amount, err := decimal.Read(&f.values[f.weight])
	debit := amount
	switch {
	case err != nil, f.byMark && !bytes.EqualFold(r.At(f.minus).Text, f.mark):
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
	if !f.unsigned {
		debit = decimal.Number{}.Sub(debit)
	}
	f.values[f.weight] = amount.Sub(debit).Cell()
	return true
}

// sidesAdvice gives the flags for a header with a column for each side, or "".
func (t *Table) sidesAdvice() string {
	names := t.names.Names[:min(len(t.names.Names), 100)]
	bare := func(name string) string {
		return strings.ToLower(strings.TrimSpace(name[:strings.IndexAny(name+"(", "([")]))
	}
	for _, debit := range names {
		for _, credit := range names {
			if t.isStatement && t.minus < 0 && credit != "" && sides[bare(debit)+"/"+bare(credit)] {
				return fmt.Sprintf("; for credits less debits, pass --amount %s --minus %s", cell.Label(credit), cell.Label(debit))
			}
		}
	}
	return ""
}

// marks holds the values of a column that may say only debit or credit.
type marks struct {
	column int
	values []string
}

// observeMarks drops the columns that cannot, and all of them once an amount has its own sign.
func (f *feeder) observeMarks(r grid.Row, amount float64) {
	for i := range f.marks {
		m, value := &f.marks[i], string(r.At(f.marks[i].column).Text)
		if !slices.ContainsFunc(m.values, func(seen string) bool { return strings.EqualFold(seen, value) }) {
			m.values = append(m.values, value)
		}
	}
	f.marks = slices.DeleteFunc(f.marks, func(m marks) bool { return amount < 0 || len(m.values) > 3 })
}

func (f *feeder) checkMarks() error {
	for _, m := range f.marks {
		if len(m.values) == 3 { // a fee may have no mark
			m.values = slices.DeleteFunc(m.values, func(value string) bool { return value == "" })
		}
		for i, debit := range m.values {
			if name := f.names.Names[m.column]; len(m.values) == 2 && sides[strings.ToLower(debit+"/"+m.values[1-i])] {
				if strings.HasPrefix(strings.ToLower(debit), "c") { // the blank ones are the debits
					debit = ""
				}
				return fmt.Errorf("no amount is negative, and the column %s marks debits and credits; pass --minus %s to make the debits negative, or --ignore %s",
					cell.Quote(name), cell.Label(name+"="+debit), cell.Label(name))
			}
		}
	}
	return nil
}
