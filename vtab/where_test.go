package vtab_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// catalogue has a sku of each kind of value, and a row that is no item.
const catalogue = `CREATE TABLE t(sku, shop, weight, profit);
	INSERT INTO t(rowid, sku, shop, weight, profit) VALUES (10, 'A', 'x', 3, 4), (20, '007', 'x', 1, 1), (30, '7', 'y', 1, 1), (40, 7, 'x', 1, 1),
		(50, 7.0, 'y', 1, 1), (60, NULL, 'x', 1, 1), (70, 'A', 'y', 5, 9), (80, 'bad', 'x', 'n/a', 1), (90, 1, 'y', 1, 1);
	CREATE VIEW v AS SELECT * FROM t;`

func chosen(source, where string) string {
	return catalogue + "SELECT group_concat(id) FROM ukpb_explain('" + source + `', 9, '{"where":` + where + "}')"
}

func collated(collation, source, where string) string {
	return "CREATE TABLE t(id, k COLLATE " + collation + `, weight, profit); INSERT INTO t VALUES (1, 'oak', 1, 1), (2, 'OAK', 2, 1), (3, 'oak ', 2, 1);
		CREATE VIEW v AS SELECT * FROM t; CREATE VIEW sums AS SELECT id, k, sum(weight) AS weight, profit FROM v GROUP BY id;
		CREATE VIEW exact AS SELECT id, k COLLATE BINARY AS k, weight, profit FROM t;
		SELECT group_concat(id) FROM ukpb_explain('` + source + `', 9, '{"where":` + where + "}')"
}

func TestWhereUnderACollation(t *testing.T) {
	const oak = `{"k":"oak"}`
	cases := []sqlCase{{name: "a view that compares bytes", script: collated("NOCASE", "exact", oak), want: "1"}}
	for _, source := range []string{"t", "v", "sums"} {
		cases = append(cases, []sqlCase{
			{name: source + " NOCASE", script: collated("NOCASE", source, oak), wantError: `k "oak" passes over "OAK"`},
			{name: source + " RTRIM", script: collated("RTRIM", source, oak), wantError: `as in {"where":{"k":["oak","oak "]}}`},
			{name: source + " BINARY", script: collated("BINARY", source, oak), want: "1"},
			{name: source + " with each spelling", script: collated("NOCASE", source, `{"k":["oak","OAK"]}`), want: "1,2"},
			// The miss has the whole source read.
			{name: source + " left out anyway", script: collated("NOCASE", source, `{"k":["oak","ash"],"weight":1}`), want: "1"},
		}...)
	}
	runCases(t, cases)
}

func TestWhere(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "rowids stay", script: chosen("t", `{"sku":"A"}`), want: "10,70"},
		{name: "positions stay", script: chosen("v", `{"sku":"A"}`), want: "row 1,row 7"},
		{name: "text", script: chosen("t", `{"sku":"7"}`), want: "30,40,50"},
		{name: "text with zeros", script: chosen("t", `{"sku":"007"}`), want: "20,40,50"},
		{name: "a number", script: chosen("t", `{"sku":7.0}`), want: "20,30,40,50"},
		{name: "letter case counts", script: chosen("t", `{"sku":"a"}`), wantError: `no row has sku "a", but some have "A"`},
		{name: "a near miss beside a match", script: chosen("t", `{"sku":["7"," A"]}`), wantError: `no row has sku " A", but some have "A"`},
		{name: "an array", script: chosen("t", `{"sku":["7","A",null,"007"]}`), want: "10,20,30,40,50,70"},
		{name: "two columns", script: chosen("t", `{"sku":["A",7],"Shop":"y"}`), want: "30,50,70"},
		{name: "true", script: chosen("t", `{"sku":true}`), want: "90"},
		{name: "null", script: chosen("t", `{"sku":null}`), want: ""},
		{name: "an empty array", script: chosen("t", `{"sku":[]}`), want: ""},
		{name: "a column with a role", script: chosen("t", `{"weight":[3,5]}`), want: "10,70"},
		{name: "JSON", script: chosen(`[{"k":false},{"k":true,"weight":1,"profit":1}]`, `{"k":true}`), want: "2"},
		{name: "an empty source", script: chosen("[]", `{"k":1}`), want: ""},
		{name: "a bad row that is chosen", script: chosen("t", `{"sku":"bad"}`), wantError: `t, id 80: weight "n/a" is not a number`},
		{name: "an unknown column", script: chosen("t", `{"code":1}`), wantError: `no column "code", which where asks for; the columns are sku, shop`},
		{name: "no row to cover with", wantError: "infeasible: no counts weigh at least 1, since no row matches where", script: catalogue + `SELECT * FROM ukpb_cover('t', 1, '{"cost":1,"where":{"sku":"Z"}}')`},
		{name: "a join", want: "A|9|13\n7|2|2\nZ|5|0\nA|10|18\n|4|0", script: catalogue + `
			SELECT column1, column2, objective FROM (VALUES ('A', 9), (7, 2), ('Z', 5), ('A', 10), (NULL, 4))
			JOIN ukpb_summary('t', column2, json_object('where', json_object('sku', column1)))`},
	})
}

