package limited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/limited/frontier"
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A search is an expanding core that can be run a little at a time. It works in
// rounds, and each looks only for solutions that reach a target. A round that
// finds none lowers the bound to below its target, and the next one aims lower.
//
// All through a round, if any solution reaches the target, then an optimum is a
// state of the frontier plus copies that the sides still hold.
type search struct {
	relaxation
	best *portfolio.Incumbent
	plan plan // the best solution that this search has found

	// opening is the first round's threshold. If the nearest kinds are alike in
	// weight, the search will need help, and the other methods start early.
	opening wide.Int
	alike   bool

	// backed says that the search assists another, which has a solution.
	backed     bool
	restricted bool
	scout      scout
	deepest    int64 // the most copies in a bundle that a state took

	deepening deepening
	begun     bool
	target    wide.Int // always above the best profit
	threshold wide.Int // the most reduced cost that meets the target

	closing  frontier.Break // with all its copies
	frontier frontier.Frontier
	sides    [2]side
	// current is the head of sides[turn], while stages offer its bundles.
	current bundler
	turn    int
	// work counts states, and so does not depend on the order of the items.
	work int64
	load int // the work of the last stage

	// An easy problem needs no more memory than this. A first use of memory costs
	// as much as hundreds of states, and every size of allocation is one.
	room struct {
		runs, stacks [2][16][]row
		kinds        [2][12]lot
		changes      [12]lot
		methods      [11]portfolio.Method
	}
}

// newSearch opens the incumbent for a problem under a multiplier. It returns
// nil if not even the relaxation has a solution.
func newSearch(p *problem, multiplier wide.Int, best *portfolio.Incumbent) (*search, error) {
	rows, err := meter.Make[row](p.meter, int64(p.items.Len()))
	if err != nil {
		return nil, err
	}
	s := &search{best: best}
	s.scout.main = s
	for i := range s.sides {
		s.runs[i] = s.room.runs[i][:0]
		s.sides[i] = side{relaxation: &s.relaxation, which: i, stack: s.room.stacks[i][:0], kinds: s.room.kinds[i][:0]}
	}
	if err := s.relax(p, multiplier, rows); err != nil || !s.feasible {
		return nil, err
	}
	s.plan.changes = s.room.changes[:0]
	s.frontier.Meter, s.frontier.CellsPerState = p.meter, frontier.CellsPerState
	s.closing = frontier.Break{
		Weight: s.brk.Weight, Profit: s.brk.Profit,
		Least: s.taken.Neg(), Most: s.brk.Copies.Sub(s.taken), Exact: p.isExact(),
	}
	s.sides[adding].most, s.sides[removing].most = s.proximity(), s.proximity()
	// If there is a solution, then by proximity the best has this much profit.
	least := s.base.profit.Sub(s.proximity().Mul(s.maxProfit))
	if p.isExact() && len(s.rows) > 0 {
		// An exact fill may have no solution, and this says sooner when to give up.
		sparsest := s.rows[0]
		err = s.each(s.rows, func(r row) bool {
			if s.compare(r, sparsest) > 0 {
				sparsest = r
			}
			return true
		})
		item := s.lot(sparsest)
		least = wide.Max(least, model.LeastProfit(model.WideItem{Weight: item.Weight, Profit: item.Profit}, p.capacity))
	}
	if err != nil {
		return nil, err
	}
	best.Open(least.Plus(-1), s.profitAt(wide.Int{}), "core")
	if s.offer(nil); best.Closed() {
		return s, nil
	}
	if err := swapOne(s); err != nil || best.Closed() {
		return s, err
	}
	s.opening, s.alike, err = survey(&s.relaxation, &s.sides, s.costAt(best.Profit))
	return s, err
}

