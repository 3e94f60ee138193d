package solver_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

// A ruledCase is a small problem with rules, which is judged by listing every choice of counts.
type ruledCase struct {
	solver.Problem[solver.Item]
	capacity int64
}

// A choice is counts that keep the stock, the limits and the rules.
type ruledChoice struct {
	counts               []int64
	weight, gain, pieces int64
}

// ruledReach is above every count of a solution that the tests look at.
const ruledReach = 19

func drawRuled(r *rand.Rand) (c ruledCase) {
	n, mix := 1+r.IntN(4), r.IntN(1<<9)
	binary := r.IntN(4) == 0
	if binary {
		n += 4
	}
	has := func(bit int) bool { return mix>>bit&1 == 1 && (!binary || bit > 1) }
	some := func(least, most int64) *big.Int {
		if r.IntN(3) == 0 {
			return nil
		}
		return big.NewInt(least + r.Int64N(most-least+1))
	}
	subset := func() (items []int) {
		for len(items) == 0 {
			for i := range n {
				if r.IntN(2) == 0 {
					items = append(items, i)
				}
			}
		}
		return items
	}
	c.capacity = r.Int64N(17)
	c.Options = solver.Options{Goal: solver.Goal(r.IntN(2)), Exact: r.IntN(5) == 0, Fewest: r.IntN(3) == 0}
	for i := range n {
		item, stock := solver.Item{Weight: r.Int64N(7), Profit: r.Int64N(14) - 2}, solver.Stock{Max: some(0, 7)}
		if binary {
			stock.Max = big.NewInt(1)
		} else if stock.Max == nil && (item.Weight == 0 || c.Options.Goal == solver.Cover && (item.Profit < 2*item.Weight || item.Weight < 3)) {
			stock.Max = big.NewInt(6)
		}
		if r.IntN(10) == 0 && (stock.Max == nil || stock.Max.Sign() > 0) {
			stock.Min = big.NewInt(1)
		}
		c.Items, c.Options.Stock = append(c.Items, item), append(c.Options.Stock, stock)
		if has(0) {
			c.Rules.MinOrders = append(c.Rules.MinOrders, some(0, 4))
		}
		if has(1) {
			c.Rules.Steps = append(c.Rules.Steps, some(1, 3))
		}
		if fee := some(0, 9); has(2) && fee != nil {
			c.Rules.Fees = append(c.Rules.Fees, solver.Fee{Items: []int{i}, Amount: fee})
		}
		if has(3) && r.IntN(2) == 0 {
			c.Rules.Fees = append(c.Rules.Fees, solver.Fee{Items: subset(), Amount: big.NewInt(r.Int64N(9))})
		}
		if has(4) && r.IntN(2) == 0 {
			c.Rules.Requires = append(c.Rules.Requires, solver.Pair{r.IntN(n), r.IntN(n+1) - 1})
		}
		if other := r.IntN(n); has(5) && other != i {
			c.Rules.Excludes = append(c.Rules.Excludes, solver.Pair{i, other})
		}
	}
	for i := 0; i < 2 && has(6) && has(7+i); i++ {
		limit := solver.Limit{Items: subset(), Min: some(-3, 3), Max: some(3, 12)}
		for range limit.Items {
			limit.Use = append(limit.Use, r.Int64N(5)-int64(i))
		}
		c.Limits = append(c.Limits, limit)
	}
	return c
}

func valueOr(list []*big.Int, i int, none int64) int64 {
	if len(list) == 0 || list[i] == nil {
		return none
	}
	return list[i].Int64()
}

