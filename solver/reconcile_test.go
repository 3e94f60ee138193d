package solver_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

type books struct {
	invoices []solver.Invoice
	payments []solver.Payment
	options  solver.ReconcileOptions
}

func booksOf(invoices, payments []int64) (b books) {
	for _, amount := range invoices {
		b.invoices = append(b.invoices, solver.Invoice{Amount: big.NewInt(amount)})
	}
	for _, amount := range payments {
		b.payments = append(b.payments, solver.Payment{Amount: big.NewInt(amount)})
	}
	b.options.Ties = true
	return b
}

func randomBooks(r *rand.Rand) books {
	size, groups := 2+r.Int64N(25), 1+r.IntN(4)/3
	invoices, payments := make([]int64, r.IntN(8)), make([]int64, 1+r.IntN(5))
	for i := range invoices {
		if invoices[i] = r.Int64N(size); r.IntN(5) == 0 {
			invoices[i] = -invoices[i]
		}
		if j := r.IntN(len(payments) + 1); j < len(payments) {
			payments[j] += invoices[i]
		}
	}
	for j := range payments {
		if r.IntN(3) == 0 {
			payments[j] = []int64{payments[r.IntN(len(payments))], r.Int64N(2 * size)}[r.IntN(2)]
		}
	}
	b := booksOf(invoices, payments)
	for i := range b.invoices {
		if b.invoices[i].Group = r.IntN(groups); r.IntN(8) == 0 {
			b.invoices[i].Max = big.NewInt(r.Int64N(3))
		}
	}
	for j := range b.payments {
		b.payments[j].Group = r.IntN(groups)
	}
	b.options.Tolerance = big.NewInt(r.Int64N(3) * r.Int64N(2))
	if r.IntN(3) == 0 {
		b.options.MaxPieces = big.NewInt(r.Int64N(4))
	}
	return b
}

// optimalMatches tries every plan. It returns the most payments that are matched, and
// for each payment all the counts that the optimal plans give it.
func (b books) optimalMatches() (most int, seen []map[string]bool) {
	left, counts := make([]int64, len(b.invoices)), make([][]int64, len(b.payments))
	for i, invoice := range b.invoices {
		if left[i] = 1; invoice.Max != nil {
			left[i] = invoice.Max.Int64()
		}
	}
	for j := range counts {
		counts[j] = make([]int64, len(left))
	}
	var try func(j, i, matched int, sum, pieces int64)
	try = func(j, i, matched int, sum, pieces int64) {
		switch {
		case j == len(counts):
			if matched > most || seen == nil {
				most, seen = matched, nil
				for range counts {
					seen = append(seen, map[string]bool{})
				}
			}
			for k := 0; k < len(counts) && matched == most; k++ {
				seen[k][fmt.Sprint(counts[k])] = true
			}
		case i < len(left):
			amount, stock := b.invoices[i].Amount.Int64(), left[i]
			for n := int64(0); n == 0 || n <= stock && amount != 0 && b.invoices[i].Group == b.payments[j].Group; n++ {
				counts[j][i], left[i] = n, stock-n
				try(j, i+1, matched, sum+n*amount, pieces+n)
			}
			counts[j][i], left[i] = 0, stock
		case pieces == 0:
			try(j+1, 0, matched, 0, 0)
		case big.NewInt(sum-b.payments[j].Amount.Int64()).CmpAbs(b.options.Tolerance) <= 0 && (b.options.MaxPieces == nil || pieces <= b.options.MaxPieces.Int64()):
			try(j+1, 0, matched+1, 0, 0)
		}
	}
	try(0, 0, 0, 0, 0)
	return most, seen
}

