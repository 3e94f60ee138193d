package main

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"time"
)

// The axes, in powers of ten: capacity across, seconds up.
const (
	firstPower, lastPower = 2, 15
	fastest, slowest      = -7, 1
)

// The layout, in pixels.
const (
	width, height            = 760, 420
	left, right, top, bottom = 70, width - 30, 44, height - 56
)

// These can be read on a white page and on a black one.
const (
	ink, green, blue, orange = "#7d8590", "#1f9d55", "#3b82f6", "#e8590c"
	grid                     = `stroke="` + ink + `" stroke-opacity="0.25"`
)

// A point holds the decimal logarithms of a capacity and of a time in seconds.
type point struct{ capacity, seconds float64 }

func (p point) x() float64 {
	return left + (right-left)*(p.capacity-firstPower)/(lastPower-firstPower)
}

func (p point) y() float64 {
	return bottom - (bottom-top)*(p.seconds-fastest)/(slowest-fastest)
}

type curve struct {
	label, color, dashes string
	points               []point
}

// openChart starts an SVG file, with no background of its own.
func openChart(svg *bytes.Buffer, title string, height int) {
	fmt.Fprintf(svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="14" fill="%s" role="img">`+"\n", width, height, ink)
	fmt.Fprintf(svg, `<title>%s</title>`+"\n"+`<text x="%d" y="22" font-weight="bold">%[1]s</text>`+"\n", html.EscapeString(title), left)
}

// drawChart returns a log-log chart as SVG.
func drawChart(title string, curves []curve) []byte {
	var svg bytes.Buffer
	openChart(&svg, title, height)
	drawAxes(&svg)
	for _, c := range curves {
		c.draw(&svg)
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

func drawAxes(svg *bytes.Buffer) {
	for power := firstPower; power <= lastPower; power++ {
		x := point{capacity: float64(power)}.x()
		fmt.Fprintf(svg, `<path d="M%.1f %dV%d" %s/>`, x, top, bottom, grid)
		fmt.Fprintf(svg, `<text x="%.1f" y="%d">10<tspan dy="-6" font-size="10">%d</tspan></text>`+"\n", x-12, bottom+22, power)
	}
	for power := fastest; power <= slowest; power++ {
		y := point{seconds: float64(power)}.y()
		fmt.Fprintf(svg, `<path d="M%d %.1fH%d" %s/>`, left, y, right, grid)
		fmt.Fprintf(svg, `<text x="%d" y="%.1f" text-anchor="end">%s</text>`+"\n", left-8, y+5, duration(time.Duration(math.Pow10(power+9))))
	}
	fmt.Fprintf(svg, `<text x="%d" y="%d" text-anchor="middle">capacity</text>`+"\n", (left+right)/2, height-10)
}

func (c curve) draw(svg *bytes.Buffer) {
	if len(c.points) == 0 {
		return
	}
	fmt.Fprintf(svg, `<g fill="%s">`+"\n", c.color)
	var line []byte
	for _, p := range c.points {
		line = fmt.Appendf(line, " %.1f,%.1f", p.x(), p.y())
		fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="3"/>`, p.x(), p.y())
	}
	fmt.Fprintf(svg, "\n"+`<polyline points="%s" fill="none" stroke="%s" stroke-width="2.5" stroke-dasharray="%s"/>`+"\n", line[1:], c.color, c.dashes)
	end := c.points[len(c.points)-1]
	fmt.Fprintf(svg, `<text x="%.1f" y="%.1f" text-anchor="end" font-weight="bold">%s</text>`+"\n</g>\n", end.x(), end.y()-12, html.EscapeString(c.label))
}
