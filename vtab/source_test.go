package vtab_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// named returns a case that makes a table with the SQL name created, and must
// find it by the argument given.
func named(created, given string) sqlCase {
	return sqlCase{name: given, want: "5", script: fmt.Sprintf(`
		ATTACH ':memory:' AS aux; ATTACH ':memory:' AS "my.db";
		CREATE TABLE %s AS SELECT 2 AS weight, 1 AS profit;
		SELECT objective FROM ukpb_summary('%s', 10)`, created, strings.ReplaceAll(given, "'", "''"))}
}

func TestSourceNames(t *testing.T) {
	runCases(t, []sqlCase{
		named("other", "OTHER"),
		named("other", "main.other"),
		named("temp.items", "items"),
		named("temp.other", "temp.other"),
		named("aux.other", "other"),
		named("aux.items", "aux.items"),
		named(`"my items"`, "my items"),
		named(`"my items"`, `"my items"`),
		named(`"my items"`, "[my items]"),
		named(`aux."my items"`, "`aux`.`my items`"),
		named(`"it's ""odd"""`, `it's "odd"`),
		named(`"a.b"`, "a.b"),
		named(`"main.items"`, "main.items"),
		named(`aux."v1.2"`, "aux.v1.2"),
		named(`"my.db".items`, "my.db.items"),
		named(`"my.db"."a.b"`, `"my.db"."a.b"`),
		named(`"select"`, "select"),
		named(`"[x]"`, "[x]"),
		named(`"größe"`, "größe"),
		named(`"x""; DROP TABLE items; --"`, `x"; DROP TABLE items; --`),
		{name: "absent", script: "SELECT * FROM ukpb_solve('stock', 1)", wantError: "ukpb_solve: no such table or view: stock"},
		{name: "absent schema", script: "SELECT * FROM ukpb_solve('aux.items', 1)", wantError: "no such table or view: aux.items"},
		{name: "empty", script: "SELECT * FROM ukpb_solve('', 1)", wantError: "no such table or view"},
		{name: "NUL", script: "SELECT * FROM ukpb_solve('items' || char(0) || 'x', 1)", wantError: "no such table or view"},
		{name: "all dots", script: "SELECT * FROM ukpb_solve(printf('%.60000c', '.'), 1)", wantError: "no such table or view"},
		{name: "a clause", script: "SELECT * FROM ukpb_solve('items WHERE id = 1', 1)", wantError: "no such table or view"},
		{name: "a quote and a clause", script: `SELECT * FROM ukpb_solve('"items" AS s --"', 1)`, wantError: "no such table or view"},
		{name: "SELECT text", script: "SELECT * FROM ukpb_solve('SELECT i.* FROM items i', 1)", wantError: "make it a view"},
		{name: "a CTE", script: "WITH c AS (SELECT * FROM items) SELECT * FROM ukpb_solve('c', 1)", wantError: "c is a CTE"},
	})
}

