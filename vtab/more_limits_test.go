package vtab_test

import "testing"

// squad has a club in each kind of value, and a player with none.
const squad = `CREATE TABLE t(name, weight, profit, position, club, age);
	INSERT INTO t VALUES ('a', 5, 9, 'GK', 7, 31), ('b', 4, 8, 'GK', '7', 19.5), ('c', 3, 7, 'DEF', 7.0, 24),
		('d', 3, 5, 'DEF', 'x', 22), ('e', 2, 1, 'DEF', 'x', 18), ('f', 1, 2, 'FWD', '', 20), ('g', 1, 3, 'FWD', NULL, 35);`

func picked(capacity, options string) string {
	return squad + "SELECT group_concat(name, '') FROM ukpb_solve('t', " + capacity + `, '{"max_count":1,` + options + "}')"
}

func TestMoreLimits(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "two limits and many equal pieces", want: "12", script: objective("weight, volume, max_count",
			"(640, 20, 4), (450, 90, 4), (100, 310, 16), (930, 15, 4), (180, 170, 12)", `3000, '{"profit":1,"at_most":{"volume":2000}}'`)},
		{name: "at most one of each group", want: "23", script: objective("g, weight, profit",
			"('A', 4, 9), ('A', 5, 12), ('A', 8, 15), ('B', 3, 4), ('B', 6, 11), ('C', 5, 2), ('C', 7, 6)", `13, '{"at_most_per":{"g":1}}'`)},
		{name: "a volume column alone changes nothing", want: "10", script: objective(`weight, profit, volume, "group"`, "(1, 1, 99, 1)", "10")},
		{name: "numbers and numerals are one group", script: picked("99", `"at_most_per":{"club":1}`), want: "adfg"},
		{name: "two texts are two groups", want: "2", script: objective("g, weight, profit", "('7', 1, 1), ('007', 1, 1)", `9, '{"at_most_per":{"g":1}}'`)},
		{name: "a named group leaves the others free", script: picked("99", `"at_most_per":{"club":{"7":0}}`), want: "defg"},
		{name: "groups are formed after where", script: picked("5", `"at_least_per":{"position":1},"where":{"club":"x"}`), want: "de"},
		{name: "a squad", want: "bcd", script: picked("10", `"min_pieces":3,"max_pieces":3,
			"at_least_per":{"position":{"GK":1,"DEF":2}},"at_most_per":{"position":{"GK":1},"club":2}`)},
		{name: "an equality", script: picked("99", `"at_least":{"age":43.5},"at_most":{"age":"43.5"}`), want: "bc"},
		{name: "a null bound", script: picked("99", `"at_most":{"age":null}`), want: "abcdefg"},
		{name: "a limit stops a weightless item", want: "15", script: objective("weight, profit, v", "(0, 5, 2)", `1, '{"at_most":{"v":7}}'`)},
		{name: "past 64 bits", want: "333333333333333333333333333333",
			script: objective("weight, profit, v", "(1, 1, '3e25')", `'1e40', '{"at_most":{"v":1e55}}'`)},
		{name: "an empty source", want: "optimal|infeasible", script: `SELECT a.status, b.status
			FROM ukpb_summary('[]', 1, '{"at_most":{"v":1},"at_most_per":{"g":1}}') a, ukpb_summary('[]', 1, '{"at_least":{"v":1}}') b`},
		{name: "bounds from a join", want: "1|9\n2|17\n|35\n3|24", script: squad + `SELECT column1, objective FROM (VALUES (1), (2), (NULL), (3))
			JOIN ukpb_summary('t', 99, json_object('max_count', 1, 'max_pieces', column1))`},
		{name: "a swap must keep every limit", want: "1|\n2|\n3|1", script: `CREATE TABLE t(weight, profit, v); INSERT INTO t VALUES (2, 5, 4), (3, 4, 1), (3, 5, 5);
			SELECT id, dominated_by FROM ukpb_explain('t', 12, '{"at_most":{"v":9}}')`},
	})
}

func TestErrorsOfLimits(t *testing.T) {
	var cases []sqlCase
	for options, want := range map[string]string{
		`"at_most":{"m3":1}`:                        `t: no column "m3", which at_most asks for; the columns are name, weight`,
		`"at_least":{"position":1}`:                 `t, id 1: position "GK" is not a number; at_least needs a number in each row`,
		`"at_most":{"club":1},"where":{"name":"g"}`: `t, id 7: club is NULL; fill it in, or leave the row out; at_most needs`,
		`"at_least_per":{"position":{"MID":1}}`:     `t: at_least_per: no row has position "MID"; the values are "GK", "DEF", "FWD"`,
		`"at_least":{"age":100}`:                    "infeasible: at_least asks for a total age of at least 100, and the most that can be reached is 97",
		`"at_most":{"age":-0.25}`:                   "infeasible: at_most asks for a total age of at most -0.25, and the least that can be reached is 0",
		`"min_pieces":5`:                            "infeasible: min_pieces asks for at least 5 in all, and the most that can be reached is 4",
		`"at_least_per":{"position":{"FWD":3}}`:     `infeasible: at_least_per asks for at least 3 with position "FWD", and the most that can be reached is 2`,
		`"min_pieces":3,"max_pieces":2`:             "infeasible: min_pieces asks for at least 3 in all, and max_pieces asks for at most 2 in all; no counts do both",
		`"min_pieces":3,"at_most":{"age":50}`:       "infeasible: no counts weigh at most 7 and meet all the other limits at once",
		`"max_pieces":3,"method":"paper"`:           "not covered by the paper's method",
	} {
		cases = append(cases, sqlCase{name: options, script: picked("7", options), wantError: want})
	}
	runCases(t, append(cases, sqlCase{name: "unbounded", wantError: "t, id 2: the problem is unbounded",
		script: objective("weight, profit, v", "(1, 1, 1), (0, 5, -2)", `1, '{"at_most":{"v":7}}'`)}))
}
