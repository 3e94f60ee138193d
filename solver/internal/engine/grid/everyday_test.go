package grid_test

import (
	"testing"

	"github.com/ukpb/ukpb/internal/everyday"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Every kind is proven in bounded work and memory. The engines alone run out of one
// or the other on many of these tables.
func TestEverydayKindsTakeLittleWork(t *testing.T) {
	const mostWork, mostMemory = 400_000_000, 256 << 20
	for _, c := range everyday.Cases(50, 300) {
		table, _ := c.Draw(1)
		md := model.Model{Minimize: c.Goal.Cover, Fewest: c.Goal.Fewest}
		if c.Goal.Cover {
			md.Sense = model.AtLeast
		} else if c.Goal.Exact {
			md.Sense = model.Exactly
		}
		for _, item := range table.Items {
			md.Items.Append(model.WideItem{Weight: wide.FromBig(item.Weight), Profit: wide.FromBig(item.Profit)})
		}
		for _, stock := range table.Options.Stock {
			md.Max.Append(wide.FromBig(stock.Max))
		}
		m := meter.New(0, mostMemory)
		err := m.WithinWork(mostWork, func() error {
			_, err := solvePart(m, &md, wide.FromBig(table.Capacity))
			return err
		})
		if err != nil || m.Work() > mostWork {
			t.Errorf("%v: %v after %d units of work", c, err, m.Work())
		}
	}
}
