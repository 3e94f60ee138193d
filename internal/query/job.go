package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// A job is one call of cut, pack, fill or split.
type job struct {
	*goal
	problem  *Problem
	families families
	kinds    []Kind
	// second is the source of the kinds, or nil if none was read. priced tells that the
	// objective is a cost, and not a count.
	second *source.Table
	priced bool
	// sizes has the weight first. Costs and profits share the unit money.
	sizes []Size
	money unit

	// These are in the solver's whole numbers.
	parcels    []solver.Parcel
	bins       []solver.Bin
	rules      solver.BinOptions
	kerf, trim int64
}

// A Size is the weight, or a column of the option at_most.
type Size struct {
	Name string
	// Of returns the size of one piece of a row.
	Of    func(row int) decimal.Number
	label string
	unit  unit
}

func (j *job) run(ctx context.Context, argument cell.Value) (Rows, error) {
	p := j.problem
	for _, step := range []func() error{func() error { return j.readKinds(ctx, argument) }, j.readSizes, j.readPieces, j.scale, j.setRules} {
		if err := step(); err != nil {
			return j.refuse(err)
		}
	}
	solved, err := solver.Plan{Cost: new(big.Int)}, error(nil)
	if len(j.kinds) > 0 {
		solved, err = j.solve(ctx, j)
	}
	limit, atLimit := errors.AsType[*solver.LimitError](err)
	item, ofItem := errors.AsType[*solver.ItemError](err)
	switch {
	case err == nil:
		return j.plan(solved, solved.Cost, nil)
	case atLimit && len(solved.Patterns) > 0:
		return j.plan(solved, limit.Bound, p.stoppedBefore(limit, "the plan was proven"))
	case atLimit: // no rows would say that an empty fill is best
		return nil, p.stoppedBefore(limit, "any plan was found")
	case errors.Is(err, ErrInfeasible):
		return j.refuse(j.tooFew())
	case ofItem:
		return nil, p.table.BlameRow(item.Item, item.Err)
	default:
		return nil, err
	}
}

func (j *job) tooFew() error {
	return j.problem.table.Blame(fmt.Errorf("%w: %s", ErrInfeasible, j.shortage))
}

func (j *job) refuse(err error) (Rows, error) {
	if errors.Is(err, ErrInfeasible) && j.problem.options.Infeasible == "empty" {
		return &Plan{Function: j.problem.function, Options: &j.problem.options, Infeasible: true}, nil
	}
	return nil, err
}

// readSizes gives each kind its capacity in the sizes after the weight.
func (j *job) readSizes() error {
	p := j.problem
	weight := cmp.Or(p.table.Column(catalog.Weight), p.function.reads[0].Key)
	j.sizes = []Size{{Name: weight, Of: p.table.Weight, label: cell.Label(weight)}}
	for _, limit := range p.options.Limits {
		bound := func(int) decimal.Number { return limit.Bound }
		switch {
		case limit.Kind != catalog.OnTotal, limit.Unset && limit.BoundColumn == "":
			continue
		case len(j.sizes) == binlimit.Sizes:
			return usageErrorf("%s names more than %d columns, which is the limit", p.spell("at_most", ""), binlimit.Sizes-1)
		case limit.BoundColumn != "" && j.splits():
			return usageErrorf("%s: the bound on %s must be a number, not %s", p.spell("at_most", ""), cell.Label(limit.Column), cell.Quote(limit.BoundColumn))
		case limit.BoundColumn != "":
			bound = j.second.Uses(limit.BoundColumn)
		}
		j.sizes = append(j.sizes, Size{Name: limit.Column, Of: p.table.Uses(limit.Column), label: cell.Label(limit.Column)})
		for k := range j.kinds {
			if j.kinds[k].Capacities = append(j.kinds[k].Capacities, bound(k)); bound(k).Sign() < 0 {
				return j.second.BlameRow(k, fmt.Errorf("%s %s is negative", cell.Label(limit.BoundColumn), bound(k).Brief()))
			}
		}
	}
	return nil
}

// quantity returns that of a row, or nil if it is blank.
func (j *job) quantity(row int) *big.Int {
	if counts := j.problem.table.Stock(); counts != nil {
		return counts[row].Max
	} else if j.problem.table.Column(catalog.MaxCount) != "" {
		return nil
	}
	return one
}