// judge returns the choice of some counts, and whether they keep all but the capacity.
func (c *ruledCase) judge(counts []int64) (x ruledChoice, ok bool) {
	sign := 1 - 2*int64(c.Options.Goal)
	taken := func(i int) bool { return i >= 0 && counts[i] > 0 }
	within := func(x int64, least, most *big.Int) bool {
		return (least == nil || x >= least.Int64()) && (most == nil || x <= most.Int64())
	}
	x.counts, ok = counts, true
	for i, count := range counts {
		x.weight, x.gain, x.pieces = x.weight+count*c.Items[i].Weight, x.gain+sign*count*c.Items[i].Profit, x.pieces+count
		ok = ok && within(count, c.Options.Stock[i].Min, c.Options.Stock[i].Max) &&
			count%valueOr(c.Rules.Steps, i, 1) == 0 && (count == 0 || count >= valueOr(c.Rules.MinOrders, i, 0))
	}
	for _, fee := range c.Rules.Fees {
		if slices.ContainsFunc(fee.Items, taken) {
			x.gain -= fee.Amount.Int64()
		}
	}
	for _, l := range c.Limits {
		var total int64
		for k, i := range l.Items {
			total += l.Use[k] * counts[i]
		}
		ok = ok && within(total, l.Min, l.Max)
	}
	return x, ok && !slices.ContainsFunc(c.Rules.Requires, func(p solver.Pair) bool { return taken(p[0]) && !taken(p[1]) }) &&
		!slices.ContainsFunc(c.Rules.Excludes, func(p solver.Pair) bool { return taken(p[0]) && taken(p[1]) })
}

func (c *ruledCase) compare(a, b ruledChoice) int {
	if c.Options.Fewest {
		return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(a.pieces, b.pieces))
	}
	return cmp.Compare(b.gain, a.gain)
}

// choices lists those of any weight, best first.
func (c *ruledCase) choices() (all []ruledChoice) {
	counts := make([]int64, len(c.Items))
	var visit func(i int, weight int64)
	visit = func(i int, weight int64) {
		if i == len(counts) {
			if x, ok := c.judge(counts); ok {
				x.counts = slices.Clone(counts)
				all = append(all, x)
			}
			return
		}
		most := valueOr([]*big.Int{c.Options.Stock[i].Max}, 0, ruledReach)
		for counts[i] = 0; counts[i] <= most && (c.overshoots() || weight <= c.capacity); counts[i], weight = counts[i]+1, weight+c.Items[i].Weight {
			visit(i+1, weight)
		}
	}
	visit(0, 0)
	slices.SortStableFunc(all, c.compare)
	return all
}

func (c *ruledCase) overshoots() bool { return c.Options.Goal == solver.Cover && !c.Options.Exact }

func (c *ruledCase) within(all []ruledChoice, capacity int64) []ruledChoice {
	return slices.DeleteFunc(slices.Clone(all), func(x ruledChoice) bool {
		return x.weight > capacity && !c.overshoots() || x.weight < capacity && (c.Options.Exact || c.overshoots())
	})
}

// check returns a solution's choice, which must keep everything and be worth what it claims.
func (c *ruledCase) check(t *testing.T, s solver.Solution, err error, capacity int64) ruledChoice {
	t.Helper()
	if err != nil {
		t.Fatalf("%+v: %v", *c, err)
	}
	counts := make([]int64, len(c.Items))
	for _, pick := range s.Picks {
		counts[pick.Item] = pick.Count.Int64()
	}
	x, ok := c.judge(counts)
	if !ok || len(c.within([]ruledChoice{x}, capacity)) == 0 || x.weight != s.Weight.Int64() || x.gain != s.Profit.Int64()*(1-2*int64(c.Options.Goal)) {
		t.Fatalf("%+v: %+v is no solution of %+v", *c, s, x)
	}
	return x
}

func eachRuled(t *testing.T, count int, test func(c *ruledCase, s *solver.Solver, all, feasible []ruledChoice)) {
	r := rand.New(rand.NewPCG(23, uint64(count)))
	for range trial.Count(count) {
		c := drawRuled(r)
		s, err := c.Solver()
		if err != nil {
			t.Fatal(err)
		}
		all := c.choices()
		test(&c, s, all, c.within(all, c.capacity))
	}
}

