package multi

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A decomposition is the method for knapsacks side by side, such as a budget for each
// department. Each wastes a little of its row in a way of its own, and a search that
// meets them together must try every mix of those ways.
//
// So it lists the plans of each block that cost little more than its cheapest, and
// searches the program whose columns are those plans. That is Dantzig and Wolfe's
// reformulation, whose relaxation knows the waste. The plans are complete for every
// solution within a threshold on its cost, which rises until it covers the gap.
//
// The threshold pays by itself where columns need each other. Prices then hide what a
// column costs in the slack of such a row, so that little is fixed until that is bounded.
type decomposition struct {
	search  *ip.Search
	program *ip.Program
	prices  *ip.Lagrangian

	// blocks are rows that have a price and share no column. Their members are in order
	// of their reduced costs.
	blocks []ip.Group
	// The threshold is a margin above the least that the blocks cost together.
	least, margin wide.Int
	started       bool
	box           ip.Box // the counts within the threshold
}

// A plan is counts that keep a block's row, as changes from the ends that the prices favour.
type plan struct {
	changes []model.Pick
	cost    wide.Int
}

const (
	decompositionName = "decomposition"
	// The benchmark's suite of rules sets these. Listing plans gets a few times a turn's
	// work. Once they are few enough to be listed, their search is likely to be the
	// quickest, and gets far more.
	listingShare, plansShare               = 4, 64
	smallestBlock, fewestBlocks, mostPlans = 4, 2, 1 << 14
	// So many needs with a price call for the method, and with more rows than this
	// between the blocks, meeting in the middle only takes time from branching.
	fewestNeeds, mostMeetingRows = 4, 16
)

func (d *decomposition) turn(work int64) error {
	if !d.started && (d.search.Pool != nil || len(d.program.Rows) < fewestBlocks || !d.findBlocks()) {
		return portfolio.Retire
	}
	d.started = true
	err := d.search.Meter.WithinWork(listingShare*work, func() (err error) {
		for err == nil && !d.search.Best.Closed() {
			threshold := wide.Min(d.least.Add(d.margin), d.prices.Gap(d.search.Need(d.program)))
			if err = d.round(threshold, plansShare*work); err == nil {
				d.search.Tighten(d.program, d.prices.Bound(threshold.Plus(1)), decompositionName)
				d.margin = d.margin.Add(d.margin.Rsh(2)).Add(d.prices.Scale)
			}
		}
		return err
	})
	if errors.Is(err, meter.ErrWork) {
		return nil
	}
	return err
}

// findBlocks reports whether there are enough of them, or of needs.
func (d *decomposition) findBlocks() bool {
	p, y, needs := d.program, d.prices, 0
	d.blocks = p.DisjointRows(func(i int, l ip.Line) bool {
		if !y.Rows[i].IsZero() && l.Entries == 2 && l.Signed {
			needs++
		}
		return !y.Rows[i].IsZero() && l.Bits > 1 && l.Entries >= smallestBlock && 4*l.Entries <= 3*len(p.Columns)
	})
	for _, b := range d.blocks {
		slices.SortStableFunc(b.Members, func(j, k int) int { return y.Columns[j].Abs().Cmp(y.Columns[k].Abs()) })
		d.margin = wide.Max(d.margin, y.Rows[b.Row].Abs())
	}
	return len(d.blocks) >= fewestBlocks || needs >= fewestNeeds
}

// round finds the best solution within a threshold. In its program each block has its
// cheapest plan, and at most one of the columns that trade that for another.
func (d *decomposition) round(threshold wide.Int, work int64) error {
	s, p := d.search, d.program
	defer s.Meter.ReleaseTo(s.Meter.Held())
	q, err := d.narrow(threshold)
	if q == nil || err != nil {
		return err
	}
	cheapest, least := make([]*plan, len(d.blocks)), wide.Int{}
	for i, b := range d.blocks {
		limit := threshold
		if err := d.plans(b, &limit, func(next plan) { cheapest[i], limit = &next, next.cost.Plus(-1) }); err != nil || cheapest[i] == nil {
			return err
		}
		least = least.Add(cheapest[i].cost)
	}
	if d.least = least; threshold.Less(least) {
		return nil
	}
	var trades [][]model.Pick
	for i, b := range d.blocks {
		choice := len(q.Rows)
		q.Rows = append(q.Rows, ip.Row{High: wide.Of(1)})
		err := d.plans(b, new(threshold.Sub(least).Add(cheapest[i].cost)), func(other plan) {
			if trade := model.Combine(nil, other.changes, cheapest[i].changes, -1); len(trade) > 0 {
				q.Columns, d.box, trades = append(q.Columns, columnOf(p, trade, b.Row, choice)), append(d.box, ip.Row{High: wide.Of(1)}), append(trades, trade)
			}
		})
		if err != nil {
			return err
		}
		for _, j := range b.Members {
			count := d.favoured(j).Add(model.CountOf(cheapest[i].changes, j))
			d.box[j] = ip.Row{Low: count, High: count}
		}
	}
	return s.Meter.WithinWork(work, func() error { return d.solve(q, trades, threshold) })
}

