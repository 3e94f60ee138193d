package limited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// A line gives the reduced costs of one side in 64 bits.
type line struct{ perWeight, perProfit, constant int64 }

func (r *relaxation) line(which int) line {
	weight, profit := signOf(which)*r.Break.Weight.Int64(), signOf(which)*r.Break.Profit.Int64()
	return line{profit, -weight, weight * r.Multiplier.Int64()}
}

func (l line) cost(item model.Item) int64 {
	return l.perWeight*item.Weight + l.perProfit*item.Profit + l.constant
}

// A swap is the break solution with one change: a row added, or one removed to
// make room for one more copy of the break item.
type swap struct {
	row               row
	sign, slack, loss int64 // the loss is the reduced cost of the row and the slack
}

// A swapper tries the swaps of one side.
type swapper struct {
	line
	sign, room, price int64
	mostSlack         uint64
}

// reduce offers the best swap, which ends the solve where a row of just the right
// weight exists. The same pass drops from the runs the rows that cost more than that
// swap loses, since no better solution changes them (Dembo and Hammer). That is
// nearly all rows of an easy problem, and no later pass sees them.
func reduce(s *search) error {
	if !s.Narrow || s.Start == s.End {
		return nil
	}
	best, price, mostSlack := swap{loss: math.MaxInt64}, s.Break.Profit.Int64(), uint64(0)
	if !s.isExact() {
		best.loss, mostSlack = price*s.Gap.Int64(), math.MaxInt64
	}
	swappers := [2]swapper{
		{s.line(adding), +1, s.Gap.Int64(), price, mostSlack},
		{s.line(removing), -1, s.Gap.Sub(s.Break.Weight).Int64(), price, mostSlack},
	}
	for which, run := range s.nearestFirst { // they soon make the loss small
		if err := s.meter.Spend(len(*run)); err != nil {
			return err
		}
		if best.loss > 0 || best.sign < signOf(which) || best.sign == 0 {
			*run = swappers[which].admit(*run, s.Items.Small, &best)
		} else { // no row here can even tie
			*run = nil
		}
	}
	if best.sign != 0 {
		s.offer(nil, s.Lot(best.row).Of(wide.Of(best.sign)))
	}
	return nil
}

// admit is [relaxation.admit] for a threshold of the best loss, which it lowers on
// the way. Ties go by the rows' numbers and not their places.
func (s *swapper) admit(rows []row, items []model.Item, best *swap) []row {
	n := 0
	for i, r := range rows {
		item := &items[r]
		cost := s.cost(*item)
		if cost > best.loss {
			continue
		}
		rows[i], rows[n], n = rows[n], r, n+1
		slack := s.room - s.sign*item.Weight
		if loss := cost + s.price*slack; uint64(loss|slack>>63) <= uint64(best.loss) && uint64(slack) <= s.mostSlack &&
			(loss < best.loss || slack > best.slack || slack == best.slack && s.sign > best.sign) {
			*best = swap{r, s.sign, slack, loss}
		}
	}
	return rows[:n]
}

// core returns the packing of the rows that a better solution may change, and the
// pieces that the others hold. If that is most rows, it returns the whole problem.
func (s *search) core() (p *problem, fixed wide.Int, err error) {
	if 2*s.free > len(s.Rows) || !s.Narrow {
		return s.problem, fixed, nil
	}
	items, err := meter.Make[model.Item](s.meter, int64(s.free))
	if err != nil {
		return nil, fixed, err
	}
	packing := model.Problem{Items: &model.Items{Small: items[:0]}, Max: &model.Counts{}, Sense: s.Sense}
	keep := func(l lot) {
		packing.Items.Append(model.WideItem{Weight: l.Weight, Profit: l.Profit})
		packing.Max.Append(l.Copies)
	}
	keep(s.Break)
	free := dantzig.TotalOf(s.Break.Of(s.Taken))
	for which := 0; which < len(s.sides) && err == nil; which++ {
		err = s.eachWithin(which, s.CostAt(s.best.Profit), sample{}, func(r row) bool {
			if keep(s.Lot(r)); which == removing {
				free = free.Add(dantzig.TotalOf(s.Lot(r)))
			}
			return true
		})
	}
	packing.Capacity = s.Gap.Add(free.Weight)
	return &problem{s.meter, packing, packing, s.Base.Profit.Sub(free.Profit)}, s.Base.Pieces.Sub(free.Pieces), err
}

// admit moves the rows of a side with a reduced cost up to the threshold to the
// front, and returns them. No solution within the threshold changes another.
func (r *relaxation) admit(rows []row, which int, threshold wide.Int) ([]row, error) {
	n := 0
	if r.Narrow {
		items, costs, most := r.Items.Small, r.line(which), threshold.Int64()
		for i, x := range rows {
			if costs.cost(items[x]) <= most {
				rows[i], rows[n], n = rows[n], x, n+1
			}
		}
		return rows[:n], r.meter.Spend(len(rows))
	}
	for i, x := range rows {
		if item := r.Lot(x); !threshold.Less(r.ReducedCost(&item)) {
			rows[i], rows[n], n = rows[n], x, n+1
		}
		if err := r.meter.Spend(r.RowWork); err != nil {
			return nil, err
		}
	}
	return rows[:n], nil
}

// eachWithin visits the rows of a side with a reduced cost up to the threshold,
// until a visit returns false. It takes only those of a sample.
func (r *relaxation) eachWithin(which int, threshold wide.Int, of sample, visit func(row) bool) error {
	items, costs, most := r.Items.Small, r.line(which), threshold.Int64()
	for _, run := range r.Runs[which] {
		for batch := range slices.Chunk(run, 1+meter.Batch/r.RowWork) {
			for _, x := range batch {
				if r.Narrow {
					if of.holds(items[x].Weight) && costs.cost(items[x]) <= most && !visit(x) {
						return nil
					}
				} else if item := r.Lot(x); of.holds(item.Weight.Int64()) && !threshold.Less(r.ReducedCost(&item)) && !visit(x) {
					return nil
				}
			}
			if err := r.meter.Spend(len(batch) * r.RowWork); err != nil {
				return err
			}
		}
	}
	return nil
}

// A sample leaves out a share of all weights, out of 2⁶⁴. The zero one holds all.
type sample struct {
	omitted uint64
	salt    int64
}

func (s sample) holds(weight int64) bool { return model.Scramble(weight+s.salt) >= s.omitted }
