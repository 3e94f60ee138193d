package vtab_test

import (
	"errors"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/solver"
	"github.com/ukpb/ukpb/vtab"
)

func TestKeysJoinBack(t *testing.T) {
	const goods = `CREATE TABLE goods(item_id INT PRIMARY KEY, name, weight, profit) WITHOUT ROWID;
		INSERT INTO goods VALUES (1, 'crate', 6, 9), (2, 'bag', 4, 1), (30, 'box', 5, 7);`
	back := func(source string) string {
		return "; SELECT g.name FROM ukpb_solve('" + source + "', 10) s JOIN goods g ON g.item_id = s.id"
	}
	runCases(t, []sqlCase{
		{name: "a primary key", script: goods + "SELECT 1" + back("goods"), want: "box"},
		{name: "a view's first column", script: goods + "CREATE VIEW v AS SELECT * FROM goods WHERE item_id > 1" + back("v"), want: "box"},
		{name: "a view that groups", script: goods + `CREATE TEMP VIEW v AS SELECT item_id AS "Item ID", weight, sum(profit) AS profit FROM goods WHERE item_id > 1 GROUP BY 1` + back("V"), want: "box"},
		{name: "an attached view", script: goods + "ATTACH ':memory:' AS aux; CREATE VIEW aux.v(itemId, weight, profit) AS VALUES (30, 5, 7), (2, 4, 1)" + back("v"), want: "box"},
		{name: "no key", script: goods + "CREATE VIEW v AS SELECT 1 AS paid, weight, profit FROM goods WHERE item_id > 1" + back("v"), want: ""},
		{name: "a key of two columns", want: "row 1", script: `CREATE TABLE t(a, b, weight, profit, PRIMARY KEY (a, b)) WITHOUT ROWID;
			INSERT INTO t VALUES (7, 8, 1, 1); SELECT id FROM ukpb_solve('t', 1)`},
		{name: "a table keeps its rowid", want: "1", script: "CREATE TABLE t(item_id INT PRIMARY KEY, weight, profit); INSERT INTO t VALUES (7, 1, 1); SELECT id FROM ukpb_solve('t', 1)"},
		{name: "an error", wantError: "v, row 2: weight", script: "CREATE VIEW v(weight, profit) AS VALUES (1, 1), ('x', 1); SELECT * FROM ukpb_solve('v', 1)"},
	})
}

func TestOptionsAreNeverLost(t *testing.T) {
	const o, lost = `CREATE TABLE o AS SELECT '{"max_count":1}' AS j;`, "put them in the call's brackets"
	runCases(t, []sqlCase{
		{name: "a cross join", script: o + "SELECT objective FROM ukpb_summary('items', 10, o.j) CROSS JOIN o", wantError: lost},
		{name: "the cure", script: o + "SELECT objective FROM o CROSS JOIN ukpb_summary('items', 10, o.j)", want: "10"},
		{name: "under an OR", script: `SELECT objective FROM ukpb_summary('items', 10) WHERE options = '{"max_count":1}' OR objective > 0`, wantError: lost},
		{name: "selected", script: "SELECT options FROM ukpb_summary('items', 10)", wantError: lost},
		{name: "IS NULL", script: "SELECT objective, options FROM ukpb_summary('items', 10) WHERE options IS NULL", want: "14|"},
		{name: "IS NULL after an outer join", script: o + "SELECT objective FROM o LEFT JOIN ukpb_summary('items', 10) s WHERE s.options IS NULL", want: "14"},
		{name: "IS NULL or a value", script: `SELECT objective FROM ukpb_summary('items', 10) WHERE options IS NULL AND bound > 99 OR options > ''`, wantError: lost},
		{name: "passed as NULL", script: "SELECT objective, options FROM ukpb_summary('items', 10, NULL)", want: "14|"},
		{name: "a stored view", script: "CREATE VIEW v AS SELECT * FROM ukpb_summary('items', 10); SELECT objective FROM v NATURAL JOIN (SELECT 'optimal' AS status)", want: "14"},
		{name: "an update", script: "UPDATE items SET name = s.count FROM ukpb_solve('items', 10) s WHERE s.id = items.id; SELECT name FROM items WHERE id = 2", want: "2"},
	})
}

