package budget

import (
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"
)

const mib = 1 << 20

// underSoftLimit sets GOMEMLIMIT to room more than is in use, until the test ends.
func underSoftLimit(t *testing.T, room int64) int64 {
	t.Helper()
	debug.FreeOSMemory()
	limit := readHeap().resident() + room
	before := debug.SetMemoryLimit(limit)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
	return limit
}

// owning lets the budget treat the runtime as its own, until the test ends.
func owning(t *testing.T) {
	OwnRuntime()
	t.Cleanup(func() { ownRuntime.Store(false) })
}

func TestThisSystemHasABudget(t *testing.T) {
	if limits := pageLimits(); len(limits) == 0 || limits[0].usage < 0 || limits[0].usage >= limits[0].limit {
		t.Errorf("got %+v", limits)
	}
}

func TestAUsersRuntimeIsLeftAlone(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	debug.FreeOSMemory()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	account := Account{Limit: 8 * mib}
	for range 8 {
		if _, err := Make[byte](&account, 8*mib); err != nil {
			t.Fatal(err)
		}
	}
	if runtime.ReadMemStats(&after); after.NumForcedGC != before.NumForcedGC {
		t.Errorf("%d collections were forced", after.NumForcedGC-before.NumForcedGC)
	}

	// Seven eighths of 320 MiB are the heap's, and half of that may be alive.
	runtime.GC()
	p := pool{pages: []pageLimit{{limit: 320 * mib}}, pagesAge: time.Now().Add(time.Hour)}
	if err := p.promise(120*mib, false); err != nil || p.guarded {
		t.Errorf("within half of the room: %v, and a timer runs: %t", err, p.guarded)
	}
	if err := p.promise(40*mib, false); !errors.Is(err, ErrSpent) {
		t.Errorf("past half of the room: %v", err)
	}
}

func TestAccountsShareTheBudget(t *testing.T) {
	limit := underSoftLimit(t, 100*mib)
	var first, second, small Account
	table, err := Make[byte](&first, 60*mib)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Make[byte](&second, 60*mib); !errors.Is(err, ErrSpent) || !strings.Contains(err.Error(), "GOMEMLIMIT") {
		t.Errorf("beside the first table: %v", err)
	}
	if grown, err := Grow(&second, table, 1); !errors.Is(err, ErrSpent) || len(grown) != len(table) {
		t.Errorf("growing the first table: %d bytes, %v", len(grown), err)
	}
	runtime.KeepAlive(table)
	if _, err := Make[byte](&second, 60*mib); err != nil {
		t.Errorf("once the first table is garbage: %v", err)
	}
	if now := debug.SetMemoryLimit(1); now != limit {
		t.Errorf("GOMEMLIMIT went from %d to %d", limit, now)
	}
	if err := errors.Join(small.Draw(step/2), small.Tend()); err != nil {
		t.Errorf("a small draw in a process that is over its limit: %v", err)
	}
	if promised := process.promised.Load(); promised != 0 {
		t.Errorf("%d bytes are still promised", promised)
	}
}

func TestSmallDrawsAddUp(t *testing.T) {
	const room, row = 40 * mib, 4096
	underSoftLimit(t, room)
	var account Account
	var rows [][]byte
	for len(rows) < 2*room/row && account.Draw(row) == nil {
		rows = append(rows, make([]byte, row))
	}
	if got := len(rows) * row; got < room*3/4 || got > room {
		t.Errorf("drew %d bytes of %d", got, room)
	}
}

func TestImpossibleSize(t *testing.T) {
	for _, n := range []int64{1 << 45, math.MaxInt64} {
		if _, err := Make[int64](&Account{Limit: math.MaxInt64}, n); !errors.Is(err, ErrSpent) {
			t.Errorf("%d elements: %v", n, err)
		}
	}
}

func TestGrowKeepsTheElements(t *testing.T) {
	s, err := Grow(new(Account), []byte("abc"), 2*step)
	if err != nil || string(s) != "abc" || cap(s) < 3+2*step {
		t.Errorf("got %q with room for %d, %v", s, cap(s), err)
	}
}

type impatient struct{}

