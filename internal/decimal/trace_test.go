package decimal_test

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/trial"
)

func exact(n decimal.Number) *big.Rat {
	scale := n.Scale()
	return new(big.Rat).SetFrac(scale.Floor(new(big.Int), n), scale.Floor(new(big.Int), decimal.New(1, 0)))
}

func read(t *testing.T, v cell.Value) *big.Rat {
	t.Helper()
	n, err := decimal.Read(&v)
	if err != nil {
		t.Fatalf("%s %v", v.Quoted(), err)
	}
	return exact(n)
}

func TestTraces(t *testing.T) {
	for text, want := range map[string]string{
		"10.099999999999909": "10.1", "0.30000000000000004": "0.3", "-0.800000000000001": "-0.8", "0.9999999900000001": "0.99999999",
		"1.9999999962747097": "2", "3.0000000000000004e-20": "3e-20",
		"0.6666666666666666": "2/3", "0.66666666666667": "2/3", "-0.142857142857143": "-1/7", "1.6534391534391535e-6": "1/604800",
		"333333.3333333333": "1000000/3",
		// Too short, too long, too far, near only 0, and no such fraction.
		"0.6666666666667": "", "0.300000000000000004": "", "2.0000000200001": "", "5.5511151231257827e-17": "", "0.09090909090909091": "",
		"1234567.8913000002": "", "12345678.333333333": "",
	} {
		if want == "" {
			want = text
		}
		if got := read(t, decimal.Written([]byte(text))); got.Cmp(rational(t, want)) != 0 {
			t.Errorf("%s reads as %v, want %s", text, got, want)
		}
		if got := read(t, cell.OfString(text)); got.Cmp(rational(t, text)) != 0 {
			t.Errorf("the TEXT %s reads as %v", text, got)
		}
	}
}

// allows tells, in rationals, whether the rule reads a printed float as want.
func allows(t *testing.T, printed string, want *big.Rat) bool {
	t.Helper()
	off := new(big.Rat).Sub(rational(t, printed), want)
	places, _ := want.FloatPrec()
	digits := len(strings.Trim(strings.NewReplacer("-", "", ".", "").Replace(printed), "0"))
	if off.Sign() == 0 {
		return digits <= 13
	}
	return digits >= 14 && want.Sign() != 0 && off.Abs(off).Cmp(rational(t, "1e-"+strconv.Itoa(max(8, places+6)))) <= 0
}

func TestArithmeticInFloatsComesBackExact(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 1))
	draw := func() (float64, *big.Rat) {
		places, limit := random.IntN(5), int64(10)
		for range places + random.IntN(7) {
			limit *= 10
		}
		text := strconv.FormatInt(random.Int64N(limit), 10) + "e-" + strconv.Itoa(places)
		x, _ := strconv.ParseFloat(text, 64)
		return x, rational(t, text)
	}
	rounds, mended := trial.Count(15_000), 0
	check := func(x float64, want *big.Rat) {
		printed := strconv.FormatFloat(x, 'f', -1, 64)
		if !allows(t, printed, want) {
			return
		}
		for _, v := range []cell.Value{cell.OfFloat(x), decimal.Written([]byte(printed))} {
			if got := read(t, v); got.Cmp(want) != 0 {
				t.Fatalf("%s reads as %s, want %s", printed, got.FloatString(20), want.FloatString(8))
			}
		}
		if rational(t, printed).Cmp(want) != 0 {
			mended++
		}
	}
	for range rounds {
		x, a := draw()
		y, b := draw()
		check(x+y, new(big.Rat).Add(a, b))
		check(x-y, new(big.Rat).Sub(a, b))
		check(x*y, new(big.Rat).Mul(a, b))
		check(float64(x+y)-x, b) // where most digits cancel
	}
	if mended < rounds/2 {
		t.Errorf("only %d traces in %d rounds", mended, rounds)
	}
}

func TestTypedDecimalsNeverChange(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 2))
	for range trial.Count(20_000) {
		// Runs of one digit are what the rule looks for.
		digits := make([]byte, 1+random.IntN(13))
		run := "09360123456789"[random.IntN(14)]
		for i := range digits {
			if digits[i] = run; random.IntN(5) == 0 {
				digits[i] = '0' + byte(random.IntN(10))
			}
		}
		text := string(digits) + "e-" + strconv.Itoa(random.IntN(24))
		want := rational(t, text)
		x, _ := want.Float64()
		for _, v := range []cell.Value{cell.OfFloat(x), decimal.Written([]byte(want.FloatString(24)))} {
			if got := read(t, v); got.Cmp(want) != 0 {
				t.Fatalf("%s reads as %s", text, got.FloatString(30))
			}
		}
	}
}

func TestFractionsAgreeWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 3))
	draw := func() (decimal.Number, *big.Rat) {
		under := []int64{3, 7, 12, 60, 100, 189, 1440, 3600, 604800}[random.IntN(9)]
		want := big.NewRat(random.Int64N(2000*under)-1000*under, under)
		x, _ := want.Float64()
		n, err := decimal.FromFloat(x)
		if out := n.Cell(); err != nil || exact(n).Cmp(want) != 0 || !want.IsInt() && out.Float != x {
			t.Fatalf("%v reads as %v (%v)", want, exact(n), err)
		}
		if v := cell.OfFloat(x); x > 0 {
			guess, guessed := decimal.GuessFraction(&v, n.Scale())
			if scaled, fits := n.Scale().FromFraction(guess); !guessed || !fits || n.Scale().Of(scaled) != n {
				t.Fatalf("%v is guessed as %d", want, guess)
			}
		}
		return n, want
	}
	for range trial.Count(5000) {
		n, x := draw()
		m, y := draw()
		count := new(big.Int).Lsh(big.NewInt(random.Int64N(400)), uint(random.IntN(2)*70))
		got, want := n.Times(count).Sub(m), x.Sub(x.Mul(x, new(big.Rat).SetInt(count)), y)
		_, finite := want.FloatPrec()
		floor := new(big.Int).Div(want.Num(), want.Denom())
		if exact(got).Cmp(want) != 0 || (got.Finite() == got) != finite || got.Floor(new(big.Int), 0).Cmp(floor) != 0 {
			t.Fatalf("%v * %v - %v is %v, want %v", n, count, m, exact(got), want)
		}
	}
}
