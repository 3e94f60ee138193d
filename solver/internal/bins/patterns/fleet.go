package patterns

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A fleet is a number of bins of each kind. This file bounds the cost by the cheapest
// fleet that has room for the pieces, and asks the local search to fill such fleets.
// With many pieces to a bin that is all it takes, and patterns are of little use.

// fleets is what the local search keeps between its turns.
type fleets struct {
	needs    []need
	rations  []model.Limit
	cheapest []wide.Int // or nil
	attempts int        // that have failed
	margin   int        // any wider one costs as much as the best plan
	random   *rand.Rand
}

// A need says that a fleet's worths must add up to a total. It holds if the pieces
// have prices that add up to the total, and no bin holds more than its kind's worth.
type need struct {
	worths []int64
	total  wide.Int
}

// needs returns one for each size, and the strongest of those for the groups.
func (p *problem) needs() (needs []need) {
	for d := range p.kinds[0].Capacities {
		n := need{worths: make([]int64, len(p.kinds))}
		for k := range p.kinds {
			n.worths[k] = p.kinds[k].Capacities[d]
		}
		for i, sizes := range p.sizes {
			n.total = n.total.Add(p.demands[i].Times(sizes[d]))
		}
		needs = append(needs, n)
	}
	var bins wide.Int
	for _, g := range p.groups {
		var total wide.Int
		for _, i := range g.Pieces {
			total = total.Add(p.demands[i])
		}
		bins = wide.Max(bins, total.CeilDiv(wide.Of(max(g.Max, 1))))
	}
	if bins.Sign() > 0 {
		needs = append(needs, need{slices.Repeat([]int64{1}, len(p.kinds)), bins})
	}
	return needs
}

// cheapestFleet is meetNeeds, but it adds needs while it finds one that the fleet falls short of.
func (s *Search) cheapestFleet(margin int) (fleet []wide.Int, bound wide.Int, err error) {
	for {
		fleet, bound, err = s.meetNeeds(margin)
		if p := s.problem; fleet == nil || err != nil || p.plain || len(p.kinds) == 1 || len(s.needs) >= maxNeeds || !bound.Less(s.cutoff) {
			return fleet, bound, err
		}
		n, found, err := s.unmetNeed(fleet)
		if !found || err != nil {
			return fleet, bound, err
		}
		s.needs = append(s.needs, n)
	}
}

// meetNeeds meets every need with 2^-margin of it to spare, which is a knapsack
// with limits. It returns the best fleet that it finds, if any, and a bound on the
// cost of any.
func (s *Search) meetNeeds(margin int) (fleet []wide.Int, bound wide.Int, err error) {
	p := s.problem
	raised := func(n need) wide.Int {
		if margin == noMargin {
			return n.total
		}
		return n.total.Add(n.total.Rsh(margin))
	}
	if len(p.kinds) == 1 {
		var bins wide.Int
		for _, n := range s.needs {
			bins = wide.Max(bins, raised(n).CeilDiv(wide.Of(max(n.worths[0], 1))))
		}
		if p.kinds[0].Max.Less(bins) {
			return nil, p.never(), nil
		}
		return []wide.Int{bins}, bins.Times(p.kinds[0].Cost), nil
	}
	md := &model.Model{Sense: model.AtLeast, Minimize: true, Limits: slices.Clone(s.rations)}
	for k, kind := range p.kinds {
		md.Items.Small = append(md.Items.Small, model.Item{Weight: s.needs[0].worths[k], Profit: kind.Cost})
		md.Max.Append(kind.Max)
	}
	for _, n := range s.needs[1:] {
		md.Limits = append(md.Limits, model.Limit{Use: n.worths, Min: raised(n), HasMin: true})
	}
	// Where costs follow long lengths this is a hard subset sum. So a plain problem, which
	// patterns serve well, spends no more on it than on their program.
	work := int64(mostFleetWork)
	if p.plain {
		work = min(max(p.programWork(), leastFleetWork), work)
	}
	var answer model.Answer
	err = s.meter.WithinWork(work, func() (err error) {
		answer, err = pipeline.SolveOnce(s.meter, md, raised(s.needs[0]))
		return err
	})
	if err == nil && !answer.Found {
		return nil, p.never(), nil
	} else if errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrMemory) {
		err = nil
	}
	if answer.Bounded {
		bound = answer.Bound
	}
	if answer.Found {
		fleet = make([]wide.Int, len(p.kinds))
		for _, pick := range answer.Picks {
			fleet[pick.Item] = pick.Count
		}
	}
	return fleet, bound, err
}

const noMargin = -1

// boundFleet raises the bound to the cost of the cheapest fleet.
func (s *Search) boundFleet() error {
	if s.problem.profits != nil {
		return nil
	}
	s.needs = s.problem.needs()
	fleet, bound, err := s.cheapestFleet(noMargin)
	s.Raise(bound)
	s.cheapest, s.margin = fleet, widestMargin
	return err
}

