package fill

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/patterns"
	"github.com/ukpb/ukpb/solver/internal/bins/sharing"
)

// A pool is the knapsack of all the bins together, with a limit for each further size
// and for the pieces. It has an item for each piece. Then it has one for each kind of
// bin, which stands for leaving such a bin unused: that takes its room, and saves its cost.
type pool struct {
	model.Model
	rules    *bins.Rules // with the room that each kind can use, and no more bins than copies
	capacity wide.Int
	worst    wide.Int // the cost of using every bin, and taking nothing
	// byWeight means that weight is the only rule, and profits are in proportion to it.
	byWeight  bool
	wasteWork int64 // of the last search for waste
}

func newPool(r *bins.Rules) *pool {
	p := &pool{byWeight: r.IsPlain()}
	p.Limits = make([]model.Limit, len(r.Kinds[0].Capacities)-1+int(min(r.MaxPieces, 1)))
	var copies int64
	for i := range r.Pieces {
		piece, first := &r.Pieces[i], &r.Pieces[0]
		most := piece.Quantity.Int64()
		if !slices.ContainsFunc(r.Kinds, func(k bins.Kind) bool { return r.Takes(&k, i) && (!k.Limited || k.Max.Sign() > 0) }) {
			most = 0
		}
		p.add(piece.Sizes[0], piece.Sizes[1:], 1, piece.Profit, most)
		p.worst, copies = p.worst.Add(piece.Quantity.Times(piece.Profit)), copies+most
		p.byWeight = p.byWeight && piece.Sizes[0] > 0 && wide.Product(piece.Profit, first.Sizes[0]).Cmp(wide.Product(first.Profit, piece.Sizes[0])) == 0
	}
	usable := p.usableRoom()
	p.rules = r.WithKinds(slices.Clone(r.Kinds))
	for k, kind := range r.Kinds {
		count, room := copies, usable(kind.Capacities[0])
		if kind.Limited {
			count = min(count, kind.Max.Int64())
		}
		p.rules.Kinds[k] = bins.Kind{Capacities: append([]int64{room}, kind.Capacities[1:]...), Cost: kind.Cost, Max: wide.Of(count), Limited: true}
		p.add(room, kind.Capacities[1:], r.MaxPieces, kind.Cost, count*min(kind.Cost, 1))
		p.capacity, p.worst = p.capacity.Add(wide.Product(count, room)), p.worst.Add(wide.Product(count, kind.Cost))
		for d, limit := range p.Limits {
			p.Limits[d].Max, p.Limits[d].HasMax = limit.Max.Add(wide.Product(count, limit.Use[len(r.Pieces)+k])), true
		}
	}
	return p
}

func (p *pool) add(weight int64, others []int64, pieces, profit, most int64) {
	p.Items.Small, p.Max.Capped = append(p.Items.Small, model.Item{Weight: weight, Profit: profit}), append(p.Max.Capped, most)
	for d := range p.Limits {
		use := pieces
		if d < len(others) {
			use = others[d]
		}
		p.Limits[d].Use = append(p.Limits[d].Use, use)
	}
}

// usableRoom returns a function that lowers a capacity towards a weight that pieces can
// have. Few sums are small, so it lists those. Others are multiples of the weights' gcd.
func (p *pool) usableRoom() func(capacity int64) int64 {
	const small, mostListed = 1 << 11, 1 << 10
	sums, every, shifted := big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), small), new(big.Int)
	every.Sub(every, sums)
	var unit, listed int64
	for i, item := range p.Items.Small {
		unit = wide.GCD64(unit, item.Weight*min(p.Max.Capped[i], 1))
		for n := p.Max.Capped[i]; n > 0 && item.Weight < small && listed < mostListed; n, listed = n-1, listed+1 {
			sums.Or(sums, shifted.Lsh(sums, uint(item.Weight))).And(sums, every)
		}
	}
	return func(room int64) int64 {
		for room < small && listed < mostListed && sums.Bit(int(room)) == 0 {
			room--
		}
		return room - room%max(unit, 1)
	}
}

