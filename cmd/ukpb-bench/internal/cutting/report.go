package cutting

import (
	"fmt"
	"math"
	"math/big"
)

// A result holds the runs on one instance. Those that were not made are nil.
type result struct {
	instance
	ours, scaled, peer *outcome
}

func (r result) String() string {
	text := fmt.Sprintf("%s: cost %v, bound %v, %.3g s", r.name, r.ours.Cost, r.ours.Bound, r.ours.Seconds)
	if r.scaled != nil {
		text += fmt.Sprintf("; times 10^9 %.3g s", r.scaled.Seconds)
	}
	if r.peer != nil {
		text += fmt.Sprintf("; arc flow %.3g s", r.peer.Seconds)
	}
	return text
}

// fault reports a bound or a plan that contradicts what others have found.
func (r result) fault() error {
	ranges := [][2]*big.Int{{r.least, r.most}}
	if r.peer != nil {
		ranges = append(ranges, [2]*big.Int{r.peer.Bound, r.peer.Cost})
	}
	for _, known := range ranges {
		if known[0] != nil && (r.ours.Bound.Cmp(known[1]) > 0 || r.ours.Cost != nil && r.ours.Cost.Cmp(known[0]) < 0) {
			return fmt.Errorf("%v contradicts an optimum from %v to %v", r, known[0], known[1])
		}
	}
	return nil
}

// excess returns how far the plan may be above the optimum: in bars, or with
// several stocks in percent.
func (r result) excess() float64 {
	if r.ours.Cost == nil {
		return math.Inf(1)
	}
	floor := r.ours.Bound
	if r.least != nil && r.least.Cmp(floor) > 0 {
		floor = r.least
	}
	cost, _ := r.ours.Cost.Float64()
	least, _ := floor.Float64()
	if len(r.Bars) > 1 {
		return 100 * (cost - least) / least
	}
	return cost - least
}

const header = `| Set | Instances | Proven | Most above the optimum | Time, geometric mean | Longest | Quantities × 10⁹: proven, time | Arc flow: proven, time |
|---|--:|--:|--:|--:|--:|--:|--:|`

// A tally sums up one solver's runs on a set.
type tally struct {
	runs, proven int
	logs         float64
}

// add counts a run, with its time as a multiple of the unit.
func (t *tally) add(o *outcome, unit float64) {
	if o == nil {
		return
	}
	if t.runs++; o.isProven() {
		t.proven++
	}
	t.logs += math.Log(o.Seconds / unit)
}

func (t *tally) mean() float64 { return math.Exp(t.logs / float64(t.runs)) }

func (t *tally) asRatio() string {
	if t.runs == 0 {
		return ""
	}
	return fmt.Sprintf("%d, %.1f×", t.proven, t.mean())
}

func summarize(name string, results []result) string {
	var ours, scaled, peer tally
	var longest, excess float64
	for _, r := range results {
		ours.add(r.ours, 1e-3)
		scaled.add(r.scaled, r.ours.Seconds)
		peer.add(r.peer, r.ours.Seconds)
		longest, excess = max(longest, r.ours.Seconds), max(excess, r.excess())
	}
	unit := ""
	if len(results[0].Bars) > 1 {
		unit = "%"
	}
	return fmt.Sprintf("| %s | %d | %d | %.3g%s | %.2f ms | %.2f s | %s | %s |",
		name, ours.runs, ours.proven, excess, unit, ours.mean(), longest, scaled.asRatio(), peer.asRatio())
}
