package reconcile

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/match"
)

// A ledger is one group's part of the problem. Its picks are of amounts and not of
// invoices, so that equal invoices cost nothing.
type ledger struct {
	meter   *meter.Meter
	problem *Problem

	amounts, copies []wide.Int // largest first
	invoices        [][]int    // of each amount
	payments        []payment  // smallest first

	plan  plan
	lost  int // how many payments every plan leaves unmatched
	begun bool
}

type payment struct {
	index  int // in the problem
	amount wide.Int
	rivals *rivals
	tie    Tie
}

// Rivals are payments of which no plan matches more than most.
type rivals struct {
	members []int
	most    int
}

// A plan has each payment's match, or nil, and the copies that those leave.
type plan struct {
	matches [][]model.Pick
	matched int
	free    []wide.Int
}

// set gives a payment another match, or none.
func (p *plan) set(j int, picks []model.Pick) {
	add(p.free, p.matches[j], +1)
	add(p.free, picks, -1)
	p.matched += min(len(picks), 1) - min(len(p.matches[j]), 1)
	p.matches[j] = picks
}

// count returns how many of some payments are matched.
func (p *plan) count(payments []int) (matched int) {
	for _, j := range payments {
		matched += min(len(p.matches[j]), 1)
	}
	return matched
}

func add(copies []wide.Int, picks []model.Pick, sign int64) {
	for _, pick := range picks {
		copies[pick.Item] = copies[pick.Item].Add(pick.Count.Times(sign))
	}
}

func sum(copies []wide.Int) (total wide.Int) {
	for _, n := range copies {
		total = total.Add(n)
	}
	return total
}

func (l *ledger) addPayment(index int) {
	l.payments = append(l.payments, payment{index: index, amount: l.problem.Payments[index].Amount, rivals: &rivals{[]int{len(l.payments)}, 1}})
	l.plan.matches = append(l.plan.matches, nil)
}

func (l *ledger) addInvoice(index int) {
	invoice, last := l.problem.Invoices[index], len(l.amounts)-1
	if last < 0 || l.amounts[last].Cmp(invoice.Amount) != 0 {
		l.amounts, l.copies, l.invoices = append(l.amounts, invoice.Amount), append(l.copies, wide.Int{}), append(l.invoices, nil)
		l.plan.free, last = append(l.plan.free, wide.Int{}), last+1
	}
	l.copies[last], l.invoices[last] = l.copies[last].Plus(invoice.Copies), append(l.invoices[last], index)
	l.plan.free[last] = l.copies[last]
}

func (l *ledger) isProven() bool { return l.plan.matched+l.lost == len(l.payments) }

// within gives an attempt so much work, after which it is no error to be unfinished.
func (l *ledger) within(work int64, attempt func() error) error {
	defer l.meter.ReleaseTo(l.meter.Held())
	if err := l.meter.WithinWork(work, attempt); err != nil && !errors.Is(err, meter.ErrWork) {
		return err
	}
	return l.meter.Poll()
}

// seekMatches gives so much work to each payment that may yet be matched.
func (l *ledger) seekMatches(work int64) (done bool, err error) {
	if !l.begun {
		l.begun, err = true, l.matchPlain(work)
	}
	for j := 0; j < len(l.payments) && err == nil; j++ {
		if r := l.payments[j].rivals; l.plan.matches[j] == nil && l.plan.count(r.members) < r.most {
			err = l.within(work, func() error { return l.improve(j) })
		}
	}
	return l.isProven(), err
}

// seekTies gives so much work to each payment of a proven plan whose tie is unknown.
func (l *ledger) seekTies(work int64) (done bool, err error) {
	done = l.isProven()
	for j := 0; j < len(l.payments) && l.isProven() && err == nil; j++ {
		if l.plan.matches[j] != nil && l.payments[j].tie == Unknown {
			err = l.within(work, func() error { return l.findTie(j) })
			done = done && l.payments[j].tie != Unknown
		}
	}
	return done, err
}

// A long sum can meet a payment by chance. So the exact matches of up to plainPieces
// go first, shortest first, as those are most likely what the payer meant.
const plainPieces = 3

func (l *ledger) matchPlain(work int64) (err error) {
	for pieces := int64(1); pieces <= plainPieces && l.problem.Pieces.Holds(wide.Of(pieces)); pieces++ {
		exact := model.Range{Min: wide.Of(pieces), Max: wide.Of(pieces), Limited: true}
		for j := 0; j < len(l.payments) && err == nil; j++ {
			p := &match.Problem{Amounts: l.amounts, Most: l.plan.free, Target: l.payments[j].amount, Pieces: exact}
			if pieces == 1 {
				i, found := slices.BinarySearchFunc(l.amounts, p.Target, func(a, b wide.Int) int { return b.Cmp(a) })
				if found && l.plan.free[i].Sign() > 0 {
					l.plan.set(j, []model.Pick{{Item: i, Count: wide.Of(1)}})
				}
			} else if l.plan.matches[j] == nil {
				err = l.within(work, func() error { return l.matchAlone(&l.plan, j, p) })
			}
		}
	}
	return err
}

// question asks for a payment's matches among some copies.
func (l *ledger) question(j int, copies []wide.Int) *match.Problem {
	return &match.Problem{Amounts: l.amounts, Most: copies, Target: l.payments[j].amount, Tolerance: l.problem.Tolerance, Pieces: l.problem.Pieces}
}

