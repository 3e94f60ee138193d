package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/reconcile"
)

// An Invoice is an amount that payments may settle. A credit note is negative.
type Invoice struct {
	Amount *big.Int
	// Max is how often it may be used, by all payments together. Nil means once.
	Max *big.Int
	// Group is any number that stands for its customer, say.
	Group int
}

// A Payment is matched only to invoices of its own Group.
type Payment struct {
	Amount *big.Int
	Group  int
}

// ReconcileOptions vary [Reconcile]. The zero value asks for exact matches.
type ReconcileOptions struct {
	// Tolerance is how far a match may be from its payment, and MaxPieces how many
	// invoices it may have. Nil means 0 for the first, and no limit for the second.
	Tolerance, MaxPieces *big.Int
	// Ties asks for [Settlement.Tie], which can take far longer than the plan.
	Ties bool

	// These are as in [Options].
	TimeLimit   time.Duration
	MemoryLimit int64
	Watch       func(Progress) error
}

// A Settlement is a payment with the invoices that match it.
type Settlement struct {
	// Payment indexes the payments, and each pick's Item the invoices.
	Payment int
	Picks   []Pick
	// Difference is the invoices' sum less the payment.
	Difference *big.Int
	Tie        Tie
}

// A Tie tells whether another optimal plan gives a payment other invoices, or none.
type Tie uint8

const (
	// TieUnknown means that it was not asked for, or that a limit came first.
	TieUnknown = Tie(reconcile.Unknown)
	// NotTied means that every optimal plan gives the payment these invoices.
	NotTied = Tie(reconcile.Unique)
	// Tied means that the match is ambiguous.
	Tied = Tie(reconcile.Tied)
)

const (
	mostEntries = 1_000_000
	mostUses    = 1_000_000_000_000
)

// Reconcile matches as many payments as can be, each as in [Match], so that no invoice
// is used twice. It returns those that are matched, in the payments' order.
//
// If a limit is reached before their number is proven, it returns the best plan found
// beside a [LimitError] that holds the bound. A bad invoice is blamed by an [ItemError].
// There may be a million invoices and as many payments, and a Max may be 10^12.
func Reconcile(ctx context.Context, invoices []Invoice, payments []Payment, o ReconcileOptions) ([]Settlement, error) {
	limits := Options{TimeLimit: o.TimeLimit, MemoryLimit: o.MemoryLimit}
	if err := cmp.Or(ctx.Err(), limits.check(0)); err != nil {
		return nil, err
	}
	m := newMeter(ctx, &limits)
	p, err := reconcileProblem(m, invoices, payments, &o)
	if err != nil {
		return nil, asLimit(err, nil, nil)
	}
	search, err := reconcile.New(m, p)
	if err != nil {
		return nil, asLimit(err, nil, big.NewInt(int64(len(payments))))
	}
	if o.Watch != nil {
		m.Watch = func() error {
			matched, bound := search.Progress()
			return o.Watch(Progress{big.NewInt(int64(matched)), big.NewInt(int64(bound))})
		}
	}
	stopped := search.Run(o.Ties)
	matched, bound := search.Progress()
	stopped = asLimit(stopped, nil, big.NewInt(int64(bound)))
	if _, atLimit := errors.AsType[*LimitError](stopped); stopped != nil && !atLimit {
		return nil, stopped
	} else if matched == bound {
		stopped = nil
	}
	matches, ties, err := search.Plan()
	if err != nil {
		return nil, err
	}
	settlements := make([]Settlement, 0, matched)
	for j, picks := range matches {
		difference := p.Payments[j].Amount.Neg()
		for _, pick := range picks {
			difference = difference.Add(p.Invoices[pick.Item].Amount.Mul(pick.Count))
		}
		if picks != nil {
			s := solutionOf(model.Answer{Picks: picks, Weight: difference})
			settlements = append(settlements, Settlement{j, s.Picks, s.Weight, Tie(ties[j])})
		}
	}
	return settlements, stopped
}

func reconcileProblem(m *meter.Meter, invoices []Invoice, payments []Payment, o *ReconcileOptions) (*reconcile.Problem, error) {
	const entryBytes = 400 // in the problem, its ledger and the answer
	tolerance, pieces := wide.FromBig(cmp.Or(o.Tolerance, new(big.Int))), Stock{one, o.MaxPieces}.counts()
	switch {
	case max(len(invoices), len(payments)) > mostEntries:
		return nil, fmt.Errorf("%w: there are %d invoices and %d payments, and the limit on each is %d", ErrInvalid, len(invoices), len(payments), mostEntries)
	case tolerance.Sign() < 0 || pieces.Max.Sign() < 0:
		return nil, fmt.Errorf("%w: the tolerance is %v, and the most pieces %v", ErrInvalid, o.Tolerance, o.MaxPieces)
	}
	if err := meter.Afford[[entryBytes]byte](m, len(invoices)+len(payments)); err != nil {
		return nil, err
	}
	p := &reconcile.Problem{
		Invoices: make([]reconcile.Entry, len(invoices)), Payments: make([]reconcile.Entry, len(payments)),
		Tolerance: tolerance, Pieces: pieces,
	}
	for i, invoice := range invoices {
		uses := cmp.Or(invoice.Max, one)
		if invoice.Amount == nil {
			return nil, invalidItem(i, "a nil number")
		} else if !uses.IsUint64() || uses.Uint64() > mostUses {
			return nil, invalidItem(i, fmt.Sprintf("the maximum count is %v, and must be 0 to %d", uses, int64(mostUses)))
		}
		m.Weigh(invoice.Amount.BitLen(), 64)
		p.Invoices[i] = reconcile.Entry{Amount: wide.FromBig(invoice.Amount), Copies: uses.Int64(), Group: invoice.Group}
	}
	for j, payment := range payments {
		if payment.Amount == nil {
			return nil, fmt.Errorf("%w: the amount of payment %d is nil", ErrInvalid, j)
		}
		p.Payments[j] = reconcile.Entry{Amount: wide.FromBig(payment.Amount), Group: payment.Group}
	}
	return p, nil
}
