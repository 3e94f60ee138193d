package vtab_test

import (
	"bytes"
	"database/sql"
	"os"
	"testing"

	"modernc.org/sqlite"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// longTable has enough rows for several batches to pass before a fault. Its
// best item is the last, so a partial read would give another answer.
var longTable = "CREATE TABLE aux.long AS " + counting(5000) + "SELECT n AS id, 1 AS weight, n AS profit FROM counting;"

const solveLong = "SELECT objective FROM ukpb_summary('long', 1)"

func attach(path string) string {
	return items + "ATTACH '" + path + "' AS aux; PRAGMA aux.synchronous = OFF; PRAGMA busy_timeout = 0;"
}

// corruptDatabase returns a file in which a late page of longTable is garbage.
func corruptDatabase(t *testing.T, host hosttest.Host) string {
	path := tempDatabase(t)
	host.Open(t, ":memory:").Must(t, attach(path)+longTable+"DETACH aux")
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	const page = 4096
	copy(content[len(content)-2*page:], bytes.Repeat([]byte{0xff}, page))
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFaultsInMidRead(t *testing.T) {
	hosttest.Each(t, func(t *testing.T, host hosttest.Host) {
		path := tempDatabase(t)
		session := host.Open(t, ":memory:")
		session.Must(t, attach(path)+longTable)
		expectFault := func(script, want string) {
			t.Helper()
			expectError(t, session, script, want)
			session.Must(t, "VACUUM")
			expectUsable(t, session)
		}

		expectFault(`CREATE TEMP VIEW raises AS SELECT weight, abs(-9223372036854775807 - (id = 4000)) AS profit FROM long;
			SELECT * FROM ukpb_summary('raises', 1)`, "integer overflow")

		holder := host.Open(t, path)
		holder.Must(t, "BEGIN EXCLUSIVE")
		expectError(t, session, solveLong, "database is locked")
		holder.Must(t, "ROLLBACK")
		expect(t, session, solveLong, "5000")

		expectFault("DETACH aux; ATTACH '"+corruptDatabase(t, host)+"' AS aux;"+solveLong, "malformed")
	})
}

func TestFaultsKeepTheirCodes(t *testing.T) {
	hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
		expectCode := func(conn *sql.Conn, statement string, want int) {
			t.Helper()
			if got, err := ask(t, conn, statement); resultCode(err) != want {
				t.Errorf("%s\ngot %v, error %v; want code %d", statement, got, err, want)
			}
		}
		path := tempDatabase(t)
		db := host.Pool(t, ":memory:")
		conn := connect(t, db, attach(path)+longTable)
		expectCode(conn, "SELECT * FROM ukpb_solve('items', -1)", lib.SQLITE_ERROR)

		holder := connect(t, host.Pool(t, path), "BEGIN EXCLUSIVE")
		expectCode(conn, solveLong, lib.SQLITE_BUSY)
		execute(t, holder, "ROLLBACK")

		denyReading(t, conn, "long")
		expectCode(conn, solveLong, lib.SQLITE_AUTH)
		expectIdle(t, conn)

		conn = connect(t, db, attach(corruptDatabase(t, host)))
		expectCode(conn, solveLong, lib.SQLITE_CORRUPT)
		expectIdle(t, conn)
	})
}

func denyReading(t *testing.T, conn *sql.Conn, table string) {
	judge := func(action int, name string) int {
		if action == lib.SQLITE_READ && name == table {
			return lib.SQLITE_DENY
		}
		return lib.SQLITE_OK
	}
	err := conn.Raw(func(raw any) error {
		if raw, ok := raw.(sqlite.AuthorizerRegisterer); ok {
			return raw.RegisterAuthorizer(func(action sqlite.AuthorizerActionCode, name, _, _, _ string) sqlite.AuthorizerReturnCode {
				return sqlite.AuthorizerReturnCode(judge(int(action), name))
			})
		}
		return authorizeSecondDriver(raw, judge)
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The limit rises in small steps, so that one allocation after another fails.
func TestSQLiteOutOfMemory(t *testing.T) {
	alone(t, func(t *testing.T) {
		hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
			if host.Heap.Limit == nil {
				t.Skip("this driver has a limit of another kind, and its adapter's own test")
			}
			conn := connect(t, host.Pool(t, ":memory:"), items+`
				CREATE VIEW fat AS SELECT printf('%.*c', 20000 * id, 'x') AS name, weight, profit FROM items`)
			failures := 0
			for room := int64(1); ; room += int64(trial.Size(101, 8)) {
				host.Heap.Limit(host.Heap.Used() + room)
				got, err := ask(t, conn, "SELECT length(name), count FROM ukpb_solve('fat', 10)")
				host.Heap.Limit(0)
				if err == nil && got.String() == "40000|2" && failures > 0 {
					break
				}
				if failures++; resultCode(err) != lib.SQLITE_NOMEM {
					t.Fatalf("with %d bytes to spare, got %v, error %v", room, got, err)
				}
			}
			expectIdle(t, conn)
		})
	})
}

func TestShellOutOfMemory(t *testing.T) {
	hosttest.EachShell(t, func(t *testing.T, host hosttest.Host) {
		session := host.Open(t, ":memory:")
		session.Must(t, attach(":memory:")+longTable+`PRAGMA hard_heap_limit = 8000000;
			CREATE TEMP VIEW fat AS SELECT randomblob(9000000 * (id = 4000)) AS name, weight, profit FROM long`)
		expectError(t, session, "SELECT * FROM ukpb_solve('fat', 1)", "out of memory")
		expect(t, session, "VACUUM;"+solveLong, "5000")
	})
}
