package patterns

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A repacker is a local search for a plan with a given fleet. The pieces that have no
// place wait in a pool. Each bin in turn trades with the pool, by a small knapsack
// in which a piece is worth its size or its profit, times an urgency that grows while it waits.
// So the awkward pieces push the easy ones out, and those find gaps. It is akin to
// Buljubašić and Vasquez's consistent neighbourhood search (2016).
type repacker struct {
	*knapsack
	random    *rand.Rand
	settled   *residual // with the bins that the search leaves alone
	bins      []Pattern
	left      []int64 // the copies of each piece in the pool
	pool      []int   // the pieces that have any
	places    []int   // of each of those in the pool
	surrogate surrogate
	weights   []int64
	values    []float64
	urgency   []float64
	list      []candidate
	rounds    int
	growth    float64
}

// repack looks for a plan with at most so many bins of each kind, for about the work
// given. It starts from as many of the batches as it can, in their order.
func (s *Search) repack(start []Batch, fleet []wide.Int, work int64) error {
	end := s.meter.Work() + work
	x, err := s.newRepacker(start, fleet)
	if x == nil {
		return err
	}
	for at := 0; len(x.pool) > 0 && s.meter.Work() < end; at++ {
		if at == len(x.bins) {
			if at = 0; x.profits != nil {
				s.offer(x.plan())
				if err := s.meter.Spend(len(x.left)); err != nil {
					return err
				}
			}
			x.endRound()
		}
		// One trade sees only a sample of a large pool, so a bin trades while it gains lots.
		for bin, lots := &x.bins[at], -1; lots < len(bin.Lots) && (lots < 0 || len(x.pool) > poolLots); {
			lots = len(bin.Lots)
			if err := x.trade(bin); err != nil {
				return err
			}
		}
	}
	return s.finish(x.plan(), 0, s.cutoff)
}

// mostLoose is few enough copies for all their prices to add up within a word.
const mostLoose = 1 << 30

// newRepacker returns nil if there are no bins to work on, or too many pieces.
func (s *Search) newRepacker(start []Batch, fleet []wide.Int) (*repacker, error) {
	r := s.problem.root()
	x := &repacker{knapsack: newKnapsack(s.meter, s.problem), random: s.random, settled: r, places: make([]int, len(r.wanted))}
	for k := range fleet {
		r.supply[k].high = wide.Min(fleet[k], r.supply[k].high)
	}
	// Of a batch of many bins, a few are enough to work on.
	few := int64(max(looseBins/(len(start)+1), 2))
	for _, b := range start {
		if n := wide.Min(b.Bins, r.exactBins(b.Pattern)).Plus(-few); n.Sign() > 0 {
			r.take(batchOf(b.Pattern, n))
		}
	}
	unused := make([]int64, len(fleet))
	for k := range unused {
		unused[k] = r.supply[k].high.Int64()
	}
	var loose int64
	for _, wanted := range r.wanted {
		x.left, loose = append(x.left, wanted.Int64()), loose+atMost(wanted, mostLoose)
	}
	if loose >= mostLoose {
		return nil, nil
	}
	for _, b := range start {
		for range atMost(b.Bins, min(few, unused[b.Kind])) {
			bin := Pattern{Kind: b.Kind, Lots: make([]Lot, 0, len(b.Lots))}
			for _, lot := range b.Lots {
				if lot.Count = min(lot.Count, x.left[lot.Piece]); lot.Count > 0 {
					bin.Lots, x.left[lot.Piece] = append(bin.Lots, lot), x.left[lot.Piece]-lot.Count
				}
			}
			x.bins, unused[b.Kind] = append(x.bins, bin), unused[b.Kind]-1
		}
	}
	var waiting int64
	for i, left := range x.left {
		if waiting += left; left > 0 {
			x.places[i], x.pool = len(x.pool), append(x.pool, i)
		}
	}
	for k, n := range unused {
		for range min(n, waiting, looseBins) {
			x.bins = append(x.bins, Pattern{Kind: k})
		}
	}
	size := len(x.left) + len(x.bins)
	if err := cmp.Or(s.meter.Spend(32*size), meter.Afford[byte](s.meter, 100*size)); len(x.bins) == 0 || err != nil {
		return nil, err
	}
	x.appraise()
	return x, nil
}

// appraise weighs the pieces by the sizes of which the bins have least to spare, and
// gives each a value. The most of one piece that fit a bin are worth at most 2^valueBits.
func (x *repacker) appraise() {
	const valueBits = 40
	largest := x.largest()
	scarcity := make([]float64, len(largest))
	for d := range scarcity {
		var room, taken float64
		for _, bin := range x.bins {
			room += float64(x.kinds[bin.Kind].Capacities[d])
		}
		for i, sizes := range x.sizes {
			taken += float64(float64(x.settled.wanted[i].Int64()) * float64(sizes[d]))
		}
		scarcity[d] = taken / (max(room-taken, 0) + float64(room*leastSpare) + 1) * float64(largest[d]) / (room + 1)
	}
	x.surrogate = newSurrogate(largest, scarcity)
	var densest float64
	x.weights, x.values, x.urgency = make([]int64, len(x.sizes)), make([]float64, len(x.sizes)), slices.Repeat([]float64{1}, len(x.sizes))
	for i, sizes := range x.sizes {
		x.weights[i] = x.surrogate.of(sizes)
		weight := float64(x.weights[i]) + (1<<surrogateBits)/(1<<20)
		if x.values[i] = weight; x.profits != nil {
			x.values[i] = float64(x.profits[i])
		}
		densest = max(densest, (x.values[i]+1)/weight)
	}
	for i := range x.values {
		x.values[i] *= math.Ldexp(1/densest, valueBits-surrogateBits)
	}
}

