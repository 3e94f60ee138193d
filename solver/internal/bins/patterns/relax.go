package patterns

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

	r             *residual
	bound, cutoff wide.Int
	// hasty settles for the patterns that a short search finds, as a dive may.
	// tooHard means that even a long search has proved nothing.
	hasty, tooHard bool
	proof          certificate // the last one
}

// solve raises x.bound from the one given. If that stays below the cutoff it
// also returns the program's solution, or nothing if floating point failed.
func (x *relaxation) solve(r *residual, bound, cutoff wide.Int) ([]share, error) {
	x.r, x.bound, x.cutoff, x.tooHard = r, bound, cutoff, false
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
		status, err := x.generate()
		if err != nil || x.isCutOff() || status == lp.Failed {
			return nil, err
		}
		if status == lp.Infeasible {
			if !x.hasty && !x.tooHard {
				err = x.certify(true)
			}
			return nil, err
		}
		_, size := math.Frexp(x.master.largest())
		if scale == 0 && size <= valueBits+4 {
			shares := x.master.solution()
			if !x.hasty && !x.tooHard && x.bound.Less(x.promise(shares)) {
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

// generate adds columns until none improves the program, or the bound is settled.
func (x *relaxation) generate() (lp.Status, error) {
	for {
		status, err := x.master.program.Solve()
		if status == lp.Failed || err != nil {
			return status, err
		}
		isRay := status == lp.Infeasible
		d := x.master.duals(isRay)
		// More columns could not raise the bound. With large quantities they still matter,
		// since a dive takes most of the solution at once, and with it all its waste.
		if !isRay && x.r.digits() <= groupBits && !x.bound.Less(x.promise(x.master.solution())) {
			return status, nil
		}
		found, err := x.price(d, isRay, 0)
		if len(found) == 0 && err == nil && !x.pricer.complete && !x.hasty && !x.isCutOff() {
			found, err = x.priceForProof(d, isRay)
		}
		if err != nil || x.isCutOff() {
			return status, err
		}
		found = slices.DeleteFunc(found, func(p *Pattern) bool { return d.gain(p) < priceTolerance/2 || x.master.has(p) })
		if len(found) == 0 {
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

// price finds patterns, and raises the bound by what the search has shown.
func (x *relaxation) price(d duals, isRay bool, effort int64) ([]*Pattern, error) {
	unit := x.pricer.scale(d)
	found, c, err := x.pricer.price(d, unit, effort)
	if err == nil {
		for _, due := range d.dues {
			c.dues = append(c.dues, fromFloat(due, unit))
		}
		x.raise(c, isRay, unit)
	}
	return found, err
}

// priceForProof searches at length, where a short search has found nothing and
// proved nothing. Bounds are rounded up, so it lowers the prices as far as still
// gives the bound that the program promises. That prunes far more, and skips the many
// last patterns that gain too little to matter.
func (x *relaxation) priceForProof(d duals, isRay bool) ([]*Pattern, error) {
	r, hoped, unit := x.r, x.proof, x.pricer.scale(d)
	for k, due := range d.bins {
		hoped.worths[k] = fromFloat(max(due, 0)+priceTolerance, unit)
	}
	spare := r.lagrangian(&hoped)
	if !isRay {
		promise := wide.Min(r.bound(hoped), r.roundUp(x.cutoff.Sub(r.cost)))
		if !x.bound.Less(promise) {
			return nil, nil
		}
		spare = spare.Sub(promise.Sub(r.cost).Plus(-r.step()).Mul(hoped.price))
	}
	if earned := r.earned(hoped.prices).Mul(hoped.cost); spare.Sign() > 0 && earned.Sign() > 0 {
		share := wide.Approximate(spare.Lsh(60).Div(earned), 60)
		d.pieces = slices.Clone(d.pieces)
		for i := range d.pieces {
			d.pieces[i] *= 1 - float64(0.9*min(share, 0.5))
		}
	}
	found, err := x.price(d, isRay, x.proofEffort())
	x.tooHard = !x.pricer.complete && len(found) == 0
	return found, err
}

func (x *relaxation) proofEffort() int64 { return x.master.meter.Work()/2 + leastProofEffort }

// raise takes the bound of a certificate whose prices are in units of 2^-scale.
func (x *relaxation) raise(c certificate, isRay bool, scale int) {
	clear(c.dues[:len(c.worths)]) // the bound finds the best for the fleet by itself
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
		whole = whole.Add(s.Bins.Times(x.r.costOf(s.Pattern)))
		fractions += float64(s.fraction * x.master.scaled(x.r.costOf(s.Pattern)))
	}
	return x.r.roundUp(whole.Add(fromFloat(math.Ceil(fractions*float64(x.master.dearest)), 0)))
}

// certify works the bound out again, with digits enough for the quantities.
func (x *relaxation) certify(isRay bool) error {
	d := x.master.duals(isRay)
	rough := x.pricer.scale(d) - 1
	scale := max(x.r.digits()+noiseBits+48, rough)
	prices, bins, dues := x.master.refinedDuals(isRay, scale)
	for i := range prices {
		// Refinement that went astray must not overflow the table.
		prices[i] = wide.Min(prices[i], fromFloat(d.pieces[i], scale+1).Add(wide.Of(1).Lsh(scale-rough+20)))
	}
	worths, err := x.pricer.audit(prices, bins, scale-rough, x.proofEffort())
	if err == nil {
		x.raise(certificate{prices: prices, worths: worths, dues: dues}, isRay, scale)
	}
	return err
}
