package vtab_test

import (
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/hosttest"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

// items is a table on which greed fails: at capacity 10 the densest type gives
// 9, and the optimum is 14.
const items = `
	CREATE TABLE items(id INTEGER PRIMARY KEY, name TEXT, weight, profit);
	INSERT INTO items VALUES (1, 'crate', 6, 9), (2, 'box', 5, 7), (3, 'bag', 4, 1);`

// An sqlCase is a script, and either the rows of its last statement or a part
// of its error.
type sqlCase struct {
	name, script string
	want         string
	wantError    string
}

// runCases runs each case on every host, on a new connection with the table
// items. After an error the connection must still answer.
func runCases(t *testing.T, cases []sqlCase) {
	t.Helper()
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		for _, c := range cases {
			t.Run(c.name, func(t *testing.T) {
				session := host.Open(t, ":memory:")
				session.Must(t, "PRAGMA trusted_schema = ON;"+items)
				if c.wantError == "" {
					expect(t, session, c.script, c.want)
				} else {
					expectError(t, session, c.script, c.wantError)
					expectUsable(t, session)
				}
			})
		}
	})
}

func expect(t *testing.T, session *hosttest.Session, script, want string) {
	t.Helper()
	if got := session.Must(t, script).String(); got != want {
		t.Errorf("%s\ngot:\n%s\nwant:\n%s", script, got, want)
	}
}

func expectError(t *testing.T, session *hosttest.Session, script, want string) {
	t.Helper()
	if got, err := session.Run(script); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s\ngot: %v, error: %v\nwant an error with: %s", script, got, err, want)
	}
}

func expectUsable(t *testing.T, session *hosttest.Session) {
	t.Helper()
	expect(t, session, `SELECT count FROM ukpb_solve('[{"weight": 2, "profit": 3}]', 7)`, "3")
}
