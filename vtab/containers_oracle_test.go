package vtab_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// A shipment is a small call of cut, pack, fill or split. Its sizes and money are
// in hundredths, which SQL gets as decimals.
type shipment struct {
	function string
	rows     []crate
	kinds    []truck
	// An option is left out where it is 0.
	parts, kerf, trim, volume, minPieces, maxPieces, perGroup int
	by, ownVolume, byRange                                    bool
	excludes                                                  [][2]int
}

type crate struct{ weight, volume, profit, quantity, group, family int }

type truck struct{ capacity, volume, cost, most int }

func hundredths(x int) string { return strconv.FormatFloat(float64(x)/100, 'f', -1, 64) }

func inHundredths(text string) int {
	x, _ := strconv.ParseFloat(text, 64)
	return int(math.Round(100 * x))
}

func drawShipment(r *rand.Rand) (s shipment) {
	s.function = []string{"cut", "pack", "fill", "split"}[r.IntN(4)]
	perhaps := func(applies bool, x int) int {
		if applies && r.IntN(3) == 0 {
			return x
		}
		return 0
	}
	for copies := 0; copies < 5; copies += s.rows[len(s.rows)-1].quantity {
		s.rows = append(s.rows, crate{10 + 10*r.IntN(6), 25 * r.IntN(5), 5*r.IntN(12) - 5, r.IntN(3), r.IntN(2), r.IntN(2)})
		if r.IntN(4) == 0 {
			s.rows[len(s.rows)-1] = s.rows[0]
		}
	}
	for range 1 + r.IntN(2) {
		s.kinds = append(s.kinds, truck{65 + r.IntN(70), 100 + r.IntN(120), r.IntN(30), 1 + r.IntN(4)})
	}
	cuts, splits := s.function == "cut", s.function == "split"
	s.parts, s.kerf, s.trim = 1+r.IntN(4), perhaps(cuts, 3), perhaps(cuts, 5)
	s.volume, s.perGroup = perhaps(!cuts, 160), perhaps(!cuts, 1+r.IntN(2))
	s.minPieces, s.maxPieces = perhaps(splits, 1+r.IntN(2)), perhaps(true, 2+r.IntN(2))
	s.by, s.byRange, s.ownVolume = perhaps(!splits, 1) > 0, perhaps(splits, 1) > 0, perhaps(!cuts && !splits && s.volume == 0, 1) > 0
	for range perhaps(!cuts, 2) {
		pair := r.Perm(len(s.rows))
		s.excludes = append(s.excludes, [2]int{pair[0], pair[1]})
	}
	if cuts && s.by { // stock that serves every value has no limit
		for k := range s.kinds {
			s.kinds[k].most = 99
		}
	}
	return s
}

// sql selects a key for each bin, how many there are of it, its capacity and id, and what it holds.
func (s shipment) sql() string {
	var rows, kinds, pairs []string
	for i, c := range s.rows {
		rows = append(rows, fmt.Sprintf("(%d, %s, %s, %s, %d, %d, 'f%d')", i, hundredths(c.weight), hundredths(c.volume), hundredths(c.profit), c.quantity, c.group, c.family))
	}
	for k, t := range s.kinds {
		kinds = append(kinds, fmt.Sprintf("(%d, %s, %s, %s, nullif(%d, 99))", k, hundredths(t.capacity), hundredths(t.volume), hundredths(t.cost), t.most))
	}
	for _, pair := range s.excludes {
		pairs = append(pairs, fmt.Sprintf("[%d,%d]", pair[0], pair[1]))
	}
	options := []string{`"infeasible":"empty"`}
	add := func(given bool, format string, value any) {
		if given {
			options = append(options, fmt.Sprintf(format, value))
		}
	}
	add(s.kerf > 0, `"kerf":%s`, hundredths(s.kerf))
	add(s.trim > 0, `"trim":%s`, hundredths(s.trim))
	add(s.volume > 0, `"at_most":{"m3":%s}`, hundredths(s.volume))
	add(s.ownVolume, `"at_most":{"m3":%q}`, "room")
	add(s.minPieces > 0, `"min_pieces":%d`, s.minPieces)
	add(s.maxPieces > 0, `"max_pieces":%d`, s.maxPieces)
	add(s.perGroup > 0, `"at_most_per":{"g":%d}`, s.perGroup)
	add(s.by, `"by":%q`, "f")
	add(s.byRange, `"minimize":%q`, "range")
	add(pairs != nil, `"excludes":[%s]`, strings.Join(pairs, ","))
	columns, second := "bin, 1, bin_id", "'k'"
	switch s.function {
	case "cut":
		columns = "pattern, bars, (SELECT k.id FROM k WHERE weight = stock_length)"
	case "split":
		columns, second = "part, 1, 0", strconv.Itoa(s.parts)
	}
	return "DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS k;" + tableOf("t(id, weight, m3, profit, qty, g, f)", strings.Join(rows, ",")) +
		tableOf("k(id, weight, room, cost, max_count)", strings.Join(kinds, ",")) +
		fmt.Sprintf("SELECT %s, id, count, objective, bound, status FROM ukpb_%s('t', %s, '{%s}')", columns, s.function, second, strings.Join(options, ","))
}

