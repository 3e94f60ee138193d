package unlimited

// An estimate bounds what is still to lose after a part. The zero value says 0.
type estimate struct {
	tent    tent
	sketch  sketch
	count   countBound
	counted bool // whether count is set
}

// total returns a loss that no solution holding the part is below.
func (e *estimate) total(r *ring, p part) int64 {
	rest := max(e.tent.over(r.distance(p.step, r.target), r.period), e.sketch.over(r.capacity-p.weight))
	if e.counted {
		rest = max(rest, e.count.over(r, r.capacity-p.weight))
	}
	return p.loss + rest
}

// An assessment is what the bounds say of the solutions made of some candidates.
type assessment struct {
	estimate
	bound   int64
	anchors []anchor
	edges   [2]edge // of the count bound if there is one, and else of the tent
}

// assess bounds the solutions made of some of the pool.
func (s *search) assess(candidates []candidate, a *assessment) error {
	if err := s.pitchTent(over(s.meter, candidates), a); err != nil {
		return err
	}
	a.sketch = s.sketch
	if s.loose {
		return nil
	}
	return s.boundByCount(candidates, a)
}

// sharpen draws ever finer sketches of the solutions below limit, and returns
// the candidates that those leave. Sketches get a share of the work that the
// rest of the search has had. The share falls each time that one fails to rule
// out a tenth of the candidates or of the gap, and rises when one halves the gap.
func (s *search) sharpen(candidates []candidate, a *assessment, limit int64) ([]candidate, error) {
	for a.bound < limit {
		shift, work, ok := s.finer(&a.sketch, len(candidates))
		start, before, gap := s.meter.Work(), len(candidates), limit-max(a.bound, s.bound)
		share := 4 * (start - s.startWork - s.sketchWork) >> min(2*s.failedSketches, 4)
		if !ok || s.sketchWork+work > share+s.sketchGrant {
			break
		}
		finer, err := s.draw(candidates, &a.sketch, shift, limit)
		if err != nil {
			return nil, err
		}
		a.sketch, a.bound = finer, max(a.bound, finer.over(s.capacity))
		if candidates, err = s.sift(candidates, a, limit); err != nil {
			return nil, err
		}
		s.sketchWork += s.meter.Work() - start
		if len(candidates) >= before-before/10 && limit-a.bound >= gap-gap/10 {
			s.failedSketches++
		} else if limit-a.bound <= gap/2 {
			s.failedSketches = max(s.failedSketches-1, 0)
		}
	}
	return candidates, nil
}

// sift sets the floors of the pool, and keeps the candidates whose floor is
// below limit.
func (s *search) sift(pool []candidate, a *assessment, limit int64) ([]candidate, error) {
	kept := pool[:0]
	err := over(s.meter, pool)(func(batch []candidate) {
		for i := range batch {
			c := &batch[i]
			if floor := max(c.floor, a.total(&s.ring, c.part)); floor < limit {
				kept = append(kept, *c)
				kept[len(kept)-1].floor = floor
			}
		}
	})
	return kept, err
}
