package unlimited

import "github.com/ukpb/ukpb/solver/internal/wide"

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
	candidate
}

// yields reports whether the leader gives way to a candidate of no worse rate.
func (l *leader) yields(p *problem, c *candidate, rate ratio) bool {
	return rate.distance > l.distance || !l.atMost(rate) || rate.distance == l.distance && p.precedes(c.item, l.item)
}

// pitchTent starts an assessment with the tent of the candidates, and with
// anchors made of its leaders.
func (s *search) pitchTent(candidates pass, a *assessment) error {
	leaders, divisor := [2]leader{{ratio: steepest}, {ratio: steepest}}, s.period
	err := candidates(func(batch []candidate) {
		for i := range batch {
			c := &batch[i]
			// Masks pick the direction, since a branch could not be predicted.
			back := (s.target - c.step) >> 63
			l, rate := &leaders[back&1], ratio{c.loss, c.step + back&(s.period-2*c.step)}
			if rate.atMost(l.ratio) && l.yields(s.problem, c, rate) {
				l.ratio, l.candidate = rate, *c
			}
			if divisor > 1 {
				divisor = wide.GCD64(divisor, c.step)
			}
		}
	})
	*a = assessment{anchors: a.anchors[:0]}
	if slack := (ratio{s.price, 1}); slack.atMost(leaders[0].ratio) {
		leaders[0] = leader{ratio: slack}
	}
	a.tent = tent{leaders[0].slope(), leaders[1].slope()}
	a.edges = [2]edge{
		{sign: 1, need: s.target, countCase: countCase{rate: a.tent.forwards, reach: ceiling}},
		{sign: -1, need: s.period - s.target, countCase: countCase{rate: a.tent.backwards, reach: ceiling}},
	}
	for spare := range int64(3) {
		for i := range leaders {
			if l, e := &leaders[i], &a.edges[i]; l.step > 0 {
				e.far = point{&l.candidate, l.distance, l.loss}
				a.anchors = s.addAnchor(a.anchors, batch{&l.candidate, e.need/l.distance - spare})
			}
		}
	}
	// If the steps share a divisor with m that the target lacks, slack must
	// make up the rest.
	a.bound = max(a.tent.over(s.target, s.period), product(s.price, s.target%divisor))
	return err
}
