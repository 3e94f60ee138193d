package unlimited

// Pieces that fill a space S are at most k = ⌊S/m⌋, the base included, or at
// least k + 1. In the first case they must outweigh k bases by S mod m in all,
// and in the second they must undercut k + 1 bases by m − S mod m. Call that
// sum the need, and what a piece adds to it its offset.
//
// For any rate λ, let gain be the most that λ·offset exceeds a piece's loss.
// Then the pieces lose at least λ·need − pieces·gain. The best λ is the slope
// of the lower hull of the points (offset, loss) at the mean offset. Unlike the
// tent, this bound knows that only so many pieces fit.

// A countBound bounds the loss of filling the capacity, or any smaller space.
type countBound struct {
	few, many countCase
}

func (b *countBound) over(r *ring, space int64) int64 {
	pieces, need := r.divide(max(space, 0))
	return min(b.few.over(pieces, need), b.many.over(pieces+1, r.period-need))
}

// A countCase is the bound in one of the two cases.
type countCase struct {
	rate  slope
	gain  int64
	reach int64 // the greatest offset, or ceiling where that is of no use
}

func (c *countCase) over(pieces, need int64) int64 {
	if c.reach < ceiling && product(pieces, c.reach) < need {
		return ceiling
	}
	return c.rate.over(need) - pieces*c.gain
}

// boundByCount sets the assessment's count bound, unless the tent does as well.
func (s *search) boundByCount(pool []candidate, a *assessment) error {
	pieces, need := s.divide(s.capacity)
	edges := [2]edge{{sign: 1, pieces: pieces, need: need}, {sign: -1, pieces: pieces + 1, need: s.period - need}}
	for i := range edges {
		e := &edges[i]
		if err := s.fitCase(pool, e, a); err != nil || e.over(e.pieces, e.need) <= a.bound {
			return err
		}
	}
	a.count, a.edges, a.counted = countBound{edges[0].countCase, edges[1].countCase}, edges, true
	a.bound = a.count.over(&s.ring, s.capacity)
	return nil
}

// fitCase chooses the rate of one case, in which an offset is sign·(weight − m),
// and adds its anchors to the assessment.
func (s *search) fitCase(pool []candidate, e *edge, a *assessment) error {
	near, far, err := s.hullEdge(pool, e.sign, (e.need-1)/max(e.pieces, 1))
	if err != nil {
		return err
	}
	rate, copies := steepest, int64(0)
	if far.candidate != nil {
		rate = ratio{max(far.loss-near.loss, 0), far.offset - near.offset}
		copies = (e.need - e.pieces*near.offset) / rate.distance
	}
	for _, spare := range [][2]int64{{1, 0}, {1, 1}, {2, 2}} {
		a.anchors = s.addAnchor(a.anchors, batch{near.candidate, e.pieces - copies - spare[0]}, batch{far.candidate, copies - spare[1]})
	}
	// Slack adds offset without using a piece, so λ must not pass its price.
	if slack := (ratio{s.price, 1}); (e.sign < 0) == s.cover && slack.atMost(rate) {
		rate, far = slack, point{}
	}
	if rate == steepest { // no piece reaches the mean offset
		e.countCase = countCase{reach: near.offset}
		return nil
	}
	c := countCase{rate: rate.slope(), reach: ceiling}
	err = over(s.meter, pool)(func(batch []candidate) {
		for i := range batch {
			if offset := e.sign * (batch[i].weight - s.period); offset > 0 {
				worth := c.rate.over(offset) + 1 // rounded against us
				if c.gain = max(c.gain, worth-batch[i].loss); worth > ceiling {
					c.gain = ceiling
				}
			}
		}
	})
	// Pieces beyond k + 1 must each add more need than gain.
	if product(max(e.pieces, 1), c.gain) >= ceiling || e.sign < 0 && c.gain > c.rate.over(s.period) {
		e.countCase = countCase{reach: ceiling}
	} else {
		e.countCase, e.near, e.far = c, near.detached(), far.detached()
	}
	return err
}

// A point is a candidate in the plane of offset and loss. The zero value is
// the base.
type point struct {
	*candidate
	offset, loss int64
}

// detached returns the point with a candidate that no sifting can move.
func (p point) detached() point {
	if p.candidate != nil {
		p.candidate = new(*p.candidate)
	}
	return p
}

// hullEdge looks for the edge of the lower hull that passes from an offset of
// at most mean to a greater one, by drawing tangents from each end in turn. Any
// edge gives a true bound, so it stops after a few.
func (s *search) hullEdge(pool []candidate, sign, mean int64) (near, far point, err error) {
	for range 6 {
		rate := steepest
		for i := range pool {
			c := &pool[i]
			offset := sign * (c.weight - s.period)
			if r := (ratio{max(c.loss-near.loss, 0), offset - near.offset}); offset > mean && r.atMost(rate) {
				if !rate.atMost(r) || offset > far.offset || offset == far.offset && c.loss < far.loss {
					rate, far = r, point{c, offset, c.loss}
				}
			}
			if err := s.meter.Tick(i); err != nil {
				return near, far, err
			}
		}
		if far.candidate == nil {
			return s.farthest(pool, sign), far, nil
		}
		before := near
		for i := range pool {
			c := &pool[i]
			offset := sign * (c.weight - s.period)
			if r := (ratio{far.loss - c.loss, far.offset - offset}); offset > 0 && offset <= mean && r.loss > 0 && rate.atMost(r) {
				if !r.atMost(rate) || offset < near.offset {
					rate, near = r, point{c, offset, c.loss}
				}
			}
			if err := s.meter.Tick(i); err != nil {
				return near, far, err
			}
		}
		if near == before {
			break
		}
	}
	return near, far, nil
}

// farthest returns the point of greatest offset.
func (s *search) farthest(pool []candidate, sign int64) point {
	var best point
	for i := range pool {
		c := &pool[i]
		if offset := sign * (c.weight - s.period); offset > best.offset || offset == best.offset && c.loss < best.loss {
			best = point{c, offset, c.loss}
		}
	}
	return best
}
