package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/conflicts"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/engine/setups"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// A rulesSolver is the pipeline of a model with [model.Rules]. Each of its routes
// solves a relaxation that holds some of the rules, and branches on the others where
// its optimum breaks them. So no rule ever needs a made-up bound on a count.
type rulesSolver struct {
	meter  *meter.Meter
	model  *model.Model
	forest *setups.Forest // nil unless items need gates, and there are no limits

	// These belong to the call under way. The incumbent's profit is a gain.
	capacity wide.Int
	counts   []model.Range
	best     portfolio.Incumbent
}

func newRulesSolver(m *meter.Meter, md *model.Model) (s *rulesSolver, err error) {
	s = &rulesSolver{meter: m, model: md}
	if s.counts, err = meter.Make[model.Range](m, int64(md.Items.Len())); err == nil && len(md.Rules.Needs) > 0 && len(md.Limits) == 0 {
		s.forest, err = setups.New(m, md)
	}
	return s, err
}

func (s *rulesSolver) solve(capacity wide.Int, bounds []model.Bound) error {
	s.capacity = capacity
	s.best.Reset("")
	counts := Narrowed(s.model.Range, bounds)
	for i := range s.counts {
		s.counts[i] = counts(i)
	}
	if formulate.Enclose(s.model, capacity, s.counts); slices.ContainsFunc(s.counts, func(r model.Range) bool { return !r.Holds(r.Min) }) {
		return nil
	}
	err := s.race()
	if err == nil {
		s.best.Bound = s.best.Profit
	}
	return err
}

func (s *rulesSolver) progress() model.Answer {
	b, gain := &s.best, s.model.Gain
	return model.Answer{Found: b.Found, Picks: model.Tidy(slices.Clone(b.Picks)), Profit: gain(b.Profit), Bounded: b.Bounded, Bound: gain(b.Bound), Method: b.Method}
}

func (s *rulesSolver) countsOf(item int) model.Range { return s.counts[item] }

// Narrowed returns the counts of each item within some bounds.
func Narrowed(counts func(item int) model.Range, bounds []model.Bound) func(item int) model.Range {
	ranges := make(map[int]model.Range, len(bounds))
	for _, b := range bounds {
		ranges[b.Item] = ranges[b.Item].Intersect(b.Range)
	}
	return func(item int) model.Range { return counts(item).Intersect(ranges[item]) }
}

// The likeliest route leads. The others start after so much work, and get a share of it. A
// forest gives up if its optimum breaks more than a few rules.
const rulesWork, rulesWorkPerItem, rulesShare, fewRules = 1 << 18, 1 << 10, 4, 16

// race runs the routes that suit the call. One that can give no more returns
// [portfolio.Retire], and the next takes the lead.
func (s *rulesSolver) race() (err error) {
	routes := []func() error{s.byDiving, s.byRows}
	if conflicts.Suits(s.model, s.counts) {
		routes[0] = func() error { return conflicts.Solve(s.meter, s.model, s.capacity, s.counts, &s.best) }
	} else if s.forest != nil && !slices.ContainsFunc(s.counts, func(r model.Range) bool { return !r.Limited }) {
		routes = slices.Insert(routes, 0, s.byForest)
	}
	pace := portfolio.Pace{First: rulesWork + rulesWorkPerItem*int64(len(s.counts)), Percent: 400}
	for ; len(routes) > 0; routes = routes[1:] {
		var others []portfolio.Method
		for _, route := range routes[1:] {
			turn := portfolio.Afresh(s.meter, route)
			others = append(others, portfolio.Method{Optional: true, Turn: func(work int64) error { return turn(work / rulesShare) }})
		}
		if err = portfolio.Beside(s.meter, pace, routes[0], others...); !errors.Is(err, portfolio.Retire) && !errors.Is(err, meter.ErrMemory) {
			break
		}
	}
	return err
}

func (s *rulesSolver) byForest() error {
	b := brancher{rulesSolver: s, patience: fewRules, relax: func(bounds []model.Bound) (model.Answer, error) {
		return s.forest.Solve(s.capacity, Narrowed(s.countsOf, bounds), s.within)
	}}
	return b.explore(nil)
}

// within solves the model for narrower counts, by its rows.
func (s *rulesSolver) within(counts []model.Range) (model.Answer, error) {
	narrower := rulesSolver{meter: s.meter, model: s.model, capacity: s.capacity, counts: counts}
	err := narrower.byRows()
	return model.Answer{Found: narrower.best.Found, Picks: narrower.best.Solution()}, err
}

// byDiving leaves the rules out, and mends all that are broken at once until none is.
// That gives an early solution, and the optimum where the rules cost nothing. On a few
// rules it then branches: rows would hide from the engines that long counts share a divisor.
func (s *rulesSolver) byDiving() error {
	b := brancher{rulesSolver: s, held: s.meter.Held(), dive: opening}
	defer s.meter.ReleaseTo(b.held)
	err := b.restate()
	if err == nil {
		err = b.explore(nil)
	}
	if b.dive = leaving; err == nil && !s.best.Found {
		err = b.explore(nil)
	}
	switch b.dive = 0; {
	case err != nil || s.closed():
		return err
	case s.model.Rules.Len() > fewRules:
		return portfolio.Retire
	default:
		return b.explore(nil)
	}
}

// byRows states the rules as limits: all at once if they are few, and otherwise as
// they are broken.
func (s *rulesSolver) byRows() error {
	b := brancher{rulesSolver: s, held: s.meter.Held(), room: formulate.MostRows}
	defer s.meter.ReleaseTo(b.held)
	b.hold(s.model.Rules)
	if err := b.restate(); err != nil {
		return err
	}
	return b.explore(nil)
}

