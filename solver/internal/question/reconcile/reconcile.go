// Package reconcile matches as many payments as it can to sets of invoices, so
// that no invoice is used twice.
//
// Most payments do not compete, so each is first matched by itself, to invoices
// that are still free. One that finds none may take invoices from others, which
// must then find new ones. Those that cannot are its rivals, and rivals are searched
// together (joint.go). This is the independence detection of Standley, "Finding
// optimal solutions to cooperative pathfinding problems" (2010).
//
// If some rivals cannot gain a match even with all the invoices to themselves, no
// plan matches more of them. Such sets never overlap, so the payments that they
// leave unmatched add up to a bound.
package reconcile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/match"
)

// An Entry is a payment, or so many copies of an invoice.
type Entry struct {
	Amount wide.Int
	Copies int64
	Group  int
}

// A Problem matches payments to the invoices of their own groups.
type Problem struct {
	Invoices, Payments []Entry
	// These hold for each payment.
	Tolerance wide.Int
	Pieces    model.Range
}

// A Tie tells whether another optimal plan treats a payment otherwise.
type Tie uint8

// The answers, of which the first stands until one of the others is proven.
const (
	Unknown Tie = iota
	Unique
	Tied
)

// A Search holds the best plan so far, and the bound.
type Search struct {
	meter   *meter.Meter
	problem *Problem
	ledgers []*ledger
}

// Nearly every payment is settled in its first turn.
var pace = portfolio.Pace{First: 1 << 22, Percent: 400}

// New sorts the entries into a ledger for each group that has payments.
func New(m *meter.Meter, p *Problem) (*Search, error) {
	s := &Search{meter: m, problem: p}
	invoices, err := sorted(m, p.Invoices)
	if err != nil {
		return nil, err
	}
	payments, err := sorted(m, p.Payments)
	byGroup := map[int]*ledger{}
	for _, j := range payments {
		group := p.Payments[j].Group
		if byGroup[group] == nil {
			byGroup[group] = &ledger{meter: m, problem: p}
			s.ledgers = append(s.ledgers, byGroup[group])
		}
		byGroup[group].addPayment(j)
	}
	for _, i := range slices.Backward(invoices) {
		if invoice := p.Invoices[i]; byGroup[invoice.Group] != nil && invoice.Copies > 0 && !invoice.Amount.IsZero() {
			byGroup[invoice.Group].addInvoice(i)
		}
	}
	return s, err
}

// sorted returns the indexes of entries, by rising amount.
func sorted(m *meter.Meter, entries []Entry) ([]int, error) {
	order := make([]int, len(entries))
	for i := range order {
		order[i] = i
	}
	return order, meter.Sort(m, order, func(a, b int) int { return cmp.Or(entries[a].Amount.Cmp(entries[b].Amount), a-b) })
}

// Run proves a plan optimal, and then finds its ties if they are wanted. Payments
// take turns, so that a hard one holds up no other. Its errors are the meter's.
func (s *Search) Run(ties bool) error {
	methods := []portfolio.Method{s.inEach((*ledger).seekMatches)}
	if ties {
		methods = append(methods, s.inEach((*ledger).seekTies))
	}
	return portfolio.Run(nil, pace, methods...)
}

// inEach returns the method that gives each ledger a turn, until all are done.
func (s *Search) inEach(turn func(l *ledger, work int64) (done bool, err error)) portfolio.Method {
	return portfolio.Method{Turn: func(work int64) error {
		end := portfolio.Retire
		for _, l := range s.ledgers {
			if done, err := turn(l, work); err != nil {
				return err
			} else if !done {
				end = nil
			}
		}
		return end
	}}
}

// Progress returns how many payments are matched, and how many at most can be.
func (s *Search) Progress() (matched, bound int) {
	for _, l := range s.ledgers {
		matched, bound = matched+l.plan.matched, bound+len(l.payments)-l.lost
	}
	return matched, bound
}

// Plan returns the invoices of each payment, which are none if it is not matched,
// and its tie. It checks them against the problem as that was given.
func (s *Search) Plan() (matches [][]model.Pick, ties []Tie, err error) {
	p := s.problem
	matches, ties = make([][]model.Pick, len(p.Payments)), make([]Tie, len(p.Payments))
	for _, l := range s.ledgers {
		l.deal(matches, ties)
	}
	left := match.Problem{Tolerance: p.Tolerance, Pieces: p.Pieces}
	for _, invoice := range p.Invoices {
		left.Amounts, left.Most = append(left.Amounts, invoice.Amount), append(left.Most, wide.Of(invoice.Copies))
	}
	for j, picks := range matches {
		if left.Target = p.Payments[j].Amount; picks != nil {
			err = cmp.Or(err, left.Check(picks))
		}
		for _, pick := range picks {
			if left.Most[pick.Item] = left.Most[pick.Item].Sub(pick.Count); p.Invoices[pick.Item].Group != p.Payments[j].Group {
				err = fmt.Errorf("%w: a payment has an invoice of another group", verify.ErrFault)
			}
		}
	}
	return matches, ties, err
}