func TestCTEOfATablesName(t *testing.T) {
	const light, refused = " AS (SELECT * FROM main.items WHERE weight < 5) ", "items is a CTE"
	const best = "SELECT objective FROM ukpb_summary('items', 10)"
	const asJSON = "SELECT objective FROM ukpb_summary((SELECT json_group_array(json_object('weight', weight, 'profit', profit)) FROM items), 10)"
	runCases(t, []sqlCase{
		{name: "plain", script: "WITH items" + light + best, wantError: refused},
		{name: "second, quoted", script: `with a AS (SELECT ')'), /* ( */ "ITEMS"(id, name, weight, profit)` + light + best, wantError: refused},
		{name: "computed", script: "WITH items" + light + "SELECT * FROM ukpb_summary('it' || 'ems', 10)", wantError: refused},
		{name: "in a view", script: "CREATE VIEW a AS WITH items" + light + best + "; CREATE TEMP VIEW b AS SELECT * FROM A; SELECT * FROM b", wantError: refused},
		{name: "in a view beside a call", script: "CREATE VIEW a AS WITH items" + light + best + "; SELECT * FROM ukpb_summary('items', 10), items, a", wantError: refused},
		{name: "in an attached view", wantError: refused,
			script: "ATTACH ':memory:' AS aux; CREATE VIEW aux.a AS WITH items AS (SELECT 1) " + best + "; SELECT * FROM aux.a"},
		{name: "as JSON in a view", want: "14\n2", script: "CREATE VIEW a AS WITH items" + light + asJSON + ";" + best + " UNION ALL SELECT * FROM a"},
		{name: "in another view", script: "CREATE VIEW a AS WITH items" + light + best + "; CREATE VIEW b AS " + best + "; SELECT * FROM b", want: "14"},
		{name: "the table", script: "WITH items" + light + "SELECT objective FROM ukpb_summary('main.items', 10)", want: "14"},
		{name: "as JSON", want: "2", script: "WITH items" + light + asJSON},
		{name: "called inside", script: "WITH items AS (" + best + ") SELECT * FROM items", want: "14"},
		{name: "out of scope", script: best + " WHERE (WITH items" + light + "SELECT count(*) FROM items)", want: "14"},
		{name: "in a comment or a text", script: "-- WITH items AS (SELECT 1)\n" + best + " WHERE 'it''s WITH items AS (1)' <> ''", want: "14"},
		{name: "another CTE", script: "WITH c" + light + best + ", c, items LIMIT 1", want: "14"},
	})
}

func TestCause(t *testing.T) {
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		session := host.Open(t, ":memory:")
		session.Must(t, "PRAGMA trusted_schema = ON;"+items+`CREATE VIEW v AS SELECT * FROM ukpb_solve('items', 7, '{"exact":true}');
			CREATE TABLE hard AS `+counting(200)+"SELECT 1e14 + n * n * n * 7919 * 104729 % 99999999999973 AS weight FROM counting")
		const hard = `ukpb_solve('hard', 7e15, '{"profit":"weight", "max_count":1, `
		for call, want := range map[string]error{
			`ukpb_solve('items', 7, '{"exact":true}')`:                   solver.ErrInfeasible,
			`ukpb_solve('v', 7)`:                                         solver.ErrInfeasible,
			`ukpb_cut('items', '[{"length":6,"max_count":1}]')`:          solver.ErrInfeasible,
			`ukpb_solve('items', 7, '{"weight":0}')`:                     solver.ErrUnbounded,
			`ukpb_solve('items', 7, '{"method":"paper","max_count":1}')`: solver.ErrUnsupported,
			hard + `"time_limit":1e-6}')`:                                solver.ErrTimeLimit,
			hard + `"time_limit":20, "memory_limit":1}')`:                solver.ErrMemoryLimit,
			`ukpb_solve('items', ' [ukpb:infeasible]')`:                  solver.ErrInvalid,
			`ukpb_solve('items')`:                                        solver.ErrInvalid,
		} {
			if _, err := session.Run("SELECT * FROM " + call); !errors.Is(vtab.Cause(err), want) {
				t.Errorf("%s: got %v, want the cause %v", call, err, want)
			}
		}
		if _, err := session.Run("SELECT * FROM nothing_here"); err == nil || !errors.Is(vtab.Cause(err), err) || vtab.Cause(nil) != nil {
			t.Errorf("SQLite's own error %v has the cause %v", err, vtab.Cause(err))
		}
	})
}

func TestUpdateOfTheSource(t *testing.T) {
	const stock, left = "ALTER TABLE items ADD max_count DEFAULT 1;", "; SELECT group_concat(max_count) FROM items"
	const taken = "coalesce((SELECT count FROM ukpb_solve('items', 10) s WHERE s.id = items.id), 0)"
	runCases(t, []sqlCase{
		{name: "row by row", script: stock + "UPDATE items SET name = '', max_count = max_count - " + taken, wantError: "sets max_count row by row"},
		{name: "a bare column", script: "UPDATE items SET (name, profit) = (SELECT '', objective FROM ukpb_summary('items', 2 * weight))", wantError: "sets profit row by row"},
		{name: "another table's column", want: "14,14,14", script: `CREATE TABLE o AS SELECT 10 AS payload;
			UPDATE items SET profit = (SELECT objective FROM o, ukpb_summary('items', payload)); SELECT group_concat(profit) FROM items`},
		{name: "FROM", script: stock + "UPDATE items SET max_count = max_count - s.count FROM ukpb_solve('items', 10) s WHERE s.id = items.id" + left, want: "0,1,0"},
		{name: "a CTE", want: "0,1,0", script: stock + `WITH s AS MATERIALIZED (SELECT * FROM ukpb_solve('items', 10))
			UPDATE items SET max_count = max_count - coalesce((SELECT count FROM s WHERE s.id = items.id), 0)` + left},
		{name: "once", script: stock + "UPDATE items SET max_count = id IN (SELECT id FROM ukpb_solve('items', 10))" + left, want: "1,0,1"},
		{name: "another column", script: "ALTER TABLE items ADD quantity; UPDATE items SET quantity = " + taken + "; SELECT group_concat(quantity) FROM items", want: "0,2,0"},
	})
}
