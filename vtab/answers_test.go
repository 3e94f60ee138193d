package vtab_test

import (
	"testing"
)

const ledger = `
	CREATE TABLE ledger(id, customer, amount);
	INSERT INTO ledger VALUES ('a', 1, 420.50), ('b', 1, -120.25), ('c', 1, 310), ('d', 1, -75), ('e', 1, 96.40), ('f', 1, 1250),
		('g', 2, 30), ('h', 2, 10), ('i', 2, 20), ('j', 2, 0);`

// matches lists each match on a line, with the ids of its rows.
func matches(arguments string) string {
	return ledger + "SELECT rank, difference, tied, group_concat(id, '') FROM ukpb_match('ledger', " + arguments + ") GROUP BY rank"
}

func TestMatch(t *testing.T) {
	const first, second = `"where":{"customer":1}`, `"where":{"customer":2}`
	runCases(t, []sqlCase{
		{name: "credit notes", script: matches(`610.25, '{` + first + `}'`), want: "1|0|0|abc"},
		{name: "a refund", script: matches(`-195.25`), want: "1|0|0|bd"},
		{name: "a tie that is not listed", script: matches(`30, '{` + second + `}'`), want: "1|0|1|g"},
		{name: "fewer than asked for", script: matches(`30, '{"top":5,` + second + `}'`), want: "1|0|1|g\n2|0|1|hi"},
		{name: "no match", script: matches(`31, '{` + second + `}'`)},
		{name: "nothing is no match", script: matches(`0, '{` + second + `}'`)},
		{name: "a finer target", script: matches(`60.004, '{"tolerance":0.005,` + second + `}'`), want: "1|-0.004|0|ghi"},
		{name: "past the tolerance", script: matches(`60.006, '{"tolerance":0.0059,` + second + `}'`)},
		{name: "tied on the other side", script: matches(`55, '{"tolerance":"any",` + second + `}'`), want: "1|-5|1|gi"},
		{name: "max_pieces settles a tie", script: matches(`30, '{"max_pieces":1,` + second + `}'`), want: "1|0|0|g"},
		{name: "min_pieces", script: matches(`30, '{"min_pieces":2,` + second + `}'`), want: "1|0|0|hi"},
		{name: "crossed pieces", script: matches(`30, '{"min_pieces":2,"max_pieces":1}'`)},
		{
			name:   "counts, where NULL means 1",
			script: `SELECT amount, count FROM ukpb_match('[{"weight":5,"max_count":9},{"weight":20,"max_count":null},{"weight":1,"min_count":1}]', 41)`,
			want:   "5|4\n20|1\n1|1",
		},
		{
			name:   "past 64 bits",
			script: `SELECT amount, count FROM ukpb_match('[{"sum":3,"max_count":1e40},{"sum":-1}]', '2e30', '{"amount":"sum"}')`,
			want:   "3|666666666666666666666666666667\n-1|1",
		},
		{
			name: "a join",
			script: ledger + `SELECT payer, group_concat(m.id, '') FROM (SELECT 1 AS payer, 235 AS paid UNION ALL SELECT 2, 50)
				JOIN ukpb_match('ledger', paid, json_object('where', json_object('customer', payer))) m GROUP BY payer`,
			want: "1|cd\n2|gi",
		},
		{name: "bad target", script: matches(`'soon'`), wantError: `ukpb_match: target "soon" is not a number`},
		{name: "bad tolerance", script: matches(`1, '{"tolerance":-1}'`), wantError: `a number of at least 0, or "any"`},
	})
}

func TestTop(t *testing.T) {
	top := func(arguments string) string {
		return "SELECT rank, objective, tied, group_concat(count || ' ' || name, ', ') FROM ukpb_top('items', " + arguments + ") GROUP BY rank"
	}
	runCases(t, []sqlCase{
		{name: "in order", script: top(`10, '{"top":3}'`), want: "1|14|0|2 box\n2|10|0|1 crate, 1 bag\n3|9|0|1 crate"},
		{name: "ten by default", script: "SELECT max(rank) FROM ukpb_top('items', 1e15)", want: "10"},
		{name: "fewer exist", script: top(`5`), want: "1|7|0|1 box\n2|1|0|1 bag"},
		{name: "nothing fits", script: top(`3`)},
		{name: "a tie that is not listed", script: top(`12, '{"goal":"cover","cost":"weight","prefer":"fewest","top":1}'`), want: "1|12|1|2 crate"},
		{name: "more limits", script: top(`100, '{"max_pieces":2,"top":2}'`), want: "1|18|0|2 crate\n2|16|0|1 crate, 1 box"},
		{name: "read twice", script: "SELECT count(*) FROM (VALUES (1), (2)) CROSS JOIN ukpb_top('items', 5)", want: "4"},
		{name: "infeasible", script: top(`7, '{"exact":true}'`), wantError: "ukpb_top: items: infeasible: no counts weigh exactly 7"},
		{name: "empty", script: top(`7, '{"exact":true,"infeasible":"empty"}'`)},
		{name: "too many", script: top(`7, '{"top":100001}'`), wantError: "a whole number from 1 to 100000"},
		{name: "a limit is no short list", script: top(`1e15, '{"top":100000,"memory_limit":100000}'`), wantError: "before the result was whole"},
	})
}

