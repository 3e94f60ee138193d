package meter

import "math"

// An alarm calls ring when the meter's whole count of work reaches due.
type alarm struct {
	ring       func(done int64) (next int64, err error)
	start, due int64
	aside      int64  // the work that ring has done
	outer      *alarm // of an Interrupt that is under way around this one
}

// Interrupt runs f, and calls ring from within it once f has done the first work.
// Ring is given f's work so far, and returns the work at which to call it again.
// An error from ring stops f. Ring's own work is recorded at the end, so that it
// sways no choice of f's. Methods do not call this, but portfolio.Beside.
func (m *Meter) Interrupt(first int64, ring func(done int64) (next int64, err error), f func() error) error {
	now := m.earlier + m.work
	a := &alarm{ring: ring, start: now, due: now + first, outer: m.alarm}
	m.alarm, m.nextCheck = a, min(m.nextCheck, m.work+first)
	err := f()
	m.alarm, m.work = a.outer, m.work+a.aside
	return err
}

// ringAlarms rings the alarms that are due, and returns the work until the next.
func (m *Meter) ringAlarms() (until int64, err error) {
	until, now := math.MaxInt64, m.earlier+m.work
	for a := m.alarm; a != nil && err == nil; a = a.outer {
		if a.due <= now {
			alarms, work := m.alarm, m.work
			m.alarm = nil
			err = m.WithinWork(math.MaxInt64, func() error {
				next, err := a.ring(now - a.start)
				a.due = a.start + next
				return err
			})
			a.aside += m.work - work
			m.alarm, m.work = alarms, work
		}
		until = min(until, a.due-now)
	}
	return until, err
}
