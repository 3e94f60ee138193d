package report

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A Curve is at least one step, lightest first.
type Curve struct {
	Options *catalog.Options
	X, Y    []decimal.Number
	// End is the capacity or the demand.
	End decimal.Number
}

// Draw draws the curve as SVG, labelled in the user's words.
func (c *Curve) Draw(out io.Writer) {
	const width, height, top, right, bottom = 720, 440, 44, 36, 56
	title, across, up := "The most profit for each capacity", c.label("Capacity", "weight"), c.label("Total profit", "profit")
	if c.Options.Goal == "cover" {
		title, across, up = "The least cost for each demand", c.label("Demand", "weight"), c.label("Total cost", "cost")
	}
	if c.Options.Exact {
		title += " that can be met exactly"
	}
	x, y := newAxis(append([]decimal.Number{c.End}, c.X...)), newAxis(slices.Clip(c.Y))
	x.from, x.to, y.from, y.to = 40+y.labelWidth(), width-right, height-bottom, top

	s := svg{out}
	s.begin(width, height, title)
	s.text(x.from, 26, title, `font-size="15" font-weight="bold"`)
	crowding := int64((x.labelWidth() + 2*glyphWidth) / (x.place(x.tick(1)) - x.place(x.tick(0))))
	for i := x.first; i <= x.last; i++ {
		at := x.place(x.tick(i))
		if s.line(at, y.from, at, y.to, gridStyle(i)); i%(crowding+1) == 0 {
			s.text(at, y.from+18, x.tick(i).Brief(), `text-anchor="middle"`)
		}
	}
	for i := y.first; i <= y.last; i++ {
		at := y.place(y.tick(i))
		s.line(x.from, at, x.to, at, gridStyle(i))
		s.text(x.from-8, at+4, y.tick(i).Brief(), `text-anchor="end"`)
	}
	s.text((x.from+x.to)/2, height-14, across, `text-anchor="middle" font-size="13"`)
	s.text(-(y.from+y.to)/2, 20, up, `text-anchor="middle" font-size="13" transform="rotate(-90)"`)
	c.drawSteps(s, &x, &y)
	s.end()
}

func (c *Curve) label(usual, key string) string {
	if column := c.Options.Chosen(key); column != "" && column != key && !c.Options.IsConstant(key) {
		return usual + " (" + cell.Label(column) + ")"
	}
	return usual
}

func gridStyle(tick int64) string {
	if tick == 0 {
		return `stroke="#444"`
	}
	return `stroke="#ddd"`
}

// drawSteps holds the value of a capacity until the next step, and that of a demand
// since the one before. An exact weight has no value between steps.
func (c *Curve) drawSteps(s svg, x, y *axis) {
	const mostMarks, ink = 120, "#1f5fa8" // more would hide the line
	radius, covers := 2.5, c.Options.Goal == "cover"
	if len(c.X) > mostMarks {
		radius = 1
	}
	lastX, lastY := x.from, y.place(c.Y[0])
	if !covers {
		lastX = x.place(c.X[0])
	}
	path := fmt.Appendf(nil, "M%.2f %.2f", lastX, lastY)
	for i := range c.X {
		atX, atY := x.place(c.X[i]), y.place(c.Y[i])
		if i > 0 && i < len(c.X)-1 && math.Abs(atX-lastX)+math.Abs(atY-lastY) <= 0.25 {
			continue
		}
		if lastX, lastY = atX, atY; covers {
			path = fmt.Appendf(path, "V%.2fH%.2f", atY, atX)
		} else {
			path = fmt.Appendf(path, "H%.2fV%.2f", atX, atY)
		}
		if c.Options.Exact || len(c.X) <= mostMarks {
			fmt.Fprintf(s, `<circle cx="%.2f" cy="%.2f" r="%g" fill="%s"/>`+"\n", atX, atY, radius, ink)
		}
	}
	if !covers {
		path = fmt.Appendf(path, "H%.2f", x.place(c.End))
	}
	if !c.Options.Exact {
		fmt.Fprintf(s, `<path d="%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", path, ink)
	}
}

// An axis has ticks at the multiples of size·10^exponent from first to last,
// which include 0. It never turns a number into a float, as one may be too large.
type axis struct {
	size, first, last int64
	exponent          int
	from, to          float64 // in the picture
}

func newAxis(values []decimal.Number) axis {
	const mostTicks = 8
	values = append(values, decimal.Number{})
	low, high := slices.MinFunc(values, decimal.Number.Cmp), slices.MaxFunc(values, decimal.Number.Cmp)
	span := high.Sub(low).Finite()
	if span.Sign() == 0 {
		return axis{size: 1, last: 1}
	}
	// In this unit the span is from 10 up to 100.
	a := axis{exponent: len(span.Floor(new(big.Int), -span.Exponent()).String()) + span.Exponent() - 2}
	for _, a.size = range []int64{2, 5, 10, 20} {
		a.first, a.last = int64(math.Floor(share(low, a.tick(1)))), int64(math.Ceil(share(high, a.tick(1))))
		if a.last-a.first <= mostTicks {
			break
		}
	}
	return a
}

func (a *axis) tick(i int64) decimal.Number { return decimal.New(i*a.size, a.exponent) }

func (a *axis) place(v decimal.Number) float64 {
	return a.from + (a.to-a.from)*(share(v, a.tick(1))-float64(a.first))/float64(a.last-a.first)
}

func (a *axis) labelWidth() (width float64) {
	for i := a.first; i <= a.last; i++ {
		width = max(width, float64(glyphWidth*len(a.tick(i).Brief())))
	}
	return width
}
