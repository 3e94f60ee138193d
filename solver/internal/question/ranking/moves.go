package ranking

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const (
	// A base with this many copies in reach becomes the table's modulus.
	manyCopies = 16
	// lossBits is the size to which reduced costs are rounded.
	lossBits = 52
)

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
	e.best.prices, e.best.entries.Order = e.centre(p, direction), (*entry).compare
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
		switch {
		case p.full[i]:
			mv.sign, mv.uses = -1, -mv.uses
		case weight > fits || i == p.base && e.table.modulus > 0:
			mv.most = 0
		case i == p.base:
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
