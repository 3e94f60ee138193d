package meter

import "math"

// An Alarm interrupts a method from within its calls to the meter. Methods do not use
// one, but portfolio.Beside.
type Alarm struct {
	// Ringer's Ring is given the method's work so far, and returns the work at which to
	// call it again. An error from it stops the method.
	Ringer interface {
		Ring(done int64) (next int64, err error)
	}
	start, due int64  // in the meter's whole count of work
	aside      int64  // the work that Ring has done
	outer      *Alarm // of an Interrupt that is under way around this one
}

// Interrupt runs f, and rings the alarm once f has done the first work. The ringer's
// own work is recorded at the end, so that it sways no choice of f's.
func (m *Meter) Interrupt(a *Alarm, first int64, f func() error) error {
	a.start, a.due, a.outer = m.earlier+m.work, m.earlier+m.work+first, m.alarm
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
				next, err := a.Ringer.Ring(now - a.start)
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
