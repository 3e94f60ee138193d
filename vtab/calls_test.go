package vtab_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

const orders = `
	CREATE TABLE orders(id INTEGER PRIMARY KEY, size);
	INSERT INTO orders VALUES (1, 10), (2, 11), (3, 3), (4, 12), (5, NULL), (6, 10);`

// packedOrders is each order's id, item and count.
const packedOrders = "1|2|2\n2|1|1\n2|2|1\n4|1|2\n6|2|2"

func TestColumns(t *testing.T) {
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		session := host.Open(t, ":memory:")
		session.Must(t, items)
		for call, want := range map[string][]string{
			"ukpb_solve('items', 11)":                      {"id", "name", "weight", "profit", "count", "total_weight", "total_profit"},
			`ukpb_cover('items', 11, '{"cost":"profit"}')`: {"id", "name", "weight", "cost", "count", "total_weight", "total_cost"},
			"ukpb_summary('items', 11)":                    {"status", "objective", "bound", "total_weight", "pieces", "counts", "method", "seconds"},
			"ukpb_explain('items', 11)":                    {"id", "name", "weight", "profit", "count", "class", "dominated_by", "regret"},
		} {
			if got := session.Must(t, "SELECT * FROM "+call).Columns; !slices.Equal(got, want) {
				t.Errorf("%s has the columns %v, want %v", call, got, want)
			}
		}
	})
}

func TestArguments(t *testing.T) {
	conditions := func(n int) string { return strings.Repeat(" AND count > -1", n) }
	runCases(t, []sqlCase{
		{name: "main query", script: "SELECT * FROM ukpb_solve('items', 1e15)",
			want: "1|crate|6|9|166666666666665|999999999999990|1499999999999985\n2|box|5|7|2|10|14"},
		{name: "NULL options among many conditions", wantError: "pass '' instead", script: "SELECT count FROM ukpb_solve('items', 10, NULL) WHERE count > 0" + conditions(13)},
		{name: "NULL options among fewer", want: "2", script: "SELECT count FROM ukpb_solve('items', 10, NULL) WHERE count > 0" + conditions(12)},
		{name: "empty options among many", want: "2", script: "SELECT count FROM ukpb_solve('items', 10, '') WHERE count > 0" + conditions(40)},
		{name: "IS NULL among many", want: "2", script: "SELECT count FROM ukpb_solve('items', 10) WHERE count > 0" + conditions(40) + " AND options IS nullif(1, 1)"},
		{name: "in WHERE", script: "SELECT id, count FROM ukpb_solve WHERE capacity = 10 AND source = 'items'", want: "2|2"},
		{name: "with IS", script: "SELECT id, count FROM ukpb_solve('items') WHERE capacity IS 10 AND options IS NULL", want: "2|2"},
		{name: "demand", script: `SELECT id, count FROM ukpb_cover WHERE source = 'items' AND demand = 8 AND options = '{"cost":"profit"}'`, want: "3|2"},
		{name: "IN list", script: "SELECT capacity, objective FROM ukpb_summary('items') WHERE capacity IN (10, 11, 12) ORDER BY 1", want: "10|14\n11|16\n12|18"},
		{name: "echo", script: "SELECT source, quote(capacity), quote(options), name FROM ukpb_solve('items', ' 10', NULL)", want: "items|' 10'|NULL|box"},
		{name: "echo of a REAL", script: "SELECT typeof(capacity), quote(options) FROM ukpb_solve('items', 10.0, '')", want: "real|''"},
		{name: "echo of a BLOB", script: `SELECT typeof(source) FROM ukpb_solve(CAST('[{"weight":1,"profit":1}]' AS BLOB), 1)`, want: "blob"},
		{name: "checked again", script: "SELECT count FROM ukpb_solve('items', 1e1) WHERE capacity = 10 AND capacity > 9 AND source LIKE 'it%'", want: "2"},
		{name: "wide one checked again", script: "SELECT status FROM ukpb_summary('items', '100000000000000000001') WHERE +capacity = '100000000000000000001'", want: "optimal"},
		{name: "given twice", script: "SELECT count(*) FROM ukpb_solve('items', 10) WHERE capacity = 11", want: "0"},
		{name: "NULL source", script: "SELECT count(*) FROM ukpb_summary(NULL, 10)", want: "0"},
		{name: "NULL capacity", script: "SELECT count(*) FROM ukpb_summary('items', NULL)", want: "0"},
		{name: "NULL options", script: "SELECT count FROM ukpb_solve('items', 10, NULL)", want: "2"},
		{name: "none", script: "SELECT * FROM ukpb_solve", wantError: "ukpb_solve: source is missing; usage: ukpb_solve(source, capacity [, options])"},
		{name: "no demand", script: "SELECT * FROM ukpb_cover('t')", wantError: "ukpb_cover: demand is missing; usage: ukpb_cover(source, demand [, options]), after any table that gives it an argument"},
		{name: "no capacity", script: "SELECT * FROM ukpb_explain('items')", wantError: "ukpb_explain: capacity is missing"},
		{name: "no source", script: "SELECT * FROM ukpb_cover WHERE demand = 1", wantError: "ukpb_cover: source is missing"},
		{name: "a range", script: "SELECT * FROM ukpb_solve('items') WHERE capacity < 10", wantError: "capacity is missing"},
		{name: "too many", script: "SELECT * FROM ukpb_solve('items', 1, NULL, 2)", wantError: "too many arguments"},
		{name: "no writing", script: "DELETE FROM ukpb_solve", wantError: "may not be modified"},
		{name: "no CREATE", script: "CREATE VIRTUAL TABLE t USING ukpb_solve", wantError: "no such module"},
		{name: "the reader", script: "SELECT ukpb_internal_read(12345678, weight) FROM items", wantError: "is for ukpb's own use"},
		{name: "the reader, bare", script: "SELECT ukpb_internal_read()", wantError: "is for ukpb's own use"},
	})
}

