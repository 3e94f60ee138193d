package vtab_test

import (
	"database/sql"
	"errors"
	"path/filepath"
	"testing"

	"modernc.org/sqlite"

	"github.com/ukpb/ukpb/internal/hosttest"
)

func tempDatabase(tb testing.TB) string {
	return filepath.ToSlash(filepath.Join(tb.TempDir(), "test.db"))
}

// connect takes one connection from the pool, and runs a script on it.
func connect(tb testing.TB, db *sql.DB, script string) *sql.Conn {
	tb.Helper()
	conn, err := db.Conn(tb.Context())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { conn.Close() })
	execute(tb, conn, script)
	return conn
}

func execute(tb testing.TB, conn *sql.Conn, script string) {
	tb.Helper()
	if _, err := conn.ExecContext(tb.Context(), script); err != nil {
		tb.Fatalf("%s\nfailed: %v", script, err)
	}
}

func ask(tb testing.TB, conn *sql.Conn, statement string) (hosttest.Result, error) {
	return hosttest.Query(tb.Context(), conn, statement)
}

// expectIdle checks that the connection answers, and has no statement under
// way, which would make VACUUM fail.
func expectIdle(tb testing.TB, conn *sql.Conn) {
	tb.Helper()
	got, err := ask(tb, conn, "SELECT objective FROM ukpb_summary('items', 10)")
	if err != nil || got.String() != "14" {
		tb.Errorf("afterwards got %v, error %v; want 14", got, err)
	}
	execute(tb, conn, "VACUUM")
}

// resultCode returns SQLite's primary result code in either driver's error.
func resultCode(err error) int {
	if inner, ok := errors.AsType[*sqlite.Error](err); ok {
		return inner.Code() & 0xff
	}
	return secondDriverCode(err)
}

func TestEveryPooledConnection(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		hosttest.Drivers(t) // registers a second time
		db := host.Pool(t, ":memory:")
		var held []*sql.Conn
		for range 4 {
			held = append(held, connect(t, db, items))
		}
		for _, conn := range held {
			expectIdle(t, conn)
		}
	})
}

func TestPreparedStatementSeesChanges(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		conn := connect(t, host.Pool(t, ":memory:"), items)
		statement, err := conn.PrepareContext(t.Context(), "SELECT (SELECT objective FROM ukpb_summary(?, column1)) FROM (VALUES (10))")
		if err != nil {
			t.Fatal(err)
		}
		defer statement.Close()
		for _, step := range []struct {
			change string
			want   int
		}{
			{"SELECT 1", 14},
			{"UPDATE items SET profit = 8 WHERE id = 2", 16},
			{"BEGIN; DELETE FROM items WHERE id = 2", 10},
			{"ROLLBACK", 16},
			{"ALTER TABLE items ADD COLUMN max_count DEFAULT 1", 10},
			{"CREATE TEMP TABLE items AS SELECT 1 AS weight, 3 AS profit", 30},
		} {
			execute(t, conn, step.change)
			var got int
			if err := statement.QueryRow("items").Scan(&got); err != nil || got != step.want {
				t.Errorf("after %s: got %d, error %v; want %d", step.change, got, err, step.want)
			}
		}
	})
}

func TestCursorClosedEarly(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		conn := connect(t, host.Pool(t, ":memory:"), items)
		rows, err := conn.QueryContext(t.Context(), "SELECT name FROM ukpb_explain('items', 10)")
		if err != nil || !rows.Next() {
			t.Fatal("no first row:", err)
		}
		if err := errors.Join(rows.Err(), rows.Close()); err != nil {
			t.Fatal(err)
		}
		expectIdle(t, conn)
	})
}
