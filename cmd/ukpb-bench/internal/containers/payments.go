package containers

import (
	"context"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// Each job is also matched one payment at a time, as a join would, for its time alone.
var paymentJobs = []family{
	{"payments", func(r *rand.Rand) instance { return month(r, "reconcile", 4, 0) }},
	{"payments, one by one", func(r *rand.Rand) instance { return month(r, "match", 4, 0) }},
	{"payments, some short", func(r *rand.Rand) instance { return month(r, "reconcile", 4, 10) }},
	{"payments, some short, one by one", func(r *rand.Rand) instance { return month(r, "match", 4, 10) }},
	{"long payments, some short", func(r *rand.Rand) instance { return month(r, "reconcile", 6, 10) }},
	{"long payments, some short, one by one", func(r *rand.Rand) instance { return month(r, "match", 6, 10) }},
}

// month has 300 customers with 5 to 60 invoices of up to 5,000.00, one in twelve a credit
// note. Each makes 1 to 8 payments of up to so many invoices, and so many in a hundred
// are short by a fee.
func month(r *rand.Rand, question string, most int64, short int) instance {
	in := instance{Question: question}
	for customer := range 300 {
		var open []int64
		for range between(r, 5, 60) {
			amount := between(r, 1000, 500_000)
			if r.IntN(12) == 0 {
				amount /= -5
			}
			open, in.Invoices = append(open, amount), append(in.Invoices, solver.Invoice{Amount: big.NewInt(amount), Group: customer})
		}
		for n := between(r, 1, 8); n > 0 && len(open) > 0; n-- {
			var sum int64
			for paid := between(r, 1, most); paid > 0 && len(open) > 0; paid-- {
				sum, open = sum+open[0], open[1:]
			}
			if r.IntN(100) < short {
				sum -= between(r, 1, 2500)
			}
			in.Payments = append(in.Payments, solver.Payment{Amount: big.NewInt(sum), Group: customer})
		}
	}
	return in
}

func solveReconcile(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	settled, err := solver.Reconcile(ctx, in.Invoices, in.Payments, solver.ReconcileOptions{TimeLimit: limit})
	return new(int64(len(settled))), err
}

func solveMatches(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	amounts, matched := map[int][]*big.Int{}, int64(0)
	for _, invoice := range in.Invoices {
		amounts[invoice.Group] = append(amounts[invoice.Group], invoice.Amount)
	}
	for _, payment := range in.Payments {
		matches, err := solver.Match(ctx, amounts[payment.Group], payment.Amount, solver.MatchOptions{TimeLimit: limit})
		if err != nil {
			return nil, err
		}
		matched += int64(matches.Len())
	}
	return &matched, nil
}

// reconcileModel has whether each payment is matched, and whether it takes each invoice.
func reconcileModel(in *instance, _ int64) *mip {
	m, uses := &mip{maximise: true}, make([][]term, len(in.Invoices))
	for _, payment := range in.Payments {
		matched := m.variable(1)
		sum, pieces := []term{{-payment.Amount.Int64(), matched}}, []term{{-1, matched}}
		for i, invoice := range in.Invoices {
			if invoice.Group == payment.Group {
				x := m.variable(1)
				sum, pieces, uses[i] = append(sum, term{invoice.Amount.Int64(), x}), append(pieces, term{1, x}), append(uses[i], term{1, x})
			}
		}
		m.objective = append(m.objective, term{1, matched})
		m.require(sum, "=", 0)
		m.require(pieces, ">=", 0)
	}
	for _, terms := range uses {
		m.require(terms, "<=", 1)
	}
	return m
}