func TestRulesSolveAndRegrets(t *testing.T) {
	blamed := map[solver.RuleKind]int{}
	eachRuled(t, 1500, func(c *ruledCase, s *solver.Solver, _, feasible []ruledChoice) {
		got, err := s.Solve(t.Context(), big.NewInt(c.capacity))
		if len(feasible) == 0 {
			rule, named := errors.AsType[*solver.RuleError](err)
			if culprits := c.culprits(); !errors.Is(err, solver.ErrInfeasible) || named != (len(culprits) > 0) || named && !slices.Contains(culprits, *rule) {
				t.Fatalf("%+v: got %v, want one of %v", *c, err, culprits)
			} else if named {
				blamed[rule.Kind]++
			}
			return
		}
		if x := c.check(t, got, err, c.capacity); c.compare(x, feasible[0]) != 0 {
			t.Fatalf("%+v: got %+v, want %+v", *c, x, feasible[0])
		}
		regrets, err := s.Regrets(t.Context(), big.NewInt(c.capacity))
		if err != nil || len(regrets) != len(c.Items) {
			t.Fatalf("%+v: %v, %v", *c, regrets, err)
		}
		for i, regret := range regrets {
			at := slices.IndexFunc(feasible, func(x ruledChoice) bool { return x.counts[i] > 0 })
			if (at < 0) != (regret == nil) || at >= 0 && regret.Int64() != feasible[0].gain-feasible[at].gain {
				t.Fatalf("%+v: item %d has the regret %v", *c, i, regret)
			}
		}
	})
	if len(blamed) != 4 {
		t.Errorf("only %v were blamed", blamed)
	}
}

// culprits lists the rules that fail by themselves, or if none does, the kinds.
func (c *ruledCase) culprits() (single []solver.RuleError) {
	fails := func(rules solver.Rules) bool {
		alone := ruledCase{solver.Problem[solver.Item]{Items: c.Items, Options: c.Options, Rules: rules}, c.capacity}
		return len(alone.within(alone.choices(), c.capacity)) == 0
	}
	if fails(solver.Rules{}) {
		return nil
	}
	var kinds []solver.RuleError
	for kind, all := range []solver.Rules{{MinOrders: c.Rules.MinOrders}, {Steps: c.Rules.Steps}, {Requires: c.Rules.Requires}, {Excludes: c.Rules.Excludes}} {
		if !fails(all) {
			continue
		}
		kinds = append(kinds, solver.RuleError{Kind: solver.RuleKind(kind), Index: -1})
		for i := range len(all.MinOrders) + len(all.Steps) + len(all.Requires) + len(all.Excludes) {
			number := func(list []*big.Int) []*big.Int {
				one := make([]*big.Int, len(list))
				copy(one[min(i, len(list)):], list[min(i, len(list)):min(i+1, len(list))])
				return one
			}
			pair := func(list []solver.Pair) []solver.Pair { return list[min(i, len(list)):min(i+1, len(list))] }
			if fails(solver.Rules{MinOrders: number(all.MinOrders), Steps: number(all.Steps), Requires: pair(all.Requires), Excludes: pair(all.Excludes)}) {
				single = append(single, solver.RuleError{Kind: solver.RuleKind(kind), Index: i})
			}
		}
	}
	if single == nil {
		return kinds
	}
	return single
}

