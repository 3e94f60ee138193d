package wide

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// nearBoundary returns a number close to where the representation changes.
func nearBoundary(r *rand.Rand) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1+r.Int64N(3)/2*r.Int64N(1000)), uint([]int{0, 30, 61, 124, 200}[r.IntN(5)]+r.IntN(5)))
	if x.Add(x, big.NewInt(r.Int64N(5)-2)); r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30_000 {
		a, b, shift := nearBoundary(r), nearBoundary(r), r.IntN(140)
		x, y := FromBig(a), FromBig(b)
		check := func(name string, got Int, want *big.Int) {
			// Equal keys show that the result is in the one form that it should have.
			if got.Big().Cmp(want) != 0 || got.Key() != FromBig(want).Key() {
				t.Fatalf("%s of %v and %v (shift %d): got %v, want %v", name, a, b, shift, got, want)
			}
		}
		check("sum", x.Add(y), new(big.Int).Add(a, b))
		check("difference", x.Sub(y), new(big.Int).Sub(a, b))
		check("product", x.Mul(y), new(big.Int).Mul(a, b))
		check("gcd", GCD(x, y), new(big.Int).GCD(nil, nil, a, b))
		check("left shift", x.Lsh(shift), new(big.Int).Lsh(a, uint(shift)))
		check("right shift", x.Rsh(shift), new(big.Int).Rsh(a, uint(shift)))
		if b.Sign() > 0 {
			check("quotient", x.Div(y), new(big.Int).Div(a, b))
			check("remainder", x.Mod(y), new(big.Int).Mod(a, b))
			check("ceiling", x.CeilDiv(y).Neg(), new(big.Int).Div(new(big.Int).Neg(a), b))
		}
		if x.Cmp(y) != a.Cmp(b) || x.Sign() != a.Sign() || x.BitLen() != a.BitLen() || x.IsInt64() != a.IsInt64() {
			t.Fatalf("%v and %v: order, sign or size is wrong", a, b)
		}
	}
}

func TestProductAtMost(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 10_000 {
		a, b, margin := r.Int64()>>r.IntN(63), r.Int64()>>r.IntN(63), r.Uint64N(2)
		c, d := max(b-r.Int64N(2), 0), max(a, a+r.Int64N(2))
		if ProductAtMost(a, b, c, d, margin) == Product(c, d).Less(Product(a, b).Plus(int64(margin))) {
			t.Fatalf("%d·%d + %d against %d·%d", a, b, margin, c, d)
		}
	}
}

func TestDivisor(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 20_000 {
		d := max(random.Int64()>>random.IntN(63), 1) << random.IntN(20) & math.MaxInt64
		if d == 0 {
			continue
		}
		divisor, x := NewDivisor(d), int64(random.Uint64())>>random.IntN(64)
		for _, x := range []int64{x, x - x%d, 0, d, -d, math.MinInt64, math.MaxInt64} {
			if divisor.Divides(x) != (x%d == 0) || x%d == 0 && divisor.Into(x) != x/d {
				t.Fatalf("%d by %d: got %v and %d", x, d, divisor.Divides(x), divisor.Into(x))
			}
		}
	}
}
