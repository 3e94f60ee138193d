package vtab_test

import "testing"

const (
	projects = `CREATE TABLE t(id, cost, value, dept, prior, bars);
		INSERT INTO t VALUES (1, 40, 90, 'a', 2, '[4]'), (2, 30, 20, 'a', NULL, ''), (3, 50, 80, 'b', NULL, NULL),
			(4, 20, 45, 'b', NULL, NULL), (5, 30, 50, 'a', ' ', NULL);`
	offers = `CREATE TABLE t(cost, least, setup, seller); INSERT INTO t VALUES (10, 0, 0, 'a'), (7, 50, 40, 'b'), (8, 20, 90, NULL);`
)

func ofProjects(columns, function, options string) string {
	return projects + "SELECT " + columns + " FROM ukpb_" + function + `('t', 100, '{"weight":"cost","max_count":1,` + options + "}')"
}

func ofOffers(columns, function, options string) string {
	return offers + "SELECT " + columns + " FROM ukpb_" + function + `('t', 45, '{"weight":1,"goal":"cover",` + options + "}')"
}

func TestRules(t *testing.T) {
	best := func(options string) string { return ofProjects("objective", "summary", options) }
	runCases(t, []sqlCase{
		{name: "a minimum order and a fee", want: "390|50", script: ofOffers("objective, pieces", "summary", `"min_order":"least","fee":"setup"`)},
		{name: "a row's total has no fee", want: "2|50|350", script: ofOffers("id, count, total_cost", "cover", `"min_order":"least","fee":"setup"`)},
		{name: "regrets have fees", want: "10\n0\n60", script: ofOffers("regret", "explain", `"min_order":"least","fee":"setup"`)},
		{name: "a fee finer than the costs", want: "336.25", script: ofOffers("objective", "summary", `"step":12,"fee":0.25`)},
		{name: "a row in no group pays no fee", want: "360", script: ofOffers("objective", "summary", `"fee_per":{"seller":100}`)},
		{name: "a curve by cases", want: "0|0|0\n20|141|20\n40|281|40\n60|421|60",
			script: ofOffers("total_weight, objective, pieces", "curve", `"step":20,"fee":1`)},
		{name: "price breaks", want: "2800|100", script: `CREATE TABLE t(price, from_count); INSERT INTO t VALUES (50, 1), (40, 10), (28, 100);
			SELECT objective, pieces FROM ukpb_summary('t', 80, '{"goal":"cover","weight":1,"min_order":"from_count"}')`},
		{name: "null rules", want: "185", script: best(`"requires":null,"excludes":[],"fee_per":{"dept":null}`)},
		{name: "requires as pairs", want: "175", script: best(`"requires":[[1,2]]`)},
		{name: "requires as a column", want: "175", script: best(`"requires":"prior"`)},
		{name: "excludes as a column", want: "175", script: best(`"excludes":"bars"`)},
		{name: "a circle is all or none", want: "130", script: best(`"requires":[[1,2],[2,4],["4","1"]],"excludes":[[1,4]]`)},
		{name: "a required row that is left out", want: "50", script: best(`"requires":[[1,3],[2,4]],"excludes":[[5,3]],"where":{"dept":"a"}`)},
		{name: "a total for each group", want: "170", script: best(`"at_most":{"cost per dept":60}`)},
		{name: "a total for named groups", want: "135", script: best(`"at_most":{"cost per dept":{"a":60}},"at_least":{"value per dept":{"a":70}},"min_pieces":2,"excludes":[[1,3],[2,3]]`)},
		{name: "a column of that very name wins", want: "3", script: objective(`weight, profit, kg, box, "kg per box"`, "(1, 1, 1, 1, 2)", `9, '{"at_most":{"kg per box":6}}'`)},
		{name: "differ by 2", want: "185\n145", script: ofProjects("DISTINCT objective", "top", `"top":2,"differ_by":2`)},
		{name: "differ by 1", want: "185\n175", script: ofProjects("DISTINCT objective", "top", `"top":2,"differ_by":1`)},
		{name: "lists of ids", want: "a b; x, y", script: `CREATE TABLE t(id, weight, profit, bars);
			INSERT INTO t VALUES ('a b', 1, 9, 'c; 7,'), ('c', 1, 1, 'x, y'), (7, 1, 2, '["x, y", "c"]'), ('x, y', 1, 5, NULL);
			SELECT group_concat(id, '; ') FROM ukpb_solve('t', 9, '{"max_count":1,"excludes":"bars"}')`},
		{name: "a list of ids with commas", want: "a, b|d|e|c", script: `CREATE TABLE t(id, weight, profit, needs);
			INSERT INTO t VALUES ('a', 1, -1, NULL), ('b', 1, -1, NULL), ('a, b', 1, -1, NULL), ('d', 1, -1, NULL), ('e', 1, -1, NULL),
				('c', 1, 9, 'a, b; d' || char(13, 10) || 'e');
			SELECT group_concat(id, '|') FROM ukpb_solve('t', 9, '{"max_count":1,"requires":"needs"}')`},
		{name: "a costly second need beside long counts that tie", want: "optimal|-900000", script: `CREATE TABLE t(weight, profit, min_count, max_count);
			INSERT INTO t VALUES (1, 0, 1, 1), (1, 0, 0, 1), (1, -1000000, 0, 1), (2, 2, 0, NULL), (3, 3, 0, NULL);
			SELECT status, objective FROM ukpb_summary('t', 100003, '{"requires":[[1,2],[1,3]]}')`},
		{name: "long counts with a common divisor", want: "optimal|43701", script: `CREATE TABLE t(weight, cost, max_count, least);
			INSERT INTO t VALUES (9, 9, 30000, 0), (6, 6, 1, 0), (8, 8, 1, 0), (6, 6, 30000, 0), (7, 9902, 30000, 4), (3, 3, 30000, 4);
			SELECT status, objective FROM ukpb_summary('t', 43699,
				'{"goal":"cover","min_order":"least","requires":[[2,4],[2,6],[4,2],[6,1]],"excludes":[[3,4],[6,3]],"time_limit":60}')`},
		{name: "pairs from a join", want: "2|175\n4|185", script: projects + `SELECT column1, objective FROM (VALUES (2), (4))
			JOIN ukpb_summary('t', 100, json_object('weight', 'cost', 'max_count', 1, 'requires', json_array(json_array(1, column1))))`},
		{name: "a fee bars a swap", want: "|\n|1", script: `CREATE TABLE t(weight, profit, f); INSERT INTO t VALUES (2, 5, 1), (3, 4, 0);
			SELECT a.dominated_by, b.dominated_by FROM ukpb_explain('t', 9, '{"fee":"f"}') a JOIN ukpb_explain('t', 9) b USING (id)`},
		{name: "a large capacity", want: "1499999999999993", script: objective("weight, profit", "(2, 3), (3, 4)", `1e15, '{"fee":7,"step":5,"min_order":11}'`)},
		{name: "an answer that keeps a doubtful minimum", want: "5", script: objective("weight, profit, moq", "(1, 1, 5)", "5")},
	})
}

