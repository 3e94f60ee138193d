package sql_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/yardstick"
	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/solver"
)

// scattered is SQL for a number from 1 to most that looks random in n. Each
// salt gives another sequence.
func scattered(salt, most int) string {
	return fmt.Sprintf("(1 + (n * n %% 2147483647 * %d + n * 7919) %% 2147483647 %% %d)", 48271+1000*salt, most)
}

func generated(table string, rows int, columns string) string {
	return "CREATE TABLE " + table + " AS " + fmt.Sprintf("WITH RECURSIVE counting(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counting WHERE n < %d) ", rows) + "SELECT " + columns + " FROM counting;"
}

// onEachHost runs a benchmark on every host, on a database made by the script.
func onEachHost(b *testing.B, script string, measure func(*testing.B, *hosttest.Session)) {
	run := func(hosts []hosttest.Host) {
		for _, host := range hosts {
			b.Run(host.Name, func(b *testing.B) {
				session := host.Open(b, ":memory:")
				session.Must(b, script)
				measure(b, session)
			})
		}
	}
	run(hosttest.Drivers(b))
	run(hosttest.Shells(b))
}

// race runs the statements in turn, over and over, and returns the least time
// of each in microseconds.
func race(b *testing.B, session *hosttest.Session, statements ...string) []float64 {
	least := make([]float64, len(statements))
	for b.Loop() {
		for i, statement := range statements {
			if took := microseconds(b, session, statement); least[i] == 0 || took < least[i] {
				least[i] = took
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	return least
}

func microseconds(b *testing.B, session *hosttest.Session, statement string) float64 {
	start := time.Now()
	session.Must(b, statement)
	return time.Since(start).Seconds() * 1e6
}

// The target is 2 on modernc and 4 on the C hosts. The table named also has ids
// and names to read, which the sum does not touch.
func BenchmarkMillionRows(b *testing.B) {
	numbers := scattered(1, 1e6) + " + 1000 AS weight, " + scattered(2, 1e6) + " AS profit"
	script := generated("plain", 1e6, numbers) + generated("named", 1e6, "n AS id, 'item ' || n AS name, "+numbers)
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		t := race(b, session,
			"SELECT sum(weight + profit) FROM plain", "SELECT * FROM ukpb_solve('plain', 1e15)",
			"SELECT sum(weight + profit) FROM named", "SELECT * FROM ukpb_solve('named', 1e15)")
		b.ReportMetric(t[1]/t[0], "x-sum")
		b.ReportMetric(t[3]/t[2], "x-sum-named")
	})
}

// The same data as whole numbers and as hundredths, in REAL and in TEXT.
func BenchmarkDecimals(b *testing.B) {
	script := generated("whole", 1e5, scattered(1, 1e5)+" + 1000 AS weight, "+scattered(2, 1e5)+" AS profit") + `
		CREATE TABLE reals AS SELECT weight / 100.0 AS weight, profit / 100.0 AS profit FROM whole;
		CREATE TABLE whole_text AS SELECT '' || weight AS weight, '' || profit AS profit FROM whole;
		CREATE TABLE decimal_text AS SELECT printf('%.2f', weight) AS weight, printf('%.2f', profit) AS profit FROM reals;`
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		t := race(b, session,
			"SELECT * FROM ukpb_solve('whole', 1e15)", "SELECT * FROM ukpb_solve('reals', 1e13)",
			"SELECT * FROM ukpb_solve('whole_text', 1e15)", "SELECT * FROM ukpb_solve('decimal_text', 1e13)")
		b.ReportMetric(t[1]/t[0], "real/whole")
		b.ReportMetric(t[3]/t[2], "text/whole-text")
	})
}

// correlated has 1,000 types whose profits follow their weights so closely that
// bounds settle little.
var correlated = generated("t", 1000, "10000 + "+scattered(1, 10_000)+" AS weight, 10000 + "+scattered(1, 10_000)+" + "+scattered(2, 20)+" AS profit")

// joined reads every column of a join of the table amounts to a call.
func joined(call string) string {
	return "SELECT count(*), max(id), max(name), max(weight), max(count), max(total_weight) FROM amounts, " + call
}

// joinedToArray is like joined, with a JSON array of that many numbers as the call.
func joinedToArray(length int) string {
	array := "[" + strings.Repeat("1000,", length-1) + "1000]"
	return "SELECT count(*), max(id), max(key), max(value), max(atom), max(type) FROM amounts CROSS JOIN json_each('" + array + "')"
}

// rowsPerAmount is how many rows the join has for each amount, to the nearest.
func rowsPerAmount(b *testing.B, session *hosttest.Session, call string, amounts int) int {
	return (int(session.Must(b, joined(call)).Rows[0][0].Int) + amounts/2) / amounts
}

