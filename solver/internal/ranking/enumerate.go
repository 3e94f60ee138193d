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
	// The first run has so many moves, and so many steps for each solution asked
	// for. Whichever falls short is multiplied by growth. BenchmarkTop sets them.
	firstMoves, firstSteps, growth = 64, 64, 4
)

// An enumeration runs the search again and again, under a threshold that starts
// at the optimum's loss. A run that ends in time with too short a list raises the
// threshold. Any other is followed by one with more moves, or more steps.
type enumeration struct {
	search
	all, sample []move // in no order, and the first of those by rank
	room        int64  // at the origin
	grain       int64  // the loss of one unit of score, at least 1
	optimum     []change

	steps           int64 // of the next run
	optimal, margin int64 // the threshold is their sum
	worst           int64 // a loss that no solution exceeds, or more than largest
}

func (e *enumeration) start(p *prices, optimum []model.Pick, k int) (err error) {
	if err := e.prepare(p, k); err != nil {
		return err
	}
	if err := e.enter(optimum); err != nil {
		return err
	}
	e.rankMoves()
	e.steps, e.optimal, e.margin, e.worst = firstSteps*int64(k+8), e.best.lossOf(e.best.optimum), e.grain/2, e.mostLoss()
	e.sample, err = first(e.meter, e.all, firstMoves)
	return err
}

// turn goes on for at least so much work.
func (e *enumeration) turn(work int64) (err error) {
	for start := e.meter.Work(); err == nil && e.meter.Work()-start < work; {
		listed := e.best.entries.Len()
		if !e.best.full() {
			e.best.setLimit(min(e.optimal+e.margin, largest))
		}
		moves := slices.DeleteFunc(slices.Clone(e.sample), e.hopeless)
		err = e.run(byLoss(moves), nil, e.room, 0, e.steps)
		complete := len(e.sample) == len(e.all) || e.sample[len(e.sample)-1].rank*e.grain > e.best.limit
		switch {
		case errors.Is(err, errOutOfSteps):
			if err = e.probe(); errors.Is(err, errOutOfSteps) {
				err = nil
			}
			e.steps *= growth
		case err != nil:
		case !complete:
			e.sample, err = first(e.meter, e.all, growth*len(e.sample))
		case e.best.full() || e.worst <= e.best.limit:
			err = errListed
		case e.best.limit == largest:
			err = errDeclined
		case e.best.entries.Len() == listed:
			e.margin = min(max(growth*e.margin+1, (e.optimal-e.table.tent.at(e.room))/16), largest)
		default:
			e.margin = min(e.margin+e.margin/2+e.grain, largest)
		}
	}
	return err
}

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
	if p := e.best.prices; p.model.Sense != model.Exactly || !p.toll.IsZero() {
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
	e.best.ceiling = e.best.prices.ceiling()
	e.best.setLimit(largest)
	e.grain = max(p.rate.Weight.Rsh(shift).Int64(), 1)
	if e.room = e.best.prices.rest.Times(direction).Int64(); e.room > largest || e.room < -largest {
		return errDeclined
	}
	if e.all, err = meter.Make[move](e.meter, int64(md.Items.Len())); err != nil {
		return err
	}
	e.all = e.all[:0]
	fits := p.capacity.Int64()
	if direction < 0 {
		fits = math.MaxInt64
	}
	for i := range md.Items.Len() {
		weight := md.Items.At(i).Weight.Int64()
		mv := move{item: int32(i), sign: 1, most: largest, uses: direction * weight, loss: p.reduced(i).Abs().Rsh(shift).Int64()}
		if md.Max.Len() > 0 && md.Max.Capped[i] != model.Unlimited {
			mv.most = min(p.spare(i).Int64(), largest)
		}
		if p.full[i] {
			mv.sign, mv.uses = -1, -mv.uses
		} else if weight > fits || i == p.base && e.table.modulus > 0 {
			mv.most = 0
		} else if i == p.base {
			mv.most = min(mv.most, manyCopies) // or it would be the modulus
		}
		if mv.most > 0 {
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
		copies = wide.Min(copies, p.spare(p.base))
		above = wide.Min(above, p.spare(p.base).Sub(copies))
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

// enter puts the optimum on the shortlist.
func (e *enumeration) enter(optimum []model.Pick) error {
	p := e.best.prices
	changes := model.Combine(nil, optimum, p.origin, -1)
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
// equals that do. So a copy or two of those are freed, and the rest stay.
func (e *enumeration) probe() error {
	const freedMoves, freedCopies = 2, 2
	fixed := make(map[int32]int64, len(e.optimum))
	for _, c := range e.optimum {
		fixed[c.item] = c.copies
	}
	taken := byLoss(slices.DeleteFunc(slices.Clone(e.all), func(mv move) bool { return fixed[mv.item] == 0 }))
	dearest := taken[max(len(taken)-freedMoves, 0):]
	moves, open := slices.Clone(dearest), slices.DeleteFunc(slices.Clone(e.all), e.hopeless)
	for _, centre := range append([]move{{}}, dearest...) {
		for i, mv := range open {
			open[i].rank = max(mv.loss-centre.loss, centre.loss-mv.loss)
		}
		// Meeting in the middle can search about this many moves in the steps.
		near, err := first(e.meter, open, 2*bits.Len64(uint64(e.steps)))
		if err != nil {
			return err
		}
		moves = append(moves, near...)
	}
	moves = slices.CompactFunc(byLoss(moves), func(a, b move) bool { return a.item == b.item })
	for i, mv := range moves {
		copies := fixed[mv.item] * int64(mv.sign)
		freed := min(copies, freedCopies)
		fixed[mv.item], moves[i].most = (copies-freed)*int64(mv.sign), min(mv.most-copies, 1)+freed
	}
	var trail []change
	room, loss := e.room, int64(0)
	for _, mv := range taken {
		copies := fixed[mv.item] * int64(mv.sign)
		trail, room = append(trail, change{mv.item, fixed[mv.item]}), room-copies*mv.uses
		loss = min(wide.Product(copies, mv.loss).Plus(loss).Int64(), hopeless)
	}
	if loss > e.best.limit || max(room, -room) > largest {
		return nil
	}
	return e.run(moves, trail, room, loss, e.steps)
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
