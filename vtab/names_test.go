package vtab_test

import "testing"

// objective returns the optimum of a table t with these columns and rows.
func objective(columns, rows, arguments string) string {
	return "CREATE TABLE t(" + columns + "); INSERT INTO t VALUES " + rows + "; SELECT objective FROM ukpb_summary('t', " + arguments + ")"
}

func objectiveOfJSON(array string) string {
	return "SELECT objective FROM ukpb_summary('" + array + "', 12)"
}

func TestNamesOfColumns(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "an imported limit", want: "14", script: objective(`kg, price, "Max count"`, "('3', '5', '1'), ('4', '9', '1')", `12, '{"weight":"kg","profit":"price"}'`)},
		{name: "units and plurals", want: "10", script: objective(`"Weight (kg)", "values", maxCounts, "min-count [pcs]"`, "(3, 5, 1, 0), (4, 5, 1, 1)", "12")},
		{name: "a very name wins", want: "8", script: objective(`weights, weight, "Profit (€)", profit`, "(1, 3, 100, 2)", "12")},
		{name: "two loose names", wantError: `the columns "Weight (kg)" and "Weight (lb)" could both be weight`,
			script: objective(`"Weight (kg)", "Weight (lb)", profit`, "(1, 2, 3)", "12")},
		{name: "another quantity", wantError: "no weight column", script: objective(`"Weight (%)", profit`, "(1, 2)", "12")},
		{name: "units in words", want: "6", script: objective(`"Weight (metric tons)", "Profits [US dollars]", "Max count (per order)"`, "(1, 2, 3)", "12")},
		{name: "a short unit wins", want: "24", script: objective(`"Weight (estimated)", "Weight (kg)", profit`, "(5, 1, 2)", "12")},
		{name: "a profit for another amount", wantError: "no profit or value column", script: objective(`weight, "Profit (per kg)"`, "(1, 2)", "12")},
		{name: "a rate may be a limit", wantError: `or pass {"ignore":"Max count (pcs/day)"}`, script: objective(`weight, profit, "Max count (pcs/day)"`, "(1, 2, 3)", "12")},
		{name: "a rate is not passed over for a default", wantError: `the column "Qty (pcs/day)" may be the quantity`,
			script: `SELECT * FROM ukpb_cut('[{"length":1,"Qty (pcs/day)":3}]', 5)`},
		{name: "ids and names stay strict", want: "1|", script: `SELECT id, name FROM ukpb_solve('[{"ids":7,"Name:":"x","weight":1,"profit":1}]', 1)`},

		{name: "a key in two ways", want: "14", script: objectiveOfJSON(`[{"weight":3,"profit":5,"max_count":1},{"weight":4,"profit":9,"maxCount":1}]`)},
		{name: "a minimum in two ways", want: "11", script: objectiveOfJSON(`[{"weight":3,"profit":5,"min_count":0},{"weight":5,"profit":1,"minCount":1}]`)},
		{name: "two loose keys", want: "27", script: objectiveOfJSON(`[{"Weight (kg)":3,"profit":5},{"weights":4,"profit":9}]`)},
		{name: "the very key wins in its object", want: "20", script: objectiveOfJSON(`[{"weights":1,"weight":3,"profit":5,"Weight (kg)":2}]`)},
		{name: "two loose keys in one object", wantError: `object 1 has the key "weights" twice`, script: objectiveOfJSON(`[{"Weight (kg)":3,"weights":4,"profit":5}]`)},
		{name: "keys in two units", wantError: "could both be weight", script: objectiveOfJSON(`[{"Weight (kg)":3,"profit":5},{"Weight (lb)":4,"profit":9}]`)},
		{name: "keys in two long units", wantError: "could both be max_count",
			script: objectiveOfJSON(`[{"weight":3,"profit":5,"maxCount (per day)":1},{"weight":4,"profit":9,"maxCount (per week)":1}]`)},
		{name: "keys in one long unit", want: "14",
			script: objectiveOfJSON(`[{"weight":3,"profit":5,"maxCount (per day)":1},{"weight":4,"profit":9,"max_count (per day)":1}]`)},
		{name: "a spelling that an option takes", want: "28",
			script: `SELECT objective FROM ukpb_summary('[{"weight":3,"weights":7}]', 12, '{"profit":"weights"}')`},
	})
}

