package vtab_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// A mix is a small problem with a random choice of every option, and the rules
// by which brute force judges its counts. Weights and uses are in tenths.
type mix struct {
	rows     []mixRow
	capacity int
	options  map[string]any
	rules    []func(counts []int) bool
	// exponent ends each use and each bound on one, to take some past 64 bits.
	exponent string
}

type mixRow struct {
	weight, profit, least, most int
	uses, groups                [2]int // group 0 is none
}

func (m *mix) sum(counts []int, of func(mixRow) int) (total int) {
	for i, row := range m.rows {
		total += counts[i] * of(row)
	}
	return total
}

// bound adds the rule of one option, whose name tells a floor from a ceiling.
func (m *mix) bound(option string, bound int, of func(mixRow) int) {
	floor := strings.Contains(option, "least") || strings.Contains(option, "min")
	m.rules = append(m.rules, func(counts []int) bool {
		total := m.sum(counts, of)
		return floor && total >= bound || !floor && total <= bound
	})
}

func randomMix(r *rand.Rand, number int, cover bool) *mix {
	m := &mix{options: map[string]any{"where": map[string]int{"mix": number}}, exponent: []string{"e-1", "e-1", "e25"}[r.IntN(3)]}
	// The bounds lie near these counts, so that most mixes have a solution.
	var near []int
	for range 1 + r.IntN(5) {
		least := r.IntN(8) / 7
		row := mixRow{r.IntN(30), r.IntN(24) - 3, least, least + r.IntN(4), [2]int{r.IntN(20), r.IntN(20) - 8}, [2]int{r.IntN(3), r.IntN(4)}}
		m.rows, near = append(m.rows, row), append(near, least+r.IntN(row.most-least+1))
	}
	weight := func(row mixRow) int { return row.weight }
	m.capacity = m.sum(near, weight)
	exact := r.IntN(5) == 0
	if m.options["exact"] = exact; cover || exact {
		m.bound("at_least", m.capacity, weight)
	}
	if cover {
		m.options["goal"], m.options["cost"] = "cover", "profit"
	}
	if !cover || exact {
		m.bound("at_most", m.capacity, weight)
	}
	if r.IntN(3) == 0 {
		m.options["prefer"] = "fewest"
	}
	for _, side := range [...]struct {
		total, pieces, per string
		loosen             int
	}{{"at_most", "max_pieces", "at_most_per", 1}, {"at_least", "min_pieces", "at_least_per", -1}} {
		around := func(of func(mixRow) int, spread int) int {
			return m.sum(near, of) + side.loosen*(r.IntN(spread+2)-r.IntN(5)/4*spread)
		}
		// Every mix names every column, so that they share one reading of the source.
		totals, quotas := map[string]any{"u0": nil, "u1": nil}, map[string]any{"g0": nil, "g1": nil}
		m.options[side.total], m.options[side.per] = totals, quotas
		for c := range 2 {
			if use := func(row mixRow) int { return row.uses[c] }; r.IntN(3) == 0 {
				bound := around(use, 6)
				totals[fmt.Sprint("u", c)] = json.Number(fmt.Sprint(bound, m.exponent))
				m.bound(side.total, bound, use)
			}
			if r.IntN(3) == 0 {
				quotas[fmt.Sprint("g", c)] = m.quota(r, side.per, c, around)
			}
		}
		if one := func(mixRow) int { return 1 }; r.IntN(3) == 0 {
			bound := max(around(one, 1), 0)
			m.options[side.pieces] = bound
			m.bound(side.pieces, bound, one)
		}
	}
	return m
}

// quota bounds the groups of column c, all alike or some by name.
func (m *mix) quota(r *rand.Rand, option string, c int, around func(func(mixRow) int, int) int) any {
	every, named := r.IntN(6)-3, map[string]int{}
	for _, row := range m.rows {
		member := func(other mixRow) int { return map[bool]int{true: 1}[other.groups[c] == row.groups[c]] }
		name := fmt.Sprint(row.groups[c])
		switch _, known := named[name]; {
		case row.groups[c] == 0 || known:
		case every >= 0:
			m.bound(option, every, member)
		case r.IntN(2) == 0:
			named[name] = max(around(member, 1), 0)
			m.bound(option, named[name], member)
		}
	}
	if every >= 0 {
		return every
	}
	return named
}