// narrow sets the box, and returns a copy of the program in which no row has more slack
// than the threshold pays for, or nil if there is plainly no solution. A column that ties
// is often held only by such a row, or by another column through it.
func (d *decomposition) narrow(threshold wide.Int) (*ip.Program, error) {
	p := d.program
	q := &ip.Program{Columns: slices.Clip(p.Columns), Rows: slices.Clone(p.Rows), Offset: p.Offset, Unit: p.Unit}
	for i, price := range d.prices.Rows {
		q.Rows[i] = q.Rows[i].Within(price, threshold)
	}
	d.box = d.prices.Core(p, threshold)
	if rest, err := q.Restrict(d.search.Meter, d.box); rest == nil {
		return nil, err
	}
	return q, nil
}

func (d *decomposition) favoured(j int) wide.Int { return d.box[j].PricedEnd(d.prices.Columns[j]) }

// plans visits those of a block that cost at most a limit, which the visit may lower.
func (d *decomposition) plans(b ip.Group, limit *wide.Int, visit func(plan)) error {
	type move struct {
		column                int
		sign, use, cost, most wide.Int
	}
	m, row, price := d.search.Meter, d.program.Rows[b.Row], d.prices.Rows[b.Row]
	var moves []move
	var start wide.Int
	for _, j := range b.Members {
		use, reduced, sign := d.program.Columns[j].In(b.Row), d.prices.Columns[j], wide.Of(1)
		if start = start.Add(use.Mul(d.favoured(j))); reduced.Sign() > 0 {
			sign = sign.Neg()
		}
		if most := d.box[j].High.Sub(d.box[j].Low); !most.IsZero() {
			moves = append(moves, move{j, sign, use.Mul(sign), reduced.Abs(), most})
		}
	}
	visited := 0
	var extend func(moves []move, changes []model.Pick, activity, cost wide.Int) error
	extend = func(moves []move, changes []model.Pick, activity, cost wide.Int) error {
		err := m.Spend(model.WideWork)
		if total := cost.Add(row.SlackCost(price, activity)); err == nil && row.Holds(activity) && !limit.Less(total) {
			visit(plan{model.Tidy(slices.Clone(changes)), total})
			if visited++; visited > mostPlans {
				return portfolio.Retire
			}
			err = cmp.Or(m.Reserve(planBytes*int64(1+len(changes))), m.Spend(4*model.WideWork*len(changes)))
		}
		for k := 0; k < len(moves) && !limit.Less(cost.Add(moves[k].cost)); k++ {
			mv := &moves[k]
			for copies := wide.Of(1); err == nil && !mv.most.Less(copies) && !limit.Less(cost.Add(mv.cost.Mul(copies))); copies = copies.Plus(1) {
				err = extend(moves[:k], append(changes, model.Pick{Item: mv.column, Count: copies.Mul(mv.sign)}), activity.Add(mv.use.Mul(copies)), cost.Add(mv.cost.Mul(copies)))
			}
		}
		return err
	}
	return extend(moves, make([]model.Pick, 0, len(moves)), start, wide.Int{})
}

// planBytes is about what a change takes, in a plan, a trade and a column.
const planBytes = 256

// columnOf returns the column that makes a trade in a block, and so keeps its row.
func columnOf(p *ip.Program, trade []model.Pick, block, choice int) ip.Column {
	column := ip.Column{High: wide.Of(1)}
	var uses []model.Pick
	for _, change := range trade {
		column.Profit = column.Profit.Add(p.Columns[change.Item].Profit.Mul(change.Count))
		for _, e := range p.Columns[change.Item].Entries {
			uses = append(uses, model.Pick{Item: e.Row, Count: e.Value.Mul(change.Count)})
		}
	}
	for _, use := range model.Tidy(uses) {
		if use.Item != block {
			column.Put(use.Item, use.Count)
		}
	}
	column.Put(choice, wide.Of(1))
	return column
}

// solve searches a round's program. What is proved there holds only within the
// threshold, so it has an incumbent of its own.
func (d *decomposition) solve(q *ip.Program, trades [][]model.Pick, threshold wide.Int) error {
	s, p := d.search, d.program
	within := ip.Search{Meter: s.Meter, Best: &portfolio.Incumbent{}, Tamper: s.Tamper}
	within.Best.Open(wide.Max(s.Best.Profit, p.Worth(d.prices.Bound(threshold.Plus(1)))), s.Best.Bound, decompositionName)
	q, err := q.Restrict(s.Meter, d.box)
	if q != nil && err == nil {
		methods := withAll &^ (withBlocks | withSingleRow)
		if len(q.Rows)-len(d.blocks) > mostMeetingRows {
			methods &^= withMeet
		}
		err = search(&within, q, methods, nil)
	}
	if !within.Best.Found {
		return err
	}
	var picks []model.Pick
	for _, pick := range within.Best.Solution() {
		if pick.Item < len(p.Columns) {
			picks = append(picks, pick)
		} else {
			picks = append(picks, trades[pick.Item-len(p.Columns)]...)
		}
	}
	s.Try(p, model.Tidy(picks))
	return err
}