func (impatient) Stopped() error { return errors.ErrUnsupported }

func TestWaiterLeavesACollection(t *testing.T) {
	collecting.Lock()
	defer collecting.Unlock()
	if err := collect(impatient{}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

// With the collector off, only the account can keep garbage within bounds.
func TestGarbageStaysNearTheLimit(t *testing.T) {
	owning(t)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	const limit = 64 * mib
	debug.FreeOSMemory()
	before := readHeap().resident()
	account := Account{Limit: limit}
	for size := 2 * mib; size <= limit; size += size / 4 {
		account.Held = 0
		if _, err := Make[byte](&account, size); err != nil {
			t.Fatal(err)
		}
		if grown := readHeap().resident() - before; grown > limit*5/4 {
			t.Fatalf("%d bytes are resident after a table of %d", grown, size)
		}
	}
}

func TestGapsDoNotRaiseTheAllowance(t *testing.T) {
	const limit, held, others = 256 * mib, 10 * mib, 20 * mib
	var s sweeper
	s.swept(heap{used: held + others + 40*mib, gaps: 40 * mib, allocated: 1}, held)
	for used, want := range map[int64]bool{others + limit*9/8: false, others + limit*9/8 + 1: true} {
		if got := s.due(heap{used: used, allocated: used}, 0, held, limit); got != want {
			t.Errorf("with %d bytes used, a collection is due: got %v, want %v", used, got, want)
		}
	}
}

func TestGuardCollectsBetweenCalls(t *testing.T) {
	owning(t)
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	debug.FreeOSMemory()
	// A reading from the future is never replaced.
	p := pool{pages: []pageLimit{{limit: readHeap().resident() + 64*mib}}, pagesAge: time.Now().Add(time.Hour)}
	if err := p.promise(32*mib, false); err != nil {
		t.Fatal(err)
	}
	defer func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.pages = nil
	}()
	runtime.KeepAlive(make([]byte, 64*mib))
	for start := time.Now(); readHeap().used > 32*mib; time.Sleep(guardInterval) {
		if time.Since(start) > time.Minute {
			t.Fatal("the host's garbage was left over the ceiling")
		}
	}
}

func TestMappedCeiling(t *testing.T) {
	const limit, outside = 1000 * mib, 100 * mib
	for _, c := range []struct {
		name            string
		now             heap
		bytes, promised int64
		want            bool
	}{
		{"two thirds of the room", heap{}, 600 * mib, 0, true},
		{"more", heap{}, 601 * mib, 0, false},
		{"beside a promise", heap{}, 400 * mib, 400 * mib, false},
		{"beside a table", heap{used: 400 * mib}, 400 * mib, 0, false},
		{"gaps that may all be too small", heap{released: 600 * mib}, 400 * mib, 0, false},
		{"what can be mapped beside them", heap{released: 600 * mib}, 200 * mib, 0, true},
		{"the last room, for a block that a gap should take", heap{free: 850 * mib}, 50 * mib, 0, true},
		{"the last room, for a block that no gap may take", heap{used: 400 * mib, free: 400 * mib}, 50 * mib, 0, false},
		{"no room but gaps", heap{free: 900 * mib}, step, 0, true},
	} {
		if got := mappedCeiling("", limit, outside, c.now).admits(c.bytes, c.promised); got != c.want {
			t.Errorf("%s: admitted is %t", c.name, got)
		}
	}
}

func TestUntouchedPagesDoNotHideTheHost(t *testing.T) {
	p := pageLimit{usage: 510 * mib}
	p.apportion(0, heap{used: 10 * mib})
	if p.apportion(p.outside, heap{used: 410 * mib}); p.outside != 500*mib {
		t.Errorf("beside an untouched table, the host has %d bytes", p.outside)
	}
	p.usage = 30 * mib
	if p.apportion(p.outside, heap{used: 10 * mib}); p.outside > 30*mib {
		t.Errorf("once it has shrunk, the host has %d bytes", p.outside)
	}
}

func BenchmarkLook(b *testing.B) {
	var account Account
	for b.Loop() {
		if err := account.Draw(2 * smallHeap); err != nil {
			b.Fatal(err)
		}
	}
}