func TestJoins(t *testing.T) {
	const twin = "CREATE TABLE twin AS SELECT id, weight, profit + 20 * (id = 3) AS profit FROM items;"
	runCases(t, []sqlCase{
		{name: "orders first", script: orders + "SELECT o.id, s.id, count FROM orders o JOIN ukpb_solve('items', o.size) s ORDER BY 1, 2", want: packedOrders},
		{name: "call first", script: orders + "SELECT o.id, s.id, count FROM ukpb_solve('items', o.size) s JOIN orders o ORDER BY 1, 2", want: packedOrders},
		{name: "in ON", script: orders + "SELECT o.id, s.id, count FROM ukpb_solve s JOIN orders o ON s.capacity = o.size AND source = 'items' ORDER BY 1, 2", want: packedOrders},
		{name: "LEFT", script: orders + "SELECT o.id, count FROM orders o LEFT JOIN ukpb_solve('items', o.size) WHERE o.id IN (1, 3, 5)", want: "1|2\n3|\n5|"},
		{name: "back to the source", script: "SELECT i.name, count FROM items i LEFT JOIN ukpb_solve('items', 10) s ON s.id = i.id", want: "crate|\nbox|2\nbag|"},
		{name: "self-join", script: "SELECT a.id, b.id FROM ukpb_solve('items', 11) a, ukpb_solve('items', 17) b ORDER BY 1, 2", want: "1|1\n1|2\n2|1\n2|2"},
		{name: "one feeds another", script: "SELECT b.objective FROM ukpb_summary('items', a.total_weight) b, ukpb_solve('items', 11) a ORDER BY 1", want: "7\n9"},
		{name: "source changes", script: twin + "SELECT objective FROM (VALUES ('items'), ('twin'), ('items')), ukpb_summary(column1, 10)", want: "14\n42\n14"},
		{name: "options change", script: `SELECT objective FROM (VALUES (NULL), ('{"profit":"weight"}'), (NULL), ('{"profit":"id"}')), ukpb_summary('items', 10, column1)`, want: "14\n10\n14\n6"},
		{name: "correlated", script: orders + "SELECT (SELECT objective FROM ukpb_summary('items', size)) FROM orders", want: "14\n16\n0\n18\n\n14"},
		{name: "correlated source", script: twin + "SELECT (SELECT objective FROM ukpb_summary(column1, 10)) FROM (VALUES ('twin'), ('items'))", want: "42\n14"},
		{name: "EXISTS", script: orders + "SELECT id FROM orders WHERE EXISTS (SELECT 1 FROM ukpb_solve('items', size) WHERE name = 'crate')", want: "2\n4"},
		{name: "recursive CTE", script: `WITH RECURSIVE r(n) AS (SELECT 10 UNION ALL SELECT objective FROM r, ukpb_summary('items', n) WHERE n < 20) SELECT n FROM r`, want: "10\n14\n18\n27"},
		{name: "impossible order", script: orders + "SELECT * FROM ukpb_solve('items', o.size) CROSS JOIN orders o", wantError: "capacity is missing"},
		{name: "impossible order, for options", script: "CREATE TABLE t AS SELECT '{}' AS given; SELECT count(*) FROM ukpb_solve('items', 10, given) CROSS JOIN t", wantError: "SQLite passes none"},
	})
}

