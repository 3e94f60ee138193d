package unlimited

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// The 64-bit methods keep every weight, residue and loss at or below ceiling,
// so that a sum of up to seven of them cannot overflow.
const (
	ceilingBits = 60
	ceiling     = 1 << ceilingBits
)

// A ring is a problem in 64-bit numbers.
type ring struct {
	period, target, price int64
	capacity, room        int64
	reciprocal            uint64 // of the period, in fixed point
	cover                 bool
	// loose is set where weight is not a constraint: it cannot bind, or it is
	// too large to track, and problem.offer turns down what does not fit.
	loose bool
	// weightless is set in the second case. Every piece then weighs 1.
	weightless bool
}

// narrow returns the problem with every loss divided by 2^shift and rounded
// down. A price cut to the ceiling still rules out all slack.
func (p *problem) narrow(shift int) ring {
	r := ring{
		period: p.period.Int64(), target: p.target.Int64(), price: roundDown(p.price, shift),
		capacity: p.capacity.Int64(), room: p.room().Int64(), cover: p.sense == model.AtLeast,
	}
	r.reciprocal = math.MaxUint64 / uint64(r.period)
	if p.roomy() || r.room > ceiling {
		r.loose, r.capacity, r.room = true, ceiling, ceiling
		r.weightless = wide.Of(ceiling / 4).Less(p.period.Mul(p.Heaviest))
	}
	return r
}

func roundDown(loss wide.Int, shift int) int64 { return min(loss.Rsh(shift).Int64(), ceiling) }

// A part is some pieces, summed up.
type part struct {
	step, weight, loss int64
}

// divide splits a weight into periods and a remainder, without a division. The
// first quotient is at most 1 too low.
func (r *ring) divide(weight int64) (periods, rest int64) {
	quotient, _ := bits.Mul64(uint64(weight), r.reciprocal)
	rest = weight - (int64(quotient)+1)*r.period
	return int64(quotient) + 1 + rest>>63, rest + rest>>63&r.period
}

// step is problem.step in 64 bits.
func (r *ring) step(weight int64) int64 {
	_, rest := r.divide(weight)
	if r.cover {
		return r.distance(rest, 0)
	}
	return rest
}

// heaviest returns the most that a candidate may weigh.
func (r *ring) heaviest() int64 {
	if r.loose {
		return math.MaxInt64
	}
	return r.room
}

func (r *ring) join(a, b part) part {
	step := a.step + b.step - r.period
	return part{step + step>>63&r.period, a.weight + b.weight, a.loss + b.loss}
}

// distance returns how far it is forwards from one residue to another.
func (r *ring) distance(from, to int64) int64 {
	d := to - from
	return d + d>>63&r.period
}

// fits reports whether pieces of this weight, which leave this slack, need no
// negative count of the base.
func (r *ring) fits(weight, slack int64) bool {
	if r.cover {
		weight -= slack
	}
	return weight <= r.capacity
}

// finish returns the total loss of the part when slack does the rest, and
// ceiling or more if it does not fit.
func (r *ring) finish(p part) int64 {
	slack := r.distance(p.step, r.target)
	if !r.fits(p.weight, slack) {
		return ceiling
	}
	return p.loss + product(r.price, slack)
}

// product returns a·b, or ceiling if that is less. Neither may be negative.
func product(a, b int64) int64 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	if hi != 0 {
		return ceiling
	}
	return int64(min(lo, ceiling))
}
