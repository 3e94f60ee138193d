package unlimited

// A solution has at most k = ⌊C/m⌋ pieces, the base included, or at least
// k + 1. In the first case its pieces must outweigh k bases by C mod m in all,
// and in the second they must undercut k + 1 bases by m − C mod m. Call what a
// piece adds to that sum its offset.
//
// For any rate λ, let gain be the most that λ·offset exceeds a piece's loss.
// Then a solution loses at least λ·need − pieces·gain. The best λ is the slope
// of the lower hull of the points (offset, loss) at the mean offset. Unlike the
// tent, this bound knows that only so many pieces fit.

// A countBound is the bound of one of the two cases.
type countBound struct {
	sign  int64 // offset = sign·(weight − m)
	rate  slope
	gain  int64
	bound int64
}

// with returns the bound on solutions that hold the candidate: it adds how far
// the candidate lies above the line. Each product is rounded against us.
func (b *countBound) with(c *candidate, period int64) int64 {
	offset := b.sign * (c.weight - period)
	if offset < 0 {
		return b.bound + b.gain + c.loss + b.rate.over(-offset)
	}
	return b.bound + max(b.gain+c.loss-b.rate.over(offset)-1, 0)
}

// boundByCount bounds one case: sign is 1 for few pieces and -1 for many.
func (s *search) boundByCount(pool []candidate, sign int64, anchors []anchor) (countBound, []anchor, error) {
	pieces, need := s.capacity/s.period, s.capacity%s.period
	if sign < 0 {
		pieces, need = pieces+1, s.period-need
	}
	rate := steepest
	if pieces > 0 {
		near, far, err := s.hullEdge(pool, sign, (need-1)/pieces)
		if err != nil {
			return countBound{}, nil, err
		}
		copies := int64(0)
		if far.candidate != nil {
			rate = ratio{max(far.loss-near.loss, 0), far.offset - near.offset}
			copies = (need - pieces*near.offset) / rate.distance
		}
		for _, spare := range [][2]int64{{1, 0}, {1, 1}, {2, 2}} {
			anchors = s.addAnchor(anchors, batch{near.candidate, pieces - copies - spare[0]}, batch{far.candidate, copies - spare[1]})
		}
	}
	// Slack adds offset without using a piece, so λ must not pass its price.
	if slack := (ratio{s.price, 1}); (sign < 0) == s.cover && slack.atMost(rate) {
		rate = slack
	}
	if rate == steepest { // no piece reaches the mean offset
		return countBound{bound: ceiling}, anchors, nil
	}
	b := countBound{sign: sign, rate: rate.slope()}
	for i := range pool {
		if offset := sign * (pool[i].weight - s.period); offset > 0 {
			worth := b.rate.over(offset)
			if worth >= ceiling {
				return countBound{}, anchors, nil
			}
			b.gain = max(b.gain, worth+1-pool[i].loss)
		}
		if err := s.meter.Tick(i); err != nil {
			return countBound{}, nil, err
		}
	}
	// Pieces beyond k + 1 must each add more need than gain.
	total := product(pieces, b.gain)
	if total >= ceiling || sign < 0 && b.gain > b.rate.over(s.period) {
		return countBound{}, anchors, nil
	}
	b.bound = b.rate.over(need) - total
	return b, anchors, nil
}

// A point is a candidate in the plane of offset and loss. The zero value is
// the base.
type point struct {
	*candidate
	offset, loss int64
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
