// Package budget keeps sources, solves and file readers within the memory that
// the process can really get, because a Go runtime that is refused memory ends
// the process.
//
// The budget is measured, not booked. Before the heap grows, its size is
// compared with each [ceiling] over the process. So there is nothing to give
// back: memory returns to the budget once nothing refers to it. Where garbage
// is in the way it is collected, and the collector's settings never change.
//
// In a user's Go program that collection, just before a refusal, is all that
// the runtime is asked for. See [OwnRuntime] for the other hosts.
package budget

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"unsafe"
)

// OwnRuntime says that the Go runtime serves ukpb alone, as in the command and
// the loadable library. The budget may then collect between calls and return
// pages to the system, so it need keep no room for the collector's delay. Call
// it before the first draw.
func OwnRuntime() { ownRuntime.Store(true) }

var ownRuntime atomic.Bool

// ErrSpent means that the process cannot spare the memory. It comes inside a [Refusal].
var ErrSpent = errors.New("the process is short of memory")

// A Refusal names the limit that is in the way.
type Refusal struct {
	name  string
	limit int64
}

func (r Refusal) Error() string {
	return fmt.Sprintf("%v under %s (%d bytes)", ErrSpent, r.name, r.limit)
}

func (Refusal) Unwrap() error { return ErrSpent }

// step is how much an account may draw between two looks at the heap. Work that
// needs less costs no look, and is never refused.
const step = 1 << 20

// An Account draws on the budget for one goroutine. The zero value is ready.
type Account struct {
	// Limit, if not 0, is the most that the owner holds at once. In ukpb's
	// own runtime, the account then keeps the owner's garbage from taking much more.
	Limit int64
	// Held is how much the owner holds now. It matters only with a Limit.
	Held int64
	// Waiter, if set, can end a wait for the collector.
	Waiter Waiter

	unseen  int64 // drawn since the last look
	large   bool  // whether there has been a look
	garbage sweeper
}

// A Waiter is asked every millisecond of a wait, and ends it with an error.
type Waiter interface {
	Stopped() error
}

// Draw must come before bytes are allocated. It is cheap enough for each row.
// For one large slice, use [Make] or [Grow].
func (a *Account) Draw(bytes int64) error {
	if bytes < step-a.unseen {
		a.unseen += bytes
		return nil
	}
	return a.look(bytes, nil)
}

// Tend is for a loop that makes garbage, to call every few milliseconds.
func (a *Account) Tend() error {
	if !a.large {
		return nil
	}
	return a.look(0, nil)
}

// look admits bytes, and then calls allocate unless that is nil.
func (a *Account) look(bytes int64, allocate func()) error {
	a.unseen, a.large = 0, true
	now := readHeap()
	if ownRuntime.Load() && a.garbage.due(now, bytes, a.Held, a.Limit) {
		if err := collect(a.Waiter); err != nil {
			return err
		}
		now = readHeap()
		a.garbage.swept(now, a.Held)
	}
	if err := process.admit(now, bytes, a.Waiter); err != nil {
		return err
	}
	finish := func() {
		defer process.promised.Add(-bytes)
		if allocate != nil {
			allocate()
		}
	}
	// The runtime clears a block that was used before, at about a millisecond for
	// each megabyte.
	if allocate != nil && bytes > 16*step {
		return await(a.Waiter, finish)
	}
	finish()
	return nil
}

// Make draws and allocates a slice of n zeroed elements.
func Make[T any, N int | int64](a *Account, n N) ([]T, error) {
	bytes := Size[T](int64(n))
	if bytes < step-a.unseen {
		a.unseen += bytes
		return make([]T, n), nil
	}
	var s []T
	if err := a.look(bytes, func() { s = make([]T, n) }); err != nil {
		return nil, err
	}
	return s, nil
}

// Grow returns s with room for n more elements, or s as it is and an error.
func Grow[T any](a *Account, s []T, n int) ([]T, error) {
	if cap(s)-len(s) >= n {
		return s, nil
	}
	grown, err := Make[T](a, max(len(s)+n, cap(s)+cap(s)/2, 16))
	if err != nil {
		return s, err
	}
	return grown[:copy(grown, s)], nil
}

// Size returns the bytes of n elements, or [math.MaxInt64] if no slice can be
// so large.
func Size[T any](n int64) int64 {
	var element T
	size := int64(unsafe.Sizeof(element))
	if size > 0 && n > largest/size {
		return math.MaxInt64
	}
	return n * size
}

// largest is a size past which make panics on some platform.
const largest = min(math.MaxInt, 1<<40)