// readPieces checks each row, and gives the solver a quantity of those that it may place.
func (j *job) readPieces() (err error) {
	table, copies := j.problem.table, int64(0)
	if int64(table.Len()) > j.rows {
		return table.Blame(fmt.Errorf("there are %d rows, and the limit is %d; give equal pieces one row and a quantity", table.Len(), j.rows))
	}
	if j.parcels, err = budget.Make[solver.Parcel](&j.families.account, table.Len()); err != nil {
		return err
	}
	sizes := make([]decimal.Number, len(j.sizes))
	for i := range j.parcels {
		parcel, quantity := &j.parcels[i], j.quantity(i)
		switch {
		case quantity == nil:
			return table.BlameRow(i, errors.New("the quantity is blank; fill it in, or write 0 to skip the row"))
		case quantity.Sign() == 0:
			continue
		case j.copies > 0 && (!quantity.IsInt64() || quantity.Int64() > j.copies-copies):
			return table.BlameRow(i, fmt.Errorf("the quantities up to here add up to more than %d, which is the limit", j.copies))
		case j.cuts() && table.Weight(i).Sign() == 0:
			return table.BlameRow(i, errors.New("length 0 is not positive"))
		}
		for d, size := range j.sizes {
			if sizes[d] = size.Of(i); sizes[d].Sign() < 0 {
				return table.BlameRow(i, fmt.Errorf("%s %s is negative", size.label, sizes[d].Brief()))
			}
		}
		if parcel.Family, err = j.families.of(table, i); err != nil {
			return err
		}
		fits := slices.ContainsFunc(j.kinds, func(k Kind) bool { return j.misfit(&k, sizes, parcel.Family) < 0 })
		switch {
		case j.optional && (!fits || table.Profit(i).Sign() < 0):
			continue
		case j.optional:
			j.money.admit(table.Profit(i))
		case !fits:
			return j.fitsNowhere(i, sizes, parcel.Family)
		default:
			if err := table.Check([]solver.Pick{{Item: i, Count: quantity}}); err != nil {
				return err
			}
		}
		for d := range sizes {
			j.sizes[d].unit.admit(sizes[d])
		}
		if parcel.Quantity = 1; !j.cuts() { // a cut passes on quantities of any size itself
			parcel.Quantity, copies = quantity.Int64(), copies+quantity.Int64()
		}
	}
	return nil
}

// misfit returns the first size in which a piece is too large for a kind, or -1.
func (j *job) misfit(k *Kind, sizes []decimal.Number, family int) int {
	for d, size := range sizes {
		room := k.Capacities[d]
		if j.cuts() && k.family != 0 && k.family != family {
			return d
		} else if j.cuts() {
			room = room.Sub(j.problem.options.Trim)
		}
		if (d > 0 || !j.splits()) && size.Sub(room).Sign() > 0 {
			return d
		}
	}
	return -1
}

// fitsNowhere says what keeps a piece out of the largest kind that might take it.
func (j *job) fitsNowhere(row int, sizes []decimal.Number, family int) error {
	table, o := j.problem.table, &j.problem.options
	kinds := slices.DeleteFunc(slices.Clone(j.kinds), func(k Kind) bool { return j.cuts() && k.family != 0 && k.family != family })
	if len(j.kinds) == 0 {
		return j.tooFew()
	} else if len(kinds) == 0 {
		return table.BlameRow(row, fmt.Errorf("no stock has %s %s", cell.Label(o.Chosen("by")), table.Family(row).Quoted()))
	}
	largest := slices.MaxFunc(kinds, func(a, b Kind) int { return a.Capacities[0].Sub(b.Capacities[0]).Sign() })
	d := j.misfit(&largest, sizes, family)
	size, room := j.sizes[d].label+" "+sizes[d].Brief(), largest.Capacities[d].Brief()
	switch {
	case j.cuts() && o.Trim.Sign() > 0:
		return table.BlameRow(row, fmt.Errorf("%s is more than the longest stock, %s, less a trim of %s", size, room, o.Trim.Brief()))
	case j.cuts():
		return table.BlameRow(row, fmt.Errorf("%s is more than the longest stock, %s", size, room))
	case j.splits():
		return table.BlameRow(row, fmt.Errorf("%w: %s is more than the %s that a part may hold", ErrInfeasible, size, room))
	default:
		return table.BlameRow(row, fmt.Errorf("the piece fits no bin: %s is more than the %s of the largest", size, room))
	}
}