func TestSourceKinds(t *testing.T) {
	const ids = "; SELECT id, weight FROM ukpb_explain('t', 10)"
	runCases(t, []sqlCase{
		{name: "uncommitted", script: "BEGIN; INSERT INTO items VALUES (4, 'gem', 1, 5); SELECT name FROM ukpb_solve('items', 3)", want: "gem"},
		{name: "rolled back", script: "BEGIN; DELETE FROM items; SELECT * FROM ukpb_solve('items', 10); ROLLBACK; SELECT name FROM ukpb_solve('items', 10)", want: "box"},
		{name: "rowid as id", script: "CREATE TABLE t(weight, profit); INSERT INTO t(rowid, weight, profit) VALUES (-7, 2, 2), (40, 3, 3)" + ids, want: "-7|2\n40|3"},
		{name: "rowid shadowed", script: "CREATE TABLE t(ROWID, weight, profit); INSERT INTO t(oid, rowid, weight, profit) VALUES (8, 99, 2, 2)" + ids, want: "8|2"},
		{name: "rowid wholly shadowed", script: "CREATE TABLE t(rowid, _rowid_, oid, weight, profit); INSERT INTO t VALUES (7, 8, 9, 2, 2)" + ids, want: "row 1|2"},
		{name: "view", script: "CREATE VIEW t AS SELECT weight, profit FROM items WHERE id > 1" + ids, want: "row 1|5\nrow 2|4"},
		{name: "ordered view", script: "CREATE VIEW t AS SELECT weight, profit FROM items ORDER BY weight" + ids, want: "row 1|4\nrow 2|5\nrow 3|6"},
		{name: "compound view", script: "CREATE VIEW t(weight, profit) AS SELECT 3, 1 UNION ALL SELECT 2, 1" + ids, want: "row 1|3\nrow 2|2"},
		{name: "covering index", want: "1|6\n2|5", script: `CREATE TABLE t(weight, profit, notes); CREATE INDEX i ON t(weight, profit);
			INSERT INTO t VALUES (6, 1, ''), (5, 1, '')` + ids},
		{name: "view on a covering index", want: `row 1|a|[{"id":"row 1","count":1}]`, script: `CREATE TABLE base(name, weight, profit, notes);
			CREATE INDEX i ON base(weight, profit); INSERT INTO base VALUES ('a', 6, 9, ''), ('b', 5, 7, '');
			CREATE VIEW t AS SELECT name, weight, profit FROM base; SELECT id, name, counts FROM ukpb_solve('t', 6), ukpb_summary('t', 6)`},
		{name: "view with an unread column", want: "row 1|6\nrow 2|5", script: `CREATE TABLE base(weight, profit, notes);
			CREATE INDEX i ON base(weight, profit); INSERT INTO base VALUES (6, 1, ''), (5, 1, ''); CREATE VIEW t AS SELECT * FROM base` + ids},
		{name: "WITHOUT ROWID", want: "a|6\nb|5", script: `CREATE TABLE t(code TEXT PRIMARY KEY, weight, profit, notes) WITHOUT ROWID;
			CREATE INDEX i ON t(weight, profit); INSERT INTO t VALUES ('b', 5, 1, ''), ('a', 6, 1, '')` + ids},
		{name: "WITHOUT ROWID, attached", want: "a|6\nb|5", script: `ATTACH ':memory:' AS aux; CREATE TABLE t(a TEXT PRIMARY KEY);
			CREATE TABLE aux.t(code UNIQUE, k, weight, profit, PRIMARY KEY (k)) WITHOUT ROWID; INSERT INTO aux.t VALUES (1, 'b', 5, 1), (2, 'a', 6, 1);
			SELECT id, weight FROM ukpb_explain('aux.t', 10)`},
		{name: "generated column", script: "CREATE TABLE t(profit, weight AS (profit * 2)); INSERT INTO t VALUES (4)" + ids, want: "1|8"},
		{name: "virtual table", script: "CREATE VIRTUAL TABLE t USING rtree_i32(k, weight, profit); INSERT INTO t VALUES (9, 2, 3)" + ids, want: "9|2"},
		{name: "odd column names", script: `CREATE TABLE t(" Weight ", "a""b.c"); INSERT INTO t VALUES (2, 3);
			SELECT objective FROM ukpb_summary('t', 4, '{"profit":"a\"b.c"}')`, want: "6"},
		{name: "ids pass through", want: "NULL|NULL\n1.5|''\n'x'|X''\n'x'|X'00FF'", script: `CREATE TABLE t(id, name, weight, profit);
			INSERT INTO t VALUES (NULL, NULL, 1, 1), (1.5, '', 1, 1), ('x', x'', 1, 1), ('x', x'00ff', 1, 1);
			SELECT quote(id), quote(name) FROM ukpb_explain('t', 1)`},
		{name: "a NUL in a name", script: "UPDATE items SET name = 'a' || char(0) || 'b'; SELECT hex(name) FROM ukpb_solve('items', 10)", want: "610062"},
		{name: "names of every length", want: "3000", script: `CREATE TABLE t AS ` + counting(3000) + `
			SELECT n AS id, n || printf('%.*c', n * n % 10007, 'x') AS name, n AS weight, '1' AS profit FROM counting;
			SELECT count(*) FROM ukpb_explain('t', 1) e JOIN t ON t.rowid = e.id AND t.name = e.name AND t.weight = e.weight`},
		{name: "wide, with a blank row", script: wideTable + "SELECT id, name, count FROM ukpb_solve('t', 7)", want: "3|last|2"},
		{name: "wide, with a nearly blank row", script: wideTable + "UPDATE t SET c249 = 'x'; SELECT * FROM ukpb_solve('t', 7)", wantError: "t, id 2: weight is NULL"},
	})
}

