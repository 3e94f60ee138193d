package vtab_test

import "testing"

// catalogue has a sku of each kind of value, and a row that is no item.
const catalogue = `CREATE TABLE t(sku, shop, weight, profit);
	INSERT INTO t(rowid, sku, shop, weight, profit) VALUES (10, 'A', 'x', 3, 4), (20, '007', 'x', 1, 1), (30, '7', 'y', 1, 1), (40, 7, 'x', 1, 1),
		(50, 7.0, 'y', 1, 1), (60, NULL, 'x', 1, 1), (70, 'A', 'y', 5, 9), (80, 'bad', 'x', 'n/a', 1), (90, 1, 'y', 1, 1);
	CREATE VIEW v AS SELECT * FROM t;`

func chosen(source, where string) string {
	return catalogue + "SELECT group_concat(id) FROM ukpb_explain('" + source + `', 9, '{"where":` + where + "}')"
}

func TestWhere(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "rowids stay", script: chosen("t", `{"sku":"A"}`), want: "10,70"},
		{name: "positions stay", script: chosen("v", `{"sku":"A"}`), want: "row 1,row 7"},
		{name: "text", script: chosen("t", `{"sku":"7"}`), want: "30,40,50"},
		{name: "text with zeros", script: chosen("t", `{"sku":"007"}`), want: "20,40,50"},
		{name: "a number", script: chosen("t", `{"sku":7.0}`), want: "20,30,40,50"},
		{name: "letter case counts", script: chosen("t", `{"sku":"a"}`), wantError: `no row has sku "a", but some have "A"`},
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