// scale makes whole numbers of the sizes, the costs and the profits.
func (j *job) scale() (err error) {
	p, lengths := j.problem, &j.sizes[0].unit
	lengths.admit(p.options.Kerf)
	lengths.admit(p.options.Trim)
	for _, k := range j.kinds {
		j.money.admit(k.Cost)
		for d, capacity := range k.Capacities {
			j.sizes[d].unit.admit(capacity)
		}
	}
	whole := func(u *unit, what string, n decimal.Number) int64 {
		x, fault := u.whole(what, n)
		err = cmp.Or(err, fault)
		return x
	}
	j.kerf, j.trim = whole(lengths, "kerf", p.options.Kerf), whole(lengths, "trim", p.options.Trim)
	for _, k := range j.kinds {
		bin := solver.Bin{Cost: whole(&j.money, "the cost", k.Cost), Max: k.max}
		for d, capacity := range k.Capacities {
			bin.Capacities = append(bin.Capacities, whole(&j.sizes[d].unit, p.function.Arguments[1]+": "+j.sizes[d].label, capacity))
		}
		j.bins = append(j.bins, bin)
	}
	all, fault := budget.Make[int64](&j.families.account, len(j.parcels)*len(j.sizes))
	if err = cmp.Or(err, fault); err != nil {
		return err
	}
	totals := make([]decimal.Number, len(j.sizes))
	for i := range j.parcels {
		parcel := &j.parcels[i]
		if parcel.Sizes, all = all[:len(j.sizes)], all[len(j.sizes):]; parcel.Quantity == 0 {
			continue
		}
		for d := range j.sizes {
			size := &j.sizes[d]
			if parcel.Sizes[d] = whole(&size.unit, size.label, size.Of(i)); j.splits() { // one part may get them all
				totals[d] = totals[d].Sub(size.Of(i).Times(big.NewInt(-parcel.Quantity)))
				whole(&size.unit, "the running total", totals[d])
			}
		}
		if j.optional {
			parcel.Profit = whole(&j.money, "profit", p.table.Profit(i))
		}
		if err != nil {
			return p.table.BlameRow(i, err)
		}
	}
	return nil
}

// setRules gives the solver the options that hold for each bin.
func (j *job) setRules() error {
	p := j.problem
	if pairs := len(p.rules.Excludes); pairs > binlimit.Pairs {
		return p.table.Blame(fmt.Errorf("%s has %d pairs, and the limit is %d", p.spell("excludes", ""), pairs, binlimit.Pairs))
	}
	j.rules = solver.BinOptions{
		MaxPieces: p.options.MaxPieces, Excludes: p.rules.Excludes,
		TimeLimit: p.planTime(), MemoryLimit: p.options.MemoryLimit, Watch: p.watchAt(j.objectiveScale()),
	}
	for i := 0; p.limits != nil && i < len(p.limits.Solver); i++ {
		if group := &p.limits.Solver[i]; group.Items != nil && group.Max.Cmp(big.NewInt(j.copies)) < 0 {
			j.rules.Groups = append(j.rules.Groups, solver.BinGroup{Parcels: group.Items, Max: group.Max.Int64()})
		}
	}
	return nil
}

func (j *job) objectiveScale() decimal.Scale {
	if j.splits() {
		return j.sizes[0].unit.Scale
	}
	return j.money.Scale
}

// planTime has a default, because a proof may take for ever, and the plan rarely does.
func (p *Problem) planTime() time.Duration { return cmp.Or(p.options.TimeLimit, 10*time.Second) }

// watchAt returns the watch for a solver whose objective is at a scale, or nil.
func (p *Problem) watchAt(scale decimal.Scale) func(solver.Progress) error {
	if p.watch == nil {
		return nil
	}
	return func(scaled solver.Progress) error { return p.watch(Progress{scaled, scale}) }
}

func (p *Problem) stoppedBefore(limit error, before string) error {
	reached, advice := limitReached(limit, p.planTime(), p.memory())
	return p.table.Blame(limitErrorOf(limit, fmt.Sprintf("%s before %s; %s", reached, before, advice)))
}

// A unit is the least scale that makes each of some numbers whole.
type unit struct {
	decimal.Scale
	finest decimal.Number
}

func (u *unit) admit(n decimal.Number) {
	if n.Scale().Places() > u.Places() || u.finest.Sign() == 0 && !u.Holds(n) {
		u.finest = n
	}
	u.Scale = u.Join(n.Scale())
}

// whole returns n in the unit, which must give it no more digits than the solver takes.
func (u *unit) whole(what string, n decimal.Number) (int64, error) {
	x, fits := u.Int64(n)
	switch {
	case fits && x <= binlimit.Size:
		return x, nil
	case u.Scale == decimal.Scale{}:
		return 0, usageErrorf("%s %s is above 5e17, which is the limit; use a larger unit", what, n.Brief())
	default:
		return 0, usageErrorf("%s %s is above 5e17 in units of the last digit of %s, which is the limit; use round()", what, n.Brief(), u.finest.Brief())
	}
}
