package solver_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

// A cargo is some parcels with the rules for a bin. A bin's contents are a count for each parcel.
type cargo struct {
	parcels []solver.Parcel
	rules   solver.BinOptions
}

func cargoOf(weights ...int64) (c cargo) {
	for _, weight := range weights {
		c.parcels = append(c.parcels, solver.Parcel{Sizes: []int64{weight}, Quantity: 1})
	}
	return c
}

// randomCargo has so many copies, of which some are equal, and each rule in one of three cases.
func randomCargo(r *rand.Rand, copies, size int64, sizes int) (c cargo) {
	unit, families := 1+2*r.Int64N(2), 1+r.IntN(6)/5
	for copies > 0 {
		p := solver.Parcel{Sizes: []int64{unit * r.Int64N(size)}, Quantity: min([]int64{1, 1, 1, 1, 0, 2, 3}[r.IntN(7)], copies), Profit: r.Int64N(size), Family: r.IntN(families)}
		for range sizes - 1 {
			p.Sizes = append(p.Sizes, r.Int64N(6))
		}
		if len(c.parcels) > 0 && r.IntN(5) == 0 {
			p.Sizes = c.parcels[r.IntN(len(c.parcels))].Sizes
		}
		c.parcels, copies = append(c.parcels, p), copies-p.Quantity
	}
	n := len(c.parcels)
	if r.IntN(3) == 0 {
		c.rules.MaxPieces = 1 + r.Int64N(4)
	}
	for k := r.IntN(9) - 5; k > 0 && n > 0; k-- {
		c.rules.Excludes = append(c.rules.Excludes, [2]int{r.IntN(n), r.IntN(n)})
	}
	for k := r.IntN(6) - 3; k > 0; k-- {
		c.rules.Groups = append(c.rules.Groups, solver.BinGroup{Parcels: r.Perm(n)[:r.IntN(n+1)], Max: (3 + r.Int64N(9)) / 4})
	}
	return c
}

func (c cargo) total(counts []int64, size int) (total int64) {
	for i, count := range counts {
		total += count * c.parcels[i].Sizes[size]
	}
	return total
}

func (c cargo) allows(counts, capacities []int64, minPieces int64) bool {
	pieces, families := int64(0), map[int]bool{}
	for i, count := range counts {
		if pieces += count; count > 0 {
			families[c.parcels[i].Family] = true
		}
	}
	allowed := len(families) <= 1 && pieces >= minPieces && (c.rules.MaxPieces == 0 || pieces <= c.rules.MaxPieces)
	for d, capacity := range capacities {
		allowed = allowed && c.total(counts, d) <= capacity
	}
	for _, pair := range c.rules.Excludes {
		a, b := counts[pair[0]], counts[pair[1]]
		allowed = allowed && (a == 0 || b == 0 || pair[0] == pair[1] && a == 1)
	}
	for _, g := range c.rules.Groups {
		held := int64(0)
		for _, i := range g.Parcels {
			held += counts[i]
		}
		allowed = allowed && held <= g.Max
	}
	return allowed
}

// everyLayout visits each way to put the copies into so many bins.
func (c cargo) everyLayout(bins int, visit func(counts [][]int64)) {
	counts := make([][]int64, bins)
	for b := range counts {
		counts[b] = make([]int64, len(c.parcels))
	}
	var place func(i, first int, placed int64)
	place = func(i, first int, placed int64) {
		switch {
		case i == len(c.parcels):
			visit(counts)
		case placed == c.parcels[i].Quantity:
			place(i+1, 0, 0)
		default:
			for b := first; b < bins; b++ {
				counts[b][i]++
				place(i, b, placed+1)
				counts[b][i]--
			}
		}
	}
	place(0, 0, 0)
}

func (c cargo) countsOf(picks []solver.Pick) []int64 {
	counts := make([]int64, len(c.parcels))
	for _, pick := range picks {
		counts[pick.Item] += pick.Count.Int64()
	}
	return counts
}

// unevenness returns the objective of a split, or the largest int64 if it breaks a rule.
func (c cargo) unevenness(parts [][]int64, o solver.SplitOptions) int64 {
	least, most := int64(math.MaxInt64), int64(0)
	for _, counts := range parts {
		if !c.allows(counts, append([]int64{math.MaxInt64}, o.AtMost...), o.MinPieces) {
			return math.MaxInt64
		}
		least, most = min(least, c.total(counts, 0)), max(most, c.total(counts, 0))
	}
	if o.Range {
		return most - least
	}
	return most
}