func TestConstants(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "each row once", want: "1|1\n2|1\n3|1", script: `SELECT id, count FROM ukpb_solve('items', 99, '{"max_count":1}')`},
		{name: "above a column", want: "10", script: objective("weight, profit, max_count", "(1, 5, 9)", `12, '{"max_count":2}'`)},
		{name: "a minimum", want: "17", script: `SELECT objective FROM ukpb_summary('items', 15, '{"min_count":1}')`},
		{name: "pieces", want: "1|1|3", script: `SELECT id, cost, count FROM ukpb_cover('items', 18, '{"cost":1}')`},
		{name: "a decimal weight", want: "0.1|3", script: `SELECT weight, count FROM ukpb_solve('items', 0.3, '{"weight":0.1}')`},
		{name: "no column at all", want: "row 1\nrow 3", script: `CREATE VIEW v(x) AS VALUES ('a'), (NULL), ('b');
			SELECT id FROM ukpb_solve('v', 9, '{"weight":1,"profit":1,"max_count":1}')`},
		{name: "a blank row", want: "7", script: objective("note, profit", "('a', 3), (NULL, ''), ('b', 4)", `9, '{"weight":2,"max_count":1}'`)},
		{name: "a string is a name", wantError: `no column "1"`, script: `SELECT * FROM ukpb_solve('items', 9, '{"max_count":"1"}')`},
		{name: "a bad constant", wantError: "max_count 1.5 is not a whole number", script: `SELECT * FROM ukpb_solve('items', 9, '{"max_count":1.5}')`},
		{name: "a constant for the other goal", wantError: `use {"profit":1}`, script: `SELECT * FROM ukpb_solve('items', 9, '{"cost":1}')`},
		{name: "the weight's column", want: "10", script: objective("kg", "(5)", `12, '{"weight":"kg","profit":"weight"}'`)},
		{name: "the weight's constant", want: "10", script: objective("kg", "(1)", `12, '{"weight":5,"profit":"weight"}'`)},
		{name: "another column called weight", want: "14", script: objective("kg, weight", "(5, 7)", `12, '{"weight":"kg","profit":"weight"}'`)},
		{name: "options as a BLOB", want: "10", script: `SELECT objective FROM ukpb_summary('items', 10, CAST('{"max_count":1}' AS BLOB))`},
	})
}

func TestErrorsNameTheCure(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "stock", wantError: "no counts weigh at least 5000, since all that is in stock weighs 2538.39",
			script: stock("(846.13, 1, NULL, 3), (0, 1, NULL, NULL)") + "SELECT * FROM ukpb_cover('t', 5000)"},
		{name: "a float in full", wantError: "the weight 3.3000000000000003 of id 2 looks like an error of floating point",
			script: `SELECT * FROM ukpb_solve('[{"weight":2},{"weight":"3.3000000000000003"}]', 5.3, '{"profit":"weight","exact":true}')`},
		{name: "NumPy", wantError: "convert it with int()", script: "SELECT * FROM ukpb_solve('items', x'0a00000000000000')"},
		{name: "a nil slice", wantError: "pass an empty slice", script: "SELECT * FROM ukpb_solve('null', 1)"},
		{name: "a nil slice as a BLOB", wantError: "pass an empty slice", script: "SELECT * FROM ukpb_solve(CAST('null' AS BLOB), 1)"},
		{name: "infinity in JSON", wantError: "profit +Inf is not finite", script: objectiveOfJSON(`[{"weight":1,"profit":9.0e+999}]`)},
		{name: "minus infinity in JSON", wantError: "profit -Inf is not finite", script: objectiveOfJSON(`[{"weight":1,"profit":-9.0e+999}]`)},
		{name: "that number on purpose", want: "1000", script: `SELECT length(objective) FROM ukpb_summary('[{"weight":1,"profit":9e999}]', 1)`},
	})
}
