package unlimited

import "github.com/ukpb/ukpb/solver/internal/wide"

// An estimate bounds what is still to lose after a part. The zero value says 0.
type estimate struct {
	tent tent
	fit  fit
}

// total returns a loss that no solution holding the part is below.
func (e *estimate) total(r *ring, p part) int64 {
	return p.loss + max(e.tent.over(r.distance(p.step, r.target), r.period), e.fit.over(r.capacity-p.weight))
}

// An assessment is what the bounds say of the solutions made of some candidates.
type assessment struct {
	estimate
	bound   int64
	counts  [2]countBound
	anchors []anchor
}

// assess bounds the solutions made of the pool. A thorough assessment adds the
// bounds that take several passes, and that bite only where weight does.
func (s *search) assess(pool []candidate, thorough bool, a *assessment) (err error) {
	*a = assessment{anchors: a.anchors[:0]}
	if a.tent, a.anchors, err = s.pitchTent(pool, a.anchors); err != nil {
		return err
	}
	a.bound = max(a.tent.over(s.target, s.period), s.boundByDivisor(pool))
	if !thorough || s.loose {
		return nil
	}
	for i, sign := range [2]int64{1, -1} {
		if a.counts[i], a.anchors, err = s.boundByCount(pool, sign, a.anchors); err != nil {
			return err
		}
	}
	a.bound = max(a.bound, min(a.counts[0].bound, a.counts[1].bound))
	if !s.cover {
		a.fit, err = s.measureFit(pool)
	}
	return err
}

// boundByDivisor prices the slack that no piece can fill, when all the steps
// share a divisor with m that the target lacks.
func (s *search) boundByDivisor(pool []candidate) int64 {
	divisor := s.period
	for i := 0; i < len(pool) && divisor > 1; i++ {
		divisor = wide.GCD64(divisor, pool[i].step)
	}
	return product(s.price, s.target%divisor)
}

// sift sets the floors of the pool, and keeps the candidates whose floor is
// below limit.
func (s *search) sift(pool []candidate, a *assessment, limit int64) ([]candidate, error) {
	kept := pool[:0]
	counted := a.counts[0].bound > 0 || a.counts[1].bound > 0
	for i := range pool {
		c := &pool[i]
		c.floor = max(c.floor, a.total(&s.ring, c.part))
		if counted && c.floor < limit {
			c.floor = max(c.floor, min(a.counts[0].with(c, s.period), a.counts[1].with(c, s.period)))
		}
		if c.floor < limit {
			kept = append(kept, *c)
		}
		if err := s.meter.Tick(i); err != nil {
			return nil, err
		}
	}
	return kept, nil
}
