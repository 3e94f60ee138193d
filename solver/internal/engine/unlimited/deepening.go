package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/residue"
)

// A deepening chooses the threshold of each round. Rounds should grow
// geometrically in work: then the earlier ones add little to the last, and the
// last overshoots what was needed by little.
type deepening struct {
	origin   int64 // the bound that the candidates' own bounds start from
	size     int   // the most candidates that the next round may take
	quarters int64 // by how many quarters the gap above the origin may grow; 0 for any
	work     int64 // of the last round
}

func (d *deepening) record(work int64, poolSize int) {
	switch {
	case work < cheapRound+2*int64(poolSize):
		d.quarters = 12
	case work < 2*d.work:
		d.quarters = min(2*d.quarters, 1<<20)
	case work < 8*d.work:
		d.quarters = min(max(d.quarters, 2), 4)
	default:
		d.quarters = 2
	}
	d.size, d.work = min(4*d.size, residue.MaxStates), work
}

// choose picks the next threshold, and puts the candidates whose bound is below
// it into the core. Where even the lowest threshold admits too many, as in a
// subset sum, the core is a sample of them.
//
// The roundings here choose only how far a round goes. Any threshold above the
// bound is right, and a round proves no more than it has searched.
func (d *deepening) choose(n *group.Narrow, pool []group.Candidate, core *[]group.Candidate) (threshold int64, sampled bool) {
	threshold = n.Cutoff
	if gap := max(n.Lower-d.origin, min(n.Lower, n.Cutoff-n.Lower)/leastStride); d.quarters > 0 && gap > 0 {
		// A threshold close to the cutoff would only be a rehearsal for it.
		if stride := group.Product(gap/4+1, d.quarters); n.Lower+stride+stride/2 < n.Cutoff {
			threshold = n.Lower + stride
		}
	}
	count := len(pool)
	if count > d.size {
		threshold, count = d.lowerToSize(n, pool, threshold)
	}
	// A hash of the residue takes the same sample whatever the order of the rows.
	share := ^uint64(0)
	if sampled = count > 2*d.size; sampled {
		share = share / uint64(count) * uint64(d.size)
	}
	*core = (*core)[:0]
	group.Grow(n.Tab, core, min(count, 2*d.size))
	for i := 0; i < len(pool) && n.Check(n.Meter.Tick(i)); i++ {
		if c := &pool[i]; c.Lower < threshold && model.Scramble(c.Residue) <= share && group.Grow(n.Tab, core, 1) {
			*core = append(*core, *c)
		}
	}
	return threshold, sampled
}

// lowerToSize lowers the threshold until about d.size candidates lie below it,
// though not to the bound. It also returns about how many do.
func (d *deepening) lowerToSize(n *group.Narrow, pool []group.Candidate, threshold int64) (lowered int64, count int) {
	var counts [group.Magnitudes]int32
	for i := 0; i < len(pool) && n.Check(n.Meter.Tick(i)); i++ {
		if lower := pool[i].Lower; lower < threshold {
			counts[group.Magnitude(max(lower-d.origin, 0))]++
		}
	}
	lowest := group.Magnitude(n.Lower - d.origin)
	for class, more := range counts[:group.Magnitude(threshold-d.origin)+1] {
		if class > lowest && count+int(more) > d.size {
			return min(d.origin+group.LeastOf(class), threshold), count
		}
		count += int(more)
	}
	return threshold, count
}
