// Package meter holds a solve to its time, its memory and its caller's wish
// to stop. Methods report the work they do and the memory they take; the meter
// looks at the clock only now and then, so reporting is cheap. Memory must fit
// both the solve's own limit and the [budget] of the process.
package meter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"time"

	"github.com/ukpb/ukpb/internal/budget"
)

// The two limits.
var (
	ErrTime   = errors.New("time limit reached")
	ErrMemory = errors.New("memory limit reached")
)

// ErrWork ends a method that [Meter.WithinWork] runs.
var ErrWork = errors.New("work allowance spent")

const (
	// A unit of work is about one relaxation of one state, a few nanoseconds.
	workPerCheck  = 1 << 15
	watchInterval = 5 * time.Millisecond
	tendInterval  = 2 * time.Millisecond
)

// A Meter serves one goroutine, and one call at a time.
type Meter struct {
	// Watch, if set, is called every few milliseconds and may end the call.
	Watch func() error

	ctx       context.Context
	timeLimit time.Duration
	deadline  time.Time
	nextWatch time.Time
	nextTend  time.Time

	work, nextCheck int64
	maxWork         int64
	earlier         int64 // the work that [Meter.WithinWork] has left out of work
	alarm           *Alarm
	// stride is how many elements a loop may pass between two looks at the clock.
	// It is a power of 2, and Batch unless the numbers are long.
	stride  int
	limit   int64
	account budget.Account
}

// New returns a meter with the given limits. A time limit of 0 means none.
func New(timeLimit time.Duration, memoryLimit int64) *Meter {
	m := &Meter{ctx: context.Background(), timeLimit: timeLimit, limit: memoryLimit, nextCheck: workPerCheck, maxWork: math.MaxInt64, stride: Batch}
	m.account = budget.Account{Limit: memoryLimit, Waiter: (*waiter)(m)}
	return m
}

// Start begins a call, with a fresh allowance of time.
func (m *Meter) Start(ctx context.Context) {
	m.ctx = ctx
	if m.timeLimit > 0 {
		m.deadline = time.Now().Add(m.timeLimit)
	}
}

// Weigh tells the meter that a step may multiply numbers of so many bits. Such a
// step takes as long as hundreds of others, so the meter looks at the clock that
// much more often from now on. The count of work stays as it is.
func (m *Meter) Weigh(bitsA, bitsB int) {
	const wordProductsPerUnit = 4
	units := (bitsA/64 + 1) * (bitsB/64 + 1) / wordProductsPerUnit
	if stride := max(Batch>>bits.Len(uint(units/4)), 1); stride < m.stride {
		m.stride, m.nextCheck = stride, 0
	}
}

// Spend records work, and returns an error once the call must stop.
func (m *Meter) Spend(work int) error {
	m.work += int64(work)
	if m.work < m.nextCheck {
		return nil
	}
	return m.Poll()
}

// Work returns all the work recorded. Methods are chosen by it and never by
// the clock, so that the same input always gives the same answer.
func (m *Meter) Work() int64 { return m.work }

// Poll returns an error if the call must stop, and records no work.
func (m *Meter) Poll() error {
	if m.work >= m.maxWork {
		return cmp.Or(m.ctx.Err(), ErrWork)
	}
	now := time.Now()
	if err := m.stopped(now); err != nil {
		return err
	}
	if now.After(m.nextTend) {
		m.nextTend = now.Add(tendInterval)
		if err := m.account.Tend(); err != nil {
			return asMemory(err)
		}
	}
	untilAlarm, err := m.ringAlarms()
	m.nextCheck = min(m.work+min(int64(m.stride)*(workPerCheck/Batch), untilAlarm), m.maxWork)
	return err
}

// stopped returns an error if the time is up or the caller has left.
func (m *Meter) stopped(now time.Time) error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.timeLimit > 0 && now.After(m.deadline) {
		return ErrTime
	}
	if m.Watch == nil || !now.After(m.nextWatch) {
		return nil
	}
	first := m.nextWatch.IsZero()
	if m.nextWatch = now.Add(watchInterval); first {
		return nil
	}
	return m.Watch()
}

// A waiter is a meter that waits for the collector.
type waiter Meter

func (w *waiter) Stopped() error { return (*Meter)(w).stopped(time.Now()) }

// Reserve accounts for memory before it is allocated. Use [Make] for a slice.
func (m *Meter) Reserve(bytes int64) error {
	if bytes > m.Available() {
		return m.excess(bytes)
	}
	return m.hold(bytes, m.account.Draw(bytes))
}

func (m *Meter) excess(bytes int64) error {
	return fmt.Errorf("%w: %d more bytes are needed, and the limit is %d", ErrMemory, bytes, m.limit)
}

// hold records bytes, unless the budget has refused them.
func (m *Meter) hold(bytes int64, refusal error) error {
	if refusal != nil {
		return asMemory(refusal)
	}
	m.account.Held += bytes
	return nil
}

// asMemory makes the end of the budget one more way to reach the memory limit.
func asMemory(err error) error {
	if errors.Is(err, budget.ErrSpent) {
		return fmt.Errorf("%w: %w", ErrMemory, err)
	}
	return err
}

// Available returns how many more bytes the solve's own limit allows. It
// ignores the budget, so that no choice of method depends on other solves.
func (m *Meter) Available() int64 { return m.limit - m.account.Held }

// Held returns the bytes reserved, as a mark for [Meter.ReleaseTo].
func (m *Meter) Held() int64 { return m.account.Held }

// ReleaseTo gives back everything reserved since Held returned mark.
func (m *Meter) ReleaseTo(mark int64) { m.account.Held = mark }

// Overtime runs f with no time limit, to hand over what was found in time. No alarm
// rings meanwhile, since nothing would stop its ringer either.
func (m *Meter) Overtime(f func() error) error {
	defer func(limit time.Duration, alarm *Alarm) { m.timeLimit, m.alarm = limit, alarm }(m.timeLimit, m.alarm)
	m.timeLimit, m.alarm = 0, nil
	return f()
}

// WithinGrace runs f with a little more time, for a first solution that is worth it.
func (m *Meter) WithinGrace(f func() error) error {
	defer func(deadline time.Time) { m.deadline = deadline }(m.deadline)
	m.deadline = m.deadline.Add(40 * time.Millisecond)
	return f()
}

// WithinShare runs f with the memory limit divided by parts.
func (m *Meter) WithinShare(parts int64, f func() error) error {
	defer func(limit int64) { m.limit = limit }(m.limit)
	m.limit /= parts
	return f()
}

// WithinWork runs f until it has done the given work. It counts from 0, so that
// no choice in f depends on the work before it.
func (m *Meter) WithinWork(work int64, f func() error) error {
	defer func(done, maxWork int64) {
		m.work, m.nextCheck, m.maxWork = m.work+done, 0, maxWork
		m.earlier -= done
	}(m.work, m.maxWork)
	m.earlier += m.work
	m.work, m.nextCheck, m.maxWork = 0, 0, work
	return f()
}
