package vtab_test

import "testing"

func cutList(rows string) string {
	return "CREATE TABLE o(length, quantity); INSERT INTO o VALUES " + rows + ";"
}

func TestCut(t *testing.T) {
	const total = "SELECT DISTINCT status, objective, bound FROM "
	list := cutList("(3400, 2), (2500, 1), (1300, 3)")
	runCases(t, []sqlCase{
		{name: "a cutting list", script: list + total + "ukpb_cut('o', 6000)", want: "optimal|3|3"},
		{name: "each quantity exactly", script: list + "SELECT id, sum(bars * count) FROM ukpb_cut('o', 6000) GROUP BY id", want: "1|2\n2|1\n3|3"},
		{name: "every column", want: "1|2|1|0.1|1||0.3|3|optimal|2|2",
			script: cutList("(0.3, 6)") + `SELECT * FROM ukpb_cut('o', 1, '{"kerf":0.05}')`},
		{name: "a kerf finer than the lengths", script: cutList("(3, 6)") + total + `ukpb_cut('o', 9, '{"kerf":0.001}')`, want: "optimal|3|3"},
		{name: "no kerf after the last piece", script: cutList("(9, 2)") + total + `ukpb_cut('o', 9, '{"kerf":5}')`, want: "optimal|2|2"},
		{name: "rows of one length", want: "1|3\n2|5",
			script: cutList("(2, 3), (2, 5)") + "SELECT id, sum(bars * count) FROM ukpb_cut('o', 4) GROUP BY id"},
		{name: "bins", script: `SELECT max(pattern) FROM ukpb_cut('[{"weight":5},{"weight":6},{"weight":4}]', 10)`, want: "2"},
		{name: "other columns", script: total + `ukpb_cut('[{"mm":5,"n":3}]', 10, '{"length":"mm","quantity":"n"}')`, want: "optimal|2|2"},
		{name: "qty", script: total + `ukpb_cut('[{"Length (mm)":5,"Qty":5}]', 10)`, want: "optimal|3|3"},
		{name: "costs and limits", want: "optimal|45.5|45.5",
			script: cutList("(3, 5)") + total + `ukpb_cut('o', '[{"length":9,"cost":45.5},{"length":3,"cost":0,"max_count":2}]')`},
		{name: "a cost is its length", script: cutList("(3, 4)") + total + `ukpb_cut('o', '[10, {"length":3.5}]')`, want: "optimal|13.5|13.5"},
		{name: "huge quantities", want: "333333333333333333333333333334",
			script: cutList("(3, '1e30')") + "SELECT DISTINCT objective FROM ukpb_cut('o', 10)"},
		{name: "a quantity of 0", script: cutList("(99, 0), (0, 0), (3, 1)") + "SELECT id FROM ukpb_cut('o', 10)", want: "3"},
		{name: "nothing to cut", script: "SELECT count(*) FROM ukpb_cut('[]', 10)", want: "0"},
		{name: "a join with where", want: "a|2\nb|1",
			script: `CREATE TABLE o(length, grade); INSERT INTO o VALUES (6, 'a'), (6, 'a'), (4, 'b');
				SELECT DISTINCT column1, objective FROM (VALUES ('a'), ('b')), ukpb_cut('o', 10, json_object('where', json_object('grade', column1)))`},
		{name: "a plan that is not proven", want: "limit|1",
			script: `CREATE TABLE o AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500)
				SELECT 200000 + i * i * 7919 % 200003 AS length, 50 AS quantity FROM n;
				SELECT DISTINCT status, bound < objective FROM ukpb_cut('o', 1e6, '{"memory_limit":1000000}')`},
		{name: "too little stock", script: list + `SELECT * FROM ukpb_cut('o', '[{"length":6000,"max_count":2}]')`, wantError: "infeasible: there is too little stock"},
		{name: "too little stock as no rows", want: "0",
			script: list + `SELECT count(*) FROM ukpb_cut('o', '[{"length":6000,"max_count":2}]', '{"infeasible":"empty"}')`},
	})
}

func TestCutRefusesBadInput(t *testing.T) {
	var cases []sqlCase
	for _, c := range []struct{ row, arguments, want string }{
		{"(11, 1)", "10", "o, id 2: length 11 is more than the longest stock, 10"},
		{"(0, 1)", "10", "o, id 2: length 0 is not positive"},
		{"(-1, 1)", "10", "o, id 2: length -1 is negative"},
		{"(1, 1.5)", "10", "o, id 2: quantity 1.5 is not a whole number"},
		{"(1, -1)", "10", "o, id 2: quantity -1 is negative"},
		{"(1, NULL)", "10", "o, id 2: the quantity is blank"},
		{"(1e-18, 1)", "10", "stock: length 10 is above 5e17 in units of the last digit of"},
		{"(1, 1)", `10, '{"kerf":-1}'`, "kerf must be a number of at least 0, not -1"},
		{"(1, 1)", "0", "stock 0 is not positive"},
		{"(1, 1)", "'long'", `stock "long" is not a number`},
		{"(1, 1)", "'[]'", "stock: the array is empty"},
		{"(1, 1)", `'{"length":9}'`, "expected an array"},
		{"(1, 1)", `'[9, {"cost":1}]'`, "JSON stock, id 2: length is NULL"},
		{"(1, 1)", `'[{"length":9,"max":1}]'`, `stock: unknown key "max"`},
		{"(1, 1)", `'[{"length":9,"cost":-1}]'`, "id 1: cost -1 is negative"},
		{"(1, 1)", `'[{"length":9,"max_count":0.5}]'`, "id 1: max_count 0.5 is not a whole number"},
	} {
		cases = append(cases, sqlCase{name: c.want, wantError: c.want, script: cutList("(1, 1), "+c.row) + "SELECT * FROM ukpb_cut('o', " + c.arguments + ")"})
	}
	runCases(t, cases)
}