// trade refills a bin from some of its own lots and some of the pool.
func (x *repacker) trade(bin *Pattern) error {
	kept := max(len(bin.Lots)-freeLots, 0)
	if kept > 0 {
		x.sample(len(bin.Lots), freeLots, func(i, j int) { bin.Lots[i], bin.Lots[j] = bin.Lots[j], bin.Lots[i] })
	}
	x.open(bin.Kind, bin.Lots[:kept]...)
	free, list, floor := bin.Lots[kept:], x.list[:0], int64(0)
	price := func(piece int) int64 { return int64(x.values[piece]*x.urgency[piece]) + 1 }
	x.sample(len(x.pool), poolLots, x.swap)
	for _, piece := range x.pool[max(len(x.pool)-poolLots, 0):] {
		if !slices.ContainsFunc(free, func(l Lot) bool { return l.Piece == piece }) {
			list = x.enlist(list, piece, price(piece), x.weights[piece], x.left[piece])
		}
	}
	for _, lot := range free {
		list = x.enlist(list, lot.Piece, price(lot.Piece), x.weights[lot.Piece], lot.Count+x.left[lot.Piece])
		floor += lot.Count * price(lot.Piece)
	}
	slices.SortFunc(list, byDensity)
	x.list = list
	x.begin(floor, tradeEffort)
	x.spend(20*len(list) + 2*kept + 1)
	if x.extend(list, x.surrogate.of(x.room), 0); x.best == nil {
		return x.err
	}
	x.empty(bin)
	for _, lot := range x.best {
		if x.left[lot.Piece] -= lot.Count; x.left[lot.Piece] == 0 {
			x.swap(x.places[lot.Piece], len(x.pool)-1)
			x.pool = x.pool[:len(x.pool)-1]
		}
	}
	bin.Lots = x.best
	return x.err
}

func (x *repacker) swap(i, j int) {
	x.pool[i], x.pool[j] = x.pool[j], x.pool[i]
	x.places[x.pool[i]], x.places[x.pool[j]] = i, j
}

// sample moves a random few of n things to the end.
func (x *repacker) sample(n, few int, swap func(i, j int)) {
	for i := n - 1; i >= n-few && n > few; i-- {
		swap(i, x.random.IntN(i+1))
	}
}

// endRound makes the waiting pieces more urgent, and the others less.
func (x *repacker) endRound() {
	if x.rounds++; x.rounds%roundsPerGrowth == 1 {
		x.growth = urgencyGrowth / float64(int(1)<<x.random.IntN(growthSpread))
	}
	for i, u := range x.urgency {
		x.urgency[i] = 1 + float64((u-1)*urgencyDecay)
	}
	for _, piece := range x.pool {
		x.urgency[piece] = min(x.urgency[piece]*(1+float64(x.growth*x.random.Float64())), maxUrgency)
	}
	x.random.Shuffle(len(x.bins), func(i, j int) { x.bins[i], x.bins[j] = x.bins[j], x.bins[i] })
	// A few of the emptier bins come last, and until then their pieces are in the pool,
	// which gives the others more to trade with.
	for last := len(x.bins) - 1; last > 0 && last >= len(x.bins)-mostEmptied && x.random.IntN(len(x.pool)+len(x.bins[last].Lots)+1) < leastPool; last-- {
		for range 1 + min(last/5, 64) {
			if other := x.random.IntN(last); x.slack(&x.bins[last]) < x.slack(&x.bins[other]) {
				x.bins[last], x.bins[other] = x.bins[other], x.bins[last]
			}
		}
		x.empty(&x.bins[last])
	}
}

func (x *repacker) slack(bin *Pattern) int64 {
	return x.surrogate.of(x.kinds[bin.Kind].Capacities) - weightOf(bin.Lots, x.weights)
}

func (x *repacker) empty(bin *Pattern) {
	for _, lot := range bin.Lots {
		if x.left[lot.Piece] == 0 {
			x.places[lot.Piece], x.pool = len(x.pool), append(x.pool, lot.Piece)
		}
		x.left[lot.Piece] += lot.Count
	}
	bin.Lots = nil
}

// plan leaves the pool wanted.
func (x *repacker) plan() *residual {
	r := x.after(x.settled.batches)
	for _, bin := range x.bins {
		if len(bin.Lots) > 0 {
			r.take(batchOf(&Pattern{Kind: bin.Kind, Lots: bins.Tidy(bin.Lots)}, wide.Of(1)))
		}
	}
	return r
}
