package regret

import (
	"encoding/binary"
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/core"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// The first core takes so many items from each side, and each other twice as many as the last.
const firstCore = 12

// cores are ever larger sets of the items of least reduced cost.
type cores struct {
	prices *core.Prices // nil if there are none
	list   []*stage
	usual  int // the smallest that would have served the last item
	// shapes holds, for each item, the first that differs from it only in its profit and
	// in loose limits.
	shapes []int
}

// A stage is a core, with what its solves share.
type stage struct {
	*core.Core
	solver *pipeline.Solver
	// beside holds the best solution beside a piece of each shape, its loose limits aside.
	beside map[int]model.Answer
}

func (in *inquiry) startCores(open []int) (err error) {
	c := &in.cores
	if c.prices, err = core.Around(in.Meter, in.Model, in.Capacity, in.Optimum); errors.Is(err, meter.ErrMemory) {
		return nil
	} else if c.prices != nil && !in.Model.OneLimit() {
		c.shapes, err = in.kinds(open, false)
	}
	return err
}

// kinds gives each open item the first of its shape, or the first of its twins. Twins weigh,
// earn and use the same, and the optimum shows that they may be left. So a solution with a
// piece of one makes one of the same profit with a piece of the other.
func (in *inquiry) kinds(open []int, twins bool) (firsts []int, err error) {
	md := in.Model
	keys := make([][]byte, md.Items.Len())
	// No two items share a rule or a long number, as far as their keys tell.
	note := func(i, place int, x wide.Int) {
		if md.Rules != nil || !x.IsInt64() {
			place = -1 - i
		}
		keys[i], err = binary.AppendVarint(binary.AppendVarint(keys[i], int64(place)), x.Int64()), in.Meter.Spend(model.WideWork)
	}
	for l := range md.Limits {
		for k := 0; k < md.Limits[l].Len(len(keys)) && (twins || !in.cores.prices.IsLoose(l)) && err == nil; k++ {
			i, use := md.Limits[l].Term(k)
			note(i, 1+l, use)
		}
	}
	firsts, named := make([]int, len(keys)), make(map[string]int, len(open))
	for k := 0; k < len(open) && err == nil; k++ {
		i := open[k]
		if note(i, 0, md.Items.At(i).Weight); twins && err == nil {
			note(i, 0, md.Items.At(i).Profit)
		}
		if _, known := named[string(keys[i])]; !known {
			named[string(keys[i])] = i
		}
		firsts[i] = named[string(keys[i])]
	}
	return firsts, err
}

// force solves larger and larger cores with a piece of an item, until one is sure to hold
// an optimum: a better solution could afford no change outside it. The last is the model.
func (in *inquiry) force(i int) (a answer, err error) {
	c, index := &in.cores, in.cores.usual
	holds := func(index int) bool { return a.found && c.list[index].Holds(a.gain.Plus(1), c.prices.PieceCost(i)) }
	for ; c.prices != nil && 3*firstCore<<index < in.Model.Items.Len() && !a.settled; index++ {
		if index == len(c.list) {
			k := &stage{beside: map[int]model.Answer{}}
			if k.Core, err = c.prices.Core(firstCore<<index, nil); err == nil {
				k.solver, err = pipeline.New(in.Meter, k.Model)
			}
			if c.list = append(c.list, k); err != nil {
				return a, err
			}
		}
		if a, err = in.solveCore(c.list[index], i); err != nil {
			return a, err
		}
		a.settled = holds(index) || a.found && a.gain.Cmp(in.optimum) == 0
	}
	if a.settled {
		index--
	} else {
		var forced model.Answer
		forced, err = in.Solver.Solve(in.Capacity, model.Bound{Item: i, Range: model.Range{Min: wide.Of(1)}})
		if a = (answer{in.Model.Gain(forced.Profit), true, forced.Found}); a.found {
			in.settle(forced.Picks, a.gain)
		}
	}
	for c.usual = index; c.usual > 0 && holds(c.usual-1); {
		c.usual--
	}
	return a, err
}

func (in *inquiry) solveCore(k *stage, i int) (a answer, err error) {
	var forced model.Answer
	item := in.Model.Items.At(i)
	switch place, inside := k.Place(i); {
	case inside:
		item.Profit = wide.Int{}
		forced, err = k.solver.Solve(k.Capacity, model.Bound{Item: place, Range: model.Range{Min: wide.Of(1)}})
	case in.Model.OneLimit():
		forced, err = k.solver.Solve(k.Capacity.Sub(item.Weight))
	default:
		forced, err = in.solveBeside(k, i)
	}
	if a = (answer{in.Model.Gain(k.Profit.Add(item.Profit).Add(forced.Profit)), true, forced.Found}); a.found {
		in.settle(k.Name(forced.Picks), a.gain)
	}
	return a, err
}

// solveBeside solves a core beside a piece of another item. To leave that piece out of the
// loose limits is a relaxation, which all items of its shape share. Its optimum mostly has
// room for the piece all the same.
func (in *inquiry) solveBeside(k *stage, i int) (a model.Answer, err error) {
	capacity, shape := k.Capacity.Sub(in.Model.Items.At(i).Weight), in.cores.shapes[i]
	a, known := k.beside[shape]
	if !known {
		if a, err = pipeline.SolveOnce(in.Meter, k.Beside(i, true), capacity); err == nil {
			k.beside[shape], err = a, in.Meter.Reserve(int64(len(a.Picks)+4)*pickBytes)
		}
	}
	if md := k.Beside(i, false); err == nil && a.Found && model.Broken(md.Limits, a.Picks) >= 0 {
		return pipeline.SolveOnce(in.Meter, md, capacity)
	}
	return a, err
}

const pickBytes = 64 // with room to spare