// dropWaste lowers the capacity by the room that the bins too small for the heaviest piece
// must waste, since they compete for a few light ones. The master bounds the weight that
// they hold between them. A bin with a cost does not count, as it may be left unused.
func (p *pool) dropWaste(m *meter.Meter, work int64) (lowered bool, err error) {
	if work <= p.wasteWork {
		return false, nil
	}
	defer m.ReleaseTo(m.Held())
	const bytesPerPiece = 500
	small := p.rules.WithKinds(nil)
	heaviest := slices.MaxFunc(small.Pieces, func(a, b bins.Piece) int { return cmp.Compare(a.Sizes[0], b.Sizes[0]) })
	var capacity wide.Int // of the other bins, to begin with
	var largest int64
	for _, kind := range p.rules.Kinds {
		if room := kind.Capacities[0]; kind.Cost == 0 && room < heaviest.Sizes[0] {
			small.Kinds, largest = append(small.Kinds, kind), max(largest, room)
		} else {
			capacity = capacity.Add(kind.Max.Times(room))
		}
	}
	// If they have most of the room, this is as hard as the whole problem.
	p.wasteWork = math.MaxInt64
	if largest == 0 || capacity.Times(2).Less(p.capacity) || m.Reserve(bytesPerPiece*int64(len(small.Pieces))) != nil {
		return false, nil
	}
	small.Pieces = slices.Clone(small.Pieces)
	for i := range small.Pieces {
		piece := &small.Pieces[i]
		if piece.Profit = piece.Sizes[0]; piece.Profit > largest {
			piece.Quantity = wide.Int{}
		}
		capacity = capacity.Add(piece.Quantity.Times(piece.Profit))
	}
	fullest := patterns.New(m, small)
	if err = m.WithinWork(work, fullest.Run); errors.Is(err, meter.ErrWork) {
		p.wasteWork, err = work, nil
	} else if errors.Is(err, meter.ErrMemory) {
		err = nil // the bound so far holds
	}
	capacity = capacity.Sub(fullest.Bound()) // the weight that they must leave out
	lowered, p.capacity = capacity.Less(p.capacity), wide.Min(capacity, p.capacity)
	return lowered, err
}

// deal lays a solution out in the bins that it uses. It returns nil if there are too
// many of them, or of the pieces.
func (p *pool) deal(m *meter.Meter, picks []model.Pick) (*sharing.Layout, error) {
	rules, pieces := p.rules, len(p.rules.Pieces)
	var kinds []int
	var lots []bins.Lot
	var copies, out, room wide.Int
	for k, kind := range rules.Kinds {
		count := kind.Max.Sub(model.CountOf(picks, pieces+k)).Int64()
		if count+int64(len(kinds)) > binlimit.Parts {
			return nil, nil
		}
		kinds, room = append(kinds, slices.Repeat([]int{k}, int(count))...), room.Add(wide.Product(count, slices.Max(kind.Capacities)))
	}
	for i, item := range p.Items.Small[:pieces] {
		count := model.CountOf(picks, i)
		if p.byWeight {
			count, out = p.Max.At(i), out.Add(p.Max.At(i).Sub(count).Times(item.Weight))
		}
		if copies = copies.Add(count); count.Sign() > 0 {
			lots = append(lots, bins.Lot{Piece: i, Count: count.Int64()})
		}
	}
	if copies.Int64() > binlimit.SharedCopies || room.Add(out).Int64() > binlimit.Size {
		return nil, nil
	}
	if p.byWeight { // any pieces of that weight will do, so those left out are one more bin
		rules, kinds = rules.WithKinds(append(slices.Clip(rules.Kinds), bins.Kind{Capacities: []int64{out.Int64()}})), append(kinds, len(rules.Kinds))
	}
	if len(kinds) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(kinds, func(a, b int) int { return cmp.Compare(rules.Kinds[a].Capacities[0], rules.Kinds[b].Capacities[0]) })
	return sharing.New(m, rules, lots, kinds, 0)
}