func checkReconcile(t *testing.T, r *rand.Rand) {
	b := randomBooks(r)
	most, seen := b.optimalMatches()
	if r.IntN(20) == 0 { // past 128 bits
		for _, invoice := range b.invoices {
			invoice.Amount.Lsh(invoice.Amount, 130)
		}
		for _, payment := range b.payments {
			payment.Amount.Lsh(payment.Amount, 130)
		}
		b.options.Tolerance.Lsh(b.options.Tolerance, 130)
	}
	settled, err := solver.Reconcile(t.Context(), b.invoices, b.payments, b.options)
	if err != nil || len(settled) != most {
		t.Fatalf("%v: got %v, %v; want %d matched", b, settled, err, most)
	}
	for _, s := range settled {
		counts, difference := make([]int64, len(b.invoices)), new(big.Int).Neg(b.payments[s.Payment].Amount)
		for _, pick := range s.Picks {
			counts[pick.Item] = pick.Count.Int64()
			difference.Add(difference, new(big.Int).Mul(pick.Count, b.invoices[pick.Item].Amount))
		}
		want := solver.NotTied
		if len(seen[s.Payment]) > 1 {
			want = solver.Tied
		}
		if !seen[s.Payment][fmt.Sprint(counts)] || s.Tie != want || s.Difference.Cmp(difference) != 0 {
			t.Fatalf("%v: got %v; the optimal plans have %v", b, s, seen[s.Payment])
		}
	}
}

func TestReconcileAgainstEveryPlan(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 1))
	for range trial.Count(2000) {
		checkReconcile(t, r)
	}
}

func FuzzReconcile(f *testing.F) { trial.Fuzz(f, checkReconcile) }

func TestReconcileUsesNoInvoiceTwice(t *testing.T) {
	b := booksOf([]int64{100, 60, 40, 30}, []int64{100, 130})
	for ties, want := range map[bool]solver.Tie{true: solver.Tied, false: solver.TieUnknown} {
		b.options.Ties = ties
		settled, err := solver.Reconcile(t.Context(), b.invoices, b.payments, b.options)
		if err != nil || len(settled) != 2 || settled[0].Tie != want || settled[1].Tie != want || len(settled[0].Picks)+len(settled[1].Picks) != 4 {
			t.Errorf("got %v, %v", settled, err)
		}
	}
}

func TestReconcileManyEqualPayments(t *testing.T) {
	b := booksOf(slices.Repeat([]int64{4900, 9900}, 200), slices.Repeat([]int64{4900, 9900}, 220))
	if settled, err := solver.Reconcile(t.Context(), b.invoices, b.payments, b.options); err != nil || len(settled) != 400 {
		t.Errorf("got %d matched, %v", len(settled), err)
	}
}

func TestReconcileKeepsTheEasyPaymentsAtALimit(t *testing.T) {
	r, invoices, half := rand.New(rand.NewPCG(22, 2)), []int64{7}, int64(0)
	for range 90 {
		invoices = append(invoices, r.Int64N(1<<50))
		half += invoices[len(invoices)-1] / 2
	}
	b := booksOf(invoices, []int64{half, 7})
	b.options.TimeLimit = 100 * time.Millisecond
	settled, err := solver.Reconcile(t.Context(), b.invoices, b.payments, b.options)
	limit, ok := errors.AsType[*solver.LimitError](err)
	if !ok || limit.Bound.Int64() != 2 || len(settled) != 1 || settled[0].Payment != 1 || settled[0].Tie != solver.TieUnknown {
		t.Errorf("got %v, %v", settled, err)
	}
}

func TestReconcileRefusesBadInput(t *testing.T) {
	for name, spoil := range map[string]func(*books){
		"nil invoice":    func(b *books) { b.invoices[0].Amount = nil },
		"nil payment":    func(b *books) { b.payments[0].Amount = nil },
		"negative count": func(b *books) { b.invoices[0].Max = big.NewInt(-1) },
		"huge count":     func(b *books) { b.invoices[0].Max = big.NewInt(1e13) },
		"tolerance":      func(b *books) { b.options.Tolerance = big.NewInt(-1) },
		"pieces":         func(b *books) { b.options.MaxPieces = big.NewInt(-1) },
		"too many":       func(b *books) { b.payments = slices.Repeat(b.payments, 1_000_001) },
	} {
		b := booksOf([]int64{1}, []int64{1})
		spoil(&b)
		if _, err := solver.Reconcile(t.Context(), b.invoices, b.payments, b.options); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