// methods returns the search and the methods that work on its frontier.
func (s *search) methods() []portfolio.Method {
	return append(s.room.methods[:0], portfolio.Method{Turn: s.expand},
		s.during(boundByDivisors), s.during(completeGreedily), s.during(pairWithRows), s.during(relaxToResidues), s.during(pairWithStates),
		portfolio.Method{Turn: s.scout.turn, Optional: true})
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

// assist gives each of the search's methods two turns, a short one and the rest of
// the work, on behalf of another search.
// Before each, and after the last, exchange takes what has been found and returns
// the profit that is no longer of interest.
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

// record returns the gain of the best solution over the break solution.
func (s *search) record() wide.Int { return s.best.Profit.Sub(s.base.profit) }

// aim sets the target, or just above the best profit if that is more.
func (s *search) aim(target wide.Int) {
	s.target = wide.Max(target, s.best.Profit.Plus(1))
	s.threshold = s.costAt(s.target)
	s.sides[adding].threshold, s.sides[removing].threshold = s.threshold, s.threshold
}

// searching reports whether a round is under way that may yet meet its target.
func (s *search) searching() bool {
	if !s.best.Profit.Less(s.target) {
		s.aim(s.target)
	}
	return s.begun && !s.best.Bound.Less(s.target)
}

// offer closes a state of the frontier, or for nil the break solution, with some
// changes more. It keeps the solution if it is the best so far.
func (s *search) offer(from *frontier.State, changes ...lot) {
	to, closing := frontier.State{Gap: s.gap}, &s.closing
	if from != nil {
		to, closing = *from, &s.frontier.Break
	}
	for i := range changes {
		to = changes[i].With(to)
	}
	copies, slack := closing.Split(to.Gap)
	profit := s.base.profit.Add(to.Gain).Add(copies.Mul(s.brk.Profit))
	if closing.Allows(slack) && s.best.Defer(profit, &s.plan) {
		if s.plan.changes = s.plan.changes[:0]; from != nil {
			s.plan.changes = s.frontier.Trace(s.plan.changes, *from)
		}
		s.plan.changes = append(s.plan.changes, changes...)
		s.plan.relaxation, s.plan.breaks = &s.relaxation, s.taken.Add(copies)
	}
}

// expand runs stages for about the given work.
func (s *search) expand(work int64) (err error) {
	for end := s.work + work; s.work < end && err == nil && !s.best.Closed(); {
		if !s.searching() {
			err = s.beginRound()
		} else if bundle, ok := s.current.next(s.threshold); ok {
			err = s.stage(&bundle)
		} else {
			err = s.nextKind()
		}
	}
	return err
}

func (s *search) beginRound() error {
	least, most := s.costAt(s.best.Bound), s.costAt(s.best.Profit)
	threshold := s.deepening.next(least, s.work)
	if s.best.Found || s.backed {
		// However the work grows, only a few rounds may lie before a known solution.
		threshold = wide.Max(threshold, least.Lsh(max(most.BitLen()-least.BitLen(), 0)/remainingRounds))
	}
	if !s.begun {
		threshold = s.opening
	}
	if most.Less(threshold.Times(4)) { // one round to the end costs less than two
		threshold = most
	}
	s.aim(wide.Min(s.best.Bound, s.profitAt(threshold)))
	return s.rewind()
}

// restrict starts the search again, to change at most so many copies of a kind.
// Its bound then says nothing about other solutions.
func (s *search) restrict(copies wide.Int) {
	s.sides[adding].most, s.sides[removing].most, s.restricted = copies, copies, true
	s.begun, s.deepening, s.best.Bound = false, deepening{start: s.work}, s.profitAt(wide.Int{})
}

// stagesBreak reports whether the copies of the break item are few enough to be
// offered like any others. That lets the whole supply bound every state. Many
// copies are instead left to close the states.
func (s *search) stagesBreak() bool { return s.brk.Copies.Int64() <= mostStaged || s.restricted }

// rewind takes the round back to its first stage.
func (s *search) rewind() error {
	s.begun, s.current, s.turn = true, bundler{}, removing
	s.sides[adding].rewind(s.threshold)
	s.sides[removing].rewind(s.threshold)
	if s.frontier.Break = s.closing; s.stagesBreak() {
		s.frontier.Break.Least, s.frontier.Break.Most = wide.Int{}, wide.Int{}
		s.sides[adding].lead(s.brk, s.brk.Copies.Sub(s.taken))
		s.sides[removing].lead(s.brk, s.taken)
	}
	return s.frontier.Reset(s.gap)
}

// nextKind starts on the next kind, or ends the round if there is none. The
// sides take turns, which keeps the states near the capacity, unless one is far
// ahead: its kinds would multiply the states while the other holds the bound down.
func (s *search) nextKind() (err error) {
	s.dropKind()
	var kinds [2]*lot
	for i := range kinds {
		if kinds[i], err = s.sides[i].next(stageStates + s.load); err != nil {
			return err
		}
	}
	if s.turn = 1 - s.turn; kinds[s.turn] == nil || kinds[1-s.turn] != nil && s.isMuchNearer(kinds[1-s.turn], kinds[s.turn]) {
		s.turn = 1 - s.turn
	}
	if kind := kinds[s.turn]; kind != nil {
		s.current = s.sides[s.turn].bundler(kind)
		if finished, err := finishByEuclid(s); !finished || err != nil {
			return err
		}
	}
	s.best.Tighten(s.target.Plus(-1), "core")
	return nil
}

// isMuchNearer compares the reduced costs of two kinds for each unit of weight.
func (s *search) isMuchNearer(a, b *lot) bool {
	return s.reducedCost(a).Mul(b.Weight).Times(muchNearer).Less(s.reducedCost(b).Mul(a.Weight))
}

// dropKind gives up what is left of the current kind.
func (s *search) dropKind() {
	if !s.current.left.Copies.IsZero() {
		s.current = bundler{}
		s.sides[s.turn].head++
	}
}

// stage offers a bundle of the current kind to the frontier.
func (s *search) stage(bundle *lot) (err error) {
	side := &s.sides[s.turn]
	if side.kinds[side.head].Copies = s.current.left.Copies; s.current.left.Copies.IsZero() {
		side.head++
	}
	outlook := frontier.Outlook{Record: s.record(), Need: s.target.Sub(s.base.profit)}
	if outlook.Add, outlook.Remove, err = s.supplies(s.horizon()); err != nil {
		return err
	}
	result, err := s.frontier.Extend(bundle, &outlook)
	if errors.Is(err, frontier.ErrSparse) {
		return s.rewind()
	} else if err != nil {
		return err
	}
	s.load = result.Work
	s.work += stageStates + int64(s.load)
	if result.Improved {
		s.offer(&result.Best)
	}
	if result.Grew && !s.restricted {
		s.deepest = max(s.deepest, bundle.Copies.Abs().Int64())
	}
	if s.frontier.Size() == 0 {
		s.best.Tighten(s.target.Plus(-1), "core")
	} else if !result.Grew {
		// Every state with this many more copies is dominated or fathomed. By
		// induction, so is every state with more still.
		s.dropKind()
		if s.work > firstTurn {
			err = side.keepSpare(bundle)
		}
	}
	return err
}

// horizon returns how many kinds to look ahead on each side. Sorting them is
// paid for by the work so far, and reading them by that of a stage.
func (s *search) horizon() int {
	return 2 + int(min(s.work/workPerKind, farKinds)) + s.load/statesPerKind
}

// supplies returns the next kinds of each side: so many, unless there are no more.
func (s *search) supplies(count int) (add, remove frontier.Supply, err error) {
	var both [2]frontier.Supply
	for i := range both {
		if both[i], err = s.sides[i].supply(count + 1); err != nil {
			break
		}
		// How far the sort happens to have come depends on the order of the items.
		if both[i].More = len(both[i].Lots) > count; both[i].More {
			both[i].Lots = both[i].Lots[:count]
		}
	}
	return both[adding], both[removing], err
}

// outsiders returns a bundler for each kind of the supplies, taking the sides in turn.
func outsiders(s *search, add, remove frontier.Supply) (kinds []bundler, err error) {
	if kinds, err = meter.Reuse(s.meter, kinds, len(add.Lots)+len(remove.Lots)); err != nil {
		return nil, err
	}
	for i := 0; i < max(len(add.Lots), len(remove.Lots)) && err == nil; i++ {
		for which, lots := range [2][]lot{add.Lots, remove.Lots} {
			if i < len(lots) {
				kinds = append(kinds, s.sides[which].bundler(&lots[i]))
			}
		}
		err = s.meter.Spend(8 * s.rowWork)
	}
	return kinds, err
}
