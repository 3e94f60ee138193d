package cutting

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A relaxation solves the linear program of a residual by column generation.
type relaxation struct {
	master *master
	pricer *pricer
	// interim is shown an unfinished solution now and then, so that a program too
	// large for the time allowed still yields a good plan.
	interim     func(*residual, []share) error
	lastInterim int64

	r             *residual
	bound, cutoff wide.Int
	proof         certificate // the last one
	settled       duals       // the last for which the pricer found nothing
}

// solve raises x.bound from the one given. If that stays below the cutoff it
// also returns the program's solution, or nothing if floating point failed.
func (x *relaxation) solve(r *residual, bound, cutoff wide.Int) ([]share, error) {
	x.r, x.bound, x.cutoff, x.settled = r, bound, cutoff, duals{}
	if err := x.master.load(r); err != nil {
		return nil, err
	}
	x.pricer.load(r)
	// Large quantities are solved for a few digits at a time, from the first.
	digits := r.digits()
	scale := max(digits-valueBits, 0)
	x.master.program.Tolerance = math.Ldexp(valueNoise, max(digits-scale, 4))
	for range 8 + digits/4 {
		x.master.pose(scale)
		status, err := x.generate(scale)
		if err != nil || x.isCutOff() || status == lp.Failed {
			return nil, err
		}
		if status == lp.Infeasible {
			return nil, x.certify(true)
		}
		_, size := math.Frexp(x.master.largest())
		if scale == 0 && size <= valueBits+4 {
			shares := x.master.solution(0)
			if x.bound.Less(x.promise(shares)) {
				err = x.certify(false)
			}
			return shares, err
		}
		x.master.moveAnchors(scale)
		scale = max(scale+max(size, valueBits)-valueBits-bitsPerRound, 0)
	}
	return nil, nil
}

func (x *relaxation) isCutOff() bool { return !x.bound.Less(x.cutoff) }

// generate adds columns until none improves the program, or the bound reaches
// the cutoff.
func (x *relaxation) generate(scale int) (lp.Status, error) {
	for {
		status, err := x.master.program.Solve()
		if status == lp.Failed || err != nil {
			return status, err
		}
		isRay := status == lp.Infeasible
		d := x.master.duals(isRay)
		if d.isNear(x.settled) {
			return status, nil
		}
		if work := x.master.meter.Work(); !isRay && work > x.lastInterim+max(x.lastInterim/4, interimWork) {
			x.lastInterim = work
			if err := x.interim(x.r, x.master.solution(scale)); err != nil {
				return status, err
			}
		}
		unit := x.pricer.scale(d)
		found, c, err := x.pricer.price(d, unit)
		if err != nil {
			return status, err
		}
		if x.raise(c, isRay, unit); x.isCutOff() {
			return status, nil
		}
		found = slices.DeleteFunc(found, func(p *Pattern) bool { return d.gain(p) < priceTolerance/2 || x.master.has(p) })
		if len(found) == 0 {
			x.settled = d
			return status, nil
		}
		if !isRay {
			x.master.prune(d)
		}
		if err := x.master.add(found); err != nil {
			return status, err
		}
	}
}

func (d duals) isNear(other duals) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) < dualNoise }
	return slices.EqualFunc(d.pieces, other.pieces, near) && slices.EqualFunc(d.bars, other.bars, near)
}

// raise takes the bound of a certificate whose prices are in units of 2^-scale.
func (x *relaxation) raise(c certificate, isRay bool, scale int) {
	if c.cost = wide.Of(x.master.dearest).Lsh(max(-scale, 0)); !isRay {
		c.price = wide.Of(1).Lsh(max(scale, 0))
	}
	x.proof, x.bound = c, wide.Max(x.bound, x.r.bound(c))
}

// promise returns the bound that the program's solution seems to allow.
func (x *relaxation) promise(shares []share) wide.Int {
	var whole wide.Int
	fractions := -10 * wholeTolerance
	for _, s := range shares {
		whole = whole.Add(s.Bars.Times(x.r.stocks[s.Stock].Cost))
		fractions += float64(s.fraction * x.master.costOf(s.Stock))
	}
	return x.r.roundUp(whole.Add(fromFloat(math.Ceil(fractions*float64(x.master.dearest)), 0)))
}

// certify works the bound out again, with digits enough for the quantities.
func (x *relaxation) certify(isRay bool) error {
	d := x.master.duals(isRay)
	rough := x.pricer.scale(d) - 1
	scale := max(x.r.digits()+noiseBits+48, rough)
	prices, bars := x.master.refinedDuals(d, isRay, scale)
	for i := range prices {
		// Refinement that went astray must not overflow the table.
		prices[i] = wide.Min(prices[i], fromFloat(d.pieces[i], scale+1).Add(wide.Of(1).Lsh(scale-rough+20)))
	}
	worths, err := x.pricer.audit(prices, bars, scale-rough)
	if err == nil {
		x.raise(certificate{prices: prices, worths: worths}, isRay, scale)
	}
	return err
}
