package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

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
	*Problem
	families families
	kinds    []Kind
	// stock is the source of the kinds, or nil if none was read. priced tells that the
	// objective is a cost, and not a count.
	stock  *source.Table
	priced bool
	// sizes has the weight first. Costs and profits share the unit money.
	sizes []Size
	money unit

	// These are in the solver's whole numbers.
	parcels    []solver.Parcel
	bins       []solver.Bin
	binRules   solver.BinOptions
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

func (j *job) run(ctx context.Context) (*Plan, error) {
	for _, step := range []func() error{func() error { return j.readKinds(ctx) }, j.readSizes, j.readPieces, j.scale, j.setRules} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	solved, err := solver.Plan{Cost: new(big.Int)}, error(nil)
	if len(j.kinds) > 0 {
		solved, err = j.place(ctx, j)
	}
	if errors.Is(err, ErrInfeasible) {
		return nil, j.tooFew()
	}
	verdict, err := j.judge(err, solved.Cost, j.objectiveScale(), len(solved.Patterns) > 0, "plan was found")
	if err != nil {
		return nil, err
	}
	return j.plan(solved, verdict)
}

func (j *job) tooFew() error { return j.table.Blame(fmt.Errorf("%w: %s", ErrInfeasible, j.shortage)) }

// readSizes gives each kind its capacity in the sizes after the weight.
func (j *job) readSizes() error {
	weight := cmp.Or(j.table.Column(catalog.Weight), j.function.reads[0].Key)
	j.sizes = []Size{{Name: weight, Of: j.table.Weight, label: cell.Label(weight)}}
	for _, limit := range j.options.Limits {
		bound := func(int) decimal.Number { return limit.Bound }
		switch {
		case limit.Kind != catalog.OnTotal, limit.Unset && limit.BoundColumn == "":
			continue
		case len(j.sizes) == binlimit.Sizes:
			return usageErrorf("%s names more than %d columns, which is the limit", j.Spell("at_most", ""), binlimit.Sizes-1)
		case limit.BoundColumn != "" && j.splits():
			return usageErrorf("%s: the bound on %s must be a number, not %s", j.Spell("at_most", ""), cell.Label(limit.Column), cell.Quote(limit.BoundColumn))
		case limit.BoundColumn != "":
			bound = j.stock.Uses(limit.BoundColumn)
		}
		j.sizes = append(j.sizes, Size{Name: limit.Column, Of: j.table.Uses(limit.Column), label: cell.Label(limit.Column)})
		for k := range j.kinds {
			if j.kinds[k].Capacities = append(j.kinds[k].Capacities, bound(k)); bound(k).Sign() < 0 {
				return j.stock.BlameRow(k, fmt.Errorf("%s %s is negative", cell.Label(limit.BoundColumn), bound(k).Brief()))
			}
		}
	}
	return nil
}

// quantity returns that of a row, or nil if it is blank.
func (j *job) quantity(row int) *big.Int {
	if j.table.Column(catalog.MaxCount) == "" {
		return cmp.Or(j.table.Max(row), one)
	}
	return j.table.Max(row)
}

// readPieces checks each row, and gives the solver a quantity of those that it may place.
func (j *job) readPieces() (err error) {
	table, copies := j.table, int64(0)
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
			if err := table.Check(solver.Pick{Item: i, Count: quantity}); err != nil {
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
			room = room.Sub(j.options.Trim)
		}
		if (d > 0 || !j.splits()) && size.Cmp(room) > 0 {
			return d
		}
	}
	return -1
}

// fitsNowhere says what keeps a piece out of the largest kind that might take it.
func (j *job) fitsNowhere(row int, sizes []decimal.Number, family int) error {
	table, o := j.table, &j.options
	kinds := slices.DeleteFunc(slices.Clone(j.kinds), func(k Kind) bool { return j.cuts() && k.family != 0 && k.family != family })
	if len(j.kinds) == 0 {
		return j.tooFew()
	} else if len(kinds) == 0 {
		return table.BlameRow(row, fmt.Errorf("no stock has %s %s", cell.Label(o.Chosen("by")), table.Family(row).Quoted()))
	}
	largest := slices.MaxFunc(kinds, func(a, b Kind) int { return a.Capacities[0].Cmp(b.Capacities[0]) })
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
	lengths := &j.sizes[0].unit
	lengths.admit(j.options.Kerf)
	lengths.admit(j.options.Trim)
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
	j.kerf, j.trim = whole(lengths, "kerf", j.options.Kerf), whole(lengths, "trim", j.options.Trim)
	for _, k := range j.kinds {
		bin := solver.Bin{Cost: whole(&j.money, "the cost", k.Cost), Max: k.max}
		for d, capacity := range k.Capacities {
			bin.Capacities = append(bin.Capacities, whole(&j.sizes[d].unit, j.function.Arguments[1]+": "+j.sizes[d].label, capacity))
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
			parcel.Profit = whole(&j.money, "profit", j.table.Profit(i))
		}
		if err != nil {
			return j.table.BlameRow(i, err)
		}
	}
	return nil
}

// setRules gives the solver the options that hold for each bin.
func (j *job) setRules() error {
	if pairs := len(j.rules.Excludes); pairs > binlimit.Pairs {
		return j.table.Blame(fmt.Errorf("%s has %d pairs, and the limit is %d", j.Spell("excludes", ""), pairs, binlimit.Pairs))
	}
	j.binRules = solver.BinOptions{
		MaxPieces: j.options.MaxPieces, Excludes: j.rules.Excludes,
		TimeLimit: j.options.TimeLimit, MemoryLimit: j.options.MemoryLimit, Watch: j.watchAt(j.objectiveScale()),
	}
	for _, group := range j.limits.Solver {
		if group.Items != nil && group.Max.Cmp(big.NewInt(j.copies)) < 0 {
			j.binRules.Groups = append(j.binRules.Groups, solver.BinGroup{Parcels: group.Items, Max: group.Max.Int64()})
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