func TestErrorsOfRules(t *testing.T) {
	cases := []sqlCase{
		{name: "a doubtful minimum", script: objective(`weight, profit, "Min order"`, "(1, 1, 5)", "4"), wantError: `pass {"min_order":"Min order"}`},
		{name: "two rows with one id", wantError: "requires: more than one row has the id 1", script: objective("id, weight, profit", "(1, 1, 1), ('1', 1, 1)", `4, '{"requires":[[1,1]]}'`)},
		{name: "a group's fee in a row that is left out", wantError: `g "a" has its ship only in a row that where leaves out`,
			script: objective("weight, profit, g, ship", "(1, 1, 'a', 5), (2, 3, 'a', NULL)", `4, '{"fee_per":{"g":"ship"},"where":{"weight":2}}'`)},
		{name: "differ_by outside top", script: ofProjects("*", "solve", `"differ_by":2`), wantError: `unknown key "differ_by"`},
	}
	// The endless count may be that of a row which the rule adds, and the error must name the user's.
	for _, rule := range []string{`"excludes":[[1,2]]`, `"requires":[[2,1]]`, `"fee":1`, `"min_order":2`, `"step":2`} {
		cases = append(cases, sqlCase{name: "unbounded with " + rule, wantError: "2: the problem is unbounded: with weight 0 and profit 8",
			script: objective("weight, profit", "(3, 2), (0, 8), (4, 1)", "12, '{"+rule+"}'")})
	}
	for options, want := range map[string]string{
		`"min_order":-1`:               "t: min_order -1 is negative",
		`"step":2.5`:                   "t: step 2.5 is not a whole number",
		`"fee":"dept"`:                 `t, id 1: dept "a" is not a number`,
		`"fee":"postage"`:              `no column "postage", which fee asks for`,
		`"fee_per":{"dept":"cost"}`:    `t, id 2: cost is 30 here and 40 in another row with dept "a"; fee_per needs one fee for each group`,
		`"at_most":{"cost per dep":1}`: `no column "dep", which "cost per dep" in at_most asks for`,
		`"requires":[[1,9]]`:           "t: requires: no row has the id 9",
		`"requires":"dept"`:            `t, id 1: requires: no row has the id "a"`,
		`"requires":[1,2]`:             "requires must be the name of a column, or an array of pairs of ids",
		`"excludes":"id"`:              "t, id 1: excludes: the row excludes itself",
		`"fee":1,"method":"paper"`:     "not covered by the paper's method",

		`"at_least":{"cost per dept":80}`:                        `at_least asks for a total "cost per dept" of at least 80 for "b", and the most that can be reached is 70`,
		`"where":{"dept":"b"},"min_count":1,"excludes":[[3,4]]`:  "no counts weigh at most 100 and keep to excludes, by which id 3 and id 4 are never both taken",
		`"where":{"id":3},"min_count":1,"min_order":2`:           "and keep to min_order, by which id 3 has a count of 0 or at least 2",
		`"exact":true,"step":2`:                                  "no counts weigh exactly 100 and keep to step",
		`"min_pieces":3,"where":{"dept":"a"},"excludes":[[1,2]]`: "and keep all the rules and limits at once",
	} {
		cases = append(cases, sqlCase{name: options, script: ofProjects("*", "solve", options), wantError: want})
	}
	runCases(t, cases)
}
