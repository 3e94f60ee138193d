package unlimited

// A guide lends the 64-bit bounds to the methods in wide numbers. Rounded
// losses may be too coarse to prove an optimum, but a bound on them is still a
// bound, and rules out nearly everything else. The zero value rules out nothing.
type guide struct {
	ring
	estimate
	shift int
}

// newGuide bounds the solutions that lose less than the limit.
func (p *problem) newGuide() (guide, error) {
	if !p.fitsRing() {
		return guide{}, nil
	}
	s := p.newSearch(p.leastShift())
	s.startWork = 0 // all the work so far pays for its sketches
	sc, err := p.newScan(&s.ring, s.shift, s.limit-1)
	if err != nil {
		return guide{}, err
	}
	if s.pool, err = sc.collect(); err != nil {
		return guide{}, err
	}
	a := &s.assessment
	if err := s.assess(s.pool, a); err != nil {
		return guide{}, err
	}
	_, err = s.sharpen(s.pool, a, s.limit)
	s.raise(a.bound)
	return guide{s.ring, a.estimate, s.shift}, err
}

// hopeless reports whether no useful solution holds a part that fits the room.
func (p *problem) hopeless(w widePart) bool {
	g := &p.guide
	if g.period == 0 {
		return false
	}
	rounded := part{w.step.Int64(), min(w.weight.Int64(), ceiling), roundDown(w.loss, g.shift)}
	return g.total(&g.ring, rounded) > roundDown(p.limit.Plus(-1), g.shift)
}
