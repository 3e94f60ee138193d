package limited

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

var one = wide.Of(1)

func power(bits int) wide.Int { return wide.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(bits))) }

// variants returns the problem in both arithmetics, with the helpers joining
// as usual and after every stage.
func (in instance) variants() (problems []problem) {
	for _, wait := range []int64{patience, 0} {
		for _, wideOnly := range []bool{false, true} {
			p := in.problem()
			p.patience, p.wideOnly = wait, wideOnly
			problems = append(problems, p)
		}
	}
	return problems
}

func TestAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		in := randomInstance(r, 6, 40, 4)
		want := in.bruteForce()
		for _, p := range in.variants() {
			expect(t, p, want, one)
		}
	}
}

func TestAgainstTable(t *testing.T) {
	shapes := []struct {
		name        string
		runs, n     int
		span, limit int64
	}{
		{"zero or one", 1500, 60, 200, 1},
		{"bounded", 1000, 20, 60, 10},
		{"limits past proximity", 1000, 5, 12, 80},
	}
	for _, shape := range shapes {
		t.Run(shape.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(2, 2))
			settled := map[string]int{}
			for range shape.runs {
				in := randomInstance(r, shape.n, shape.span, shape.limit)
				want := in.byTable()
				for _, p := range in.variants() {
					settled[expect(t, p, want, one).Method]++
				}
			}
			for _, method := range []string{"core", "residues", "count bound", "lifted limits"} {
				if settled[method] == 0 {
					t.Errorf("no problem was settled by %q", method)
				}
			}
		})
	}
}

// Scales on either side of 60, 63 and 127 bits meet each change of arithmetic.
func TestScaledNumbers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	scale := func() wide.Int {
		return power([]int{0, 20, 50, 120, 300}[r.IntN(5)] + r.IntN(14)).Plus(r.Int64N(2))
	}
	for range 10_000 {
		in := randomInstance(r, 10, 40, 5)
		p, weights, profits := in.variants()[2*r.IntN(2)], scale(), scale()
		p.items = &model.Items{}
		for _, item := range in.items {
			p.items.Append(model.WideItem{Weight: weights.Times(item.weight), Profit: profits.Times(item.profit)})
		}
		p.capacity = p.capacity.Mul(weights)
		expect(t, p, in.byTable(), profits)
	}
}

func TestLargeWeights(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		f, span := families[r.IntN(len(families))], int64(1)<<(30+r.IntN(26))
		if f.name == "fewest" {
			span >>= 20
		}
		in := f.generate(r, senses[r.IntN(len(senses))], 1+r.IntN(6), span, 4)
		if in.sense == model.Exactly && r.IntN(4) > 0 {
			in.capacity = 0
			for _, item := range in.items {
				in.capacity += item.weight * r.Int64N(item.limit+1)
			}
		}
		want := in.bruteForce()
		for _, p := range in.variants() {
			expect(t, p, want, one)
		}
	}
}

func TestOrderOfItems(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 600 {
		in := randomInstance(r, 300, []int64{20, 300, 3000}[r.IntN(3)], 4)
		variant := r.IntN(4)
		want := countsByKind(t, in, variant)
		r.Shuffle(len(in.items), func(i, j int) { in.items[i], in.items[j] = in.items[j], in.items[i] })
		if got := countsByKind(t, in, variant); !slices.Equal(got, want) {
			t.Fatalf("%+v: took %v, and before the shuffle %v", in, got, want)
		}
	}
}

// countsByKind returns the copies taken of each weight and profit, and requires
// that the first rows of each are filled first.
func countsByKind(t *testing.T, in instance, variant int) (kinds []smallItem) {
	t.Helper()
	_, taken := mustSolve(t, in.variants()[variant])
	copies, unfilled := map[[2]int64]int64{}, map[[2]int64]bool{}
	for i, item := range in.items {
		key, count := [2]int64{item.weight, item.profit}, taken[i].Int64()
		if count > 0 && unfilled[key] {
			t.Fatalf("%+v: item %d is taken before an earlier twin is full", in, i)
		}
		copies[key] += count
		unfilled[key] = unfilled[key] || count < item.limit
	}
	for key, count := range copies {
		kinds = append(kinds, smallItem{key[0], key[1], count})
	}
	slices.SortFunc(kinds, func(a, b smallItem) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(a.profit, b.profit))
	})
	return kinds
}
