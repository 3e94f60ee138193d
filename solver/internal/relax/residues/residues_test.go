package residues

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestEachFormAgreesWithBellmanAndFord(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		const unreached = 1<<10 - 1
		m, modulus, shift := meter.New(0, 1<<20), 1+r.Int64N(120), []int{0, 21, 22, 52, 53, 130}[r.IntN(6)]
		table, err := New(m, wide.Of(modulus), wide.Of(unreached).Lsh(shift))
		want := slices.Repeat([]int64{unreached}, int(modulus))
		want[0] = 0
		for range 5 {
			step, length := r.Int64N(modulus), r.Int64N(2<<r.IntN(11))
			if err != nil || table.Add(m, step, wide.Of(length).Lsh(shift)) != nil {
				t.Fatal("a small table was refused")
			}
			for i := range modulus * modulus {
				want[(i+step)%modulus] = min(want[(i+step)%modulus], want[i%modulus]+length)
			}
			for residue := range modulus {
				if got := table.At(residue); got.Cmp(wide.Of(want[residue]).Lsh(shift)) != 0 {
					t.Fatalf("residue %d of %d: got %v, want %d << %d", residue, modulus, got, want[residue], shift)
				}
			}
		}
	}
}