// counting is a CTE of the numbers n from 1 to last.
func counting(last int) string {
	return fmt.Sprintf("WITH RECURSIVE counting(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counting WHERE n < %d) ", last)
}

// wideTable has more columns than a function may have arguments.
var wideTable = func() string {
	columns := "name, weight"
	for i := range 250 {
		columns += fmt.Sprintf(", c%d", i)
	}
	return "CREATE TABLE t(" + columns + `, profit);
		INSERT INTO t(name, weight, profit) VALUES ('first', 2, 1), (NULL, NULL, ' '), ('last', '3', 5);`
}()

func TestNestedSources(t *testing.T) {
	chain := func(length int) string {
		script := "CREATE VIEW v0 AS SELECT * FROM items;"
		for i := 1; i <= length; i++ {
			script += fmt.Sprintf("CREATE VIEW v%d AS SELECT * FROM ukpb_solve('v%d', 11);", i, i-1)
		}
		return script + fmt.Sprintf("SELECT name FROM v%d", length)
	}
	runCases(t, []sqlCase{
		{name: "a chain", script: chain(16), want: "crate\nbox"},
		{name: "too long a chain", script: chain(17), wantError: "nested more than 16 deep"},
		{name: "itself", script: "CREATE VIEW v AS SELECT * FROM ukpb_solve('v', 5); SELECT * FROM v", wantError: "reaches this same call again"},
		{name: "each other", wantError: "reaches this same call again", script: `
			CREATE VIEW a AS SELECT * FROM ukpb_solve('main.B', 5); CREATE VIEW b AS SELECT * FROM ukpb_explain('A', 5); SELECT * FROM a`},
		{name: "a broken view", wantError: "no such table: main.items",
			script: "CREATE VIEW v AS SELECT * FROM items; DROP TABLE items; SELECT * FROM ukpb_solve('v', 5)"},
	})
}

func TestSourceFiles(t *testing.T) {
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		path := filepath.ToSlash(filepath.Join(t.TempDir(), "items.db"))
		writer := host.Open(t, path)
		writer.Must(t, "PRAGMA encoding = 'UTF-16be'; PRAGMA synchronous = OFF;"+items+"UPDATE items SET name = 'größe', weight = '5' WHERE id = 2")

		reader := host.Open(t, "file:"+path+"?mode=ro")
		expectError(t, reader, "DELETE FROM items", "readonly")
		expect(t, reader, "SELECT name, count FROM ukpb_solve('items', '10')", "größe|2")

		// The outer statement never touches the attached database, so nothing
		// but our own reading can notice its new column.
		attached := host.Open(t, ":memory:")
		const best = "SELECT objective FROM ukpb_summary('aux.items', 10)"
		expect(t, attached, "PRAGMA encoding = 'UTF-16be'; ATTACH '"+path+"' AS aux;"+best, "14")
		writer.Must(t, "ALTER TABLE items ADD COLUMN max_count DEFAULT 1")
		expect(t, attached, best, "10")
	})
}
