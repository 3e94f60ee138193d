package vtab_test

import "testing"

// stock returns a script that makes the table t from rows of weight, profit (or
// cost), min_count and max_count.
func stock(rows string) string {
	return "CREATE TABLE t(weight, profit, min_count, max_count, cost AS (profit)); INSERT INTO t VALUES " + rows + ";"
}

func packs(sizes string) string { return "CREATE TABLE t(weight); INSERT INTO t VALUES " + sizes + ";" }

// These are problems on which other tools have gone wrong.
func TestCasesFromTheField(t *testing.T) {
	const fewest = `'{"cost":"weight","prefer":"fewest"}'`
	runCases(t, []sqlCase{
		{name: "a large count", want: "123456789|integer",
			script: stock("(1, 1, NULL, 123456789)") + "SELECT count, typeof(count) FROM ukpb_solve('t', 1e9)"},
		{name: "a total past 64 bits", want: "15000000000000000000",
			script: stock("(3, 4000000000000000000, NULL, NULL), (5, 7000000000000000000, NULL, NULL)") + "SELECT objective FROM ukpb_summary('t', 11)"},
		{name: "decimal weights", want: "75900",
			script: stock("(0.025, 3000, NULL, NULL), (0.015, 1800, NULL, NULL), (0.002, 2500, NULL, 15)") + "SELECT objective FROM ukpb_summary('t', 0.35)"},
		{name: "a weightless item", want: "21",
			script: stock("(0, 5, NULL, 1), (4, 7, NULL, 1), (6, 9, NULL, 1)") + "SELECT objective FROM ukpb_summary('t', 50)"},
		{name: "0/1", want: "33",
			script: stock("(3, 10, 0, 1), (5, 15, 0, 1), (15, 5, 0, 1), (10, 8, 0, 1), (10, 7, 0, 1)") + "SELECT objective FROM ukpb_summary('t', 20)"},
		{name: "least overshoot", want: "99",
			script: packs("(33), (90)") + `SELECT sum(total_weight) FROM ukpb_cover('t', 93, '{"cost":"weight"}')`},
		{name: "fewest packs", want: "500|1",
			script: packs("(250), (500)") + "SELECT weight, count FROM ukpb_cover('t', 251, " + fewest + ")"},
		{name: "a large order", want: "23|2\n31|7\n53|9429",
			script: packs("(23), (31), (53)") + "SELECT weight, count FROM ukpb_cover('t', 500000, " + fewest + ")"},
		{name: "an amount that cannot be made", wantError: "infeasible",
			script: stock("(2, 1, NULL, NULL)") + `SELECT * FROM ukpb_cover('t', 3, '{"exact":true}')`},
	})
}

func TestVariants(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "exact", script: `SELECT id, count FROM ukpb_solve('items', 13, '{"exact":true}')`, want: "2|1\n3|2"},
		{name: "infeasible as no rows", want: "7|\n8|2", script: `SELECT column1, count FROM (VALUES (7), (8))
			LEFT JOIN ukpb_solve('items', column1, '{"exact":true,"infeasible":"empty"}')`},
		{name: "a minimum at a loss", script: stock("(2, -1, 2, ''), (3, 5, NULL, NULL)") + "SELECT count FROM ukpb_solve('t', 10)", want: "2\n2"},
		{name: "all at once", want: "0.5|3\n0.2|499999999999999999993", script: stock("(0.5, 0.5, NULL, 3), (0.2, 0.2, 1, NULL)") +
			`SELECT weight, count FROM ukpb_cover('t', '100000000000000000000.1', '{"exact":true,"prefer":"fewest"}')`},
		{name: "minimum above maximum", script: stock("(1, 1, 0, 1), (2, 1, 3, 2)") + "SELECT * FROM ukpb_solve('t', 9)", wantError: "t, id 2: min_count 3"},
		{name: "fractional limit", script: stock("(1, 1, 0, 1.5)") + "SELECT * FROM ukpb_solve('t', 9)", wantError: "t, id 1: max_count 1.5"},
		{name: "negative limit", script: stock("(1, 1, -1, 1)") + "SELECT * FROM ukpb_solve('t', 9)", wantError: "t, id 1: min_count -1"},
		{name: "minimums too heavy", script: stock("(1, 1, 0, 1), (5, 1, 2, 2)") + "SELECT * FROM ukpb_solve('t', 9)", wantError: "t, id 2: infeasible"},
		{name: "negative cost", script: stock("(1, -1, NULL, NULL)") + "SELECT * FROM ukpb_cover('t', 9)", wantError: "unbounded"},
		refused(`ukpb_solve('items', 9, '{"method":"paper","exact":true}')`, "paper"),
	})
}

func TestExplain(t *testing.T) {
	const more = "INSERT INTO items VALUES (4, 'trunk', 11, 20), (5, 'sack', 8, 2);"
	runCases(t, []sqlCase{
		{name: "every row", script: more + "SELECT id, count, class, regret FROM ukpb_explain('items', 10)",
			want: "1|0|N1|4\n2|2|N2|0\n3|0|N2|4\n4|0|too heavy|\n5|0|N2|12"},
		{name: "dominance", script: more + "SELECT id FROM ukpb_explain('items', 10) WHERE dominated_by IS NOT NULL", want: "5"},
		{name: "in a join", script: "SELECT regret FROM (VALUES (10), (12)), ukpb_explain('items', column1) WHERE id = 2", want: "0\n2"},
	})
}
