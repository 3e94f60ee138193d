package query_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

var solve, cover, summary, explain = query.Solve, query.Cover, query.Summary, query.Explain

const totals = "status objective bound total_weight pieces counts"

// Each is a job that people bring, or a fault known from other tools.
func TestCasesFromTheField(t *testing.T) {
	run(t, map[string]call{
		"a large count":         {solve, "weight profit max_count; 1 1 123456789", "1e9", "", "count", "123456789"},
		"a total past 64 bits":  {summary, "weight profit; 3 4000000000000000000; 5 7000000000000000000", "11", "", "objective", "'15000000000000000000'"},
		"decimal weights":       {summary, "weight profit max_count; 0.025 3000 NULL; 0.015 1800 NULL; 0.002 2500 15", "0.35", "", "objective", "75900"},
		"a weightless item":     {summary, "weight profit max_count; 0 5 1; 4 7 1; 6 9 1", "50", "", "objective", "21"},
		"0/1 packing":           {summary, "weight profit max_count; 3 10 1; 5 15 1; 15 5 1; 10 8 1; 10 7 1", "20", "", "objective", "33"},
		"least overshoot":       {cover, "weight; 33; 90", "93", `{"cost":"weight"}`, "*", "1 NULL 33 33 3 99 99"},
		"then the fewest packs": {cover, "weight; 250; 500", "251", `{"cost":"weight","prefer":"fewest"}`, "weight count", "500 1"},
		"greedy fails":          {cover, "weight; 23; 31; 53", "500000", `{"cost":"weight","prefer":"fewest"}`, "count", "2; 7; 9429"},
		"cannot be made":        {cover, "weight cost; 2 1", "3", `{"exact":true}`, "*", "ukpb_cover: items: infeasible: no counts weigh exactly 3"},
	})
}

func TestNumbers(t *testing.T) {
	zeros := strings.Repeat("0", 1200)
	run(t, map[string]call{
		"three tenths":         {solve, "weight profit; 0.1 19.99", "0.3", "", "*", "1 NULL 0.1 19.99 3 0.3 59.97"},
		"a computed capacity":  {solve, "weight profit; 0.1 1", "0.29999999999999993", "", "count", "3"},
		"text comes out typed": {solve, "id name weight profit; '07' '1' '2.50' '4e0'", "'10'", "", "*", "'07' '1' 2.5 4 4 10 16"},
		"capacity rounds down": {solve, "weight profit; 1 1", "2.999", "", "count", "2"},
		"demand rounds up":     {cover, "weight price; 1 1", "2.001", "", "count", "3"},
		"a tiny demand":        {cover, "weight price; 1 1", "'1e-2000'", "", "count", "1"},
		"a long fraction":      {solve, "weight profit; 1 0.01", "1234567890123456", "", "total_profit", "'12345678901234.56'"},
		"a count past 64 bits": {summary, "weight profit; 0.5 1", "1e30", "", "pieces counts", `'2` + zeros[:30] + `' '[{"id":1,"count":2` + zeros[:30] + `}]'`},
		"1,200 digits":         {solve, "weight profit; 2 3; 1 1", "'1" + zeros + "1'", "", "count", "'5" + zeros + "'; 1"},
		"a limit past 64 bits": {solve, "weight profit min_count max_count; 1 -1 1e20 ''; 1 2 0 '1e21'", "1e30", "", "count", "'1" + zeros[:20] + "'; '1" + zeros[:21] + "'"},
		"a third beside a billion": {
			solve, "weight profit; 0.3333333333333333 1; 1000000000 4000000000", "2000000001", "", "weight count total_weight",
			"0.3333333333333333 3 1; 1000000000 2 2000000000",
		},
	})
}

func TestSummary(t *testing.T) {
	const items = "id weight profit cost; <a\"> 0.3 0.5 2; NULL 0.4 0.6 2.5"
	run(t, map[string]call{
		"optimal":      {summary, items, "1", "", totals, `'optimal' 1.6 1.6 1 3 '[{"id":"<a\">","count":2},{"id":null,"count":1}]'`},
		"cover":        {summary, items, "0.75", `{"goal":"cover"}`, totals, `'optimal' 5 5 0.8 2 '[{"id":null,"count":2}]'`},
		"nothing fits": {summary, items, "0.2", "", totals, "'optimal' 0 0 0 0 '[]'"},
		"no rows":      {summary, "weight profit", "9", "", totals, "'optimal' 0 0 0 0 '[]'"},
		"infeasible":   {summary, items, "0.5", `{"exact":true}`, totals + " method", "'infeasible' NULL NULL NULL NULL NULL NULL"},
		"a fraction":   {summary, items, "0.75", `{"exact":true}`, "status", "'infeasible'"},
		"limit":        {summary, "weight profit; 900 1000; 899 998", "1e15", `{"method":"paper"}`, "status", "'limit'"},
		"odd ids": {
			summary, "id weight profit max_count; 1.5 1 1 1; Inf 1 1 1; -Inf 1 1 1", "3", "", "counts",
			`'[{"id":1.5,"count":1},{"id":9e999,"count":1},{"id":-9e999,"count":1}]'`,
		},
	})
}

