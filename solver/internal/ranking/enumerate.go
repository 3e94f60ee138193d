package ranking

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

const (
	// A base with this many copies in reach becomes the table's modulus.
	manyCopies = 16
	// lossBits is the size to which reduced costs are rounded.
	lossBits = 52
	// The first turn has this many steps for each solution asked for, and each
	// next turn has turnGrowth times those of the last.
	firstSteps = 64
	turnGrowth = 4
	// The first turn has the square of this many moves.
	firstWidth = 8
)

// An enumeration gives the search longer and longer turns.
type enumeration struct {
	search
	all     []move // in no order
	room    int64  // at the origin
	grain   int64  // the loss of one unit of score, at least 1
	optimum []change
}

// enumerate lists the k best within about so much work, or returns errDeclined.
func enumerate(m *meter.Meter, p *prices, optimum []model.Pick, k int, work int64) (List, error) {
	defer m.ReleaseTo(m.Held())
	e := enumeration{search: search{meter: m}}
	err := e.prepare(p, k)
	if err == nil {
		err = e.start(p, optimum)
	}
	if err == nil {
		err = e.takeTurns(work)
	}
	if err != nil && !errors.Is(err, errAllTied) {
		return List{}, err
	}
	return e.best.list(), nil
}

// takeTurns searches under a threshold that starts at the optimum's loss. A turn
// that ends in time with too short a list raises the threshold. Any other is
// followed by a longer turn, on more moves.
func (e *enumeration) takeTurns(work int64) error {
	start, optimal, ceiling := e.meter.Work(), e.best.lossOf(e.best.optimum), e.mostLoss()
	steps, width, margin := firstSteps*int64(e.best.k+8), firstWidth, e.grain/2
	e.rankMoves()
	sample, err := first(e.meter, e.all, width*width)
	for err == nil && e.meter.Work()-start <= work {
		listed := e.best.entries.Len()
		if !e.best.full() {
			e.best.setLimit(min(optimal+margin, largest))
		}
		moves, threshold := slices.DeleteFunc(slices.Clone(sample), e.hopeless), e.best.limit
		err = e.run(byLoss(moves), nil, e.room, 0, steps)
		complete := err == nil && (len(sample) == len(e.all) || sample[len(sample)-1].rank*e.grain > e.best.limit)
		switch {
		case err == nil && e.best.limit > threshold: // rounding let worse solutions fill the list
		case complete && (e.best.full() || ceiling <= e.best.limit):
			return nil
		case complete && e.best.limit == largest:
			return errDeclined
		case complete && e.best.entries.Len() == listed:
			margin = min(max(4*margin+1, (optimal-e.table.tent.at(e.room))/16), largest)
		case complete:
			margin = min(margin+margin/2+e.grain, largest)
		case err == nil:
			width *= 2
			sample, err = first(e.meter, e.all, width*width)
		case errors.Is(err, errTurnOver):
			if err = e.probe(probeWidth(steps), steps); errors.Is(err, errTurnOver) {
				err = nil
			}
			steps *= turnGrowth
		}
	}
	return cmp.Or(err, errDeclined)
}

// probeWidth returns about as many moves as meeting in the middle can search.
func probeWidth(steps int64) int { return 2 * bits.Len64(uint64(steps)) }

// rankMoves ranks each move by the least that a solution with it loses.
func (e *enumeration) rankMoves() {
	if p, slack := e.best.prices, e.best.slack.rate; p.base != noBase {
		if p.model.Sense == model.Exactly {
			slack = hopeless
		}
		e.table.tent = pitch(e.all, p.rate.Weight.Int64(), e.room, slack)
	}
	for i, mv := range e.all {
		e.all[i].rank = e.leastLoss(mv) / e.grain
	}
}

func (e *enumeration) leastLoss(mv move) int64 { return mv.loss + e.table.tent.at(e.room-mv.uses) }

func (e *enumeration) hopeless(mv move) bool { return e.leastLoss(mv) > e.best.limit }

// mostLoss returns a loss that no solution exceeds, or more than largest.
func (e *enumeration) mostLoss() int64 {
	if e.best.prices.model.Sense != model.Exactly {
		return hopeless
	}
	var loss wide.Int
	for _, mv := range e.all {
		loss = loss.Add(wide.Product(mv.most, mv.loss))
	}
	return loss.Int64()
}

// prepare turns the items into moves, if their weights are small enough.
func (e *enumeration) prepare(p *prices, k int) (err error) {
	md, direction := p.model, int64(1)
	if md.Sense == model.AtLeast {
		direction = -1
	}
	if p.heaviest.Int64() > largest/(2*manyCopies) || md.Items.Len() > math.MaxInt32 {
		return errDeclined
	}
	shift := max(p.richest.BitLen()+p.heaviest.BitLen()-lossBits, 0)
	e.best = &shortlist{meter: e.meter, k: k, shift: shift, known: make(map[string]bool), slack: slackPrice{rate: p.rate.Profit.Abs().Rsh(shift).Int64()}}
	e.best.prices, e.best.entries.order = e.centre(p, direction), (*entry).compare
	e.grain = max(p.rate.Weight.Rsh(shift).Int64(), 1)
	if e.room = e.best.prices.rest.Times(direction).Int64(); e.room > largest || e.room < -largest {
		return errDeclined
	}
	if e.all, err = meter.Make[move](e.meter, int64(md.Items.Len())); err != nil {
		return err
	}
	e.all = e.all[:0]
	spare := p.capacity // for any one item, once the others are at their minimums
	for i := range md.Items.Len() {
		item, counts := p.item(i), md.Range(i)
		mv := move{item: int32(i), sign: 1, most: largest, uses: direction * item.Weight.Int64(), loss: p.reduced(item).Abs().Rsh(shift).Int64()}
		if counts.Limited {
			mv.most = min(counts.Max.Sub(counts.Min).Int64(), largest)
		}
		if p.full[i] {
			mv.sign, mv.uses = -1, -mv.uses
		} else if i == p.base && direction > 0 {
			mv.most = min(mv.most, spare.Div(item.Weight).Int64())
		}
		if mv.most > 0 && (i != p.base || e.table.modulus == 0) && (direction < 0 || p.full[i] || !spare.Less(item.Weight)) {
			e.all = append(e.all, mv)
		}
		if err := e.meter.Tick(i); err != nil {
			return err
		}
	}
	return nil
}

