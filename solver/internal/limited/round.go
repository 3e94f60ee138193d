package limited

import "github.com/ukpb/ukpb/solver/internal/wide"

// A round is the state of the search for one target.
type round struct {
	begun  bool
	target wide.Int // always above the floor
	budget wide.Int // the most loss that meets the target
	// growth is how many times the budget of the last round this one has.
	growth wide.Int
	// start is the search's work when the round began, and previous the work
	// of the round before.
	start, previous int64

	heads   [2]kind // the next kind of each lane
	current bundler
	// foldAt is the work at which to try the residues next.
	foldAt int64
}

func (s *search) aim(target wide.Int) { s.round.target, s.round.budget = target, s.lossAt(target) }

// searching reports whether a round is under way that may yet meet its target.
func (s *search) searching() bool { return s.round.begun && !s.bound.Less(s.round.target) }

// step does one stage of the round, or begins the next round.
func (s *search) step() error {
	r := &s.round
	if !s.searching() {
		return s.beginRound()
	}
	for s.frontier.size() > 0 {
		if r.current.next(r.budget) {
			return s.offerBundle()
		}
		// The lanes take turns, which keeps the states near the capacity.
		turn := 1 - r.current.lane
		if !r.heads[turn].exists() {
			turn = 1 - turn
		}
		if !r.heads[turn].exists() {
			break
		}
		r.current = bundler{kind: r.heads[turn]}
		if err := s.lanes[turn].next(&r.heads[turn], r.budget); err != nil {
			return err
		}
		if s.worthEuclid() {
			if err := s.finishByEuclid(); err != nil {
				return err
			}
			break
		}
	}
	s.lowerBound(r.target.Plus(-1), "core")
	return nil
}

func (s *search) beginRound() error {
	r := &s.round
	budget, err := s.nextBudget()
	if err != nil {
		return err
	}
	*r = round{begun: true, growth: r.growth, start: s.work, previous: s.work - r.start}
	s.aim(wide.Max(s.floor.Plus(1), wide.Min(s.bound, s.profitAt(budget))))
	for i := range s.lanes {
		if err := s.lanes[i].admit(r.budget); err != nil {
			return err
		}
		if err := s.lanes[i].next(&r.heads[i], r.budget); err != nil {
			return err
		}
	}
	if err := s.frontier.reset(s.gap, s.wideOnly); err != nil {
		return err
	}
	return s.divide()
}

// nextBudget grows the budget gently while the work grows with it, and ever
// faster while it does not, so that few rounds repeat one another.
func (s *search) nextBudget() (wide.Int, error) {
	r := &s.round
	work := s.work - r.start
	switch {
	case !r.begun:
		r.growth = wide.Of(2)
		return s.firstBudget()
	case work > 2*r.previous && work > s.patience:
		r.growth = wide.Of(2)
	default:
		r.growth = r.growth.Mul(r.growth)
	}
	return s.lossAt(s.bound).Mul(r.growth), nil
}

// stageWork is the cost of a stage apart from its states.
const stageWork = 32

// offerBundle runs the stage for the current bundle.
func (s *search) offerBundle() error {
	b := &s.round.current
	st := stage{closing: s.closing, fill: s.rate(0), shed: s.rate(1), budget: s.round.budget, record: s.record()}
	s.work += stageWork + int64(s.frontier.size())
	result, err := s.frontier.extend(s.bundle(b), &st)
	if err != nil {
		return err
	}
	if result.improved {
		s.offer(result.best)
	}
	if !result.grew {
		// Every state with this many more copies is dominated or hopeless. By
		// induction, so is every state with more still.
		b.copies = wide.Int{}
	}
	return nil
}

// rate returns the least loss per weight of what is left in a lane. Slack
// belongs to the first lane, and costs at least as much as any of its kinds.
func (s *search) rate(lane int) rate {
	r := &s.round
	switch head := &r.heads[lane]; {
	case lane == r.current.lane && !r.current.copies.IsZero():
		return rate{r.current.loss, r.current.weight}
	case head.exists():
		return rate{head.loss, head.weight}
	case lane == 0 && !s.closing.exact:
		return rate{s.closing.price, wide.Of(1)}
	default:
		return rate{loss: wide.Of(1)}
	}
}
