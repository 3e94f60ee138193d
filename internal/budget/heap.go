package budget

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// A heap is the state of the Go runtime's memory at one moment, in bytes.
type heap struct {
	// used holds objects, dead or alive, and stacks.
	used int64
	// gaps is the part of used that lies between small objects.
	gaps int64
	// free is mapped and may be resident, and released is mapped and is not.
	free, released int64
	// overhead is the runtime's own, outside the heap.
	overhead int64

	// allocated counts every allocation since the process began.
	allocated int64
	// scannable is the part with pointers, which a collection must read.
	scannable int64
	// goal is the size at which the collector will next have run by itself.
	goal int64
	// limit is GOMEMLIMIT, and percent is GOGC.
	limit, percent int64
	threads        int64
}

func (h heap) mapped() int64   { return h.used + h.free + h.released }
func (h heap) resident() int64 { return h.used + h.free + h.overhead }

func readHeap() heap {
	samples := [...]metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/unused:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/allocs:bytes"},
		{Name: "/gc/scan/heap:bytes"},
		{Name: "/gc/heap/goal:bytes"},
		{Name: "/gc/gomemlimit:bytes"},
		{Name: "/sched/threads/total:threads"},
		{Name: "/gc/gogc:percent"},
	}
	metrics.Read(samples[:])
	at := func(i int) int64 { return int64(min(samples[i].Value.Uint64(), unlimited)) }
	h := heap{
		used: at(1) + at(2) + at(3), gaps: at(2), free: at(4), released: at(5),
		allocated: at(6), scannable: at(7), goal: at(8), limit: at(9), threads: at(10), percent: at(11),
	}
	h.overhead = at(0) - h.mapped()
	return h
}

// collecting makes collections take turns.
var collecting sync.Mutex

// collect frees the garbage. A large heap takes long, so the waiter may leave
// before the end.
func collect(waiter Waiter) error {
	return await(waiter, func() {
		collecting.Lock()
		defer collecting.Unlock()
		if ownRuntime.Load() {
			debug.FreeOSMemory()
		} else {
			runtime.GC()
		}
	})
}

// await runs a task that cannot be interrupted, and waits for it unless the
// waiter stops first.
func await(waiter Waiter, task func()) error {
	done := make(chan struct{})
	go func() {
		task()
		close(done)
	}()
	if waiter == nil {
		<-done
		return nil
	}
	for tick := time.Tick(time.Millisecond); ; {
		select {
		case <-done:
			return nil
		case <-tick:
			if err := waiter.Stopped(); err != nil {
				return err
			}
		}
	}
}

// A sweeper says when to collect, so that resident memory passes the limit of
// one account by an eighth at most. Left alone, the collector would let it double.
type sweeper struct {
	// others is what the last collection left besides the account's own.
	others int64
	// allocated is the heap's count at that collection, or at the first look.
	allocated int64
}

// leastGarbage is as much as the collector itself lets lie.
const leastGarbage = 4 << 20

func (s *sweeper) due(now heap, bytes, held, limit int64) bool {
	if s.allocated == 0 {
		s.allocated = now.allocated
	}
	if limit == 0 || now.resident()-s.others+bytes-limit <= limit/8 {
		return false
	}
	// A collection reads the whole heap, so it must be earned: this makes them at
	// most twice as frequent as the collector's own.
	return now.allocated-s.allocated+bytes >= max(limit/16, (now.scannable-held)/2, leastGarbage)
}

// swept leaves the gaps out of what others hold: the account's own garbage may
// have left them, and they must not raise its allowance.
func (s *sweeper) swept(now heap, held int64) {
	s.others, s.allocated = max(now.resident()-now.gaps-held, 0), now.allocated
}
