package lattice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// The lattice holds the side of a cube in each direction, so a search of the cube's
// points, which wraps round, is its oracle.
func TestAgreesWithASearchOfTheCube(t *testing.T) {
	const side = 12
	type point [3]int64
	add := func(a, b point) point {
		return point{wide.Mod64(a[0]+b[0], side), wide.Mod64(a[1]+b[1], side), wide.Mod64(a[2]+b[2], side)}
	}
	vector := func(p point) []wide.Int { return []wide.Int{wide.Of(p[0]), wide.Of(p[1]), wide.Of(p[2])} }
	r := rand.New(rand.NewPCG(1, 2))
	draw := func() point { return point{r.Int64N(41) - 20, r.Int64N(41) - 20, r.Int64N(41) - 20} }
	for range 200 {
		basis, members := make(Basis, 3), []point{{}}
		for _, p := range []point{{0, -side, 0}, {side, side, 0}, {side, 0, -side}} {
			var order wide.Int
			if basis, order = basis.With(vector(p)); !order.IsZero() {
				t.Fatalf("%v has the order %v in a lattice that lacks its direction", p, order)
			}
		}
		for range 3 {
			p, before, want := draw(), members, int64(1)
			for multiple := add(p, point{}); !slices.Contains(before, multiple); multiple, want = add(multiple, p), want+1 {
				for _, member := range before {
					members = append(members, add(member, multiple))
				}
			}
			var order wide.Int
			if basis, order = basis.With(vector(p)); order != wide.Of(want) {
				t.Fatalf("%v has the order %v, want %d", p, order, want)
			}
			a, difference := draw(), draw()
			if r.IntN(2) == 0 {
				difference = members[r.IntN(len(members))]
			}
			one, other := vector(a), vector(add(a, difference))
			basis.Reduce(one)
			basis.Reduce(other)
			if slices.Equal(one, other) != slices.Contains(members, add(difference, point{})) {
				t.Fatalf("%v and %v more reduce to %v and %v in %v", a, difference, one, other, basis)
			}
		}
	}
}
