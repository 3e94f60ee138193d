package hosttest

import (
	"strings"
	"testing"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Session is one open connection.
type Session struct {
	query func(statement string) (Result, error)
}

// A Result is the answer to one statement. A shell gives no Columns when there
// are no Rows, and gives a BLOB as TEXT.
type Result struct {
	Columns []string
	Rows    [][]cell.Value
}

// String returns a line for each row, with "|" between its cells, as the shell
// lists them. NULL is empty.
func (r Result) String() string {
	lines := make([]string, len(r.Rows))
	for i, row := range r.Rows {
		texts := make([]string, len(row))
		for j, value := range row {
			texts[j] = value.String()
		}
		lines[i] = strings.Join(texts, "|")
	}
	return strings.Join(lines, "\n")
}

// Run runs the statements of a script, and returns the result of the last, or
// the first error. Each host adds words of its own around an error's message.
func (s *Session) Run(script string) (result Result, err error) {
	for _, statement := range Statements(script) {
		if result, err = s.query(statement); err != nil {
			return Result{}, err
		}
	}
	return result, nil
}

// Must is Run for a script that must succeed.
func (s *Session) Must(tb testing.TB, script string) Result {
	tb.Helper()
	result, err := s.Run(script)
	if err != nil {
		tb.Fatalf("%s\nfailed: %v", script, err)
	}
	return result
}

// Statements splits a script as SQLite would. Each part ends in a semicolon.
func Statements(script string) []string {
	var statements []string
	pending := ""
	for part := range strings.SplitAfterSeq(script, ";") {
		if pending += part; strings.HasSuffix(part, ";") && isComplete(pending) {
			statements, pending = append(statements, strings.TrimSpace(pending)), ""
		}
	}
	// What follows the last semicolon is a statement unless it is all comments.
	if !isComplete("SELECT 1;" + pending) {
		statements = append(statements, strings.TrimSpace(pending)+"\n;")
	}
	return statements
}

func isComplete(sql string) bool {
	tls := libc.NewTLS()
	defer tls.Close()
	text, err := libc.CString(sql)
	if err != nil {
		panic(err)
	}
	defer libc.Xfree(tls, text)
	return lib.Xsqlite3_complete(tls, text) != 0
}
