// Package meter holds a solve to its time, its memory and its caller's wish
// to stop. Methods report the work they do and the memory they take; the meter
// looks at the clock only now and then, so reporting is cheap.
package meter

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"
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
)

// A Meter serves one goroutine, and one call at a time.
type Meter struct {
	// Watch, if set, is called every few milliseconds and may end the call.
	Watch func() error

	ctx       context.Context
	timeLimit time.Duration
	deadline  time.Time
	nextWatch time.Time

	work, nextCheck int64
	maxWork         int64
	held, limit     int64
}

// New returns a meter with the given limits. A time limit of 0 means none.
func New(timeLimit time.Duration, memoryLimit int64) *Meter {
	return &Meter{ctx: context.Background(), timeLimit: timeLimit, limit: memoryLimit, nextCheck: workPerCheck, maxWork: math.MaxInt64}
}

// Start begins a call, with a fresh allowance of time.
func (m *Meter) Start(ctx context.Context) {
	m.ctx = ctx
	if m.timeLimit > 0 {
		m.deadline = time.Now().Add(m.timeLimit)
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
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.work >= m.maxWork {
		return ErrWork
	}
	now := time.Now()
	if m.timeLimit > 0 && now.After(m.deadline) {
		return ErrTime
	}
	if m.Watch != nil && now.After(m.nextWatch) {
		first := m.nextWatch.IsZero()
		m.nextWatch = now.Add(watchInterval)
		if !first {
			if err := m.Watch(); err != nil {
				return err
			}
		}
	}
	m.nextCheck = min(m.work+workPerCheck, m.maxWork)
	return nil
}

// Reserve accounts for memory before it is allocated.
func (m *Meter) Reserve(bytes int64) error {
	if bytes > m.Available() {
		return fmt.Errorf("%w: %d more bytes are needed, and the limit is %d", ErrMemory, bytes, m.limit)
	}
	m.held += bytes
	return nil
}

// Available returns how many more bytes may be reserved.
func (m *Meter) Available() int64 { return m.limit - m.held }

// Held returns the bytes reserved, as a mark for [Meter.ReleaseTo].
func (m *Meter) Held() int64 { return m.held }

// ReleaseTo gives back everything reserved since Held returned mark.
func (m *Meter) ReleaseTo(mark int64) { m.held = mark }

// WithinShare runs f with the memory limit divided by parts.
func (m *Meter) WithinShare(parts int64, f func() error) error {
	defer func(limit int64) { m.limit = limit }(m.limit)
	m.limit /= parts
	return f()
}

// WithinWork runs f until it has done the given work. It counts from 0, so that
// no choice in f depends on the work before it.
func (m *Meter) WithinWork(work int64, f func() error) error {
	defer func(done, maxWork int64) { m.work, m.nextCheck, m.maxWork = m.work+done, 0, maxWork }(m.work, m.maxWork)
	m.work, m.nextCheck, m.maxWork = 0, 0, work
	return f()
}