// A call by itself has SQLite find its rows. Options from a column make it read them
// all, and the two must agree whatever the type, the collation and the index.
func TestWhereAloneAndInAJoin(t *testing.T) {
	const cells = `('oak'), ('Oak '), (7), ('7'), ('007'), (' 7 '), (char(160) || '7'), ('7' || char(160)), ('70e-1'), ('7.0'), ('1.25e2'), ('12.5E1'), ('1250e-1'), ('+125'), ('123456789012'), ('1234.56789012e8'), (7.0), (6.9999999999999991), (7.00000001),
		('10'), (10), (9.5), (-3), ('-3.0'), (0), (1), ('true'), ('FALSE'), (0.1 + 0.2), (2 / 3.0), (9007199254740993), (1e300), (9e999), (x'37'), (NULL), (''), ('it''s'), ('é')`
	values := strings.Fields(`"oak" "OAK" "pine" 7 "7" "007" "010" 125 123456789012 10 -3 "-3" 0 true false 0.3 0.6666666666666666 9007199254740993 1e300 1e999 "" "it''s" "é" "É" "a\u0000" null [] [10,"oak",9.5]`)
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		session := host.Open(t, ":memory:")
		session.Must(t, "CREATE TABLE cells(k); INSERT INTO cells VALUES "+cells+"; CREATE TABLE o(j); INSERT INTO o VALUES ('[\"oak\"]')")
		for i, kind := range []string{"", "TEXT COLLATE NOCASE", "INTEGER", "REAL", "VARCHAR(9) COLLATE RTRIM"} {
			session.Must(t, fmt.Sprintf(`CREATE TABLE t%[1]d(k %[2]s, weight, profit); INSERT INTO t%[1]d SELECT k, 1, 1 FROM cells; CREATE INDEX i%[1]d ON t%[1]d(k DESC)`, i, kind))
		}
		session.Must(t, `CREATE TABLE keyed(code PRIMARY KEY DESC, k, weight, profit, notes) WITHOUT ROWID; CREATE INDEX i ON keyed(k);
			INSERT INTO keyed SELECT rowid, *, '' FROM t0;
			CREATE VIEW mixed AS SELECT rowid AS id, * FROM t1 UNION ALL SELECT 100 + rowid, * FROM t0 ORDER BY id`)
		for _, source := range strings.Fields("t0 t1 t2 t3 t4 keyed mixed") {
			for _, value := range values {
				call := func(options string) string {
					got, err := session.Run("SELECT group_concat(id) FROM o, ukpb_explain('" + source + "', 1, " + options + ")")
					if err != nil {
						_, message, _ := strings.Cut(err.Error(), "ukpb_explain: ")
						return "an error: " + message
					}
					return got.String()
				}
				options := `'{"where":{"k":` + value + `}}'`
				if alone, joined := call(options), call("coalesce("+options+", j)"); alone != joined {
					t.Errorf("%s where %s: got %s, and in a join %s", source, value, alone, joined)
				}
			}
		}
	})
}

// The view fails on a row that where leaves out, so it shows which rows are read.
func TestWhereIsLeftToSQLite(t *testing.T) {
	const view = "CREATE VIEW v AS SELECT id, name, weight, iif(id = 3, abs(-9223372036854775805 - id), profit) AS profit FROM items;"
	call := func(options string) string {
		return view + "SELECT objective FROM ukpb_summary('v', 10, " + options + ")"
	}
	runCases(t, []sqlCase{
		{name: "a text", script: call(`'{"where":{"name":"box"}}'`), want: "14"},
		{name: "built options", script: call("json_object('where', json_object('id', 2 - 1, 'name', lower('CRATE')))"), want: "9"},
		{name: "a missing number", script: call(`'{"where":{"id":[2,9]}}'`), want: "14"},
		{name: "true", script: call(`'{"where":{"id":true}}'`), want: "9"},
		{name: "a trigger", want: "14", script: view + `CREATE TABLE orders(product, best); CREATE TRIGGER g AFTER INSERT ON orders BEGIN
			UPDATE orders SET best = (SELECT objective FROM ukpb_summary('v', 10, json_object('where', json_object('name', NEW.product)))); END;
			INSERT INTO orders(product) VALUES ('box'); SELECT best FROM orders`},
		{name: "not if rules name rows", script: call(`'{"where":{"name":"box"},"excludes":[[1,2]]}'`), wantError: "overflow"},
		{name: "a join reads once", want: "1\n1", script: `INSERT INTO items(name, weight, profit) SELECT 'box', 1, 100
			FROM (VALUES ('crate'), ('box')) JOIN ukpb_explain('items', 5, json_object('where', json_object('name', column1))); SELECT weight FROM items WHERE id > 3`},
	})
}