func TestRulesTop(t *testing.T) {
	const k = 5
	eachRuled(t, 120, func(c *ruledCase, s *solver.Solver, _, feasible []ruledChoice) {
		for differBy := 0; differBy <= 2 && len(feasible) > 0; differBy++ {
			list, err := solver.Top(t.Context(), s, big.NewInt(c.capacity), k)
			if differBy > 0 {
				list, err = solver.TopDiffering(t.Context(), s, big.NewInt(c.capacity), k, differBy)
			}
			if err != nil {
				t.Fatalf("%+v: %v", *c, err)
			}
			left := slices.DeleteFunc(slices.Clone(feasible), func(x ruledChoice) bool { return x.pieces == 0 })
			for i := range list.Len() {
				solution, err := list.At(i)
				x := c.check(t, solution, err, c.capacity)
				same := func(y ruledChoice) bool { return slices.Equal(x.counts, y.counts) }
				if !slices.ContainsFunc(left, same) || c.compare(x, left[0]) != 0 {
					t.Fatalf("%+v, differing by %d: rank %d is %+v, and %d are left", *c, differBy, i, x, len(left))
				}
				left = slices.DeleteFunc(left, func(y ruledChoice) bool {
					fresh := 0
					for i, count := range y.counts {
						if x.counts[i] == 0 {
							fresh += int(count)
						}
					}
					return same(y) || fresh < differBy
				})
			}
			if list.Len() > k || list.Len() < k && len(left) > 0 {
				t.Fatalf("%+v, differing by %d: %d are listed, and %d left", *c, differBy, list.Len(), len(left))
			}
		}
	})
}

// steps returns the weight, the gain and the fewest pieces of each step of the curve.
func (c *ruledCase) steps(all []ruledChoice) (steps []ruledChoice) {
	if c.overshoots() {
		slices.SortStableFunc(all, func(a, b ruledChoice) int {
			return cmp.Or(cmp.Compare(b.gain, a.gain), cmp.Compare(b.weight, a.weight))
		})
		for _, x := range all {
			if len(steps) == 0 || x.weight > steps[len(steps)-1].weight {
				if steps = append(steps, x); x.weight >= c.capacity {
					return steps
				}
			}
		}
		return nil
	}
	for capacity := range c.capacity + 1 {
		if best := c.within(all, capacity); len(best) > 0 && (c.Options.Exact || len(steps) == 0 || best[0].gain > steps[len(steps)-1].gain) {
			steps = append(steps, best[0])
		}
	}
	return steps
}

func TestRulesCurve(t *testing.T) {
	eachRuled(t, 400, func(c *ruledCase, s *solver.Solver, all, _ []ruledChoice) {
		want, curve := c.steps(all), solver.NewCurve(t.Context(), s, big.NewInt(c.capacity))
		for i, step := range want {
			if !curve.Next() {
				t.Fatalf("%+v: the curve ends at step %d of %+v: %v", *c, i, want, curve.Err())
			}
			var pieces big.Int
			curve.Totals(nil, nil, &pieces)
			solution, err := curve.Solution()
			if x := c.check(t, solution, err, step.weight); x.weight != step.weight || c.compare(x, step) != 0 || pieces.Int64() != x.pieces {
				t.Fatalf("%+v: step %d is %+v of %v pieces, want %+v", *c, i, x, &pieces, step)
			}
		}
		if curve.Next() || errors.Is(curve.Err(), solver.ErrInfeasible) != (want == nil) || want != nil && curve.Err() != nil {
			t.Fatalf("%+v: the curve goes on after %+v: %v", *c, want, curve.Err())
		}
	})
}

// The weightless item only pays its fee, so the first step ties with taking nothing.
func TestTheFewestPiecesOfAStepMayBeNone(t *testing.T) {
	p := solver.Problem[solver.Item]{Options: solver.Options{Fewest: true}}
	for _, item := range [][2]int64{{0, 2}, {2, 11}, {4, 5}, {0, 5}, {6, 11}, {1, 8}, {6, 11}} {
		p.Items = append(p.Items, solver.Item{Weight: item[0], Profit: item[1]})
	}
	p.Options.Stock = slices.Repeat([]solver.Stock{{Max: big.NewInt(1)}}, len(p.Items))
	p.Rules.Fees = []solver.Fee{
		{Items: []int{0, 1, 2, 5, 6}, Amount: big.NewInt(6)},
		{Items: []int{0, 1, 2, 6}, Amount: big.NewInt(8)},
		{Items: []int{0, 3, 4, 5, 6}, Amount: big.NewInt(5)},
	}
	s, err := p.Solver()
	if err != nil {
		t.Fatal(err)
	}
	curve := solver.NewCurve(t.Context(), s, big.NewInt(7))
	curve.Next()
	if first, err := curve.Solution(); err != nil || len(first.Picks) > 0 {
		t.Errorf("got %+v, %v", first, err)
	}
}

