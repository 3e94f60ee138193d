package patterns

import (
	"cmp"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// unmetNeed looks for a need that a fleet falls short of, though it has room enough in
// each size. A van's spare volume is of no use unless there are light pieces for it.
func (s *Search) unmetNeed(fleet []wide.Int) (n need, found bool, err error) {
	defer s.meter.ReleaseTo(s.meter.Held())
	p, r := s.problem, s.problem.root()
	prices, err := s.fluidPrices(fleet)
	if prices == nil || err != nil {
		return n, false, err
	}
	x := newPricer(s.meter, p)
	x.load(r)
	unit := x.scale(duals{pieces: prices, bins: []float64{0}}) - 24 // short numbers suit the knapsack of fleets
	for j := range x.items {
		it := &x.items[j]
		it.price = int64(math.Ldexp(prices[it.piece], unit)) + 1
		n.total = n.total.Add(p.demands[it.piece].Times(it.price))
	}
	for kind := range p.kinds {
		list, space, err := x.candidates(kind)
		if err != nil {
			return n, false, err
		}
		n.worths = append(n.worths, x.most(list, space))
	}
	return n, weigh(n.worths, fleet).Less(n.total), nil
}

// fluidPrices treats the pieces as fluids, and the bins of each kind as one tank. It
// returns the prices which show that they overflow, or nil if they do not. The program
// has a row for each size of each tank, and a column for each way to send every piece
// to one tank (Dantzig and Wolfe, 1960). It fills the tanks with as much of those as fits.
func (s *Search) fluidPrices(fleet []wide.Int) ([]float64, error) {
	p := s.problem
	var used []int
	for k, bins := range fleet {
		if bins.Sign() > 0 {
			used = append(used, k)
		}
	}
	sizes := len(p.kinds[0].Capacities)
	rows, prices := len(used)*sizes, make([]float64, len(p.sizes))
	program, err := lp.New(s.meter, rows)
	if err != nil {
		return nil, err
	}
	shares := make([]float64, rows) // of each row, that a unit of size takes
	for row := range shares {
		k := used[row/sizes]
		shares[row] = 1 / wide.Approximate(fleet[k].Times(max(p.kinds[k].Capacities[row%sizes], 1)), 0)
		program.SetRow(row, 0, 1)
	}
	for range fluidRounds {
		y, column, total := program.Duals(), make([]lp.Entry, rows), 0.0
		for i, piece := range p.sizes {
			first := -1
			prices[i] = 1 // enough to overflow, if it fits no kind in the fleet
			for at, k := range used {
				var price float64
				for d, size := range piece {
					price += float64(max(y[at*sizes+d], 0) * shares[at*sizes+d] * float64(size))
				}
				if (first < 0 || price < prices[i]) && p.kinds[k].Holds(piece) {
					first, prices[i] = at*sizes, price
				}
			}
			demand := wide.Approximate(p.demands[i], 0)
			total += float64(prices[i] * demand)
			for d := 0; d < sizes && first >= 0; d++ {
				column[first+d].Row = int32(first + d)
				column[first+d].Value += float64(shares[first+d] * float64(piece[d]) * demand)
			}
		}
		if total > 1-wholeTolerance {
			return prices, nil
		}
		_, err := program.AddColumn(1, 0, math.Inf(1), column)
		status, unsolved := program.Solve()
		if err = cmp.Or(err, unsolved, s.meter.Spend(len(prices)*rows)); err != nil || status != lp.Optimal || program.Objective() >= 1 {
			return nil, err
		}
	}
	return prices, nil
}
