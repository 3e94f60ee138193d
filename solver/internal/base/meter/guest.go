package meter

import "math"

// A Guest is a method that gets turns in the midst of another's work. That one
// need not know of it, nor be able to stop and go on.
type Guest interface {
	// Turn is given the work that the host has done, and reports whether it wants
	// another. It must release what it reserves. An error of its own stops the host.
	Turn(work int64) (again bool, err error)
}

type guest struct {
	Guest
	start, due int64 // the host began at this work, and owes a turn after so much more
	work       int64 // of the turns so far
}

// turnGrowth is the factor by which the host's work grows from one turn to the next.
const turnGrowth = 3

// Alongside runs host, and gives the guest turns from when that has done the first
// work. The guest's work is recorded at the end, so that it sways no choice of the host's.
func (m *Meter) Alongside(g Guest, first int64, host func() error) error {
	outer := m.guest
	m.guest = guest{Guest: g, start: m.earlier + m.work, due: first}
	m.nextCheck = min(m.nextCheck, m.work+first)
	err := host()
	m.work, m.guest = m.work+m.guest.work, outer
	m.nextCheck = min(m.nextCheck, m.work+m.untilGuest())
	return err
}

// untilGuest returns the work that is left before the guest's next turn.
func (m *Meter) untilGuest() int64 {
	if m.guest.Guest == nil {
		return workPerCheck
	}
	return m.guest.start + m.guest.due - m.earlier - m.work
}

// admitGuest gives the guest a turn if one is due.
func (m *Meter) admitGuest() error {
	if m.untilGuest() > 0 {
		return nil
	}
	g, work := m.guest, m.work
	g.due, m.guest = m.earlier+work-g.start, guest{}
	var again bool
	err := m.WithinWork(math.MaxInt64, func() (err error) {
		again, err = g.Turn(g.due)
		return err
	})
	if g.due *= turnGrowth; !again {
		g.Guest = nil
	}
	g.work += m.work - work
	m.work, m.guest = work, g
	return err
}