// centre makes a base with many copies the modulus. It returns the prices with
// as many of those in the origin as fit, so that changes to it stay small.
func (e *enumeration) centre(p *prices, direction int64) *prices {
	if p.base == noBase {
		return p
	}
	counts, weight := p.model.Range(p.base), p.rate.Weight
	copies, above := wide.Max(p.rest.Div(weight), wide.Int{}), wide.Of(largest)
	if counts.Limited {
		above = wide.Min(above, counts.Max.Sub(counts.Min).Sub(copies))
	}
	inReach := copies.Add(above)
	if direction > 0 {
		inReach = wide.Min(inReach, p.capacity.Div(weight))
	}
	if inReach.Int64() < manyCopies {
		return p
	}
	e.table.modulus = weight.Int64()
	e.base = move{item: int32(p.base), sign: int32(direction), uses: weight.Int64()}
	if e.baseCopies = (span{-min(copies.Int64(), largest), above.Int64()}); direction < 0 {
		e.baseCopies = span{-e.baseCopies.high, -e.baseCopies.low}
	}
	centred := *p
	centred.origin = model.Combine(nil, p.origin, []model.Pick{{Item: p.base, Count: copies}}, 1)
	centred.rest = p.rest.Sub(copies.Mul(weight))
	return &centred
}

// start enters the optimum.
func (e *enumeration) start(p *prices, optimum []model.Pick) error {
	changes := model.Combine(nil, optimum, e.best.prices.origin, -1)
	e.best.optimum = p.score(changes)
	for _, c := range changes {
		if c.Count.Abs().Mul(p.heaviest.Plus(1)).Times(int64(len(changes))).Int64() > largest/2 {
			e.optimum = nil // too far from the origin; the search will find a nearer one
			return nil
		}
		e.optimum = append(e.optimum, change{int32(c.Item), c.Count.Int64()})
	}
	return e.best.offer(e.optimum)
}

// probe searches round the optimum. Where very many solutions tie, the cheapest
// moves may reach none of them, while the optimum's dearest moves have near
// equals that do. The optimum's other moves stay as they are.
func (e *enumeration) probe(width int, steps int64) error {
	const freed = 2
	copies := make(map[int32]int64, len(e.optimum))
	for _, c := range e.optimum {
		copies[c.item] = c.copies
	}
	var taken, open []move
	for _, mv := range e.all {
		if copies[mv.item] != 0 {
			taken = append(taken, mv)
		}
		if !e.hopeless(mv) {
			open = append(open, mv)
		}
	}
	dearest := byLoss(taken)[max(len(taken)-freed, 0):]
	moves := slices.Clone(dearest)
	for _, centre := range append([]move{{}}, dearest...) {
		for i, mv := range open {
			open[i].rank = max(mv.loss-centre.loss, centre.loss-mv.loss)
		}
		near, err := first(e.meter, open, width)
		if err != nil {
			return err
		}
		moves = append(moves, near...)
	}
	moves = slices.CompactFunc(byLoss(moves), func(a, b move) bool { return a.item == b.item })
	for i, mv := range moves {
		moves[i].most = min(mv.most, copies[mv.item]*int64(mv.sign)+1)
	}
	var trail []change
	room, loss := e.room, int64(0)
	for _, mv := range taken {
		if n := copies[mv.item] * int64(mv.sign); !slices.ContainsFunc(moves, func(free move) bool { return free.item == mv.item }) {
			trail, room = append(trail, change{mv.item, copies[mv.item]}), room-n*mv.uses
			loss = min(wide.Product(n, mv.loss).Plus(loss).Int64(), hopeless)
		}
	}
	if loss > e.best.limit || max(room, -room) > largest {
		return nil
	}
	return e.run(moves, trail, room, loss, steps)
}

// first returns so many moves of the least rank, in that order. Equals are
// shuffled, so that the first few are a fair sample.
func first(m *meter.Meter, moves []move, count int) ([]move, error) {
	count = min(count, len(moves))
	least, err := meter.Make[move](m, int64(min(2*count, len(moves))))
	if err != nil {
		return nil, err
	}
	order := func(a, b move) int { return cmp.Or(cmp.Compare(a.rank, b.rank), shuffled(a, b)) }
	least, cutoff := least[:0], move{rank: math.MaxInt64}
	for i := range moves {
		if len(least) == cap(least) {
			if err := meter.Sort(m, least, order); err != nil {
				return nil, err
			}
			least, cutoff = least[:count], least[count-1]
		}
		if mv := &moves[i]; mv.rank < cutoff.rank || mv.rank == cutoff.rank && shuffled(*mv, cutoff) < 0 {
			least = append(least, *mv)
		}
		if err := m.Tick(i); err != nil {
			return nil, err
		}
	}
	return least[:count], meter.Sort(m, least, order)
}

func shuffled(a, b move) int {
	return cmp.Compare(model.Scramble(int64(a.item)), model.Scramble(int64(b.item)))
}

// byLoss sorts moves, cheapest first, and returns them.
func byLoss(moves []move) []move {
	slices.SortFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.loss, b.loss), shuffled(a, b)) })
	return moves
}
