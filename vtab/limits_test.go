package vtab_test

import (
	"fmt"
	"testing"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/trial"
)

// repeated is SQL for a character n times over.
func repeated(character rune, n int) string {
	return fmt.Sprintf("printf('%%.*c', %d, '%c')", n, character)
}

func TestInputPastEachLimit(t *testing.T) {
	const little = `'{"memory_limit":134217728}'`
	past := func(name, setup, from, capacity string, limit int) sqlCase {
		script := fmt.Sprintf("%s SELECT * FROM ukpb_solve(%s, %s, %s)", setup, from, capacity, little)
		return sqlCase{name: name, script: script, wantError: fmt.Sprint(limit)}
	}
	// The views have no end, so only a limit can stop their reading.
	endless := func(columns string) string {
		return "CREATE VIEW t AS " + counting(1<<31-1) + "SELECT " + columns + " FROM counting;"
	}
	cases := []sqlCase{
		past("digits", "", "'items'", repeated('7', decimal.MaxDigits+1), decimal.MaxDigits),
		past("digits in a cell", "UPDATE items SET weight = "+repeated('7', 1e6)+";", "'items'", "1", decimal.MaxDigits),
		past("exponent", "", "'items'", "'1e999999999'", decimal.MaxDigits),
		past("JSON depth", "", `'[{"a":' || `+repeated('[', 1e6), "1", jsonwalk.MaxDepth),
		past("JSON keys", counting(source.MaxJSONKeys+1), "'[' || (SELECT json_group_object('k' || n, 1) FROM counting) || ']'", "1", source.MaxJSONKeys),
		{name: "name", script: "SELECT * FROM ukpb_solve(" + repeated('x', query.MaxNameSize+1) + ", 1)", wantError: "no such table"},
		{name: "options", script: "SELECT * FROM ukpb_solve('items', 1, " + repeated(' ', catalog.MaxOptionsSize) + " || '{}')", wantError: fmt.Sprint(catalog.MaxOptionsSize)},
		{name: "the paper's table", wantError: "memory", script: `UPDATE items SET weight = 9000 + id, profit = 9000 + 2 * id;
			SELECT * FROM ukpb_solve('items', 1e15, '{"method":"paper","memory_limit":134217728}')`},
	}
	if trial.Soaking {
		cases = append(cases,
			past("rows", endless("n AS weight, n AS profit"), "'t'", "1", source.MaxRows),
			past("names", endless("zeroblob(10000) AS name, n AS weight, n AS profit"), "'t'", "1", source.MinRoom),
			past("wide numbers", endless("n || "+repeated('7', 1900)+" AS weight, n AS profit"), "'t'", "1", source.MinRoom),
		)
	}
	alone(t, func(t *testing.T) { runCases(t, cases) })
}

// The argument takes much of the cap by itself, so it gets a process of its own.
func TestArgumentPastTheLimit(t *testing.T) {
	script := fmt.Sprintf("SELECT * FROM ukpb_solve(zeroblob(%d), 1)", source.MaxJSONSize+1)
	want := fmt.Sprintf("ukpb_solve: source has %d bytes, and the limit is %d", source.MaxJSONSize+1, source.MaxJSONSize)
	alone(t, func(t *testing.T) { runCases(t, []sqlCase{{name: "source", script: script, wantError: want}}) })
}
