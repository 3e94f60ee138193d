package sql_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// stocked has the columns of tables with stock limits, whose weights are in kilos.
var stocked = func() map[string]string {
	grams := "(49 + " + scattered(1, 24_950) + ")"
	weight, fee := grams+" / 1000.0 AS weight, ", "round("+grams+" * 0.01299 + 4.5, 2) AS profit, "
	return map[string]string{
		"unrelated":         weight + scattered(2, 30_000) + " AS profit, 1 AS max_count",
		"with-fee":          weight + fee + "1 AS max_count",
		"with-fee-in-stock": weight + fee + scattered(3, 10) + " AS max_count",
	}
}()

// thirdOf is SQL for a third of the weight of a table's stock.
func thirdOf(table string) string {
	return "(SELECT round(sum(weight * max_count) / 3) FROM " + table + ")"
}

// The target is 15, for ten times the rows.
func BenchmarkRegretsWithStock(b *testing.B) {
	for name, rows := range map[string]int{"unrelated": 1000, "with-fee": 100, "with-fee-in-stock": 100} {
		b.Run(name, func(b *testing.B) {
			regrets := func(table string) string {
				return "SELECT count(regret) FROM ukpb_explain('" + table + "', " + thirdOf(table) + ")"
			}
			onEachHost(b, generated("few", rows, stocked[name])+generated("many", 10*rows, stocked[name]), func(b *testing.B, session *hosttest.Session) {
				t := race(b, session, regrets("few"), regrets("many"))
				b.ReportMetric(t[1]/t[0], "x-tenth")
				b.ReportMetric(t[1]/1000, "ms")
			})
		})
	}
}

// The target is 5 times as fast as separate statements. The capacities are spread
// up to a third of the stock, or lie within 20 kilos of that.
func BenchmarkJoinWithStock(b *testing.B) {
	const amounts, join = 200, "SELECT sum(objective) FROM amounts, ukpb_summary('t', amount)"
	for name, columns := range stocked {
		for spacing, amount := range map[string]string{"spread": thirdOf("t") + " * n / 200", "near": thirdOf("t") + " - n / 10.0"} {
			b.Run(name+"/"+spacing, func(b *testing.B) {
				script := generated("t", 1000, columns) + generated("amounts", amounts, amount+" AS amount")
				onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
					var separate strings.Builder
					for i := range amounts {
						fmt.Fprintf(&separate, "%s WHERE amounts.rowid = %d;", join, i+1)
					}
					t := race(b, session, join, separate.String())
					b.ReportMetric(t[1]/t[0], "x-faster")
					b.ReportMetric(t[0]/amounts, "µs/capacity")
				})
			})
		}
	}
}
