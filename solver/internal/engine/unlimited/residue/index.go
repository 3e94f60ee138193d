package residue

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// An index finds the state of a table that best completes a path: the one
// that, with slack after it, covers the rest of the way at the least cost.
type index struct {
	states []state
	// residues lists the states by residue; the first is the empty path.
	residues []group.Keyed
	// least holds, for each of those residues, the least cost of reaching it by any
	// state and slack. Slack that passes residue 0 does no better
	// than slack from the empty path, so only earlier states count.
	least  []group.Keyed
	starts []int32 // by leading bits of a residue: how many residues come before those
	shift  uint
}

// build indexes the table as it is now, and drops the states that slack makes
// needless. If it fails, the index must not be used.
func (x *index) build(t *Table) {
	n := len(t.states)
	if !group.Resize(t.Tab, &x.residues, 2*n) {
		return
	}
	sorted, spare := x.residues[:0], x.residues[n:]
	for id, s := range group.Each(t.Tab, t.states) {
		if !s.dropped() {
			sorted = append(sorted, group.Keyed{Key: s.Residue, Place: int32(id)})
		}
	}
	group.SortKeys(t.Tab, sorted, spare)
	x.states, x.residues, x.least = t.states, sorted[:0], spare[:0]
	var best group.Path // of the states so far, the one that slack carries on most cheaply
	for _, k := range group.Each(t.Tab, sorted) {
		p := t.states[k.Place].Path
		carried := best.Cost + group.Product(t.SlackCost, p.Residue-best.Residue)
		if p.Cost < carried {
			best, carried = p, p.Cost
		} else if t.replaces(group.Path{Weight: best.Weight, Cost: carried}, p) && (carried < p.Cost || best.Weight < p.Weight) {
			t.states[k.Place].drop()
			continue
		}
		x.residues, x.least = append(x.residues, *k), append(x.least, group.Keyed{Key: carried})
	}
	x.shift = uint(max(bits.Len64(uint64(t.Modulus))-bits.Len(uint(len(x.residues))), 0))
	group.Resize(t.Tab, &x.starts, int(t.Modulus>>x.shift)+2)
	clear(x.starts)
	for _, k := range group.Each(t.Tab, x.residues) {
		x.starts[k.Key>>x.shift+1]++
	}
	for i := 1; i < len(x.starts); i++ {
		x.starts[i] += x.starts[i-1]
	}
	t.Spend((StateWork - 3) * n) // beside the passes above
}

// last returns the place of the last state whose residue is at most the given one.
func (x *index) last(residue int64) int {
	group := residue >> (x.shift & 63)
	low, high := int(x.starts[group]), int(x.starts[group+1])
	for low < high {
		if middle := (low + high) >> 1; x.residues[middle].Key <= residue {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low - 1
}

// complete returns the state that best completes the head, and the total cost.
// If none brings the total below cutoff, it returns cutoff. The last result is
// the work done.
func (x *index) complete(r *group.Group, head group.Path, cutoff int64) (state int32, total int64, work int) {
	rest := r.Distance(head.Residue, r.Target)
	total, work = cutoff, 2
	for i := x.last(rest); i >= 0; i-- {
		slack := rest - x.residues[i].Key
		spent := head.Cost + group.Product(r.SlackCost, slack)
		if work++; spent+x.least[i].Key >= total {
			break
		}
		id := x.residues[i].Place
		if tail := &x.states[id]; spent+tail.Cost < total && r.Fits(head.Weight+tail.Weight, slack) {
			state, total = id, spent+tail.Cost
		}
	}
	return state, total, work
}