// The target is 5 times a solve that builds the full table of residues, after
// the cost of the output rows, for which json_each stands.
func BenchmarkJoinLargeCapacities(b *testing.B) {
	const amounts, call = 10_000, "ukpb_solve('t', amount)"
	script := correlated + generated("amounts", amounts, "1000000000000 + "+scattered(3, 1e9)+" AS amount")
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		var items []solver.Item
		for _, row := range session.Must(b, "SELECT weight, profit FROM t").Rows {
			items = append(items, solver.Item{Weight: row[0].Int, Profit: row[1].Int})
		}
		table := math.Inf(1)
		for range 10 {
			start := time.Now()
			runtime.KeepAlive(yardstick.ResidueTable(items))
			table = min(table, time.Since(start).Seconds()*1e6)
		}
		t := race(b, session, joined(call), joinedToArray(rowsPerAmount(b, session, call, amounts)), joined(call)+" WHERE amounts.rowid = 1")
		b.ReportMetric((t[0]-t[1])/(table+t[2]), "x-full-table")
		b.ReportMetric((t[0]-t[1])/t[2], "x-lone-solve")
		b.ReportMetric(t[0]/amounts, "µs/capacity")
	})
}

// The target is 10 times as fast as separate statements, or under 50 µs each.
func BenchmarkJoinSmallCapacities(b *testing.B) {
	const amounts, call = 1000, "ukpb_solve('t', amount)"
	script := correlated + generated("amounts", amounts, "10000 + "+scattered(3, 500_000)+" AS amount")
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		var separate strings.Builder
		for i := range amounts {
			fmt.Fprintf(&separate, "%s WHERE amounts.rowid = %d;", joined(call), i+1)
		}
		t := race(b, session, joined(call), separate.String())
		b.ReportMetric(t[1]/t[0], "x-faster")
		b.ReportMetric(t[0]/amounts, "µs/capacity")
	})
}

// The target is 20 µs an order above json_each.
func BenchmarkOrders(b *testing.B) {
	const amounts, call = 100_000, `ukpb_cover('t', amount, '{"cost":"weight","prefer":"fewest"}')`
	for name, sizes := range map[string]string{"round": "(250), (500), (1000), (2000), (5000)", "coprime": "(23), (31), (53), (151), (499)"} {
		b.Run(name, func(b *testing.B) {
			script := packs(sizes) + generated("amounts", amounts, scattered(3, 500_000)+" AS amount")
			onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
				t := race(b, session, joined(call), joinedToArray(rowsPerAmount(b, session, call, amounts)))
				b.ReportMetric((t[0]-t[1])/amounts, "extra-µs/order")
			})
		})
	}
}

// The target is 2. x-one-product is against the same join with every order on one
// product. x-plain is against a table of just that product and constant options,
// and so includes SQLite's two calls of json_object.
func BenchmarkWhere(b *testing.B) {
	const orders, products = 100_000, 2000
	call := func(product string) string {
		return `ukpb_cover('catalogue', amount, json_object('where', json_object('sku', 'P' || ` + product + ")))"
	}
	// Each product has five packs, and pack is from 0 to 4.
	own := "5 + " + scattered(6, 1e6) + " % (10 << pack)"
	priced := own + " AS weight, (" + own + ") * (100 - 4 * pack) + " + scattered(7, 50) + " AS cost"
	for name, columns := range map[string]string{
		"round": "250 << pack AS weight, 250 << pack AS cost",
		"own":   priced,
		"heavy": strings.ReplaceAll(priced, "(10 << pack)", "(1000 << pack)"),
		"stock": priced + ", 200 + " + scattered(8, 1000) + " AS max_count",
	} {
		b.Run(name, func(b *testing.B) {
			script := generated("numbered", 5*products, "n, n % 5 AS pack") +
				"CREATE TABLE catalogue AS SELECT 'P' || (1 + (n - 1) / 5) AS sku, " + columns + " FROM numbered;" +
				"CREATE TABLE t AS SELECT * FROM catalogue WHERE sku = 'P1000';" +
				generated("amounts", orders, scattered(3, 5000)+" AS amount, "+scattered(4, products)+" AS product, 1000 AS one")
			onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
				t := race(b, session, joined(call("product")), joined(call("one")), joined("ukpb_cover('t', amount)"))
				b.ReportMetric(t[0]/t[1], "x-one-product")
				b.ReportMetric(t[0]/t[2], "x-plain")
				b.ReportMetric(t[0]/orders, "µs/order")
			})
		})
	}
}

