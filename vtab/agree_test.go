package vtab_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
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
	return "DROP TABLE IF EXISTS tied; CREATE TABLE tied(weight, price, stock, volume); INSERT INTO tied VALUES " + strings.Join(rows, ", ")
}

// tiedOptions reach the different engines. A function that does not take one
// must refuse it in the same words everywhere.
var tiedOptions = []string{
	`{}`,
	`{"max_count":"stock"}`,
	`{"max_count":"stock","exact":true,"prefer":"fewest"}`,
}

// ownWords finds our message among the words that a host puts around it.
var ownWords = regexp.MustCompile(`ukpb_\w+: [^(\r\n]*[^(\s]`)

// Under an emulator, this shows that another processor gives the same counts.
func TestHostsAgree(t *testing.T) {
	reference := hosttest.Drivers(t)[0].Open(t, ":memory:")
	functions := reference.Must(t, "SELECT name FROM pragma_module_list WHERE name GLOB 'ukpb_*' ORDER BY name").Rows
	if len(functions) == 0 {
		t.Fatal("no functions")
	}
	var script, want []string
	random := rand.New(rand.NewPCG(3, 4))
	for round := range size(4, 60) {
		top := []int{50, 1000, 30_000}[round%3]
		script = append(script, tiedTable(random, 8+random.IntN(25), top))
		for _, function := range functions {
			for _, options := range tiedOptions {
				amount := fmt.Sprint(3*top+random.IntN(top), ", ")
				if function[0].String() == "ukpb_period" {
					amount = ""
				}
				script = append(script, fmt.Sprintf("SELECT * FROM %s('tied', %s'%s') LIMIT 500", function[0], amount, options))
			}
		}
	}
	for _, statement := range script {
		want = append(want, outcome(t, reference, statement))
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
