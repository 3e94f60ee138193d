package vtab_test

import (
	"context"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// holdings is what a process has that could leak. A handle or a pinned pointer
// that is never released shows in goHeap.
type holdings struct {
	goHeap, sqliteHeap int64
	files, goroutines  int
}

func measure(host hosttest.Host) holdings {
	// Let the drivers' goroutines end, and the collector empty the pools.
	for range 3 {
		time.Sleep(20 * time.Millisecond)
		runtime.GC()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	files, _ := os.ReadDir("/dev/fd") // not on every system
	return holdings{int64(memory.HeapAlloc), host.Heap.Used(), len(files), runtime.NumGoroutine()}
}

// expectFlat warms up with a tenth of the rounds, and then runs them all.
func expectFlat(t *testing.T, host hosttest.Host, rounds int, round func(i int)) {
	t.Helper()
	for i := range rounds / 10 {
		round(i)
	}
	before := measure(host)
	for i := range rounds {
		round(i)
	}
	after := measure(host)
	t.Logf("%d rounds: %+v, then %+v", rounds, before, after)
	const noise = 128 << 10 // the runtime keeps what it made for goroutines and threads
	if after.goHeap > before.goHeap+noise || after.sqliteHeap > before.sqliteHeap ||
		after.files > before.files || after.goroutines > before.goroutines {
		t.Error("something leaks")
	}
}

var leakQueries = []struct {
	statement string
	fails     bool
}{
	{"SELECT *, source FROM ukpb_solve('items', 1e15)", false},
	{"SELECT rowid, * FROM ukpb_explain('main.items', 11) LIMIT 1", false},
	{"SELECT (SELECT counts FROM ukpb_summary('plain', weight)) FROM items", false},
	{`SELECT * FROM ukpb_cover('[{"weight": 2, "cost": 1}]', '1e40')`, false},
	{"SELECT s.id FROM ukpb_solve('items', i.weight) s, items i", false},
	{"SELECT * FROM ukpb_solve('absent', 1)", true},
	{"SELECT * FROM ukpb_solve('items')", true},
	{`SELECT * FROM ukpb_solve('items', 1, '{"weight":"name"}')`, true},
	{`SELECT * FROM ukpb_solve('items', 7, '{"exact":true}')`, true},
	{"SELECT * FROM circle", true},
}

func TestNothingLeaks(t *testing.T) {
	const views = `PRAGMA synchronous = OFF; CREATE VIEW plain AS SELECT weight, profit FROM items;
		CREATE VIEW circle AS SELECT * FROM ukpb_solve('circle', 1);`
	alone(t, func(t *testing.T) {
		hosttest.EachDriver(t, func(t *testing.T, host hosttest.Host) {
			db := host.Pool(t, tempDatabase(t))
			connect(t, db, views+items)
			query := func(i int) {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				q := leakQueries[i%len(leakQueries)]
				if _, err := hosttest.Query(ctx, db, q.statement); (err != nil) != q.fails {
					t.Fatalf("%s: error %v", q.statement, err)
				}
			}
			expectFlat(t, host, trial.Size(3000, 100_000), query)
			db.SetMaxIdleConns(0) // so each query opens and closes a connection
			expectFlat(t, host, trial.Size(500, 10_000), query)
		})
	})
}
