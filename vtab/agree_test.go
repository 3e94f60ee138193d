package vtab_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// tiedTable makes a table with many optima, so that the counts show every
// choice that the solver made. Profits follow weights closely, and weights are
// at most top.
func tiedTable(random *rand.Rand, types, top int) string {
	rows := make([]string, types)
	for i := range rows {
		weight := top/10 + random.IntN(top-top/10)
		rows[i] = fmt.Sprintf("(%d, %d, %d, %d)", weight, weight+random.IntN(3), 1+random.IntN(4), 1+random.IntN(20))
	}
	return "DROP TABLE IF EXISTS tied; CREATE TABLE tied(weight, profit, shelf, volume, cost AS (profit)); INSERT INTO tied VALUES " + strings.Join(rows, ", ")
}

// tiedOptions reach the different engines. A function that does not take one
// must refuse it in the same words everywhere.
var tiedOptions = []string{
	`{}`,
	`{"max_count":"shelf"}`,
	`{"max_count":"shelf","exact":true,"prefer":"fewest"}`,
	`{"max_count":"shelf","at_most":{"volume":40},"at_most_per":{"shelf":3}}`,
	`{"quantity":"volume"}`,
	`{"amount":"weight"}`,
}

// ownWords finds our message among the words that a host puts around it.
var ownWords = regexp.MustCompile(`ukpb_\w+: [^(\r\n]*[^(\s]`)

// functionsQuery gives each function's name, its columns but for the time taken,
// and its number of arguments.
const functionsQuery = `
	SELECT m.name, group_concat(c.name) FILTER (WHERE NOT c.hidden AND c.name != 'seconds'), sum(c.hidden)
	FROM pragma_module_list m, pragma_table_xinfo(m.name) c WHERE m.name GLOB 'ukpb_*' GROUP BY m.name`

// Under an emulator, this shows that another processor gives the same counts.
func TestHostsAgree(t *testing.T) {
	reference := hosttest.Drivers(t)[0].Open(t, ":memory:")
	functions := reference.Must(t, functionsQuery).Rows
	var script, want []string
	record := func(statement string) string {
		script, want = append(script, statement), append(want, outcome(t, reference, statement))
		return want[len(want)-1]
	}
	random := rand.New(rand.NewPCG(3, 4))
	answered := map[string]bool{}
	ask := func(function, columns string, arguments int64, top int) {
		amount := ""
		if arguments > 2 {
			amount = fmt.Sprint(3*top+random.IntN(top), ", ")
		}
		if function == "ukpb_reconcile" {
			amount = fmt.Sprintf(`'[{"amount":%d}, {"amount":%d}]', `, top+random.IntN(top), top+random.IntN(top))
		}
		for _, options := range tiedOptions {
			got := record(fmt.Sprintf("SELECT %s FROM %s('tied', %s'%s') LIMIT 50", columns, function, amount, options))
			if strings.Contains(got, "|") {
				answered[function] = true
			}
		}
	}
	for round := range trial.Size(3, 24) {
		top := []int{50, 1000, 200, 30_000}[round%4]
		record(tiedTable(random, 8+random.IntN(15), top))
		for _, f := range functions {
			ask(f[0].String(), f[1].String(), f[2].Int, top)
		}
		// Only a long table reaches the loops that amd64 has in assembly.
		record(tiedTable(random, 200, top))
		ask("ukpb_solve", "*", 3, top)
		ask("ukpb_cover", "*", 3, top)
	}
	if len(answered) != len(functions) {
		t.Fatalf("of %d functions, only these gave rows: %v", len(functions), answered)
	}
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		session := host.Open(t, ":memory:")
		for i, statement := range script {
			if got := outcome(t, session, statement); got != want[i] {
				t.Fatalf("%s\ngot:\n%s\nwant:\n%s", statement, got, want[i])
			}
		}
	})
}

// outcome returns the rows of a statement, or ukpb's error.
func outcome(t *testing.T, session *hosttest.Session, statement string) string {
	t.Helper()
	result, err := session.Run(statement)
	if err == nil {
		return result.String()
	}
	message := ownWords.FindString(err.Error())
	if message == "" {
		t.Fatalf("%s\nfailed: %v", statement, err)
	}
	return message
}