func TestADominatorKeepsEveryRule(t *testing.T) {
	named := 0
	eachRuled(t, 5000, func(c *ruledCase, s *solver.Solver, _, feasible []ruledChoice) {
		dominators, err := s.Dominators(t.Context())
		if err != nil || len(dominators) != len(c.Items) {
			t.Fatalf("%+v: %v, %v", *c, dominators, err)
		}
		for i, j := range dominators {
			if j < 0 {
				continue
			}
			named++
			for _, x := range feasible {
				swaps := x.counts[i] <= valueOr([]*big.Int{c.Options.Stock[i].Min}, 0, 0)
				for copies := int64(1); copies <= ruledReach && !swaps; copies++ {
					counts := slices.Clone(x.counts)
					counts[i], counts[j] = counts[i]-1, counts[j]+copies
					y, ok := c.judge(counts)
					swaps = ok && y.gain >= x.gain && len(c.within([]ruledChoice{y}, c.capacity)) > 0
				}
				if !swaps {
					t.Fatalf("%+v: %d cannot replace %d in %+v", *c, j, i, x)
				}
			}
		}
	})
	if named < 20 {
		t.Errorf("only %d dominators were named", named)
	}
}

func TestRulesCanEndAnEndlessGain(t *testing.T) {
	items := []solver.Item{{Weight: 2, Profit: 3}, {Weight: 0, Profit: 1}, {Weight: 11, Profit: 1}}
	forced := solver.Options{Stock: []solver.Stock{{Min: big.NewInt(1)}, {}, {}}}
	for _, c := range []struct {
		rules solver.Rules
		want  string
	}{
		{solver.Rules{Excludes: []solver.Pair{{0, 1}}}, "15"},
		{solver.Rules{Requires: []solver.Pair{{1, 2}}}, "15"},
		{solver.Rules{Requires: []solver.Pair{{1, solver.Absent}}}, "15"},
		{solver.Rules{Requires: []solver.Pair{{1, 0}}}, "item 1: the problem is unbounded"},
		{solver.Rules{Steps: []*big.Int{nil, big.NewInt(2), nil}}, "item 1: the problem is unbounded"},
		{solver.Rules{Fees: []solver.Fee{{Items: []int{1}, Amount: big.NewInt(1e18)}}}, "item 1: the problem is unbounded"},
		{solver.Rules{Steps: []*big.Int{nil, new(big.Int), nil}}, "item 1: invalid input: step 0 is below 1"},
		{solver.Rules{MinOrders: []*big.Int{nil}}, "invalid input: 1 minimum orders for 3 items"},
		{solver.Rules{Excludes: []solver.Pair{{1, 1}}}, "invalid input: Excludes[0] is [1 1], and not two of the 3 items"},
		{solver.Rules{Requires: []solver.Pair{{1, 3}}}, "invalid input: Requires[0] is [1 3], and there are 3 items"},
		{solver.Rules{Fees: []solver.Fee{{Items: []int{1}}}}, "invalid input: fee 0 needs ascending items, and an amount of at least 0"},
	} {
		s, err := solver.Problem[solver.Item]{Items: items, Options: forced, Rules: c.rules}.Solver()
		if err != nil {
			t.Fatal(err)
		}
		solution, err := s.Solve(t.Context(), big.NewInt(10))
		got := fmt.Sprint(solution.Profit)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v: got %s, want %s", c.rules, got, c.want)
		}
	}
}

