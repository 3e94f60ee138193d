package reconcile

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/match"
)

const (
	nobody = -1
	// A payment's list of matches grows by this factor when all of them have failed.
	listGrowth = 8
	// A failure takes about so much beside its key, and the search keeps up to so many.
	failureBytes = 96
	mostFailures = 1 << 18
)

// A joint search backtracks over the matches of several payments. The smallest go
// first, since they have the fewest matches.
type joint struct {
	*ledger
	members  []int
	changed  int
	sums     []wide.Int // of the first members' amounts
	free     []wide.Int
	matches  [][]model.Pick
	failures map[failure]bool
}

// A node is a state of the search.
type node struct {
	next, wanted int // the members from next on must yield so many matches
	used         []model.Pick
	setAside     bool // whether the invoices that stay open are among the used
}

// A failure is a node from which the search found nothing.
type failure struct {
	next, wanted int
	used         string
	setAside     bool
}

// matchJointly matches so many of the members from the given copies, or returns nil.
func (l *ledger) matchJointly(members []int, wanted, changed int, copies []wide.Int) ([][]model.Pick, error) {
	defer l.meter.ReleaseTo(l.meter.Held())
	s := joint{l, members, changed, make([]wide.Int, len(members)+1), slices.Clone(copies), make([][]model.Pick, len(members)), map[failure]bool{}}
	for at, j := range members {
		s.sums[at+1] = s.sums[at].Add(l.payments[j].amount)
	}
	if found, err := s.search(node{wanted: wanted}); !found {
		return nil, err
	}
	return s.matches, nil
}

func (s *joint) search(n node) (found bool, err error) {
	if n.wanted == 0 || n.wanted > len(s.members)-n.next {
		return n.wanted == 0, nil
	}
	key := failure{n.next, n.wanted, model.Key(n.used), n.setAside}
	if err := s.meter.Spend(8 * (len(s.free) + len(key.used))); err != nil || s.failures[key] {
		return false, err
	}
	if found, err = s.branch(n); found || err != nil || len(s.failures) == mostFailures {
		return found, err
	}
	s.failures[key] = true
	return false, s.meter.Reserve(failureBytes + int64(len(key.used)))
}

func (s *joint) branch(n node) (bool, error) {
	var debit, credit wide.Int
	for i, copies := range s.free {
		if total := s.amounts[i].Mul(copies); total.Sign() > 0 {
			debit = debit.Add(total)
		} else {
			credit = credit.Add(total)
		}
	}
	// The payments that are matched add up to no less than the smallest, and no more
	// than the largest. The free invoices must be able to reach that.
	end, slack := len(s.members), s.problem.Tolerance.Times(int64(n.wanted))
	least, most := s.sums[n.next+n.wanted].Sub(s.sums[n.next]), s.sums[end].Sub(s.sums[end-n.wanted])
	if debit.Less(least.Sub(slack)) || most.Add(slack).Less(credit) {
		return false, nil
	}
	j := s.members[n.next]
	p := s.question(j, s.free)
	// If every payment must be met exactly, the sum that stays open is known. Where that
	// is small it has few matches, or none, so it goes first as if it were a payment.
	if open := debit.Add(credit).Sub(least); !n.setAside && n.wanted == end-n.next && n.wanted > 1 && slack.IsZero() && open.Abs().Less(p.Target.Abs()) {
		p.Target, p.Pieces, n.setAside = open, model.Range{}, true
		return s.each(p, n, func([]model.Pick) bool { return true })
	}
	matched := node{n.next + 1, n.wanted - 1, n.used, n.setAside}
	found, err := s.each(p, matched, func(picks []model.Pick) bool {
		s.matches[n.next] = picks
		return j != s.changed || !slices.Equal(picks, s.plan.matches[j])
	})
	if found || err != nil {
		return found, err
	}
	s.matches[n.next] = nil
	// Equal payments can trade matches, so those left unmatched may as well be the last.
	for n.next++; n.next < end && s.changed == nobody && s.payments[s.members[n.next]].amount.Cmp(p.Target) == 0; {
		n.next++
	}
	return s.search(n)
}

// each goes on to a node with each match of a question that accept allows, best first.
func (s *joint) each(p *match.Problem, n node, accept func([]model.Pick) bool) (found bool, err error) {
	used := n.used
	for k := 1; ; k *= listGrowth {
		list, err := match.Best(s.meter, p, k)
		for i := 0; i < len(list) && err == nil && !found; i++ {
			if accept(list[i]) {
				n.used = model.Combine(nil, used, list[i], 1)
				add(s.free, list[i], -1)
				found, err = s.search(n)
				add(s.free, list[i], +1)
			}
		}
		if found || err != nil || len(list) < k {
			return found, err
		}
	}
}