func TestOr(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "on results", script: "SELECT id FROM ukpb_solve('items', 11) WHERE id = 1 OR weight < 7 ORDER BY 1", want: "1\n2"},
		{name: "with NULL options", script: "SELECT id FROM ukpb_solve('items', 11, NULL) WHERE id = 1 OR profit = 7 ORDER BY 1", want: "1\n2"},
		{name: "in a join", script: orders + "SELECT o.id, s.id, count FROM orders o, ukpb_solve('items', size) s WHERE s.id = 1 OR weight <= 6 ORDER BY 1, 2", want: packedOrders},
		{name: "across tables", script: orders + "SELECT o.id, s.id FROM orders o, ukpb_solve('items', size) s WHERE o.id = 1 OR s.id = 1 ORDER BY 1, 2", want: "1|2\n2|1\n4|1"},
		{name: "two calls", want: "10|2\n11|1\n11|2", script: `SELECT capacity, id FROM ukpb_solve
			WHERE (source = 'items' AND capacity = 10) OR (source = 'items' AND capacity = 11) ORDER BY 1, 2`},
		{name: "one call twice", want: "1\n2", script: `SELECT id FROM ukpb_solve
			WHERE (source = 'items' AND capacity = 11 AND id = 1) OR (source = 'items' AND capacity = 11.0 AND count = 1) ORDER BY 1`},
		{name: "two calls in a join", want: "1|10|2\n2|10|2\n2|11|1\n2|11|2\n3|10|2", script: orders + `SELECT o.id, capacity, s.id FROM orders o, ukpb_solve s
			WHERE o.id <= 3 AND ((source = 'items' AND capacity = size) OR (source = 'items' AND capacity = 10)) ORDER BY 1, 2, 3`},
		{name: "two options", want: "10\n14", script: `SELECT objective FROM ukpb_summary
			WHERE (source = 'items' AND capacity = 10 AND options = '{}')
			   OR (source = 'items' AND capacity = 10 AND options = '{"profit":"weight"}') ORDER BY 1`},
		{name: "distinct rowids", script: "SELECT count(DISTINCT rowid), count(*) FROM ukpb_explain('items') WHERE capacity IN (10, 11, 12)", want: "9|9"},
	})
}

func TestStatementsThatWriteOrStopEarly(t *testing.T) {
	const trigger = orders + `CREATE TABLE log(profit);
		CREATE TRIGGER pack AFTER INSERT ON orders BEGIN
			INSERT INTO log SELECT objective FROM ukpb_summary('items', new.size);
			UPDATE items SET profit = profit * 2;
		END;`
	runCases(t, []sqlCase{
		// VACUUM fails while any statement is under way.
		{name: "LIMIT 1", script: "SELECT * FROM ukpb_explain('items', 11) LIMIT 1; VACUUM; SELECT id FROM ukpb_solve('items', 11) LIMIT 1", want: "1"},
		{name: "OFFSET", script: "SELECT id FROM ukpb_explain('items', 11) LIMIT 1 OFFSET 2", want: "3"},
		{name: "into the source", want: "4|5|70\n5|6|90", script: `
			INSERT INTO items(weight, profit) SELECT weight, 10 * profit FROM ukpb_solve('items', 11) ORDER BY weight;
			SELECT id, weight, profit FROM items WHERE id > 3`},
		{name: "into the source, in a join", want: "7\n9\n7", script: `
			INSERT INTO items(name, weight, profit) SELECT profit, 1, 100 FROM (VALUES (5), (6), (10)), ukpb_solve('items', column1);
			SELECT name FROM items WHERE id > 3`},
		{name: "delete from the source", script: "DELETE FROM items WHERE id IN (SELECT id FROM ukpb_solve('items', 11)); SELECT name FROM items", want: "bag"},
		{name: "trigger", script: trigger + "INSERT INTO orders(size) VALUES (10), (10), (10); SELECT * FROM log", want: "14\n28\n56"},
		{name: "stored view", script: "CREATE VIEW best AS SELECT * FROM ukpb_solve('items', 10); SELECT count FROM best", want: "2"},
		{name: "untrusted stored view", wantError: "unsafe use of virtual table",
			script: "CREATE VIEW best AS SELECT * FROM ukpb_solve('items', 10); PRAGMA trusted_schema = OFF; SELECT * FROM best"},
		{name: "untrusted TEMP view", want: "2",
			script: "PRAGMA trusted_schema = OFF; CREATE TEMP VIEW best AS SELECT * FROM ukpb_solve('items', 10); SELECT count FROM best"},
	})
}