// A limit that binds nothing takes a problem away from the engines for rules, and to the one for limits.
func TestTheEnginesForRulesAgreeWithTheGeneralOne(t *testing.T) {
	r, methods := rand.New(rand.NewPCG(23, 7)), map[string]int{}
	for draw := range trial.Count(90) {
		n, conflicts := 12+r.IntN(25), draw%3 == 0
		p, capacity := solver.Problem[solver.Item]{}, big.NewInt(r.Int64N(40*int64(n)))
		if !conflicts {
			p.Options = solver.Options{Goal: solver.Goal(r.IntN(2)), Exact: r.IntN(6) == 0}
		}
		for i := range n {
			weight, stock := 1+r.Int64N(60), solver.Stock{Max: big.NewInt(1)}
			if r.IntN(30) == 0 {
				stock.Min = stock.Max
			}
			for j := 0; j < i && conflicts; j++ {
				if r.IntN(2+draw%7) == 0 {
					p.Rules.Excludes = append(p.Rules.Excludes, solver.Pair{i, j})
				}
			}
			if !conflicts {
				stock.Max = big.NewInt(4 + r.Int64N(9))
				p.Rules.MinOrders = append(p.Rules.MinOrders, big.NewInt(r.Int64N(4)))
				p.Rules.Fees = append(p.Rules.Fees, solver.Fee{Items: []int{i, n - 1}[:1+i%2*min(n-1-i, 1)], Amount: big.NewInt(r.Int64N(50))})
			}
			if !conflicts && i > 0 && r.IntN(3) == 0 {
				p.Rules.Requires = append(p.Rules.Requires, solver.Pair{i, r.IntN(i)})
			}
			p.Items, p.Options.Stock = append(p.Items, solver.Item{Weight: weight, Profit: weight/2 + r.Int64N(40) - 3}), append(p.Options.Stock, stock)
		}
		var profits [2]*big.Int
		for i := range profits {
			s, err := p.Solver()
			if err != nil {
				t.Fatal(err)
			}
			solution, err := s.Solve(t.Context(), capacity)
			if err != nil && !errors.Is(err, solver.ErrInfeasible) {
				t.Fatalf("draw %d: %v", draw, err)
			}
			profits[i], p.Limits = solution.Profit, []solver.Limit{{Min: new(big.Int)}}
			methods[solution.Method]++
		}
		if fmt.Sprint(profits[0]) != fmt.Sprint(profits[1]) {
			t.Fatalf("draw %d: got %v", draw, profits)
		}
	}
	if methods["set-ups"] < 15 || methods["conflicts"] < 15 {
		t.Errorf("the engines were seldom reached: %v", methods)
	}
}

// The best rows tie, so the optimum is the fullest mix of them less its fees. Past some
// capacity, each 2·3·5·7·11 more then brings the same.
func TestRulesAtAnyCapacity(t *testing.T) {
	p := solver.Problem[solver.Item]{Items: []solver.Item{{Weight: 6, Profit: 60}, {Weight: 35, Profit: 350}, {Weight: 11, Profit: 110}, {Weight: 1, Profit: 7}}}
	p.Rules.MinOrders = []*big.Int{big.NewInt(4), nil, big.NewInt(3), nil}
	for i, fee := range []int64{5, 1, 9, 2} {
		p.Rules.Fees = append(p.Rules.Fees, solver.Fee{Items: []int{i}, Amount: big.NewInt(fee)})
	}
	s, err := p.Solver()
	if err != nil {
		t.Fatal(err)
	}
	for rest := int64(2310); rest < 2350; rest += 3 {
		small, err := s.Solve(t.Context(), big.NewInt(rest))
		for _, periods := range []string{"1000", "1000000000000", "1000000000000000000000000000000"} {
			more, _ := new(big.Int).SetString(periods, 10)
			more.Mul(more, big.NewInt(2310))
			large, largeErr := s.Solve(t.Context(), new(big.Int).Add(more, big.NewInt(rest)))
			if err != nil || largeErr != nil || more.Mul(more, big.NewInt(10)).Add(more, small.Profit).Cmp(large.Profit) != 0 {
				t.Fatalf("%d and %s periods: got %v, %v, after %v, %v", rest, periods, large.Profit, largeErr, small.Profit, err)
			}
		}
	}
}

