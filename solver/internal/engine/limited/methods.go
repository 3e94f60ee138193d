package limited

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// run gives turns to the search's own methods, and to those that solve other problems for it.
func (s *search) run() error {
	if err := s.prepare(); err != nil {
		return err
	}
	pace := portfolio.Pace{First: firstTurn + int64(s.free)/rowsPerState, Percent: turnPercent}
	if wantsPairing(s) {
		pace.First = firstTurnAlike + int64(s.free)/rowsPerStateAlike
	}
	return portfolio.Run(s.best.Closed, pace, s.portfolio()...)
}

func (s *search) portfolio() []portfolio.Method {
	return append(s.methods(),
		portfolio.Method{Turn: (&scout{main: s}).turn, Optional: true},
		portfolio.Method{Turn: (&clusters{main: s}).turn, Optional: true},
		portfolio.Method{Turn: (&unbounded{main: s}).turn, Optional: true},
		portfolio.Method{Turn: (&cardinality{main: s}).turn, Optional: true})
}

// methods returns the search and the methods that work on its frontier.
func (s *search) methods() []portfolio.Method {
	return []portfolio.Method{{Turn: s.expand},
		s.during(boundByDivisors), s.during(completeGreedily), s.during(pairWithRows), s.during(relaxToResidues), s.during(pairWithStates)}
}

// during makes a method of a step that needs a round under way.
func (s *search) during(turn func(*search, int64) error) portfolio.Method {
	return portfolio.Method{Optional: true, Turn: func(work int64) error {
		if !s.searching() {
			return nil
		}
		return turn(s, work)
	}}
}

// newAssistant returns a search that works on behalf of another. Its problem must have
// a solution in fractions.
func newAssistant(p *problem, multiplier wide.Int) (*search, error) {
	s, err := newSearch(p, multiplier, &portfolio.Incumbent{})
	if err != nil {
		return nil, err
	}
	return s, s.prepare()
}

// assist gives each method a short turn, and then one for the rest of the work. It looks
// only for solutions that beat the main search's, once they get a refund. Between
// turns, adopt takes what it has found.
func (s *search) assist(main *search, work int64, refund wide.Int, adopt func(*search) error, more ...portfolio.Method) error {
	var stopped error
	methods, turns := append(s.methods(), more...), 0
	err := portfolio.Run(func() bool {
		if s.best.Found && stopped == nil {
			stopped = adopt(s)
		}
		s.best.Open(wide.Max(s.best.Profit, main.best.Profit.Sub(refund)), s.best.Bound, "")
		turns++
		return turns > 2*len(methods) || s.best.Closed() || stopped != nil
	}, portfolio.Pace{First: work / 8, Percent: 700}, methods...)
	return cmp.Or(stopped, err)
}

// adopt takes the solution of another search of the same problem, whose multiplier may differ.
func (s *search) adopt(from *search) error {
	pieces := from.plan.Base.Pieces
	for _, change := range from.plan.changes {
		pieces = pieces.Add(change.Copies)
	}
	if s.best.Defer(from.best.Profit.Add(from.Multiplier.Sub(s.Multiplier).Mul(pieces)), &s.plan) {
		s.plan = Plan{from.plan.relaxation, append(s.plan.changes[:0], from.plan.changes...)}
	}
	return nil
}
