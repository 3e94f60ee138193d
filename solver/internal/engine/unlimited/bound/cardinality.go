package bound

import (
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// The cardinality bound knows that only so many pieces fit.
//
// Pieces that fill a space S are at most k = ⌊S/m⌋, the best item included, or
// at least k + 1. In the first case they must outweigh k best items by S mod m
// in all, and in the second they must undercut k + 1 of them by m − S mod m.
// Call that sum the need, and what a piece adds to it its offset.
//
// For any rate λ, let gain be the most that λ·offset exceeds a piece's cost.
// Then the pieces cost at least λ·need − pieces·gain. The best λ is the slope
// of the lower hull of the points (offset, cost) at the mean offset.
//
// One light item undercuts by nearly m, so a small fraction of it meets the need
// of the second case, and the bound is weak. Items no heavier than S mod m may
// then count as no piece at all: like slack, they only add their weight.
type cardinality struct {
	few, many Line
}

var steepest = gomory.Rate{Cost: 1}

// over bounds the cost of filling the capacity, or any smaller space.
func (b *cardinality) over(g *group.Group, space int64) int64 {
	pieces, need := g.Divide(max(space, 0))
	return min(b.few.Over(pieces, need), b.many.Over(pieces+1, g.Modulus-need))
}

// A Line lies below every point (offset, cost), and bounds one of the two cases.
type Line struct {
	Rate  gomory.Slope
	Gain  int64
	reach int64 // the greatest offset, or the ceiling where that is of no use
}

// Over returns a cost that so many pieces which meet the need are not below.
func (l *Line) Over(pieces, need int64) int64 {
	if l.reach < group.Ceiling && group.Product(pieces, l.reach) < need {
		return group.Ceiling
	}
	return l.Rate.Over(need) - pieces*l.Gain
}

// A Point is a candidate and its offset. The zero value is the best item.
type Point struct {
	group.Candidate
	Offset int64
}

// A Basis is the fractional solution behind one case of Gomory's bound or of
// the cardinality bound: so many pieces of the two items on the line, whose
// offsets add up to the need.
type Basis struct {
	Line
	Counted            bool  // it is the cardinality bound's, and not Gomory's
	light              int64 // items up to this weight count as no piece
	Sign, Pieces, Need int64
	Near, Far          Point // Far is zero if the line has no such two
	// Excess is how much more than the fractional solution any whole one costs.
	// Package residue raises it, and sets Settled once it can no more.
	Excess  int64
	Settled bool
}

// Split returns whether a candidate counts as a piece, and its offset. Gomory's
// bound counts none, and has each move by its residue, forwards or backwards.
func (b *Basis) Split(g *group.Group, c *group.Candidate) (pieces, offset int64) {
	switch {
	case b.Counted && c.Weight > b.light:
		return 1, b.Sign * (c.Weight - g.Modulus)
	case b.Counted:
		return 0, b.Sign * c.Weight
	case c.Residue <= g.Target:
		return 0, b.Sign * c.Residue
	default:
		return 0, b.Sign * (c.Residue - g.Modulus)
	}
}

// Cardinality sets the assessment's cardinality bound, unless Gomory's does as well.
func (a *Assessment) Cardinality(n *group.Narrow, pool []group.Candidate) {
	pieces, need := n.Divide(n.Capacity)
	for _, light := range [2]int64{0, need} {
		few := Basis{Counted: true, light: light, Sign: 1, Pieces: pieces, Need: need}
		many := Basis{Counted: true, light: light, Sign: -1, Pieces: pieces + 1, Need: n.Modulus - need}
		if a.Roundings = few.fit(n, pool, a.Roundings); few.Over(few.Pieces, few.Need) <= a.Lower {
			return
		}
		a.Roundings = many.fit(n, pool, a.Roundings)
		if b := (cardinality{few.Line, many.Line}); b.over(&n.Group, n.Capacity) > a.Lower {
			a.cardinality, a.Bases, a.counted, a.Lower = b, [2]Basis{few, many}, true, b.over(&n.Group, n.Capacity)
		}
		if many.Far.Offset == 0 || many.Far.Weight > need {
			break // no light item weakens it
		}
	}
}

// fit chooses the line of one case, in which an offset is Sign·(weight − m), and
// appends its roundings.
func (b *Basis) fit(n *group.Narrow, pool []group.Candidate, roundings []Rounding) []Rounding {
	near, far := b.hullEdge(n, pool)
	rate, farCopies := steepest, int64(0)
	if far.Offset > 0 {
		rate = gomory.Rate{Cost: max(far.Cost-near.Cost, 0), Distance: far.Offset - near.Offset}
		farCopies = (b.Need - b.Pieces*near.Offset) / rate.Distance
	}
	for _, spare := range [][2]int64{{1, 0}, {1, 1}, {2, 2}} {
		roundings = appendRounding(n, roundings, copies{&near.Candidate, b.Pieces - farCopies - spare[0]}, copies{&far.Candidate, farCopies - spare[1]})
	}
	// Slack and light items add offset without using a piece, so λ must not pass their rate.
	if slack := (gomory.Rate{Cost: n.SlackCost, Distance: 1}); (b.Sign < 0) == n.Cover && slack.AtMost(rate) {
		rate, far = slack, Point{}
	}
	for i := 0; b.light*b.Sign > 0 && i < len(pool); i++ {
		if r := (gomory.Rate{Cost: pool[i].Cost, Distance: pool[i].Weight}); r.Distance <= b.light && r.AtMost(rate) {
			rate, far = r, Point{}
		}
	}
	if rate == steepest { // no piece reaches the mean offset
		b.Line = Line{reach: near.Offset}
		return roundings
	}
	line := Line{Rate: rate.Slope(), reach: group.Ceiling}
	for _, c := range group.Each(n.Tab, pool) {
		if offset := b.Sign * (c.Weight - n.Modulus); offset > 0 && c.Weight > b.light {
			worth := line.Rate.Over(offset) + 1 // rounded up, against us
			if line.Gain = max(line.Gain, worth-c.Cost); worth > group.Ceiling {
				line.Gain = group.Ceiling
			}
		}
	}
	// Pieces beyond k + 1 must each add more need than gain.
	if b.Line = (Line{reach: group.Ceiling}); group.Product(max(b.Pieces, 1), line.Gain) < group.Ceiling && (b.Sign > 0 || line.Gain <= line.Rate.Over(n.Modulus)) {
		b.Line, b.Near, b.Far = line, near, far
	}
	return roundings
}

// hullEdge looks for the edge of the lower hull that passes from an offset of
// at most the mean to a greater one, by drawing tangents from each end in turn.
// Any edge gives a true bound, so it stops after a few. If no offset passes the
// mean, near is the point of greatest offset.
func (b *Basis) hullEdge(n *group.Narrow, pool []group.Candidate) (near, far Point) {
	mean, sign, modulus, light := (b.Need-1)/max(b.Pieces, 1), b.Sign, n.Modulus, b.light
	for tangents, before := 0, (Point{Offset: -1}); tangents < maxTangents && near != before; tangents++ {
		rate, farthest := steepest, Point{}
		for _, c := range group.Each(n.Tab, pool) {
			if offset := sign * (c.Weight - modulus); offset <= mean || c.Weight <= light {
				if c.Weight > light && (offset > farthest.Offset || offset == farthest.Offset && c.Cost < farthest.Cost) {
					farthest = Point{*c, offset}
				}
			} else if r := (gomory.Rate{Cost: max(c.Cost-near.Cost, 0), Distance: offset - near.Offset}); r.AtMost(rate) &&
				(!rate.AtMost(r) || offset > far.Offset || offset == far.Offset && c.Cost < far.Cost) {
				rate, far = r, Point{*c, offset}
			}
		}
		if before = near; far.Offset == 0 {
			return farthest, far
		}
		for _, c := range group.Each(n.Tab, pool) {
			offset := sign * (c.Weight - modulus)
			if r := (gomory.Rate{Cost: far.Cost - c.Cost, Distance: far.Offset - offset}); offset > 0 && offset <= mean && c.Weight > light && r.Cost > 0 && rate.AtMost(r) &&
				(!r.AtMost(rate) || offset < near.Offset) {
				rate, near = r, Point{*c, offset}
			}
		}
	}
	return near, far
}
