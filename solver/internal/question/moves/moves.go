// Package moves describes the solutions of a model with one limit as changes to its
// linear relaxation.
//
// The break item sets a rate: so much gain for so much weight. The origin has each other
// item at the end of its range that the rate favours, so a solution can only move away
// from there. Its room is what is left of a capacity, or what is over of a demand, and a
// solution ends with a room of at least 0, which is its slack. For any solution,
//
//	Rate.Weight·gain = Bound − Σ |reduced cost|·|count − origin| − |Rate.Profit|·slack.
//
// What is subtracted is the solution's loss. No term of it is negative, so a good
// solution makes only cheap moves.
package moves

import (
	"cmp"
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

const (
	// Largest bounds weights and losses, so that sums of a few fit 64 bits.
	Largest = 1 << 60
	// Hopeless stands for any greater loss.
	Hopeless = Largest + 1

	// A break item with so many copies in reach is the base.
	manyCopies = 16
)

// ErrTooLarge leaves a question to other methods, as a lack of memory does.
var ErrTooLarge = fmt.Errorf("%w: the numbers are too large for a table", meter.ErrMemory)

// A Move changes the count of an item away from the origin, a copy at a time.
type Move struct {
	Item int
	Sign int64 // of the change
	Most int64 // copies, up to Largest
	Uses int64 // the room that a copy takes up, or frees if negative
	Loss int64 // a copy's reduced cost
}

// Shuffled orders moves without regard to their items' places.
func (a *Move) Shuffled(b *Move) int {
	return cmp.Compare(model.Scramble(int64(a.Item)), model.Scramble(int64(b.Item)))
}

// Prices are a model's moves at one capacity.
type Prices struct {
	// Gains holds each item with its gain for a profit.
	Gains  *model.Items
	Rate   model.WideItem
	Bound  wide.Int
	Origin []model.Pick
	Room   int64 // at the origin
	Moves  []Move
	// Base holds the moves of a break item of many copies, or else is zero. The first
	// takes up room and the second frees it, both for no loss.
	Base [2]Move
	// Direction is the room that a unit of weight takes up: 1, or −1 in a cover.
	Direction int64
	// Losses are in units of 2^Shift, rounded down. Slack is that of a unit of slack.
	Shift int
	Slack int64

	model *model.Model
	rest  wide.Int // of the capacity, after the minimums
}

// Price returns the moves of a model that has an optimum at the capacity.
func Price(m *meter.Meter, md *model.Model, capacity wide.Int, shift int) (p *Prices, err error) {
	p = &Prices{Gains: &md.Items, Rate: model.WideItem{Weight: wide.Of(1)}, Direction: 1, Shift: shift, model: md, rest: capacity}
	if md.Sense == model.AtLeast {
		p.Direction = -1
	}
	if md.Minimize {
		negated, err := md.Changed(m, func(item model.WideItem) model.WideItem {
			return model.WideItem{Weight: item.Weight, Profit: item.Profit.Neg()}
		})
		if p.Gains = &negated.Items; err != nil {
			return nil, err
		}
	}
	for i := range md.Min.Len() {
		p.rest = wide.Max(p.rest.Sub(md.Items.At(i).Weight.Mul(md.Min.At(i))), wide.Int{})
	}
	full, base, err := p.relax(m)
	if err != nil {
		return nil, err
	}
	p.Slack = p.loss(p.Rate.Profit)
	if err := p.list(m, full, base); err != nil {
		return nil, err
	}
	weight, gain := p.Gains.Totals(p.Origin)
	left := capacity.Sub(weight)
	if left.Abs().Int64() > Largest {
		return nil, ErrTooLarge
	}
	p.Room, p.Bound = p.Direction*left.Int64(), gain.Mul(p.Rate.Weight).Add(left.Mul(p.Rate.Profit))
	return p, nil
}

// relax sets the rate. It returns the items that Dantzig's solution takes in full, and
// the copies of the one that it takes in part, whose Item is −1 if there is none.
func (p *Prices) relax(m *meter.Meter) (full []bool, part model.Pick, err error) {
	n := p.Gains.Len()
	if err := meter.Afford[[9]byte](m, n); err != nil {
		return nil, part, err
	}
	full, part.Item = make([]bool, n), -1
	if p.model.Max.Len() == 0 {
		part, err = p.relaxEndless(m)
		return full, part, err
	}
	spare := model.Counts{Capped: make([]int64, n)}
	for i := 0; i < n && err == nil; i++ {
		if !p.Gains.At(i).Weight.IsZero() {
			spare.Set(i, p.spare(i))
		}
		err = m.Tick(i)
	}
	var r dantzig.Relaxation
	if err == nil {
		err = r.Solve(m, model.Problem{Items: p.Gains, Max: &spare, Sense: p.model.Sense, Capacity: p.rest}, wide.Int{})
	}
	// A demand that is met by items that gain does not bind.
	if err != nil || p.model.Sense == model.AtLeast && r.Break.Profit.Sign() > 0 {
		return full, part, err
	}
	p.Rate = model.WideItem{Weight: r.Break.Weight, Profit: r.Break.Profit}
	for place, row := range r.Rows[:r.End] {
		if i := int(row); place >= r.Start {
			if !spare.At(i).Less(r.Taken) {
				return full, model.Pick{Item: i, Count: r.Taken}, nil
			}
			r.Taken = r.Taken.Sub(spare.At(i))
		}
		full[row] = true
	}
	return full, part, nil
}

// relaxEndless is relax where nothing can run out, and the best item is the break item.
func (p *Prices) relaxEndless(m *meter.Meter) (model.Pick, error) {
	room := &p.rest
	if p.Direction < 0 {
		room = nil
	}
	survey, err := model.TakeSurvey(m, p.Gains, room)
	if err != nil || survey.Best < 0 || p.model.Sense == model.AtMost && p.Gains.At(survey.Best).Profit.Sign() < 0 {
		return model.Pick{Item: -1}, err
	}
	p.Rate = p.Gains.At(survey.Best)
	return model.Pick{Item: survey.Best, Count: p.rest.Div(p.Rate.Weight)}, nil
}

// spare returns the copies of an item above its minimum. For one without a maximum they
// are more than fill the capacity, and more than a move has.
func (p *Prices) spare(i int) wide.Int {
	switch md := p.model; {
	case md.Max.Len() == 0 || md.Max.Capped[i] == model.Unlimited:
		return p.rest.Plus(Largest)
	case md.Min.Len() == 0:
		return md.Max.At(i)
	default:
		return md.Max.At(i).Sub(md.Min.At(i))
	}
}

// list sets the origin and the moves.
func (p *Prices) list(m *meter.Meter, full []bool, part model.Pick) (err error) {
	md := p.model
	if p.Moves, err = meter.Make[Move](m, int64(len(full)+len(p.Base))); err != nil {
		return err
	}
	if err := meter.Afford[model.Pick](m, md.Max.Len()); err != nil {
		return err
	}
	p.Moves, p.Origin = p.Moves[:0], make([]model.Pick, 0, md.Max.Len())
	for i := 0; i < len(full) && err == nil; i++ {
		weight, reduced, spare := p.Gains.At(i).Weight, p.Reduced(i), p.spare(i)
		move := Move{Item: i, Sign: 1, Most: min(spare.Int64(), Largest), Uses: p.Direction * weight.Int64(), Loss: p.loss(reduced)}
		var count wide.Int
		switch {
		case p.Direction > 0 && p.rest.Less(weight):
			move.Most = 0
		case weight.Int64() > Largest/(2*manyCopies):
			return ErrTooLarge
		case i == part.Item && move.Most >= manyCopies && (p.Direction < 0 || !p.rest.Less(weight.Times(manyCopies))):
			count = part.Count
			p.setBase(move, count, spare.Sub(count))
			move.Most = 0
		case i == part.Item:
			move.Most = min(move.Most, manyCopies)
		case full[i] || reduced.Sign() > 0:
			count, move.Sign, move.Uses = spare, -1, -move.Uses
		}
		if md.Min.Len() > 0 {
			count = count.Add(md.Min.At(i))
		}
		if !count.IsZero() {
			p.Origin = append(p.Origin, model.Pick{Item: i, Count: count})
		}
		if move.Most > 0 {
			p.Moves = append(p.Moves, move)
		}
		err = m.Tick(i)
	}
	return err
}

// setBase takes the move that adds the base, and its copies below and above the origin.
func (p *Prices) setBase(add Move, below, above wide.Int) {
	remove := Move{Item: add.Item, Sign: -1, Most: min(below.Int64(), Largest), Uses: -add.Uses}
	add.Most = min(above.Int64(), Largest)
	if p.Base = [2]Move{add, remove}; p.Direction < 0 {
		p.Base = [2]Move{remove, add}
	}
}

// Reduced returns how much an item gains above the rate, times Rate.Weight.
func (p *Prices) Reduced(i int) wide.Int {
	if p.Gains.Wide == nil {
		item := p.Gains.Small[i]
		return wide.Product(item.Profit, p.Rate.Weight.Int64()).Sub(wide.Product(p.Rate.Profit.Int64(), item.Weight))
	}
	item := &p.Gains.Wide[i]
	return item.Profit.Mul(p.Rate.Weight).Sub(p.Rate.Profit.Mul(item.Weight))
}

// LossAt returns the loss of a solution with a gain that is no more than the optimum.
func (p *Prices) LossAt(gain wide.Int) int64 { return p.loss(p.Bound.Sub(gain.Mul(p.Rate.Weight))) }

func (p *Prices) loss(cost wide.Int) int64 { return min(cost.Abs().Rsh(p.Shift).Int64(), Hopeless) }
