// Package pack places every piece, for pack and for cut. It gives each family a search
// of its own, and then chooses among the cutting plans of one cost.
package pack

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/patterns"
)

// A Job is the search for one problem.
type Job struct {
	*bins.Rules
	meter  *meter.Meter
	prefer *Preference
	parts  []*part
	// whole searches all the families at once, if they compete for bins. The parts
	// then each have all the bins, so their bounds still add up to a bound.
	whole *patterns.Search
}

// A part is the problem of one family.
type part struct {
	*patterns.Search
	problem       *bins.Problem
	pieces, kinds []int // their indices in the whole, or nil if the part is the whole
}

// New prepares a search. Each piece that is wanted must fit some kind. If a kind has
// a family, those without one must not be limited. A preference, if any, may change each
// family's plan, unless the families compete for bins.
func New(m *meter.Meter, rules *bins.Rules, prefer *Preference) (*Job, error) {
	j := &Job{Rules: rules, meter: m, prefer: prefer}
	if !rules.HasFamilies() && !slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool { return k.Family != 0 }) {
		j.parts = []*part{{Search: patterns.New(m, rules), problem: rules.Problem}}
		return j, nil
	}
	j.divide()
	for _, p := range j.parts {
		for k, kind := range rules.Kinds {
			if kind.Family == 0 || kind.Family == p.problem.Pieces[0].Family {
				p.kinds, p.problem.Kinds = append(p.kinds, k), append(p.problem.Kinds, kind)
			}
		}
		if err := cmp.Or(meter.Afford[byte](m, bytesPerPart+bytesPerKind*len(p.kinds)), m.Spend(len(p.pieces)*workPerPiece)); err != nil {
			return nil, err
		}
		p.Search = patterns.New(m, bins.NewRules(p.problem))
	}
	if len(j.parts) > 1 && slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool { return k.Family == 0 && k.Limited }) {
		j.whole, j.prefer = patterns.New(m, rules), nil
	}
	return j, nil
}

const bytesPerPart, bytesPerKind = 4000, 400

// divide makes a part for each family that is wanted, with its pieces and their rules.
func (j *Job) divide() {
	byFamily, owner, index := map[int]*part{}, make([]*part, len(j.Pieces)), make([]int, len(j.Pieces))
	groups := map[[2]int]int{} // from a family and a group to that group's index in the part
	for i, piece := range j.Pieces {
		if piece.Quantity.IsZero() {
			continue
		}
		p := byFamily[piece.Family]
		if p == nil {
			p = &part{problem: &bins.Problem{MaxPieces: j.MaxPieces}}
			byFamily[piece.Family], j.parts = p, append(j.parts, p)
		}
		owner[i], index[i] = p, len(p.pieces)
		p.pieces, p.problem.Pieces = append(p.pieces, i), append(p.problem.Pieces, piece)
		for _, g := range j.GroupsOf[i] {
			key := [2]int{piece.Family, int(g)}
			if _, known := groups[key]; !known {
				groups[key], p.problem.Groups = len(p.problem.Groups), append(p.problem.Groups, bins.Group{Max: j.Groups[g].Max})
			}
			own := &p.problem.Groups[groups[key]]
			own.Pieces = append(own.Pieces, index[i])
		}
	}
	for _, pair := range j.Excludes {
		if p := owner[pair[0]]; p != nil && p == owner[pair[1]] {
			p.problem.Excludes = append(p.problem.Excludes, [2]int{index[pair[0]], index[pair[1]]})
		}
	}
}

// Run searches until the best plan is proven, or it is proven that there is none.
// Its errors are the meter's.
func (j *Job) Run() error {
	if len(j.parts) == 1 {
		return j.parts[0].Run()
	}
	for _, p := range j.parts {
		if err := p.Begin(); err != nil {
			return err
		}
	}
	return portfolio.Run(nil, portfolio.Pace{First: 1 << 22, Percent: 300}, portfolio.Method{Turn: j.turnOfParts}, portfolio.Method{Turn: j.turnOfWhole})
}

// turnOfParts lets each part go on.
func (j *Job) turnOfParts(work int64) error {
	ending := portfolio.Retire
	for _, p := range j.parts {
		if err := j.meter.WithinWork(work, p.Run); errors.Is(err, meter.ErrWork) {
			ending = nil
		} else if _, found := p.Cost(); !found || err != nil {
			return cmp.Or(err, portfolio.Solved) // there is no plan
		}
	}
	return ending
}

// turnOfWhole passes while the parts' plans fit together, since the parts will do better.
func (j *Job) turnOfWhole(work int64) error {
	if j.whole == nil {
		return portfolio.Retire
	}
	fits, err := j.join()
	if cost, _ := j.Cost(); fits && j.Bound().Less(cost) || err != nil {
		return err
	}
	return portfolio.Afresh(j.meter, j.whole.Run)(work)
}

// join tells the whole what the parts know, and reports whether there are bins enough
// for all their plans.
func (j *Job) join() (fits bool, err error) {
	j.whole.Raise(j.Bound())
	plan, err := j.partsPlan()
	if _, fault := j.Check(plan, wide.Int{}); fault != nil || err != nil {
		return false, err
	}
	j.whole.Offer(plan)
	return true, nil
}

func (j *Job) partsCost() (sum wide.Int, found bool) {
	for _, p := range j.parts {
		cost, found := p.Cost()
		if !found {
			return sum, false
		}
		sum = sum.Add(cost)
	}
	return sum, true
}

// Cost returns the cost of the best plan so far, and whether there is one.
func (j *Job) Cost() (wide.Int, bool) {
	if j.whole != nil {
		return j.whole.Cost()
	}
	return j.partsCost()
}

// Bound returns a cost that no plan can beat.
func (j *Job) Bound() (sum wide.Int) {
	for _, p := range j.parts {
		sum = sum.Add(p.Bound())
	}
	if j.whole != nil {
		return wide.Max(sum, j.whole.Bound())
	}
	return sum
}

// Plan returns the best plan so far, family by family. It may be called when the time is up.
func (j *Job) Plan() ([]bins.Batch, error) {
	if j.whole == nil {
		return j.partsPlan()
	} else if _, err := j.join(); err != nil {
		return nil, err
	}
	plan, err := j.whole.Plan()
	rank := map[int]int{}
	for n, p := range j.parts {
		rank[p.problem.Pieces[0].Family] = n
	}
	rankOf := func(b bins.Batch) int { return rank[j.Pieces[b.Lots[0].Piece].Family] }
	slices.SortStableFunc(plan, func(a, b bins.Batch) int { return rankOf(a) - rankOf(b) })
	return plan, err
}

// partsPlan is empty unless every part has a plan.
func (j *Job) partsPlan() (all []bins.Batch, err error) {
	if _, found := j.partsCost(); !found {
		return nil, nil
	}
	for _, p := range j.parts {
		plan, err := p.Plan()
		if err == nil && j.prefer != nil {
			plan, err = j.prefer.apply(j.meter, p.problem, plan)
		}
		if err != nil || p.pieces == nil {
			return plan, err
		}
		for _, b := range plan {
			b.Kind = p.kinds[b.Kind]
			for at, lot := range b.Lots {
				b.Lots[at].Piece = p.pieces[lot.Piece]
			}
		}
		all = append(all, plan...)
	}
	return all, nil
}
