// Package chart draws the steps of a curve as an SVG picture.
package chart

import (
	"io"
	"math"
	"math/big"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A Shape says what holds between two steps.
type Shape int

const (
	// Within holds a step's value until the next, as a capacity does.
	Within Shape = iota
	// AtLeast holds it since the one before, as a demand does.
	AtLeast
	// Exactly has no value between steps.
	Exactly
)

// A Curve is at least one step, lightest first.
type Curve struct {
	Title, XLabel, YLabel string
	Shape                 Shape
	X, Y                  []decimal.Number
	// End is the capacity or the demand.
	End decimal.Number
}

const (
	width, height      = 720, 440
	top, right, bottom = 44, 36, 56
	letterWidth        = 7
	// With more steps than this, marks would hide the line.
	mostMarks = 120

	ink = "#1f5fa8"
)

// WriteSVG draws the curve.
func (c *Curve) WriteSVG(w io.Writer) error {
	x, y := newAxis(append([]decimal.Number{c.End}, c.X...)), newAxis(c.Y)
	left := 40 + letterWidth*float64(y.longestLabel())
	x.from, x.to, y.from, y.to = left, width-right, height-bottom, top

	svg := output.NewSVG(w, width, height, c.Title)
	svg.Text(left, 26, c.Title, `font-size="15" font-weight="bold"`)
	crowding := int64(float64((x.longestLabel()+2)*letterWidth) / (x.place(x.tick(1)) - x.place(x.tick(0))))
	for i := x.first; i <= x.last; i++ {
		at := x.place(x.tick(i))
		if svg.Line(at, y.from, at, y.to, gridStyle(i)); i%(crowding+1) == 0 {
			svg.Text(at, y.from+18, x.tick(i).Brief(), `text-anchor="middle"`)
		}
	}
	for i := y.first; i <= y.last; i++ {
		at := y.place(y.tick(i))
		svg.Line(x.from, at, x.to, at, gridStyle(i))
		svg.Text(x.from-8, at+4, y.tick(i).Brief(), `text-anchor="end"`)
	}
	svg.Text((x.from+x.to)/2, height-14, c.XLabel, `text-anchor="middle" font-size="13"`)
	svg.Text(-(y.from+y.to)/2, 20, c.YLabel, `text-anchor="middle" font-size="13" transform="rotate(-90)"`)
	c.drawSteps(svg, &x, &y)
	return svg.Close()
}

func gridStyle(tick int64) string {
	if tick == 0 {
		return `stroke="#444"`
	}
	return `stroke="#ddd"`
}

func (c *Curve) drawSteps(svg output.SVG, x, y *axis) {
	var steps, line []output.Point
	for i := range c.X {
		p := output.Point{X: x.place(c.X[i]), Y: y.place(c.Y[i])}
		if n := len(steps); n == 0 || i == len(c.X)-1 || math.Abs(p.X-steps[n-1].X)+math.Abs(p.Y-steps[n-1].Y) > 0.25 {
			steps = append(steps, p)
		}
	}
	last := steps[0]
	if c.Shape == AtLeast {
		last.X = x.from
	}
	for _, p := range steps {
		corner := output.Point{X: p.X, Y: last.Y}
		if c.Shape == AtLeast {
			corner = output.Point{X: last.X, Y: p.Y}
		}
		line, last = append(line, corner, p), p
	}
	if c.Shape == Within {
		line = append(line, output.Point{X: x.place(c.End), Y: last.Y})
	}
	radius := 2.5
	if c.Shape != Exactly {
		svg.Polyline(line, `fill="none" stroke="`+ink+`" stroke-width="1.5"`)
	}
	if len(c.X) > mostMarks {
		if radius = 1; c.Shape != Exactly {
			return
		}
	}
	for _, p := range steps {
		svg.Circle(p, radius, `fill="`+ink+`"`)
	}
}

// An axis has ticks at the multiples of size·10^exponent from first to last,
// which include 0. It never turns a number into a float, as one may be too large.
type axis struct {
	size, first, last int64
	exponent          int
	from, to          float64 // in the picture
}

// places is the decimal places of a tick's unit that show in the picture.
const places = 4

func newAxis(values []decimal.Number) axis {
	const mostTicks = 8
	var low, high decimal.Number
	for _, v := range values {
		if v.Sub(low).Sign() < 0 {
			low = v
		} else if v.Sub(high).Sign() > 0 {
			high = v
		}
	}
	span := high.Sub(low).Finite()
	if span.Sign() == 0 {
		return axis{size: 1, last: 1}
	}
	// In this unit the span is from 10 up to 100.
	a := axis{exponent: len(span.Floor(new(big.Int), -span.Exponent()).String()) + span.Exponent() - 2}
	for _, a.size = range []int64{2, 5, 10, 20} {
		a.first, a.last = int64(math.Floor(a.ticks(low))), int64(math.Ceil(a.ticks(high)))
		if a.last-a.first <= mostTicks {
			break
		}
	}
	return a
}

func (a *axis) tick(i int64) decimal.Number { return decimal.New(i*a.size, a.exponent) }

// ticks returns how many ticks a value is from 0.
func (a *axis) ticks(v decimal.Number) float64 {
	v = v.Finite()
	mantissa := v.Floor(new(big.Int), -v.Exponent())
	shifted := decimal.NewBig(mantissa, v.Exponent()-a.exponent)
	return float64(shifted.Floor(new(big.Int), places).Int64()) / math.Pow10(places) / float64(a.size)
}

func (a *axis) place(v decimal.Number) float64 {
	return a.from + (a.to-a.from)*(a.ticks(v)-float64(a.first))/float64(a.last-a.first)
}

func (a *axis) longestLabel() (letters int) {
	for i := a.first; i <= a.last; i++ {
		letters = max(letters, len(a.tick(i).Brief()))
	}
	return letters
}
