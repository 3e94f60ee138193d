package decimal_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

func parse(t *testing.T, text string) decimal.Number {
	t.Helper()
	n, err := decimal.Parse([]byte(text))
	if err != nil {
		t.Fatalf("%q %v", text, err)
	}
	return n
}

func rational(t *testing.T, text string) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("math/big cannot read %q", text)
	}
	return x
}

// expect checks the value of n, and that it has no zero left to drop.
func expect(t *testing.T, what string, n decimal.Number, want *big.Rat) {
	t.Helper()
	if places, _ := want.FloatPrec(); n.String() != want.FloatString(places) || n.Sign() != want.Sign() || n.IsWholeAt(0) != want.IsInt() {
		t.Fatalf("%s is %v, want %s", what, n, want.FloatString(places))
	}
}

var parseTests = map[string]string{
	"0": "0", "-0.0": "0", "0e999999999": "0", "007": "7", "+5": "5", ".5": "0.5", "5.": "5", "1200": "1200",
	"\t19.990\r\n": "19.99", "\u00a012\u00a0": "12", "-0.025": "-0.025", "1E3": "1000", "12.5e-3": "0.0125", "1200e-2": "12",
	"1e+00000000000000000000002":   "100",
	"999999999999999999":           "999999999999999999",
	"-9223372036854775808":         "-9223372036854775808",
	"9223372036854775808":          "9223372036854775808",
	"1.50000000000000000000000000": "1.5",
	"0.12345678901234567890123":    "0.12345678901234567890123",
	"1e1999":                       "1" + strings.Repeat("0", 1999),
	"1e-2000":                      "0." + strings.Repeat("0", 1999) + "1",
}

func TestParse(t *testing.T) {
	for text, want := range parseTests {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%q reads as %s, want %s", text, got, want)
		}
	}
}

var refusedTexts = map[error][]string{
	decimal.ErrSyntax:   {"", " ", ".", "-", "e5", "1e", "1e+", "1.2.3", "1..", "1 2", "12 kg", "n/a", "1,200", "0x10", "1_000", "--1", "inf", "NaN", "1\x00", "١"},
	decimal.ErrTooLarge: {"1e2000", "1e999999999", "1e99999999999999999999999", strings.Repeat("9", 2001)},
	decimal.ErrTooFine:  {"1e-2001", "1e-999999999", "1e-99999999999999999999999", "0." + strings.Repeat("3", 2001)},
}

func TestRefusals(t *testing.T) {
	check := func(v cell.Value, want error) {
		if _, err := decimal.Read(&v); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", v.Quoted(), err, want)
		}
	}
	for want, texts := range refusedTexts {
		for _, text := range texts {
			check(cell.OfString(text), want)
		}
	}
	check(cell.Value{}, decimal.ErrSyntax)
	check(cell.Value{Kind: cell.Blob, Bytes: []byte("1")}, decimal.ErrSyntax)
	check(cell.OfFloat(math.Inf(-1)), decimal.ErrInfinite)
	check(cell.OfFloat(math.NaN()), decimal.ErrInfinite)
}

func TestFromFloat(t *testing.T) {
	tenth, order := 0.1, 19.2
	for x, want := range map[float64]string{
		tenth + 0.2: "0.3", 20 - order: "0.8", 1.0 / 11: "0.0909090909090909", 1e15: "1000000000000000",
		1 << 53: "9007199254740992", 1<<53 + 2: "9007199254740990", 1e30: "1" + strings.Repeat("0", 30), -19.99: "-19.99",
	} {
		if n, err := decimal.FromFloat(x); err != nil || n.String() != want {
			t.Errorf("%v reads as %v (%v), want %s", x, n, err, want)
		}
	}
}

func checkFloat(t *testing.T, x float64) {
	t.Helper()
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return
	}
	want := strconv.FormatFloat(x, 'e', 14, 64)
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		want = strconv.FormatFloat(x, 'f', 0, 64)
	}
	n, err := decimal.FromFloat(x)
	if err != nil {
		t.Fatalf("%v %v", x, err)
	}
	// A trace is read as its digits are.
	if printed := parse(t, strconv.FormatFloat(x, 'e', -1, 64)); printed.Settled() == printed {
		expect(t, want, n, rational(t, want))
	} else if n.Sub(printed.Settled()).Sign() != 0 && (n.Sub(parse(t, want)).Sign() != 0 || len(strings.Trim(n.String(), "-0.")) > 10) {
		t.Fatalf("%v reads as %v, and its digits as %v", x, n, printed.Settled())
	}
	checkGuess(t, cell.OfFloat(x))
}

// checkGuess checks that a guess, when there is one, is what Read finds.
func checkGuess(t *testing.T, v cell.Value) {
	t.Helper()
	n, err := decimal.Read(&v)
	if mantissa, exponent, ok := decimal.GuessTrace(&v); ok && decimal.New(mantissa, exponent) != n {
		t.Fatalf("%s is guessed as %de%d, but reads as %v", v.Quoted(), mantissa, exponent, n)
	}
	for places := range 21 {
		want, fits := n.Scaled(places)
		if got, ok := decimal.Guess(&v, places); ok && (err != nil || !fits || got != want) {
			t.Fatalf("%s at %d places is guessed as %d, but reads as %v (%v)", v.Quoted(), places, got, n, err)
		}
	}
}

