package limited

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// everyCapacity returns the best profit at every capacity up to the weight of all the stock.
func everyCapacity(md *model.Model) []int64 {
	const none = -1 << 61
	profits := []int64{0}
	for i, item := range md.Items.Small {
		for range md.Max.Capped[i] {
			for range item.Weight {
				profits = append(profits, none)
			}
			for weight := int64(len(profits)) - 1; weight >= item.Weight; weight-- {
				profits[weight] = max(profits[weight], profits[weight-item.Weight]+item.Profit)
			}
		}
	}
	for i, last := 1, len(profits)-1; i <= last; i++ {
		if md.Sense == model.AtMost {
			profits[i] = max(profits[i], profits[i-1])
		} else {
			profits[last-i] = max(profits[last-i], profits[last-i+1])
		}
	}
	return profits
}

func TestSorted(t *testing.T) {
	r, answered, asked := rand.New(rand.NewPCG(1, 2)), 0, 0
	for round := range 400 {
		md, heaviest, style, shift := model.Model{Sense: model.Sense(r.IntN(2))}, 1+r.Int64N(40), r.IntN(3), r.IntN(2)*r.IntN(24)
		for range 1 + r.IntN(30) {
			weight := 1 + r.Int64N(heaviest)
			profit := []int64{r.Int64N(50) - 3, weight + 5, weight + r.Int64N(3)}[style] << shift
			if md.Sense == model.AtLeast {
				profit = -max(profit, 0)
			}
			md.Items.Small = append(md.Items.Small, model.Item{Weight: weight, Profit: profit})
			md.Max.Append(wide.Of(r.Int64N(8)))
		}
		s, m, want := Sorted{}, meter.New(0, 1<<30), everyCapacity(&md)
		for range 30 {
			var best portfolio.Incumbent
			capacity := r.IntN(len(want))
			p := model.Problem{Items: &md.Items, Max: &md.Max, Sense: md.Sense, Capacity: wide.Of(int64(capacity))}
			solved, err := s.Solve(m, p, &best)
			if asked++; err == nil && solved {
				answered++
				_, err = verify.Solution(&md, p.Capacity, nil, best.Solution(), wide.Of(want[capacity]))
			}
			if err != nil || solved && best.Profit.Int64() != want[capacity] {
				t.Fatalf("round %d at %d: got %v, want %d: %v", round, capacity, best.Profit, want[capacity], err)
			}
		}
	}
	if 2*answered < asked {
		t.Errorf("only %d of %d capacities are answered", answered, asked)
	}
}