// matchAlone gives a payment the best match of a question, if that has any.
func (l *ledger) matchAlone(into *plan, j int, p *match.Problem) error {
	best, err := match.Best(l.meter, p, 1)
	if err == nil && len(best) > 0 {
		into.set(j, best[0])
	}
	return err
}

// improve matches a payment or one more of its rivals, or else lowers the bound.
func (l *ledger) improve(j int) error {
	if err := l.matchAlone(&l.plan, j, l.question(j, l.plan.free)); err != nil || l.plan.matches[j] != nil {
		return err
	}
	next, members, err := l.rearrange(l.payments[j].rivals.members, 1, nobody)
	if next != nil {
		l.plan = *next
	} else if err == nil {
		merged := &rivals{members, l.plan.count(members)}
		for _, j := range members {
			if old := l.payments[j].rivals; old.members[0] == j {
				l.lost += old.most
			}
			l.payments[j].rivals = merged
		}
		l.lost -= merged.most
	}
	return err
}

// findTie looks for another optimal plan for a payment. Every optimal plan matches
// the most of each set of rivals, so it is enough to keep that number.
func (l *ledger) findTie(j int) error {
	// A copy that it does not take, of an amount that two invoices have, can be swapped in.
	if slices.ContainsFunc(l.plan.matches[j], func(p model.Pick) bool { return len(l.invoices[p.Item]) > 1 && p.Count.Less(l.copies[p.Item]) }) {
		l.payments[j].tie = Tied
		return nil
	}
	other, _, err := l.rearrange(l.payments[j].rivals.members, 0, j)
	if other == nil && err == nil {
		l.payments[j].tie = Unique
	}
	for k := 0; other != nil && k < len(l.payments); k++ {
		if !slices.Equal(other.matches[k], l.plan.matches[k]) {
			l.payments[k].tie = Tied
		}
	}
	return err
}

// rearrange returns a plan that matches gain more of the members, and keeps all others
// matched. The payment called changed may not keep its match. If there is no such plan,
// it returns the members and their rivals, who fail even with all the invoices.
func (l *ledger) rearrange(members []int, gain, changed int) (*plan, []int, error) {
	for {
		next := &plan{slices.Clone(l.plan.matches), l.plan.matched, slices.Clone(l.plan.free)}
		for _, j := range members {
			next.set(j, nil)
		}
		// To displace nobody is best, and costs little to try if the others hold most invoices.
		var matches [][]model.Pick
		var err error
		wanted := l.plan.count(members) + gain
		if len(members) > 1 && sum(next.free).Times(2).Less(sum(l.copies)) {
			matches, err = l.matchJointly(members, wanted, changed, next.free)
		}
		if matches == nil && err == nil {
			matches, err = l.matchJointly(members, wanted, changed, l.copies)
		}
		if matches == nil {
			return nil, members, err
		}
		for at, j := range members {
			next.set(j, matches[at])
		}
		stuck, err := l.displace(next, members)
		if err != nil {
			return nil, nil, err
		} else if len(stuck) == 0 {
			return next, members, nil
		}
		members = l.withRivals(members, stuck)
	}
}

// displace finds new matches for the payments whose invoices the members took, and
// returns those for which there is none.
func (l *ledger) displace(next *plan, members []int) (stuck []int, err error) {
	var displaced []int
	for j, picks := range next.matches {
		overdrawn := slices.ContainsFunc(picks, func(p model.Pick) bool { return next.free[p.Item].Sign() < 0 })
		if _, isMember := slices.BinarySearch(members, j); overdrawn && !isMember {
			next.set(j, nil)
			displaced = append(displaced, j)
		}
	}
	for _, j := range displaced {
		if err := l.matchAlone(next, j, l.question(j, next.free)); err != nil {
			return nil, err
		} else if next.matches[j] == nil {
			stuck = append(stuck, j)
		}
	}
	return stuck, l.meter.Spend(len(l.payments) + len(l.amounts))
}

// withRivals adds to the members the stuck payments and their rivals. Equal payments
// would be stuck next, one at a time, so they come too.
func (l *ledger) withRivals(members, stuck []int) []int {
	joins := map[*rivals]bool{}
	for j, p := range l.payments {
		_, isMember := slices.BinarySearch(members, j)
		_, isStuck := slices.BinarySearchFunc(stuck, p.amount, func(k int, amount wide.Int) int { return l.payments[k].amount.Cmp(amount) })
		joins[p.rivals] = joins[p.rivals] || isMember || isStuck
	}
	var all []int
	for j, p := range l.payments {
		if joins[p.rivals] {
			all = append(all, j)
		}
	}
	return all
}

// deal writes the plan in the problem's terms. Of equal invoices, the first go first.
func (l *ledger) deal(matches [][]model.Pick, ties []Tie) {
	dealt := make([]int64, len(l.amounts)) // of the first invoice that has copies left
	for j, p := range l.payments {
		var picks []model.Pick
		for _, pick := range l.plan.matches[j] {
			for i, count := pick.Item, pick.Count.Int64(); count > 0; {
				last := len(l.invoices[i]) - 1
				invoice := l.invoices[i][last]
				taken := min(count, l.problem.Invoices[invoice].Copies-dealt[i])
				picks, count = append(picks, model.Pick{Item: invoice, Count: wide.Of(taken)}), count-taken
				if dealt[i] += taken; dealt[i] == l.problem.Invoices[invoice].Copies {
					l.invoices[i], dealt[i] = l.invoices[i][:last], 0
				}
			}
		}
		matches[p.index], ties[p.index] = model.Tidy(picks), p.tie
	}
}
