package unlimited

import "github.com/ukpb/ukpb/solver/internal/meter"

// A tent bounds the loss of moving a distance d round the ring, as Gomory's
// mixed-integer cut does.
//
// Count a step up to the target as a move forwards, and a longer one as a move
// of m − step backwards. Slack moves forwards. Pieces that end d ahead have
// moved at least d forwards or at least m − d backwards, so they lose at least
// the lesser of the two at the cheapest rate of its direction.
type tent struct {
	forwards, backwards slope
}

func (t *tent) over(d, period int64) int64 {
	return min(t.forwards.over(d), t.backwards.over(period-d))
}

// A leader is the type that moves in one direction at the least loss per
// distance, and among those the farthest, to need the fewest pieces.
type leader struct {
	ratio
	*candidate
}

func (l *leader) consider(c *candidate, distance int64) {
	rate := ratio{c.loss, distance}
	if !rate.atMost(l.ratio) {
		return
	}
	if l.candidate == nil || !l.atMost(rate) || distance > l.distance || distance == l.distance && c.weight < l.weight {
		l.ratio, l.candidate = rate, c
	}
}

// pitchTent returns the tent of the candidates, and anchors made of its leaders.
func (s *search) pitchTent(pool []candidate, anchors []anchor) (tent, []anchor, error) {
	forwards, backwards := leader{ratio: steepest}, leader{ratio: steepest}
	for i := range pool {
		if c := &pool[i]; c.step <= s.target {
			forwards.consider(c, c.step)
		} else {
			backwards.consider(c, s.period-c.step)
		}
		if err := s.meter.Tick(i); err != nil {
			return tent{}, nil, err
		}
	}
	for spare := range int64(3) {
		if forwards.candidate != nil {
			anchors = s.addAnchor(anchors, batch{forwards.candidate, s.target/forwards.distance - spare})
		}
		if backwards.candidate != nil {
			anchors = s.addAnchor(anchors, batch{backwards.candidate, (s.period-s.target)/backwards.distance - spare})
		}
	}
	if slack := (ratio{s.price, 1}); slack.atMost(forwards.ratio) {
		forwards.ratio = slack
	}
	return tent{forwards.slope(), backwards.slope()}, anchors, s.meter.Spend(len(pool) % meter.Batch)
}