func (s *rulesSolver) closed() bool { return s.best.Found && s.best.Bounded && s.best.Closed() }

// A brancher is one route's branch and bound.
type brancher struct {
	*rulesSolver
	relax func(bounds []model.Bound) (model.Answer, error)
	held  int64 // the memory before the relaxation's
	dive  dive
	// patience, unless it is 0, is the most rules that the first optimum may break.
	patience int
	// rows are the rules that the relaxation holds as limits. It has room for more.
	rows []model.Limit
	room int
}

// A dive mends a need by taking the gate, which gains more, or by leaving the item, which
// is surer to end in a solution.
type dive uint8

const (
	opening dive = 1 + iota
	leaving
)

// hold adds rules to the rows if there is room, and reports whether it added any.
func (b *brancher) hold(rules *model.Rules) bool {
	if rules.Len() > b.room {
		return false
	}
	rows := formulate.Rows(rules, b.countsOf, formulate.ShortCount)
	b.rows, b.room = append(b.rows, rows...), b.room-len(rows)
	return len(rows) > 0
}

// restate makes the relaxation that of the rows.
func (b *brancher) restate() error {
	b.meter.ReleaseTo(b.held)
	md := model.Model{Items: b.model.Items, Sense: b.model.Sense, Minimize: b.model.Minimize, Limits: slices.Concat(b.model.Limits, b.rows)}
	for _, counts := range b.counts {
		md.AppendRange(counts)
	}
	solver, err := New(b.meter, &md)
	if errors.Is(err, presolve.ErrMalformed) { // only the engine for limits takes a count that may be endless
		solver, err = New(b.meter, md.With(model.Limit{HasMin: true}))
	}
	b.relax = func(bounds []model.Bound) (model.Answer, error) { return solver.Solve(b.capacity, bounds...) }
	return err
}

// explore searches the solutions within some bounds.
func (b *brancher) explore(bounds []model.Bound) error {
	if b.closed() {
		return nil
	}
	a, err := b.relax(bounds)
	if endless, ok := errors.AsType[*multi.UnboundedError](err); ok {
		return b.exploreEndless(bounds, endless)
	}
	if bound := b.model.Gain(a.Bound); bounds == nil && a.Bounded && (!b.best.Bounded || bound.Less(b.best.Bound)) {
		b.best.Bounded, b.best.Bound = true, bound
	}
	gain := b.model.Gain(a.Profit)
	if !a.Found || b.best.Found && !b.best.Profit.Less(gain) {
		return err
	}
	taken := model.Taken(a.Picks)
	broken := b.model.Rules.Broken(taken, func(item int) bool { return !taken(item) })
	if broken.Len() == 0 {
		b.best.Profit, b.best.Method = gain.Plus(-1), a.Method
		b.best.Offer(gain, a.Picks)
	}
	switch err = cmp.Or(err, b.meter.Spend(4*b.model.Rules.Len()), meter.Afford[[4]model.Bound](b.meter, broken.Len())); {
	case err != nil || broken.Len() == 0:
		return err
	case bounds == nil && b.patience > 0 && broken.Len() > b.patience:
		return portfolio.Retire
	case !b.hold(&broken):
		return b.split(bounds, &broken)
	}
	if err := b.restate(); err != nil {
		return err
	}
	return b.explore(bounds)
}

// exploreEndless is for a relaxation that gains without end. So does the model, once
// the bounds keep every rule. A fee that is paid for nothing only lowers that gain.
func (b *brancher) exploreEndless(bounds []model.Bound, endless error) error {
	counts := Narrowed(b.countsOf, bounds)
	open := b.model.Rules.Broken(func(item int) bool { return counts(item).Holds(wide.Max(counts(item).Min, wide.Of(1))) },
		func(item int) bool { return counts(item).Min.IsZero() })
	if open.Fees = nil; open.Len() == 0 {
		return endless
	}
	return b.split(bounds, &open)
}

// split explores each way to keep the first of the broken rules. A dive takes only one
// way, but for them all.
func (b *brancher) split(bounds []model.Bound, broken *model.Rules) error {
	take := func(item int) model.Bound { return model.Bound{Item: item, Range: model.Range{Min: wide.Of(1)}} }
	leave := func(item int) model.Bound { return model.Bound{Item: item, Range: model.Range{Limited: true}} }
	var ways [][]model.Bound
	switch {
	case b.dive != 0:
		ways = [][]model.Bound{nil}
		for _, pair := range broken.Needs {
			ways[0] = append(ways[0], [...]model.Bound{opening: take(pair[1]), leaving: leave(pair[0])}[b.dive])
		}
		for _, pair := range broken.Excludes {
			ways[0] = append(ways[0], leave(pair[1]))
		}
		for _, fee := range broken.Fees {
			ways[0] = append(ways[0], take(fee.Members[0]))
		}
	case len(broken.Needs) > 0:
		item, gate := broken.Needs[0][0], broken.Needs[0][1]
		ways = [][]model.Bound{{take(gate)}, {leave(gate), leave(item)}}
	case len(broken.Excludes) > 0:
		first, second := broken.Excludes[0][0], broken.Excludes[0][1]
		ways = [][]model.Bound{{take(first), leave(second)}, {leave(first)}}
	default:
		ways = [][]model.Bound{{leave(broken.Fees[0].Gate)}}
		for _, member := range broken.Fees[0].Members {
			ways = append(ways, []model.Bound{take(member)})
		}
	}
	for _, way := range ways {
		if err := b.explore(append(bounds, way...)); err != nil {
			return err
		}
	}
	return nil
}
