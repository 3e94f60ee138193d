package limited

import (
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// pace returns that of the search's turns.
func (s *search) pace() portfolio.Pace {
	if wantsPairing(s) {
		return portfolio.Pace{First: firstTurnAlike + int64(s.free)/rowsPerStateAlike, Percent: turnPercent}
	}
	return portfolio.Pace{First: firstTurn + int64(s.free)/rowsPerState, Percent: turnPercent}
}

// portfolio returns the search's own methods, and those that solve other problems for it.
func (s *search) portfolio() []portfolio.Method {
	return append(s.methods(),
		portfolio.Method{Turn: (&clusters{search: s}).turn, Optional: true},
		portfolio.Method{Turn: (&unbounded{search: s}).turn, Optional: true},
		portfolio.Method{Turn: (&cardinality{main: s}).turn, Optional: true})
}

// methods returns the search and the methods that work on its frontier.
func (s *search) methods() []portfolio.Method {
	return []portfolio.Method{{Turn: s.expand},
		s.during(boundByDivisors), s.during(completeGreedily), s.during(pairWithRows), s.during(relaxToResidues), s.during(pairWithStates),
		{Turn: s.scout.turn, Optional: true}}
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

// assist works on behalf of another search, which is backed if it has a solution.
// Each method gets a short turn, and then one for the rest of the work. Between
// turns, exchange takes what has been found, and returns the profit that is no
// longer of interest.
func (s *search) assist(work int64, backed bool, exchange func() (floor wide.Int)) error {
	methods, turns := s.methods(), 0
	s.backed = backed
	return portfolio.Run(func() bool {
		floor := exchange()
		s.best.Open(wide.Max(s.best.Profit, floor), s.best.Bound, "")
		turns++
		return turns > 2*len(methods) || s.best.Closed()
	}, portfolio.Pace{First: work / 8, Percent: 700}, methods...)
}

// restrict starts the search again, to change at most so many copies of a kind.
// Its bound then says nothing about other solutions.
func (s *search) restrict(copies wide.Int) {
	s.sides[adding].most, s.sides[removing].most, s.restricted = copies, copies, true
	s.begun, s.deepening.growth, s.best.Bound = false, wide.Int{}, s.ProfitAt(wide.Int{})
}