// The target is 3 times a subquery that passes the same 20 of 100,000 rows as JSON.
func BenchmarkWhereAlone(b *testing.B) {
	script := generated("t", 1e5, "n AS id, 'P' || (n % 5000) AS sku, n % 5000 AS product, CAST(n % 5000 AS TEXT) AS code, "+
		scattered(1, 300)+" AS weight, "+scattered(2, 900)+" AS profit") +
		"CREATE INDEX i ON t(sku); CREATE INDEX j ON t(product); CREATE INDEX k ON t(code);"
	pair := func(column, value string) []string {
		const times = 50 // since one is too quick to time
		return []string{
			strings.Repeat(fmt.Sprintf("SELECT * FROM ukpb_solve('t', 1000, json_object('where', json_object('%s', %s)));", column, value), times),
			strings.Repeat(fmt.Sprintf(`SELECT * FROM ukpb_solve((SELECT json_group_array(json_object('id', id, 'weight', weight, 'profit', profit))
				FROM t WHERE %s = %s), 1000);`, column, value), times),
		}
	}
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		t := race(b, session, slices.Concat(pair("sku", "'P777'"), pair("product", "777"), pair("code", "777"))...)
		b.ReportMetric(t[0]/t[1], "x-text")
		b.ReportMetric(t[2]/t[3], "x-number")
		b.ReportMetric(t[4]/t[5], "x-number-in-text")
	})
}

// The target is 1.5. The source's other columns must be read all the same, which
// is most of the time for a long list that is easy.
func BenchmarkLimitsThatDoNotBind(b *testing.B) {
	more := ", " + scattered(5, 100) + " AS m3, n % 50 AS kind"
	for name, script := range map[string]string{
		"correlated": generated("t", 1000, "10000 + "+scattered(1, 10_000)+" AS weight, 10000 + "+scattered(1, 10_000)+" + "+scattered(2, 20)+" AS profit"+more),
		"stock":      generated("t", 2000, scattered(1, 1000)+" AS weight, 100 + "+scattered(1, 1000)+" AS profit, "+scattered(2, 30)+" AS max_count"+more),
		"long":       generated("t", 100_000, "1000 + "+scattered(1, 1e6)+" AS weight, "+scattered(2, 1e6)+" AS profit"+more),
	} {
		b.Run(name, func(b *testing.B) {
			call := func(options string) string { return "SELECT * FROM ukpb_solve('t', 5000001, '{" + options + "}')" }
			onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
				t := race(b, session, call(""), call(`"max_pieces":1e9`), call(`"at_most":{"m3":1e12}`), call(`"at_most_per":{"kind":1e9}`))
				b.ReportMetric(t[1]/t[0], "x-pieces")
				b.ReportMetric(t[2]/t[0], "x-total")
				b.ReportMetric(t[3]/t[0], "x-groups")
				b.ReportMetric(t[0], "µs-without")
			})
		})
	}
}

// Each order has a bound of its own, so no two share their options or a solver.
func BenchmarkChangingBounds(b *testing.B) {
	const orders, products = 50_000, 1000
	script := packs("(250), (500), (1000), (2000), (5000)") + generated("skus", products, "n AS sku") +
		"CREATE TABLE catalogue AS SELECT sku, weight FROM t, skus;" +
		generated("amounts", orders, scattered(3, 500_000)+" AS amount, "+scattered(4, products)+" AS product, 200 + n AS most")
	onEachHost(b, script, func(b *testing.B, session *hosttest.Session) {
		t := race(b, session,
			joined("ukpb_cover('t', amount, json_object('cost', 'weight', 'max_pieces', most))"),
			joined("ukpb_cover('catalogue', amount, json_object('cost', 'weight', 'max_pieces', most, 'where', json_object('sku', product)))"))
		b.ReportMetric(t[0]/orders, "µs/order")
		b.ReportMetric(t[1]/t[0], "x-with-where")
	})
}

// The target is 2. A lone match reads a table of its own customer's rows, and each
// is a statement.
func BenchmarkPayments(b *testing.B) {
	const customers = 500
	var script, lone strings.Builder
	script.WriteString("CREATE TABLE invoices(customer, amount); CREATE TABLE payments(payer, paid);")
	random := rand.New(rand.NewPCG(13, 1))
	for customer := range customers {
		rows, paid := make([]string, 5+random.IntN(56)), 0
		for i := range rows {
			cents := 1000 + random.IntN(500_000)
			if random.IntN(10) == 0 {
				cents = -cents / 5
			}
			if rows[i] = fmt.Sprintf("(%d, %de-2)", customer, cents); i == 0 || random.IntN(len(rows)) < 4 {
				paid += cents
			}
		}
		fmt.Fprintf(&script, `INSERT INTO invoices VALUES %s; INSERT INTO payments VALUES (%d, %de-2);
			CREATE TABLE own%[2]d AS SELECT amount FROM invoices WHERE customer = %[2]d;`, strings.Join(rows, ", "), customer, paid)
		fmt.Fprintf(&lone, "SELECT count(*), max(tied) FROM ukpb_match('own%d', %de-2);", customer, paid)
	}
	onEachHost(b, script.String(), func(b *testing.B, session *hosttest.Session) {
		t := race(b, session, `SELECT count(*), max(tied) FROM payments
			JOIN ukpb_match('invoices', paid, json_object('where', json_object('customer', payer)))`, lone.String())
		b.ReportMetric(t[0]/t[1], "join/lone")
		b.ReportMetric(t[0]/customers, "µs/payment")
	})
}

func packs(sizes string) string { return "CREATE TABLE t(weight); INSERT INTO t VALUES " + sizes + ";" }