func TestExplain(t *testing.T) {
	const items = "id weight profit; a 3 0.5; b 4 0.6; c 7 0.9; d 11 9"
	run(t, map[string]call{
		"solve": {
			explain, items, "10", "", "*",
			"'a' NULL 3 0.5 2 'N1' NULL 0; 'b' NULL 4 0.6 1 'N2' NULL 0; 'c' NULL 7 0.9 0 'N2' 'a' 0.2; 'd' NULL 11 9 0 'too heavy' NULL NULL",
		},
		"cover":      {explain, "weight cost; 5 4; 3 3", "10", `{"goal":"cover"}`, "count class regret", "2 'N1' 0; 0 'N2' 2"},
		"infeasible": {explain, items, "5", `{"exact":true}`, "*", "ukpb_explain: items: infeasible: no counts weigh exactly 5"},
		"empty":      {explain, items, "5", `{"exact":true,"infeasible":"empty"}`, "*", ""},
	})
}

func TestErrors(t *testing.T) {
	const items = "weight profit cost; 2 3 1"
	calls := map[string]call{}
	for want, c := range map[string]call{
		`ukpb_solve: capacity "lots" is not a number`:                                                    {f: solve, items: items, capacity: "lots"},
		`ukpb_solve: capacity +Inf is not finite`:                                                        {f: solve, items: items, capacity: "Inf"},
		`ukpb_cover: demand -0.8 is negative`:                                                            {f: cover, items: items, capacity: "-0.8000000000000007"},
		`ukpb_solve: items, id 7: weight "12kg" is not a number`:                                         {f: solve, items: "id weight profit; 7 12kg 1", capacity: "9"},
		`ukpb_solve: {"goal":"cover"} is only for summary, explain, top and curve`:                       {f: solve, items: items, capacity: "9", options: `{"goal":"cover"}`},
		`ukpb_cover: a cover has a cost and no profit; use {"cost":"x"}`:                                 {f: cover, items: items, capacity: "9", options: `{"profit":"x"}`},
		`ukpb_cover: items: infeasible: no counts weigh at least 9, since all that is in stock weighs 8`: {f: cover, items: "weight cost max_count; 2 1 4", capacity: "9"},
		`ukpb_solve: items, id 2: weight is NULL; fill it in, or leave the row out`:                      {f: solve, items: "weight profit note; NULL '' NULL; NULL NULL x", capacity: "9"},
		`ukpb_summary: only a cover has a cost; use {"profit":"x"}, or add {"goal":"cover"}`:             {f: summary, items: items, capacity: "9", options: `{"cost":"x"}`},
		`ukpb_solve: items: no weight column; the columns are kg, price; choose one with {"weight":"COLUMN"}`: {
			f: solve, items: "kg price", capacity: "9",
		},
		`ukpb_solve: items: infeasible: no counts weigh exactly 0.85, since no weight has so many decimal places`: {
			f: solve, items: "weight profit; 0.1 1", capacity: "0.85", options: `{"exact":true}`,
		},
		`ukpb_solve: items, id 2: infeasible: the minimum counts up to this row already weigh more than the capacity 0.9`: {
			f: solve, items: "weight profit min_count; 0.2 1 2; 0.3 1 2; 0.1 1 1", capacity: "0.9",
		},
		`ukpb_summary: items, id 2: the problem is unbounded: with weight 0 and value 0.5, one more is always better; give the row a max_count`: {
			f: summary, items: "weight value; 1 1; 0 0.5", capacity: "9",
		},
		`ukpb_cover: items, id 1: the problem is unbounded: with weight 2 and price -1, one more is always better; give the row a max_count`: {
			f: cover, items: "weight price; 2 -1", capacity: "9",
		},
	} {
		c.want = want
		calls[want] = c
	}
	run(t, calls)
}

// The same problem in another unit, or stored another way, has the same counts.
func TestScaleAndStorageChangeNoCount(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	options := []string{"", `{"exact":true}`, `{"prefer":"fewest"}`, `{"max_count":"shelf"}`, `{"max_count":"shelf","exact":true,"prefer":"fewest"}`}
	for range 1500 {
		numbers := make([][3]int64, 1+random.IntN(6))
		for i := range numbers {
			numbers[i] = [3]int64{1 + random.Int64N(30), 1 + random.Int64N(30), random.Int64N(9)}
		}
		f, option := query.Functions[random.IntN(2)], options[random.IntN(len(options))]
		capacity := random.Int64N(int64(math.Pow10(2 + random.IntN(3)*6)))
		counts := func(weightPower, profitPower int) string {
			items := &table{columns: []string{"weight", "profit", "cost", "shelf"}}
			for _, n := range numbers {
				profit := stored(random, n[1], profitPower)
				items.rows = append(items.rows, []cell.Value{stored(random, n[0], weightPower), profit, profit, stored(random, n[2], 0)})
			}
			got := ask(t.Context(), query.NewCursor(f, items.read, nil), f, text("items"), stored(random, capacity, weightPower), option, "id count")
			if strings.Contains(got, "infeasible") {
				return "infeasible"
			}
			return got
		}
		weightPower, profitPower := random.IntN(50)-25, random.IntN(50)-25
		if want, got := counts(0, 0), counts(weightPower, profitPower); got != want || strings.HasPrefix(got, "ukpb") {
			t.Fatalf("%s of %v at %d with %s: %s, but scaled by 1e%d and 1e%d: %s", f.Name, numbers, capacity, option, want, weightPower, profitPower, got)
		}
	}
}

// stored returns x·10^power as TEXT, REAL or, if it can be, INTEGER.
func stored(random *rand.Rand, x int64, power int) cell.Value {
	digits := strconv.FormatInt(x, 10)
	switch random.IntN(3) {
	case 0:
		return text(" " + digits + ".00e" + strconv.Itoa(power))
	case 1:
		return literal(digits + "e" + strconv.Itoa(power))
	default:
		if power < 0 {
			return text(digits + "e" + strconv.Itoa(power))
		}
		return literal(digits + strings.Repeat("0", power))
	}
}