// A load is one bin of a kind, and the row of each piece in it.
type load struct {
	kind int
	rows []int
}

// value returns the objective of a plan, and whether it keeps every rule.
func (s shipment) value(plan []load) (objective int, ok bool) {
	used, weights := make([]int, len(s.kinds)), make([]int, max(s.parts, len(plan)))
	for b, bin := range plan {
		kind, volume, groups := s.kinds[bin.kind], 0, [2]int{}
		for _, i := range bin.rows {
			c := s.rows[i]
			weights[b], volume, groups[c.group] = weights[b]+c.weight, volume+c.volume, groups[c.group]+1
			if s.function == "fill" {
				objective -= c.profit
			}
			if s.by && c.family != s.rows[bin.rows[0]].family {
				return 0, false
			}
		}
		used[bin.kind], objective = used[bin.kind]+1, objective+kind.cost
		n := len(bin.rows)
		if s.function != "split" && (used[bin.kind] > kind.most || weights[b]+s.trim+(n-1)*s.kerf > kind.capacity) ||
			s.volume > 0 && volume > s.volume || s.ownVolume && volume > kind.volume ||
			n < s.minPieces || s.maxPieces > 0 && n > s.maxPieces || s.perGroup > 0 && max(groups[0], groups[1]) > s.perGroup ||
			slices.ContainsFunc(s.excludes, func(p [2]int) bool { return slices.Contains(bin.rows, p[0]) && slices.Contains(bin.rows, p[1]) }) {
			return 0, false
		}
	}
	if s.function != "split" {
		return objective, true
	}
	if objective = slices.Max(weights); s.byRange {
		objective -= slices.Min(weights)
	}
	return objective, len(plan) == s.parts || len(plan) < s.parts && s.minPieces == 0
}

// least tries every way to add the pieces to a plan.
func (s shipment) least(plan []load, pieces []int) int {
	best := math.MaxInt
	if len(pieces) == 0 {
		if objective, ok := s.value(plan); ok {
			return objective
		}
		return best
	}
	if s.function == "fill" {
		best = s.least(plan, pieces[1:])
	}
	for b := range plan {
		with := slices.Clone(plan)
		with[b].rows = append(slices.Clone(with[b].rows), pieces[0])
		best = min(best, s.least(with, pieces[1:]))
	}
	for k := range s.kinds {
		best = min(best, s.least(append(slices.Clone(plan), load{k, pieces[:1]}), pieces[1:]))
	}
	return best
}

func (s shipment) check(t *testing.T, session *hosttest.Session) (feasible bool) {
	var pieces []int
	left := make([]int, len(s.rows))
	for i, c := range s.rows {
		pieces, left[i] = append(pieces, slices.Repeat([]int{i}, c.quantity)...), c.quantity
	}
	want, rows := s.least(nil, pieces), fieldsOf(session.Must(t, s.sql()))
	if len(rows) == 0 {
		if want != math.MaxInt && (want != 0 || s.function != "fill") {
			t.Fatalf("%s\nno rows, and the optimum is %d", s.sql(), want)
		}
		return false
	}
	var plan []load
	for at, row := range rows {
		bins, kind, id, count := inHundredths(row[1])/100, inHundredths(row[2])/100, inHundredths(row[3])/100, inHundredths(row[4])/100
		if at == 0 || row[0] != rows[at-1][0] {
			plan = append(plan, make([]load, bins)...)
		}
		for b := len(plan) - bins; b < len(plan); b++ {
			plan[b], left[id] = load{kind, append(plan[b].rows, slices.Repeat([]int{id}, count)...)}, left[id]-count
		}
	}
	claimed, end := inHundredths(rows[0][5]), rows[0][5:]
	if s.function == "fill" {
		claimed = -claimed
	}
	got, ok := s.value(plan)
	if !ok || got != want || claimed != want || end[0] != end[1] || end[2] != "optimal" || slices.Min(left) < 0 || slices.Max(left) > 0 && s.function != "fill" {
		t.Fatalf("%s\ngot %v, which is worth %d (%t) and leaves %v; the optimum is %d", s.sql(), rows, got, ok, left, want)
	}
	return true
}