func TestFromFloatAgreesWithStrconv(t *testing.T) {
	around := func(x float64) {
		for step := -20; step <= 20; step++ {
			checkFloat(t, math.Float64frombits(math.Float64bits(x)+uint64(step)))
		}
	}
	for power := -40; power <= 60; power++ {
		around(math.Pow10(power / 2))
		around(math.Ldexp(1, power))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 20_000 {
		checkFloat(t, math.Ldexp(random.Float64()-0.5, random.IntN(90)-30))
		checkFloat(t, float64(random.IntN(1e7))/100*1.19)
		// Few binary places make an exact tie at the 16th digit likely.
		checkFloat(t, math.Ldexp(float64(random.Int64N(1<<50)), -random.IntN(5)))
		if i%20 == 0 {
			checkFloat(t, math.Float64frombits(random.Uint64()))
		}
	}
}

func TestCell(t *testing.T) {
	for text, want := range map[string]cell.Value{
		"12.0":                 cell.OfInt(12),
		"1e18":                 cell.OfInt(1e18),
		"9223372036854775807":  cell.OfInt(math.MaxInt64),
		"-9223372036854775808": cell.OfInt(math.MinInt64),
		"9223372036854775808":  cell.OfString("9223372036854775808"),
		"1e19":                 cell.OfString("10000000000000000000"),
		"0.3":                  cell.OfFloat(0.3),
		"-1234567890123.45":    cell.OfFloat(-1234567890123.45),
		"12345678901234.56":    cell.OfString("12345678901234.56"),
		"1.5e-300":             cell.OfFloat(1.5e-300),
		"1e-320":               cell.OfString("0." + strings.Repeat("0", 319) + "1"),
	} {
		if got := parse(t, text).Cell(); got.Kind != want.Kind || got.String() != want.String() {
			t.Errorf("%s comes out as %s, want %s", text, got.Quoted(), want.Quoted())
		}
	}
}

func TestBrief(t *testing.T) {
	for text, want := range map[string]string{
		"1e15": "1000000000000000", "1e100": "1e100", "-1.25e-900": "-1.25e-900",
		strings.Repeat("7", 100): "7." + strings.Repeat("7", 47) + "...e99",
	} {
		if got := parse(t, text).Brief(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestArithmeticAgreesWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	digits := func() string {
		text := []byte{"+-"[random.IntN(2)]}
		for range 1 + random.IntN(24) {
			text = append(text, "00012559"[random.IntN(8)])
		}
		return string(text)
	}
	for range 20_000 {
		a, b := digits()+"e"+strconv.Itoa(random.IntN(40)-30), digits()+"e"+strconv.Itoa(random.IntN(40)-30)
		count, _ := new(big.Int).SetString(digits(), 10)
		n, x := parse(t, a), rational(t, a)
		expect(t, a+" - "+b, n.Sub(parse(t, b)), new(big.Rat).Sub(x, rational(t, b)))
		expect(t, a+" * "+count.String(), n.Times(count), new(big.Rat).Mul(x, new(big.Rat).SetInt(count)))

		places := random.IntN(30)
		x.Mul(x, rational(t, "1e"+strconv.Itoa(places)))
		floor := new(big.Int).Div(x.Num(), x.Denom())
		if got := n.Floor(new(big.Int), places); got.Cmp(floor) != 0 || decimal.New(1, -places).Scale().BitLen(n) < floor.BitLen() {
			t.Fatalf("%s at %d places is %v in %d bits, want %v", a, places, got, decimal.New(1, -places).Scale().BitLen(n), floor)
		}
		if got, ok := n.Scaled(places); ok != (x.IsInt() && floor.IsInt64()) || ok && got != floor.Int64() {
			t.Fatalf("%s at %d places is %d, %t; want %v", a, places, got, ok, x)
		}
	}
}

var syntax = regexp.MustCompile(`^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eE]([+-]?\d+))?$`)

// FuzzNumber holds Parse to a grammar and to math/big, and FromFloat to strconv.
func FuzzNumber(f *testing.F) {
	for text := range parseTests {
		f.Add(text, 0.1)
	}
	for _, texts := range refusedTexts {
		for i, text := range texts {
			f.Add(text, math.Pow10(i-9)/3)
		}
	}
	f.Fuzz(func(t *testing.T, text string, x float64) {
		checkFloat(t, x)
		checkGuess(t, cell.OfString(text))
		n, err := decimal.Parse([]byte(text))
		parts := syntax.FindStringSubmatch(strings.TrimSpace(text))
		if (parts == nil) != errors.Is(err, decimal.ErrSyntax) {
			t.Fatalf("%q: error %v, and the grammar gives %q", text, err, parts)
		}
		if parts == nil {
			return
		}
		if exponent, _ := strconv.ParseFloat(parts[2], 64); math.Abs(exponent) > float64(len(text)+2*decimal.MaxDigits) {
			if zero := rational(t, parts[1]).Sign() == 0; zero != (err == nil) {
				t.Fatalf("%q: error %v", text, err)
			}
			return
		}
		checkWithinLimits(t, n, err, rational(t, parts[0]))
	})
}

func checkWithinLimits(t *testing.T, n decimal.Number, err error, want *big.Rat) {
	t.Helper()
	places, _ := want.FloatPrec()
	whole, _, _ := strings.Cut(strings.TrimPrefix(want.FloatString(places), "-"), ".")
	if within := max(places, len(whole)) <= decimal.MaxDigits; within != (err == nil) {
		t.Fatalf("%d digits and %d places: error %v", len(whole), places, err)
	}
	if err != nil {
		return
	}
	expect(t, "the number", n, want)
	out := n.Cell()
	if out.Kind == cell.Real && n.Settled() != n {
		return
	}
	back, err := decimal.Read(&out)
	if err != nil {
		t.Fatalf("%s %v", out.Quoted(), err)
	}
	expect(t, "the number read back from its cell", back, want)
}
