package vtab_test

import "testing"

// spoiled returns a case that sets one cell of item 2, and must be refused.
func spoiled(assignment, wantError string) sqlCase {
	return sqlCase{
		name:      assignment,
		script:    "UPDATE items SET " + assignment + " WHERE id = 2; SELECT * FROM ukpb_solve('items', 10)",
		wantError: "ukpb_solve: items, id 2: " + wantError,
	}
}

// refused returns a case of a call that must fail.
func refused(call, wantError string) sqlCase {
	return sqlCase{name: call, script: "SELECT * FROM " + call, wantError: wantError}
}

func TestBadInput(t *testing.T) {
	runCases(t, []sqlCase{
		spoiled("weight = NULL", "weight is NULL"),
		spoiled("profit = ' '", "profit is blank"),
		spoiled("weight = '12 kg'", `weight "12 kg" is not a number`),
		spoiled("profit = '1,200'", `profit "1,200" is not a number`),
		spoiled("profit = '100%s%n'", `profit "100%s%n" is not a number`),
		spoiled("weight = x'01'", "weight x'01'"),
		spoiled("profit = 9e999", "profit"),
		spoiled("weight = -1", "weight -1 is negative"),
		spoiled("weight = '1e999999999'", `weight "1e999999999"`),
		spoiled("weight = NULL, profit = NULL", "weight is NULL"),
		{name: "free item", script: "UPDATE items SET weight = 0 WHERE id = 2; SELECT * FROM ukpb_solve('items', 10)", wantError: "unbounded"},
		refused("ukpb_cover('items', 10)", "id, name, weight, profit"),
		refused(`ukpb_solve('items', 10, '{"weight":"kg"}')`, "kg"),
		refused("ukpb_solve('items', -1)", "ukpb_solve: capacity -1"),
		refused("ukpb_solve('items', 19.2 - 20)", "-0.8 is negative"),
		refused("ukpb_solve('items', 'lots')", `capacity "lots" is not a number`),
		refused("ukpb_solve('items', '1e999999999')", "1e999999999"),
		refused("ukpb_solve(7, 10)", "source must be"),
		refused(`ukpb_solve('[{"weight": 1,', 10)`, "JSON"),
		refused(`ukpb_solve('items', 10, '{"exakt":true}')`, "exact"),
		refused(`ukpb_solve('items', 10, '{"exact":"yes"}')`, "exact"),
		refused("ukpb_solve('items', 10, 'exact')", "JSON"),
		{name: "on a later row of a join", script: "SELECT * FROM (VALUES (10), (-2)), ukpb_solve('items', column1)", wantError: "capacity -2"},
	})
}

func TestNumbers(t *testing.T) {
	table := func(rows string) string { return "CREATE TABLE t(weight, profit); INSERT INTO t VALUES " + rows + ";" }
	runCases(t, []sqlCase{
		{name: "tenths", script: table("(0.1, 19.99)") + "SELECT count, total_weight, total_profit FROM ukpb_solve('t', 0.3)", want: "3|0.3|59.97"},
		{name: "a REAL sum", script: table("(0.1 + 0.2, 1)") + "SELECT count FROM ukpb_solve('t', 0.9)", want: "3"},
		{name: "text", script: table("(' 2.5e1 ', '0.5')") + "SELECT weight, count, typeof(total_profit) FROM ukpb_solve('t', '100')", want: "25|4|integer"},
		{name: "types out", script: table("(1, 0.3)") + "SELECT typeof(count), typeof(profit), typeof(total_profit), total_profit FROM ukpb_solve('t', 9007199254740993)",
			want: "integer|real|text|2702159776422297.9"},
		{name: "1e30", script: table("(1, 2)") + "SELECT objective FROM ukpb_summary('t', 1e30)", want: "2000000000000000000000000000000"},
		{name: "wide capacity", script: table("(10, 1)") + "SELECT count FROM ukpb_solve('t', '123456789012345678901234567890')", want: "12345678901234567890123456789"},
		{name: "whole 64 bits", script: table("(9223372036854775807, 9223372036854775807)") + "SELECT total_profit FROM ukpb_solve('t', 9223372036854775807)", want: "9223372036854775807"},
		{name: "computed beside large", script: table("(1.0 / 3, 1), (1000000, 3000001)") + "SELECT objective FROM ukpb_summary('t', 1000001)", want: "3000004"},
		{name: "blank rows", script: table("(NULL, ''), (2, 3)") + "SELECT id, count FROM ukpb_solve('t', 4)", want: "2|2"},
		{name: "other names", want: "0.5|4|10", script: `CREATE TABLE t(kg, VALUE); INSERT INTO t VALUES (0.5, 2.5);
			SELECT weight, count, total_profit FROM ukpb_solve('t', 2, '{"weight":"kg"}')`},
		{name: "JSON digits", script: `SELECT count FROM ukpb_solve('[{"weight": 1.00000000000000000001, "profit": 1}]', 3)`, want: "2"},
		{name: "JSON for each group", want: "0|2|2\n1|1|1\n1|3|1", script: `
			SELECT odd, s.id, count FROM (SELECT id % 2 AS odd, json_group_array(json_object('id', id, 'weight', weight, 'profit', profit)) AS list
			FROM items GROUP BY odd) g, ukpb_solve(g.list, 10) s`},
	})
}

func TestSummary(t *testing.T) {
	const columns = "SELECT status, objective, bound, total_weight, pieces, counts FROM "
	runCases(t, []sqlCase{
		{name: "optimal", script: columns + "ukpb_summary('items', 11)", want: `optimal|16|16|11|2|[{"id":1,"count":1},{"id":2,"count":1}]`},
		{name: "method and seconds", script: "SELECT length(method) > 0, seconds >= 0 FROM ukpb_summary('items', 11)", want: "1|1"},
		{name: "nothing fits", script: columns + "ukpb_summary('items', 3)", want: "optimal|0|0|0|0|[]"},
		{name: "empty source", script: "DELETE FROM items;" + columns + "ukpb_summary('items', 3)", want: "optimal|0|0|0|0|[]"},
		{name: "no rows", script: "SELECT count(*) FROM ukpb_solve('items', 0)", want: "0"},
		{name: "infeasible", script: `SELECT status, objective FROM ukpb_summary('items', 7, '{"exact":true}')`, want: "infeasible|"},
		{name: "cover", script: `SELECT objective FROM ukpb_summary('items', 9, '{"goal":"cover","cost":"profit"}')`, want: "3"},
		{name: "paper", script: `SELECT objective FROM ukpb_summary('items', 1e15, '{"method":"paper"}')`, want: "1499999999999999"},
		{name: "limit", script: hard + `SELECT status, bound >= objective FROM ukpb_summary('hard', ` + hardCapacity + `, '{"time_limit":0.02}')`, want: "limit|1"},
		{name: "limit as an error", script: hard + `SELECT * FROM ukpb_solve('hard', ` + hardCapacity + `, '{"time_limit":0.02}')`, wantError: "bound"},
	})
}