func fieldsOf(result hosttest.Result) (rows [][]string) {
	for line := range strings.Lines(result.String()) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), "|"))
	}
	return rows
}

func TestContainersAgainstEnumeration(t *testing.T) {
	seed := uint64(0)
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		seed++
		session, r, feasible := host.Open(t, ":memory:"), rand.New(rand.NewPCG(22, seed)), map[string]int{}
		for range trial.Count(200) {
			s := drawShipment(r)
			// A cut's rows tell its kinds only by their lengths.
			if s.function == "cut" && len(s.kinds) == 2 && s.kinds[0].capacity == s.kinds[1].capacity {
				continue
			}
			if s.check(t, session) {
				feasible[s.function]++
			}
		}
		if len(feasible) < 4 {
			t.Fatalf("the plans were %v", feasible)
		}
	})
}

func TestReconcileAgainstEnumeration(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		session, r := host.Open(t, ":memory:"), rand.New(rand.NewPCG(22, uint64(len(host.Name))))
		for range trial.Count(100) {
			const invoices, payments = 5, 3
			var amounts, customers [invoices + payments]int
			var rows []string
			for i := range amounts {
				amounts[i], customers[i] = 10*r.IntN(8)-10+r.IntN(2)*i/invoices, r.IntN(4)/3
				rows = append(rows, fmt.Sprintf("(%d, %s, %d)", i%invoices, hundredths(amounts[i]), customers[i]))
			}
			tolerance, most := r.IntN(3), 1+r.IntN(4)
			script := "DROP TABLE IF EXISTS i; DROP TABLE IF EXISTS p;" + tableOf("i(id, amount, c)", strings.Join(rows[:invoices], ",")) +
				tableOf("p(id, amount, c)", strings.Join(rows[invoices:], ",")) +
				fmt.Sprintf(`SELECT payment, sum(1 << id), tied FROM ukpb_reconcile('i', 'p', '{"by":"c","tolerance":%s,"max_pieces":%d}') GROUP BY 1`, hundredths(tolerance), most)

			// A plan gives each payment a set of invoices, and a code has two bits for each invoice.
			best, optima := 0, map[[payments]int]bool{}
			for code := range 1 << (2 * invoices) {
				var sets, sums, sizes [payments + 1]int
				matched, ok := 0, true
				for i := range invoices {
					p := code >> (2 * i) & 3
					sets[p], sums[p], sizes[p] = sets[p]|1<<i, sums[p]+amounts[i], sizes[p]+1
					// As in match, an amount of 0 is never taken.
					ok = ok && (p == payments || amounts[i] != 0 && customers[i] == customers[invoices+p])
				}
				for p := range payments {
					if off := sums[p] - amounts[invoices+p]; sets[p] != 0 {
						matched, ok = matched+1, ok && max(off, -off) <= tolerance && sizes[p] <= most
					}
				}
				if ok && matched > best {
					best, optima = matched, map[[payments]int]bool{}
				}
				if ok && matched == best {
					optima[[payments]int(sets[:])] = true
				}
			}
			var plan, tied, wantTied [payments]int
			for _, row := range fieldsOf(session.Must(t, script)) {
				p := inHundredths(row[0]) / 100
				plan[p], tied[p] = inHundredths(row[1])/100, inHundredths(row[2])/100
				for other := range optima {
					if other[p] != plan[p] {
						wantTied[p] = 1
					}
				}
			}
			if !optima[plan] || tied != wantTied {
				t.Fatalf("%s\ngot %v, tied %v; the optima are %v", script, plan, tied, optima)
			}
		}
	})
}
