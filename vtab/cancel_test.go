package vtab_test

import (
	"context"
	"database/sql"
	"errors"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/hosttest"
)

// endlessSources makes the table hard, a view that never gives a row, and one
// that gives rows for minutes.
var endlessSources = items + hard + `
	CREATE TEMP VIEW silent AS ` + counting(1<<31-1) + `SELECT n AS weight, n AS profit FROM counting WHERE n < 0;
	CREATE TEMP VIEW slow AS ` + counting(1<<31-1) + `SELECT n AS weight, length(randomblob(5000)) AS profit FROM counting;`

// endless lists statements that only a cancellation ends.
var endless = []struct{ name, statement string }{
	{"solving", "SELECT * FROM ukpb_solve('hard', " + hardCapacity + ")"},
	{"summary", "SELECT * FROM ukpb_summary('hard', " + hardCapacity + ")"},
	{"reading", "SELECT * FROM ukpb_solve('slow', 1)"},
	{"waiting for a row", "SELECT * FROM ukpb_solve('silent', 1)"},
	{"solving after the first row", "SELECT status FROM (VALUES (1), (" + hardCapacity + ")), ukpb_summary('hard', column1)"},
	{"reading after the first row", "SELECT status FROM (VALUES ('items'), ('silent')), ukpb_summary(column1, 1)"},
	{"quick calls after the first row", counting(1<<31-1) + "SELECT count FROM counting, ukpb_solve('items', 4 * (n = 1) + n % 2)"},
}

// cancelAfter runs a statement, cancels it, and returns how long it went on.
func cancelAfter(tb testing.TB, conn *sql.Conn, statement string, delay time.Duration) time.Duration {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), delay)
	defer cancel()
	got, err := hosttest.Query(ctx, conn, statement)
	if !errors.Is(err, context.DeadlineExceeded) && !secondDriverCancelled(err) {
		tb.Errorf("got %v, error %v; want the context's error", got, err)
	}
	deadline, _ := ctx.Deadline()
	return time.Since(deadline)
}

func TestCancellation(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		conn := connect(t, host.Pool(t, ":memory:"), endlessSources)
		for _, c := range endless {
			t.Run(c.name, func(t *testing.T) {
				// This only tells a stop from none. The benchmark measures the delay.
				if late := cancelAfter(t, conn, c.statement, 50*time.Millisecond); late > 10*time.Second {
					t.Errorf("went on for %v", late)
				}
				expectIdle(t, conn)
			})
		}
	})
}

// BenchmarkCancellation reports the longest that any statement outlived its context.
func BenchmarkCancellation(b *testing.B) {
	for _, host := range hosttest.Drivers(b) {
		b.Run(host.Name, func(b *testing.B) {
			conn := connect(b, host.Pool(b, ":memory:"), endlessSources)
			var worst time.Duration
			for b.Loop() {
				for _, c := range endless {
					worst = max(worst, cancelAfter(b, conn, c.statement, 200*time.Millisecond))
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
		})
	}
}
