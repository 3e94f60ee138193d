// Package formulate turns a model and the caller's rules into a model that later
// stages can take as it is, and maps its solutions back.
//
// A step is a change of unit. An item that must be either taken or not, because it
// has a minimum order or a fee, or is required or excluded, becomes two: a first
// lot, which is a gate and bears the fee, and the further steps, which need it. A
// fee for several items is a gate of its own.
//
// The counts of the source fix those of the helpers, so the two models have the same
// solutions in the same order. A first lot keeps its item's index, so an item is
// taken in both or in neither.
package formulate

import (
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Formulation is a source model under rules. With nil for those, Model is the source.
type Formulation struct {
	Source *model.Model
	Rules  *Rules
	Model  *model.Model

	roles []role
	// lots tells what one piece of each of the model's items is in the source.
	lots []model.Pick
}

// A role is what the rules ask of a source item, besides its minimum order and step.
type role struct {
	fee           wide.Int
	gated, barred bool
	// To take it may break a rule or cost a fee. To leave it may break a rule.
	guarded, required bool
	further           int // the helper with its further steps, or 0
}

// itemBytes is about the most that formulating takes for an item, or for eight terms.
const itemBytes = 336

// New formulates a well-formed source.
func New(m *meter.Meter, source *model.Model, rules *Rules) (Formulation, error) {
	f := Formulation{Source: source, Rules: rules, Model: source}
	if rules == nil {
		return f, nil
	}
	n, terms := source.Items.Len(), len(rules.Requires)
	for _, fee := range rules.Fees {
		terms += len(fee.Items)
	}
	for i := range source.Limits {
		terms += 2 * source.Limits[i].Len(n)
	}
	if err := meter.Afford[[itemBytes]byte](m, n+len(rules.Fees)+terms/8); err != nil {
		return f, err
	}
	f.Model, f.roles = &model.Model{Sense: source.Sense, Minimize: source.Minimize}, rolesOf(rules, n)
	gates := &model.Rules{Excludes: rules.Excludes}
	var rests []model.Bound
	feasible := true
	for i, role := range f.roles {
		step, steps := orOne(rules.Steps, i), source.Range(i)
		first := orOne(rules.MinOrders, i).CeilDiv(step)
		if steps.Min, steps.Max = steps.Min.CeilDiv(step), steps.Max.Div(step); role.barred || steps.Limited && steps.Max.Less(first) {
			feasible, steps = feasible && steps.Min.IsZero(), model.Range{Limited: true}
		} else if !steps.Holds(steps.Min) {
			feasible, steps.Min = false, steps.Max
		}
		if role.gated || first != wide.Of(1) {
			if !steps.Limited || first.Less(steps.Max) {
				rest := model.Range{Min: wide.Max(steps.Min, first).Sub(first), Max: steps.Max.Sub(first), Limited: steps.Limited}
				rests, steps.Max = append(rests, model.Bound{Item: i, Range: rest}), first
			}
			steps = model.Range{Min: wide.Of(int64(steps.Min.Sign())), Max: wide.Of(int64(steps.Max.Sign())), Limited: true}
		}
		f.add(model.Pick{Item: i, Count: first.Mul(step)}, role.fee, steps)
		if err := m.Spend(4 * model.WideWork); err != nil {
			return f, err
		}
	}
	for _, rest := range rests {
		f.roles[rest.Item].further = f.add(model.Pick{Item: rest.Item, Count: orOne(rules.Steps, rest.Item)}, wide.Int{}, rest.Range)
		gates.Needs = append(gates.Needs, model.Pair{f.roles[rest.Item].further, rest.Item})
	}
	f.addShared(gates)
	for i := range source.Limits {
		f.Model.Limits = append(f.Model.Limits, f.limit(source.Limits[i]))
		if err := m.Spend(model.WideWork * source.Limits[i].Len(n)); err != nil {
			return f, err
		}
	}
	if !feasible { // a model has no empty ranges, but it can ask for fewer pieces than none
		f.Model.Limits = append(f.Model.Limits, model.Limit{Max: wide.Of(-1), HasMax: true})
	}
	if gates.Len() == 0 {
		return f, nil
	}
	// Beside other limits the rules are more of the same. Otherwise each call decides.
	if f.Model.Rules = gates; len(f.Model.Limits) > 0 {
		f.Model = AsLimits(f.Model, ShortCount)
	}
	return f, nil
}

func rolesOf(rules *Rules, n int) []role {
	roles := make([]role, n)
	for _, fee := range rules.Fees {
		for _, item := range fee.Items {
			if own := &roles[item]; fee.Amount.Sign() > 0 {
				if own.guarded = true; len(fee.Items) == 1 {
					own.fee, own.gated = own.fee.Add(wide.FromBig(fee.Amount)), true
				}
			}
		}
	}
	for _, pair := range rules.Requires {
		if roles[pair[0]].guarded = true; pair[1] == Absent {
			roles[pair[0]].barred = true
		} else {
			roles[pair[1]].gated, roles[pair[1]].required = true, true
		}
	}
	for _, pair := range rules.Excludes {
		for _, item := range pair {
			roles[item].gated, roles[item].guarded = true, true
		}
	}
	return roles
}

// add appends an item that is a lot of the source's, and returns its index.
func (f *Formulation) add(lot model.Pick, fee wide.Int, counts model.Range) int {
	md, piece := f.Model, f.Source.Items.At(lot.Item)
	md.Items.Append(model.WideItem{Weight: piece.Weight.Mul(lot.Count), Profit: piece.Profit.Mul(lot.Count).Sub(md.Gain(fee))})
	md.AppendRange(counts)
	f.lots = append(f.lots, lot)
	return len(f.lots) - 1
}

// addShared adds the gates of shared fees, and what the source's items need.
func (f *Formulation) addShared(gates *model.Rules) {
	for _, fee := range f.Rules.Fees {
		if len(fee.Items) < 2 || fee.Amount.Sign() == 0 {
			continue
		}
		gate := f.add(model.Pick{Item: fee.Items[0]}, wide.FromBig(fee.Amount), model.Range{Max: wide.Of(1), Limited: true})
		gates.Fees = append(gates.Fees, model.Fee{Gate: gate, Members: fee.Items})
		for _, item := range fee.Items {
			gates.Needs = append(gates.Needs, model.Pair{item, gate})
		}
	}
	for _, pair := range f.Rules.Requires {
		if pair[1] != Absent && pair[0] != pair[1] {
			gates.Needs = append(gates.Needs, pair)
		}
	}
}

// limit restates a limit on the source's pieces.
func (f *Formulation) limit(l model.Limit) model.Limit {
	var first, further []model.Pick
	for k := range l.Len(len(f.roles)) {
		item, use := l.Term(k)
		first = append(first, model.Pick{Item: item, Count: use.Mul(f.lots[item].Count)})
		if helper := f.roles[item].further; helper != 0 {
			further = append(further, model.Pick{Item: helper, Count: use.Mul(f.lots[helper].Count)})
		}
	}
	return withTerms(l, append(first, further...)...)
}

// NeedsFolding reports whether the source prefers the fewest pieces and the model does
// not, since its pieces are lots.
func (f *Formulation) NeedsFolding() bool { return f.Source.Fewest && !f.Model.Fewest }

// Folded returns the model with ties broken by the source's pieces. The order of
// profits holds among solutions of at most so many, and any other is only put later.
func (f *Formulation) Folded(m *meter.Meter, pieces wide.Int) (*model.Model, error) {
	lots := f.lots
	return f.Model.Changed(m, func(item model.WideItem) model.WideItem {
		item.Profit, lots = item.Profit.Mul(pieces.Plus(1)).Sub(f.Model.Gain(lots[0].Count)), lots[1:]
		return item
	})
}

// Swappable reports whether any solution keeps the rules, and pays no more fees, with
// more pieces of a source's item, and whether with one fewer.
func (f *Formulation) Swappable(item int) (more, fewer bool) {
	if f.Rules == nil {
		return true, true
	}
	singly := f.lots[item].Count == wide.Of(1)
	return singly && !f.roles[item].guarded, singly && !f.roles[item].required
}

// SourceOf returns the source's item that one of the model's stands for.
func (f *Formulation) SourceOf(item int) int {
	if f.Rules == nil {
		return item
	}
	return f.lots[item].Item
}

// Pieces returns the source's pieces in picks of a model with rules.
func (f *Formulation) Pieces(picks []model.Pick) (sum wide.Int) {
	for _, pick := range picks {
		sum = sum.Add(pick.Count.Mul(f.lots[pick.Item].Count))
	}
	return sum
}

// Lift returns a solution of the model as one of the source, which it checks against
// the caller's own numbers and rules.
func (f *Formulation) Lift(capacity wide.Int, a model.Answer) (_ model.Answer, err error) {
	beforeFees := a.Profit
	if f.Rules != nil {
		picks := make([]model.Pick, len(a.Picks))
		for i, pick := range a.Picks {
			picks[i] = model.Pick{Item: f.lots[pick.Item].Item, Count: pick.Count.Mul(f.lots[pick.Item].Count)}
		}
		a.Picks = model.Tidy(picks)
		if broken := f.Rules.Broken(a.Picks); len(broken) > 0 {
			return a, fmt.Errorf("%w: rule %v is broken", verify.ErrFault, broken[0])
		}
		beforeFees = a.Profit.Add(f.Model.Gain(f.Rules.paid(a.Picks)))
	}
	a.Weight, err = verify.Solution(f.Source, capacity, nil, a.Picks, beforeFees)
	return a, err
}

// LiftPicks is [Formulation.Lift] for picks whose profit is not known.
func (f *Formulation) LiftPicks(capacity wide.Int, picks []model.Pick) (model.Answer, error) {
	_, profit := f.Model.Items.Totals(picks)
	return f.Lift(capacity, model.Answer{Picks: picks, Profit: profit})
}