// The ranking behind a short list is longer, and what is not asked for must take no memory.
func TestAShortDifferingListOfManyItemsIsSmall(t *testing.T) {
	items := slices.Repeat([]solver.Item{{Weight: 1000, Profit: 1}}, 20000)
	for i := range 100 {
		items[i] = solver.Item{Weight: 1, Profit: int64(2 + i)}
	}
	p := solver.Problem[solver.Item]{Items: items, Options: solver.Options{MemoryLimit: 8 << 20}}
	s, err := p.Solver()
	if err != nil {
		t.Fatal(err)
	}
	list, err := solver.TopDiffering(t.Context(), s, big.NewInt(1), 2, 1)
	if err != nil || list.Len() != 2 {
		t.Fatalf("got %d solutions, %v", list.Len(), err)
	}
	if second, err := list.At(1); err != nil || second.Profit.Int64() != 100 {
		t.Errorf("got %v, %v, want 100", second.Profit, err)
	}
}

// The pieces past a first lot are an item of their own inside the solver.
func TestAnEndlessCurveBlamesTheCallersItem(t *testing.T) {
	s, err := solver.Problem[solver.Item]{
		Items: itemsOf(3, 5, 2, 0), Options: solver.Options{Goal: solver.Cover}, Rules: solver.Rules{Fees: []solver.Fee{{Items: []int{1}, Amount: big.NewInt(1)}}},
	}.Solver()
	if err != nil {
		t.Fatal(err)
	}
	curve := solver.NewCurve(t.Context(), s, big.NewInt(10))
	for curve.Next() {
		continue
	}
	if blamed, ok := errors.AsType[*solver.ItemError](curve.Err()); !ok || blamed.Item != 1 || !errors.Is(blamed, solver.ErrUnbounded) {
		t.Errorf("got %v, want item 1 to be unbounded", curve.Err())
	}
}

// Without stock the rules cannot be limits, and the list comes from solves. A stock that
// cannot run out hands it to the engine.
func TestListsUnderRulesAgreeByBothRoutes(t *testing.T) {
	r := rand.New(rand.NewPCG(23, 8))
	for draw := range trial.Count(12) {
		p, capacity := solver.Problem[solver.Item]{}, big.NewInt(r.Int64N(1<<(4+2*(draw%12)))+200)
		for i := range 3 + r.IntN(4) {
			weight := 5 + r.Int64N(60)
			p.Items, p.Rules.MinOrders = append(p.Items, solver.Item{Weight: weight, Profit: weight + r.Int64N(20)}), append(p.Rules.MinOrders, big.NewInt(r.Int64N(4)))
			p.Rules.Fees = append(p.Rules.Fees, solver.Fee{Items: []int{i}, Amount: big.NewInt(1 + r.Int64N(50))})
		}
		var profits [2][]string
		for route := range profits {
			s, err := p.Solver()
			if err != nil {
				t.Fatal(err)
			}
			list, err := solver.Top(t.Context(), s, capacity, 8)
			for i := 0; i < list.Len() && err == nil; i++ {
				var solution solver.Solution
				solution, err = list.At(i)
				profits[route] = append(profits[route], solution.Profit.String())
			}
			if p.Options.Stock = slices.Repeat([]solver.Stock{{Max: capacity}}, len(p.Items)); err != nil {
				t.Fatal(err)
			}
		}
		if len(profits[0]) != 8 || !slices.Equal(profits[0], profits[1]) {
			t.Fatalf("draw %d: got %v", draw, profits)
		}
	}
}