func TestCurve(t *testing.T) {
	curve := func(arguments string) string {
		return "SELECT group_concat(total_weight || ':' || objective, ' ') FROM ukpb_curve('items', " + arguments + ")"
	}
	runCases(t, []sqlCase{
		{name: "steps", script: curve(`11.5`), want: "0:0 4:1 5:7 6:9 10:14 11:16"},
		{name: "exact", script: curve(`9.5, '{"exact":true}'`), want: "0:0 4:1 5:7 6:9 8:2 9:8"},
		{name: "cover", script: curve(`11, '{"goal":"cover","cost":1}'`), want: "0:0 6:1 12:2"},
		{name: "minimums", script: curve(`20, '{"min_count":1}'`), want: "15:17 19:18 20:24"},
		{name: "more limits", script: curve(`1e15, '{"max_pieces":1}'`), want: "0:0 4:1 5:7 6:9"},
		{name: "lazy", script: "SELECT * FROM ukpb_curve('items', 1e15) LIMIT 1 OFFSET 4", want: `10|14|2|[{"id":2,"count":2}]`},
		{name: "read twice", script: "SELECT count(*) FROM (VALUES (1), (2)) CROSS JOIN ukpb_curve('items', 5)", want: "6"},
		{name: "infeasible", script: curve(`14, '{"min_count":1}'`), wantError: "ukpb_curve: items, id 3: infeasible"},
		{name: "empty", script: "SELECT count(*) FROM ukpb_curve('items', 14, '{\"min_count\":1,\"infeasible\":\"empty\"}')", want: "0"},
		{name: "free", script: curve(`9, '{"goal":"cover","cost":0}'`), wantError: "any demand is covered for nothing"},
		{name: "a limit is no short curve", script: `SELECT count(*) FROM ukpb_curve('items', 1e15, '{"time_limit":0.02}')`, wantError: "time_limit of 0.02 s reached"},
	})
}

func TestPeriod(t *testing.T) {
	runCases(t, []sqlCase{
		{name: "items", script: "SELECT * FROM ukpb_period('items')", want: "15|6|9|1|7"},
		{name: "no profits", script: `SELECT * FROM ukpb_period('[{"weight":6},{"weight":9},{"weight":20}]')`, want: "44|1|1|1|43"},
		{name: "decimals", script: `SELECT * FROM ukpb_period('[{"weight":0.2},{"weight":0.5}]')`, want: "0.4|0.1|0.1|0.1|0.3"},
		{name: "no gap", script: `SELECT unit, frobenius IS NULL FROM ukpb_period('[{"weight":5},{"weight":10}]')`, want: "5|1"},
		{name: "stock", script: `SELECT * FROM ukpb_period('items', '{"max_count":3}')`, wantError: "id 1: a min_count or max_count rules out a period"},
		{name: "pieces", script: `SELECT * FROM ukpb_period('items', '{"max_pieces":3}')`, wantError: "max_pieces rules out a period"},
		{name: "exact", script: `SELECT * FROM ukpb_period('items', '{"exact":true}')`, wantError: "exact does not apply"},
		{name: "goal", script: `SELECT * FROM ukpb_period('items', '{"goal":"cover"}')`, wantError: "goal does not apply"},
		{name: "no gain", script: `SELECT * FROM ukpb_period('items', '{"profit":0}')`, wantError: "no row has a positive profit"},
		{name: "weightless", script: `SELECT * FROM ukpb_period('[{"weight":0,"profit":2}]')`, wantError: "a period needs positive weights"},
		{name: "too fine", script: `SELECT * FROM ukpb_period('[{"weight":1000000000001},{"weight":1000000000002}]')`, wantError: "memory_limit"},
	})
}
