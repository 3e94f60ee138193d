package hosttest

import (
	"slices"
	"strings"
	"testing"
)

// Expect runs a script, and compares its result with what a page of the docs
// shows for it: a table in any of the shell's modes, or "Error:" and a message.
func (s *Session) Expect(tb testing.TB, script, shown string) {
	tb.Helper()
	result, err := s.Run(script)
	if message, fails := strings.CutPrefix(shown, "Error:"); fails {
		// A page may wrap a long message.
		message = strings.Join(strings.Fields(message), " ")
		if err == nil || !strings.Contains(err.Error(), message) {
			tb.Errorf("%s\ngave error: %v\nwant error: %s", script, err, message)
		}
		return
	}
	printed := strings.Join(result.Columns, "|") + "\n" + result.String()
	if err != nil {
		printed = err.Error()
	}
	if !SameTable(printed, shown) {
		tb.Errorf("%s\ngave\n%s\nwant\n%s", script, printed, shown)
	}
}

// SameTable reports whether two printed tables have the same words on the same
// lines, whatever their spacing and borders.
func SameTable(a, b string) bool { return slices.Equal(tableLines(a), tableLines(b)) }

func tableLines(table string) (lines []string) {
	isGap := func(r rune) bool { return r <= ' ' || r == '|' || '─' <= r && r <= '╿' }
	for line := range strings.Lines(table) {
		words := strings.Join(strings.FieldsFunc(line, isGap), " ")
		if strings.Trim(words, "-+: ") != "" {
			lines = append(lines, words)
		}
	}
	return lines
}
