package limited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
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

// reduce offers the best swap, which ends the solve where a row of just the right
// weight exists. The same pass drops from the runs the rows that cost more than that
// swap loses, since no better solution changes them (Dembo and Hammer). That is
// nearly all rows of an easy problem, and no later pass sees them.
func reduce(s *search) error {
	if s.free = len(s.Rows); !s.Narrow || s.Start == s.End {
		return nil
	}
	best, price, mostSlack := swap{loss: math.MaxInt64}, s.Break.Profit.Int64(), uint64(0)
	if !s.isExact() {
		best.loss, mostSlack = price*s.Gap.Int64(), math.MaxInt64
	}
	rooms := [2]int64{s.Gap.Int64(), s.Gap.Sub(s.Break.Weight).Int64()}
	// The nearest runs go first, since they soon make the loss small.
	for back := 1; back <= max(len(s.Runs[adding]), len(s.Runs[removing])); back++ {
		for which, runs := range s.Runs {
			if back > len(runs) {
				continue
			}
			run := &runs[len(runs)-back]
			if err := s.meter.Spend(len(*run)); err != nil {
				return err
			}
			*run = admitNarrow(*run, s.Items.Small, s.line(which), best.loss)
			best.improve(*run, s.Items.Small, s.line(which), signOf(which), rooms[which], price, mostSlack)
		}
	}
	if best.sign != 0 {
		change := s.Lot(best.row)
		change.Copies = wide.Of(best.sign)
		s.offer(nil, change)
	}
	// What is left must not depend on the order in which the loss fell.
	s.free = s.End - s.Start
	for which, runs := range s.Runs {
		for i := 0; i < len(runs) && !s.best.Closed(); i++ {
			runs[i] = admitNarrow(runs[i], s.Items.Small, s.line(which), best.loss)
			s.free += len(runs[i])
		}
	}
	return nil
}

// improve tries each of the rows. Ties go by their numbers and not their places.
func (best *swap) improve(rows []row, items []model.Item, costs line, sign, room, price int64, mostSlack uint64) {
	for _, r := range rows {
		slack := room - sign*items[r].Weight
		loss := uint64(costs.cost(items[r]) + price*slack)
		if uint64(slack) > mostSlack {
			loss = math.MaxUint64
		}
		if loss <= uint64(best.loss) && (int64(loss) < best.loss || slack > best.slack || slack == best.slack && sign > best.sign) {
			*best = swap{r, sign, slack, int64(loss)}
		}
	}
}

// admit moves the rows of a side with a reduced cost up to the threshold to the
// front, and returns them. No solution within the threshold changes another.
func (r *relaxation) admit(rows []row, which int, threshold wide.Int) ([]row, error) {
	if r.Narrow {
		return admitNarrow(rows, r.Items.Small, r.line(which), threshold.Int64()), r.meter.Spend(len(rows))
	}
	n := 0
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

func admitNarrow(rows []row, items []model.Item, costs line, threshold int64) []row {
	n := 0
	for i, r := range rows {
		if costs.cost(items[r]) <= threshold {
			rows[i], rows[n], n = rows[n], r, n+1
		}
	}
	return rows[:n]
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