// each visits all the counts that keep every rule.
func (m *mix) each(counts []int, visit func(counts []int)) {
	if len(counts) < len(m.rows) {
		for count := m.rows[len(counts)].least; count <= m.rows[len(counts)].most; count++ {
			m.each(append(counts, count), visit)
		}
		return
	}
	for _, keeps := range m.rules {
		if !keeps(counts) {
			return
		}
	}
	visit(counts)
}

// answers returns the optimum, each row's regret, and every optimal choice of
// counts. All are empty if there is no solution.
func (m *mix) answers() (objective, regrets string, optima map[string]bool) {
	sign := map[bool]int{false: 1, true: -1}[m.options["goal"] != nil]
	const perProfit = 100 // more than the pieces can be
	score := func(counts []int) (gain, score int) {
		gain = sign * m.sum(counts, func(row mixRow) int { return row.profit })
		if score = gain * perProfit; m.options["prefer"] != nil {
			score -= m.sum(counts, func(mixRow) int { return 1 })
		}
		return gain, score
	}
	bestGain, bestScore, bestWith := 0, 0, map[int]int{}
	m.each(nil, func(counts []int) {
		gain, score := score(counts)
		if optima == nil || score > bestScore {
			bestGain, bestScore, optima = gain, score, map[string]bool{}
		}
		if score == bestScore {
			optima[fmt.Sprint(counts)] = true
		}
		for i, count := range counts {
			if known, ok := bestWith[i]; count > 0 && (!ok || gain > known) {
				bestWith[i] = gain
			}
		}
	})
	if optima == nil {
		return "", "", nil
	}
	each := make([]string, len(m.rows))
	for i := range each {
		each[i] = "-"
		if gain, ok := bestWith[i]; ok {
			each[i] = fmt.Sprint(bestGain - gain)
		}
	}
	return fmt.Sprint(sign * bestGain), strings.Join(each, " "), optima
}

// A soak has more batches and not a longer one, since each call reads all of its batch's rows.
func TestEveryMixAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 13))
	for range trial.Count(1) {
		checkMixes(t, r)
	}
}

func checkMixes(t *testing.T, r *rand.Rand) {
	t.Helper()
	mixes := make([]*mix, 600)
	var rows, calls []string
	for i := range mixes {
		m := randomMix(r, i, i < len(mixes)/3)
		for _, row := range m.rows {
			rows = append(rows, fmt.Sprintf("(%d, %d / 10.0, %d, %d, %d, '%d%s', '%d%s', nullif(%d, 0), coalesce('' || nullif(%d, 0), ' '))",
				i, row.weight, row.profit, row.least, row.most, row.uses[0], m.exponent, row.uses[1], m.exponent, row.groups[0], row.groups[1]))
		}
		m.options["infeasible"] = "empty"
		options, err := json.Marshal(m.options)
		if err != nil {
			t.Fatal(err)
		}
		mixes[i], calls = m, append(calls, fmt.Sprintf("(%d / 10.0, '%s')", m.capacity, options))
	}
	script := "CREATE TABLE t(mix, weight, profit, min_count, max_count, u0, u1, g0, g1); INSERT INTO t VALUES " + strings.Join(rows, ",") +
		"; CREATE TABLE calls(amount, settings); INSERT INTO calls VALUES " + strings.Join(calls, ",") + `;
		SELECT '' || coalesce(objective, ''), coalesce(group_concat(coalesce(regret, '-'), ' ') FILTER (WHERE e.id NOT NULL), ''), '[' || coalesce(group_concat(count, ' '), '') || ']'
		FROM calls JOIN ukpb_summary('t', amount, settings) LEFT JOIN ukpb_explain('t', amount, settings) AS e GROUP BY calls.rowid ORDER BY calls.rowid`
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		got, solved := host.Open(t, ":memory:").Must(t, script).Rows, 0
		for i, m := range mixes {
			objective, regrets, optima := m.answers()
			if got[i][0].String() != objective || got[i][1].String() != regrets || optima != nil && !optima[got[i][2].String()] {
				t.Fatalf("%+v at %s: got %v, want %s with regrets %s and one of %v", m.rows, calls[i], got[i], objective, regrets, optima)
			}
			solved += min(len(optima), 1)
		}
		if solved < len(mixes)/3 || solved > len(mixes)*9/10 {
			t.Errorf("%d of %d mixes have a solution", solved, len(mixes))
		}
	})
}
