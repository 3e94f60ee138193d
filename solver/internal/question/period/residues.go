package period

import (
	"fmt"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An arc leads from each residue to the one that is step further on.
type arc struct{ step, length wide.Int }

// heaviestPath finds the shortest path from 0 to each residue, and returns the
// largest of their lengths modulo radix. Every residue must be reachable.
func heaviestPath(m *meter.Meter, arcs []arc, modulus, radix wide.Int) (wide.Int, error) {
	if !modulus.IsInt64() {
		return wide.Int{}, fmt.Errorf("%w: a table of %v residues is needed", meter.ErrMemory, modulus)
	}
	defer m.ReleaseTo(m.Held())
	// Short arcs go first, so that the paths they make rule out most others.
	if err := meter.Sort(m, arcs, func(a, b arc) int { return a.length.Cmp(b.length) }); err != nil {
		return wide.Int{}, err
	}
	var table residues = &wideTable{}
	unreached := arcs[len(arcs)-1].length.Mul(modulus)
	if unreached.Less(wide.Of(math.MaxInt64/2)) && radix.IsInt64() {
		table = &smallTable{}
	}
	size := modulus.Int64()
	if err := table.reset(m, size, unreached); err != nil {
		return wide.Int{}, err
	}
	for _, a := range arcs {
		step := a.step.Mod(modulus).Int64()
		if !a.length.Less(table.at(step)) {
			continue
		}
		// The arc splits the residues into cycles. A walk once round each, from
		// its nearest residue, finds every path that the arc shortens.
		cycles := wide.GCD64(step, size)
		for cycle := range cycles {
			at := table.nearest(cycle, cycles)
			for left := size/cycles - 1; left > 0; left -= meter.Batch {
				steps := min(left, meter.Batch)
				at = table.walk(at, step, steps, a.length)
				if err := m.Spend(int(steps)); err != nil {
					return wide.Int{}, err
				}
			}
		}
	}
	return table.largest(radix), nil
}

// residues holds the length of the shortest known path to each residue.
type residues interface {
	reset(m *meter.Meter, size int64, unreached wide.Int) error
	at(residue int64) wide.Int
	// nearest returns which of first, first + stride and so on has the shortest path.
	nearest(first, stride int64) int64
	// walk extends the path to a residue by so many arcs, and returns where it ends.
	walk(at, step, steps int64, length wide.Int) int64
	largest(radix wide.Int) wide.Int
}

// A smallTable is for lengths of which any two have a sum within 64 bits.
type smallTable []int64

func (t *smallTable) reset(m *meter.Meter, size int64, unreached wide.Int) (err error) {
	if *t, err = meter.Make[int64](m, size); err != nil {
		return err
	}
	return meter.Fill(m, (*t)[1:], unreached.Int64())
}

func (t *smallTable) at(residue int64) wide.Int { return wide.Of((*t)[residue]) }

func (t *smallTable) nearest(first, stride int64) int64 {
	lengths, best := *t, first
	for r := first + stride; first > 0 && r < int64(len(lengths)); r += stride {
		if lengths[r] < lengths[best] {
			best = r
		}
	}
	return best
}

func (t *smallTable) walk(at, step, steps int64, length wide.Int) int64 {
	lengths, arc, path := *t, length.Int64(), (*t)[at]
	for range steps {
		if at += step; at >= int64(len(lengths)) {
			at -= int64(len(lengths))
		}
		path = min(path+arc, lengths[at])
		lengths[at] = path
	}
	return at
}

func (t *smallTable) largest(radix wide.Int) wide.Int {
	most, divisor := int64(0), radix.Int64()
	for _, length := range *t {
		if length >= divisor {
			length %= divisor
		}
		most = max(most, length)
	}
	return wide.Of(most)
}

// A wideTable is for lengths of any size.
type wideTable []wide.Int

func (t *wideTable) reset(m *meter.Meter, size int64, unreached wide.Int) (err error) {
	if *t, err = meter.Make[wide.Int](m, size); err != nil {
		return err
	}
	if bits := int64(unreached.BitLen()); bits > 127 { // each length is a big.Int
		if err := m.Reserve(size * (64 + bits/8)); err != nil {
			return err
		}
	}
	return meter.Fill(m, (*t)[1:], unreached)
}

func (t *wideTable) at(residue int64) wide.Int { return (*t)[residue] }

func (t *wideTable) nearest(first, stride int64) int64 {
	best := first
	for r := first + stride; first > 0 && r < int64(len(*t)); r += stride {
		if t.at(r).Less(t.at(best)) {
			best = r
		}
	}
	return best
}

func (t *wideTable) walk(at, step, steps int64, length wide.Int) int64 {
	for range steps {
		next := (at + step) % int64(len(*t))
		(*t)[next], at = wide.Min(t.at(next), t.at(at).Add(length)), next
	}
	return at
}

func (t *wideTable) largest(radix wide.Int) (most wide.Int) {
	for _, length := range *t {
		most = wide.Max(most, length.Mod(radix))
	}
	return most
}
