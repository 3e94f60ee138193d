package containers

import (
	"fmt"
	"math"
)

type result struct {
	*instance
	ours  outcome
	peers []outcome
}

// beats reports whether there are two objectives, and the first is the better.
func (r result) beats(a, b *int64) bool {
	return a != nil && b != nil && *a != *b && *a > *b == questions[r.Question].maximises
}

// fault compares ukpb's bound with every plan that is known.
func (r result) fault() error {
	others := r.peers
	if r.known != 0 {
		others = append([]outcome{{Objective: &r.known, solver: "the published result"}}, others...)
	}
	for _, o := range others {
		if r.beats(o.Objective, r.ours.Bound) {
			return fmt.Errorf("%s: %s has %d, beyond ukpb's bound of %d", r.name, o.solver, *o.Objective, *r.ours.Bound)
		}
	}
	return nil
}

func (r result) String() string {
	text := fmt.Sprintf("%-24s", r.name)
	for _, o := range append([]outcome{r.ours}, r.peers...) {
		switch {
		case o.isProven():
			text += fmt.Sprintf("  %s %d in %.4f s", o.solver, *o.Objective, o.Seconds)
		case o.Objective != nil && o.Bound != nil:
			text += fmt.Sprintf("  %s %d, bound %d", o.solver, *o.Objective, *o.Bound)
		default:
			text += fmt.Sprintf("  %s no plan", o.solver)
		}
	}
	return text
}

const header = `| Set | Proven | Widest gap | Mean | Longest proof | Proven by a peer | A peer's plan is better | Times as fast: where both prove; on all |
|---|--:|--:|--:|--:|--:|--:|--:|`

// summarize compares with the better peer on each instance. Means are geometric, and
// the one on all instances counts a run that is not proven as the time limit.
func summarize(name string, results []result) string {
	var proven, peerProven, worse, both int
	var gap, longest, logTime, logBoth, logAll float64
	var difference int64
	for _, r := range results {
		logTime += math.Log(r.ours.Seconds)
		if r.ours.isProven() {
			proven, longest = proven+1, max(longest, r.ours.Seconds)
		} else if r.ours.Objective == nil || r.ours.Bound == nil {
			gap = math.Inf(1)
		} else if d := max(*r.ours.Objective-*r.ours.Bound, *r.ours.Bound-*r.ours.Objective); float64(d)/float64(*r.ours.Bound) > gap {
			gap, difference = float64(d)/float64(*r.ours.Bound), d
		}
		best, isBetter := outcome{Seconds: math.Inf(1)}, false
		for _, o := range r.peers {
			if isBetter = isBetter || r.beats(o.Objective, r.ours.Objective); o.isProven() && !best.isProven() || o.isProven() == best.isProven() && o.Seconds < best.Seconds {
				best = o
			}
		}
		ratio := math.Log(best.Seconds / r.ours.Seconds)
		if logAll += ratio; isBetter {
			worse++
		}
		if best.isProven() {
			if peerProven++; r.ours.isProven() {
				both, logBoth = both+1, logBoth+ratio
			}
		}
	}
	n := float64(len(results))
	row := fmt.Sprintf("| %s | %d of %d | %d, %.2f%% | %.1f ms | %.2f s |", name, proven, len(results), difference, 100*gap, 1000*math.Exp(logTime/n), longest)
	if len(results[0].peers) == 0 {
		return row + " | | |"
	}
	whereBoth := "none"
	if both > 0 {
		whereBoth = fmt.Sprintf("%.1f", math.Exp(logBoth/float64(both)))
	}
	return row + fmt.Sprintf(" %d | %d | %s; %.1f |", peerProven, worse, whereBoth, math.Exp(logAll/n))
}
