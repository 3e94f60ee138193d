package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"time"
)

// A bench holds the rivals and the limits that every instance is run under.
type bench struct {
	command             string
	peers               []peer
	limit, stepOffLimit time.Duration
	memoryMiB           int64
}

// A result is every solver's outcome on one instance.
type result struct {
	instance
	ukpb    outcome
	stepOff outcome
	peers   []outcome
	// fault says why the run fails: ukpb broke down, or its answer is disputed.
	fault error
}

var errWrong = errors.New("wrong")

func (b bench) compare(ctx context.Context, in instance) result {
	r := result{instance: in, ukpb: b.timeAlone(ctx, b.subject(in), in, b.limit), stepOff: b.timeStepOff(ctx, in)}
	var err error
	r.peers, err = b.race(ctx, in, cmp.Or(r.ukpb.optimum, in.optimum))
	if r.fault = errors.Join(err, r.dispute()); !r.ukpb.stopped() && !errors.Is(r.ukpb.err, errTooLarge) {
		r.fault = errors.Join(r.fault, r.ukpb.err)
	}
	return r
}

// race finds the fastest peer without waiting for the slow ones. The limit
// grows until some peer finds the optimum, and after that no peer gets much
// more time than the best so far. A nil optimum accepts any answer.
func (b bench) race(ctx context.Context, in instance, optimum *big.Int) ([]outcome, error) {
	// The peers compute in 62 or 64 bits and do not check for overflow.
	if in.Capacity.BitLen() > 62 || optimum != nil && optimum.BitLen() > 62 {
		return nil, nil
	}
	dir, err := os.MkdirTemp("", "ukpb-bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	var trials []trial
	for _, p := range append(slices.Clip(b.peers), roundRobinPeer()) {
		if !p.takes(in) {
			continue
		}
		file, err := p.format.save(dir, in)
		if err != nil {
			return nil, err
		}
		trials = append(trials, trial{p, file, len(in.Items), b.memoryMiB})
	}
	outcomes := make([]outcome, len(trials))
	enough := b.limit
	for _, share := range []time.Duration{256, 16, 1} {
		for i, t := range trials {
			limit := min(b.limit/share, enough)
			if o := outcomes[i]; o.solver != "" && (!o.stopped() || o.time >= limit) {
				continue
			}
			o := median(func() outcome { return t.run(ctx, limit) })
			if o.err == nil && optimum != nil && o.optimum.Cmp(optimum) != 0 {
				o.err = fmt.Errorf("%w, with %v", errWrong, o.optimum)
			}
			if outcomes[i] = o; o.err == nil {
				enough = min(enough, o.time*5/4)
			}
		}
	}
	return outcomes, nil
}

// dispute checks ukpb's optimum. The manifest and our step-off must agree with
// it. A peer that disagrees is the one at fault only if some other source
// confirms ukpb, or if it found less than the solution that ukpb verified.
func (r result) dispute() error {
	ours := r.ukpb.optimum
	if ours == nil {
		return nil
	}
	sources := append([]outcome{r.stepOff}, r.peers...)
	if r.optimum != nil {
		sources = append(sources, outcome{solver: "the manifest", optimum: r.optimum})
	}
	confirmed := slices.ContainsFunc(sources, func(o outcome) bool { return o.err == nil && o.optimum.Cmp(ours) == 0 })
	for _, o := range sources {
		if o.err == nil && o.optimum.Cmp(ours) != 0 || errors.Is(o.err, errWrong) && !confirmed && o.optimum.Cmp(ours) > 0 {
			return fmt.Errorf("ukpb found %v, but %s has %v", ours, o.solver, o.optimum)
		}
	}
	return nil
}

// bestRival returns the fastest peer or step-off that finished, or else one that was stopped.
func (r result) bestRival() outcome {
	var best outcome
	for _, o := range append([]outcome{r.stepOff}, r.peers...) {
		if o.timed() && (!best.timed() || o.err == nil && (best.stopped() || o.time < best.time)) {
			best = o
		}
	}
	return best
}

// tie is the time below which ukpb does not count as slower than a rival.
const tie = 50 * time.Microsecond

func (r result) lostTo(rival outcome) bool {
	return rival.solved() && (!r.ukpb.solved() || r.ukpb.time > max(rival.time, tie))
}
