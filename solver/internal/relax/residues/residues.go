// Package residues finds the shortest path from 0 to every residue modulo m, where
// an arc leads from each residue to the one a fixed step further on. It is the round
// robin of Böcker and Lipták, "A fast and simple algorithm for the money changing
// problem" (Algorithmica, 2007), and takes about m steps for each arc.
package residues

import (
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Table holds the length of the shortest path to each residue. Fresh memory takes
// as long as several arcs, so it uses the narrowest of three forms that has room
// for the sum of two lengths.
type Table struct {
	Modulus int64
	short   []uint32
	long    []int64
	wide    []wide.Int
}

// New returns the table of no arcs. A residue that has no path shorter than
// unreached will have that length.
func New(m *meter.Meter, modulus, unreached wide.Int) (t Table, err error) {
	if !modulus.IsInt64() {
		return t, fmt.Errorf("%w: a table of %v residues is needed", meter.ErrMemory, modulus)
	}
	t.Modulus = modulus.Int64()
	switch bits := int64(unreached.BitLen()); {
	case bits < 32:
		t.short, err = filled(m, t.Modulus, uint32(unreached.Int64()))
	case bits < 63:
		t.long, err = filled(m, t.Modulus, unreached.Int64())
	default:
		if t.wide, err = filled(m, t.Modulus, unreached); err == nil && bits > 127 { // each is a big.Int
			err = m.Reserve(t.Modulus * (64 + bits/8))
		}
	}
	return t, err
}

func filled[L any](m *meter.Meter, modulus int64, unreached L) ([]L, error) {
	lengths, err := meter.Make[L](m, modulus)
	if err != nil {
		return nil, err
	}
	return lengths, meter.Fill(m, lengths[1:], unreached)
}

// At returns the length of the shortest path to a residue.
func (t *Table) At(residue int64) wide.Int {
	switch {
	case t.short != nil:
		return wide.Of(int64(t.short[residue]))
	case t.long != nil:
		return wide.Of(t.long[residue])
	}
	return t.wide[residue]
}

// Largest returns the largest of the lengths modulo a radix.
func (t *Table) Largest(m *meter.Meter, radix wide.Int) (most wide.Int, err error) {
	for r := 0; r < len(t.wide) && err == nil; r++ {
		most, err = wide.Max(most, t.wide[r].Mod(radix)), m.Glance(r)
	}
	return wide.Max(most, wide.Of(max(largest(t.short, radix.Int64()), largest(t.long, radix.Int64())))), err
}

func largest[L uint32 | int64](lengths []L, radix int64) (most int64) {
	for _, length := range lengths {
		rest := int64(length)
		if rest >= radix {
			rest %= radix
		}
		most = max(most, rest)
	}
	return most
}

// Add lets the paths use one more arc, whose length is not negative. Short arcs
// should come first, since an arc that the others replace takes no time. It
// records no work.
//
// The step parts the residues into cycles. No copy of the arc shortens the least
// path of a cycle, so one lap from there settles the cycle. In that of 0 it is 0.
// In the others the walk starts anywhere, and goes on past its lap while it gains.
func (t *Table) Add(m *meter.Meter, step int64, length wide.Int) (err error) {
	if !length.Less(t.At(step)) {
		return nil
	}
	cycles := wide.GCD64(step, t.Modulus)
	lap := t.Modulus / cycles
	steps, unchecked := min(lap/64+1, meter.Batch), int64(0)
	for first := int64(0); first < cycles && err == nil; first++ {
		at, gained := first, false
		for left := lap; (left > 0 || gained) && err == nil; left -= steps {
			switch {
			case t.short != nil:
				at, gained = walk(t.short, at, step, steps, uint32(length.Int64()))
			case t.long != nil:
				at, gained = walk(t.long, at, step, steps, length.Int64())
			default:
				for range steps {
					path := t.wide[at].Add(length)
					at = (at + step) % t.Modulus
					t.wide[at], gained = wide.Min(path, t.wide[at]), path.Less(t.wide[at])
				}
			}
			if unchecked += steps; unchecked >= 4*meter.Batch {
				unchecked, err = 0, m.Poll()
			}
		}
	}
	return err
}

// walk extends the path to a residue by so many arcs. It returns where that ends,
// and whether the last arc shortened the path there. Inlined in Add, its numbers would
// not stay in registers.
//
//go:noinline
func walk[L uint32 | int64](lengths []L, at, step, steps int64, arc L) (end int64, gained bool) {
	path, before, wraps := lengths[at], L(0), int64(len(lengths))-step
	for range steps {
		at -= wraps
		at += at >> 63 & int64(len(lengths)) // a branch could not be predicted
		before = lengths[at]
		path = min(path+arc, before)
		lengths[at] = path
	}
	return at, path < before
}