// improve is a turn of the local search. It tries by turns the cheapest fleet, and the
// roomiest that would still beat the best plan.
func (s *Search) improve(work int64) error {
	p := s.problem
	for end := s.meter.Work() + work; !s.isClosed() && s.meter.Work() < end; {
		fleet, err := s.nextFleet()
		if fleet == nil || err != nil {
			return err
		}
		for k, kind := range p.kinds {
			if kind.Cost == 0 {
				fleet[k] = kind.Max
			}
		}
		// The emptiest bins come last, and so are the ones to go.
		start := slices.Clone(s.start)
		if err := meter.Sort(s.meter, start, func(a, b Batch) int { return cmp.Compare(weightOf(b.Lots, p.lengths), weightOf(a.Lots, p.lengths)) }); err != nil {
			return err
		}
		before, begun := s.cutoff, s.meter.Work()
		allowed := min(end-begun, max(int64(len(start))*sweepWork, attemptWork)<<min(s.attempts/2, 20))
		if err := s.repack(start, fleet, allowed); err != nil {
			return err
		} else if s.cutoff.Less(before) {
			continue
		} else if s.attempts++; s.meter.Work()-begun < allowed {
			return nil // it could not start
		}
	}
	return nil
}

// nextFleet returns nil if it knows of none that beats the best plan.
func (s *Search) nextFleet() ([]wide.Int, error) {
	p := s.problem
	switch {
	case p.profits != nil:
		return p.fleetOf(s.start), nil
	case len(p.kinds) == 1:
		// A wide gap is closed in strides, which shorten as they fail.
		stride := s.cutoff.Sub(s.bound).Rsh(1 + s.attempts)
		if stride.Less(wide.Of(p.kinds[0].Cost).Times(4)) {
			stride = wide.Int{}
		}
		return []wide.Int{s.cutoff.Sub(stride).Plus(-1).Div(wide.Of(max(p.kinds[0].Cost, 1)))}, nil
	}
	for ; (s.attempts%2 == 1 || weigh(p.costs, s.cheapest).Less(s.bound)) && s.margin < leastMargin; s.margin++ {
		if fleet, _, err := s.cheapestFleet(s.margin); err != nil || fleet != nil && weigh(p.costs, fleet).Less(s.cutoff) {
			return fleet, err
		}
	}
	if price := weigh(p.costs, s.cheapest); !price.Less(s.cutoff) || price.Less(s.bound) {
		return nil, nil
	}
	return slices.Clone(s.cheapest), nil
}

func (p *problem) fleetOf(plan []Batch) []wide.Int {
	fleet := make([]wide.Int, len(p.kinds))
	for _, b := range plan {
		fleet[b.Kind] = fleet[b.Kind].Add(b.Bins)
	}
	return fleet
}

// weigh returns a fleet's total, at a weight for each kind.
func weigh(weights []int64, fleet []wide.Int) (sum wide.Int) {
	for k, bins := range fleet {
		sum = sum.Add(bins.Times(weights[k]))
	}
	return sum
}

// addTally gives each kind a weight in a new tally.
func (p *problem) addTally(weights []int64, limits span) {
	for k, weight := range weights {
		p.kinds[k].draws = append(p.kinds[k].draws, Lot{Piece: len(p.tallies), Count: weight})
	}
	p.tallies = append(p.tallies, limits)
}

// addTallies makes one for each size whose capacities come in steps, and one for the
// number of bins. Where prices follow capacities, many fleets cost about the same, and
// branching on one kind only moves the fraction to another. A branch on the total
// moves the cost by a whole step.
func (p *problem) addTallies(kinds []bins.Kind) {
	priced := slices.DeleteFunc(slices.Clone(kinds), func(k bins.Kind) bool { return k.Cost == 0 })
	if len(priced) < 3 || len(p.demands) == 0 || slices.MaxFunc(p.demands, wide.Int.Cmp).BitLen() > tallyBits {
		return
	}
	var added [][]int64
	add := func(weight func(bins.Kind) int64) {
		weights, most := make([]int64, len(kinds)), wide.Int{}
		for k, kind := range kinds {
			weights[k] = weight(kind) * min(kind.Cost, 1)
			most = most.Add(p.kinds[k].Max.Times(weights[k]))
		}
		if slices.Max(weights) <= maxTallyWeight && !slices.ContainsFunc(added, func(w []int64) bool { return slices.Equal(w, weights) }) {
			added = append(added, weights)
			p.addTally(weights, span{high: most})
		}
	}
	for d, first := range priced[0].Capacities {
		var step int64 // of the differences, which a kerf or a trim leaves as they are
		for _, k := range priced {
			step = wide.GCD64(step, max(k.Capacities[d]-first, first-k.Capacities[d]))
		}
		if step > 0 {
			add(func(k bins.Kind) int64 { return (k.Capacities[d] + step/2) / step })
		}
	}
	add(func(bins.Kind) int64 { return 1 })
}