// checkPartition holds a plan to the rules, and tries every move and swap on it.
func (c cargo) checkPartition(t *testing.T, got solver.Partition, o solver.SplitOptions) {
	t.Helper()
	var parts [][]int64
	var all []solver.Pick
	for b, part := range got.Parts {
		if parts, all = append(parts, c.countsOf(part.Picks)), append(all, part.Picks...); part.Weight != c.total(parts[b], 0) || part.Weight > got.Parts[max(b-1, 0)].Weight {
			t.Fatalf("%+v, %+v: part %d of %v", c, o, b, got)
		}
	}
	placesAll := slices.EqualFunc(c.countsOf(all), c.parcels, func(count int64, p solver.Parcel) bool { return count == p.Quantity })
	if !placesAll || c.unevenness(parts, o) != got.Objective.Int64() {
		t.Fatalf("%+v, %+v: %v is not as it claims", c, o, got)
	}
	o.Range = true
	for a, heavy := range got.Parts {
		for b := a + 1; b < len(parts); b++ {
			for _, given := range heavy.Picks {
				for _, taken := range append(slices.Clone(got.Parts[b].Picks), given) {
					pair := [][]int64{slices.Clone(parts[a]), slices.Clone(parts[b])}
					if pair[0][given.Item], pair[1][given.Item] = pair[0][given.Item]-1, pair[1][given.Item]+1; taken.Item != given.Item {
						pair[0][taken.Item], pair[1][taken.Item] = pair[0][taken.Item]+1, pair[1][taken.Item]-1
					}
					if c.unevenness(pair, o) < heavy.Weight-got.Parts[b].Weight {
						t.Fatalf("%+v, %+v: parts %d and %d of %v can be closer", c, o, a, b, got)
					}
				}
			}
		}
	}
}

func checkSplit(t *testing.T, r *rand.Rand) {
	parts, sizes := 1+r.IntN(4), 1+r.IntN(4)/3*(1+r.IntN(2))
	c := randomCargo(r, int64(12-parts-r.IntN(3)*r.IntN(4)-1), []int64{6, 40, 1000, 1e15}[r.IntN(4)], sizes)
	o := solver.SplitOptions{BinOptions: c.rules, MinPieces: r.Int64N(2) * r.Int64N(4), Range: r.IntN(2) == 0}
	for range sizes - 1 {
		o.AtMost = append(o.AtMost, 4+r.Int64N(12))
	}
	want := int64(math.MaxInt64)
	c.everyLayout(parts, func(counts [][]int64) { want = min(want, c.unevenness(counts, o)) })
	got, err := solver.Split(t.Context(), c.parcels, parts, o)
	if want == math.MaxInt64 && errors.Is(err, solver.ErrInfeasible) {
		return
	} else if err != nil || got.Objective.Int64() != want || len(got.Parts) != parts {
		t.Fatalf("%+v in %d, %+v: got %v, %v; want %d", c, parts, o, got, err, want)
	}
	c.checkPartition(t, got, o)
}

func TestSplitAgainstEveryLayout(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 3))
	for range trial.Count(600) {
		checkSplit(t, r)
	}
}

func FuzzSplit(f *testing.F) { trial.Fuzz(f, checkSplit) }

func TestSplitBeatsLargestFirst(t *testing.T) {
	got, err := solver.Split(t.Context(), cargoOf(8, 7, 6, 5, 4).parcels, 2, solver.SplitOptions{})
	if err != nil || got.Parts[0].Weight != 15 || got.Parts[1].Weight != 15 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSplitIsEvenAtALimit(t *testing.T) {
	r, weights := rand.New(rand.NewPCG(22, 4)), make([]int64, 90)
	for i := range weights {
		weights[i] = r.Int64N(1e15)
	}
	c, o := cargoOf(weights...), solver.SplitOptions{BinOptions: solver.BinOptions{TimeLimit: 100 * time.Millisecond}}
	got, err := solver.Split(t.Context(), c.parcels, 7, o)
	if limit, ok := errors.AsType[*solver.LimitError](err); !ok || got.Objective == nil || limit.Bound.Cmp(got.Objective) >= 0 {
		t.Fatalf("got %v, %v", got, err)
	}
	c.checkPartition(t, got, o)
}

func TestSplitOfManyCopies(t *testing.T) {
	c := cargo{parcels: []solver.Parcel{{Sizes: []int64{7}, Quantity: 30_001}, {Sizes: []int64{11}, Quantity: 20_000}}}
	got, err := solver.Split(t.Context(), c.parcels, 64, solver.SplitOptions{Range: true})
	if err != nil || got.Objective.Cmp(big.NewInt(1)) != 0 {
		t.Errorf("got %v, %v", got.Objective, err)
	}
}

func TestSplitRefusesBadInput(t *testing.T) {
	one := cargoOf(1).parcels
	for name, c := range map[string]struct {
		parcels []solver.Parcel
		parts   int
		options solver.SplitOptions
	}{
		"no parts":       {one, 0, solver.SplitOptions{}},
		"too many parts": {one, 100_001, solver.SplitOptions{}},
		"negative":       {cargoOf(-1).parcels, 2, solver.SplitOptions{}},
		"too heavy":      {cargoOf(4e17, 4e17).parcels, 2, solver.SplitOptions{}},
		"too many":       {[]solver.Parcel{{Sizes: []int64{1}, Quantity: 1e8}}, 2, solver.SplitOptions{}},
		"a size missing": {one, 2, solver.SplitOptions{AtMost: []int64{3}}},
		"min pieces":     {one, 2, solver.SplitOptions{MinPieces: -1}},
	} {
		if _, err := solver.Split(t.Context(), c.parcels, c.parts, c.options); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
