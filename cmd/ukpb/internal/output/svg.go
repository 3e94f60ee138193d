package output

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

// An SVG is a picture that is being written. A style is a list of attributes,
// such as `fill="none"`, and must not come from the user.
type SVG struct{ out *bufio.Writer }

// NewSVG begins a picture on a white ground, which prints 190 mm wide.
func NewSVG(w io.Writer, width, height float64, title string) SVG {
	s := SVG{bufio.NewWriter(w)}
	fmt.Fprintf(s.out, `<svg xmlns="http://www.w3.org/2000/svg" width="190mm" height="%.1fmm" viewBox="0 0 %g %g" font-family="Helvetica, Arial, sans-serif" font-size="12">`+"\n",
		190*height/width, width, height)
	fmt.Fprintf(s.out, "<title>%s</title>\n", markup(title))
	s.Rect(0, 0, width, height, `fill="white"`)
	return s
}

// Rect draws a rectangle from its top left corner.
func (s SVG) Rect(x, y, width, height float64, style string) {
	fmt.Fprintf(s.out, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" %s/>`+"\n", x, y, width, height, style)
}

// Line draws a straight line.
func (s SVG) Line(x1, y1, x2, y2 float64, style string) {
	fmt.Fprintf(s.out, `<line x1="%.2f" y1="%.2f" x2="%.2f" y2="%.2f" %s/>`+"\n", x1, y1, x2, y2, style)
}

// A Point is a place in the picture.
type Point struct{ X, Y float64 }

// Polyline draws straight lines from point to point.
func (s SVG) Polyline(points []Point, style string) {
	fmt.Fprintf(s.out, `<polyline %s points="`, style)
	for _, p := range points {
		fmt.Fprintf(s.out, "%.2f,%.2f ", p.X, p.Y)
	}
	fmt.Fprintln(s.out, `"/>`)
}

// Circle draws a circle.
func (s SVG) Circle(centre Point, radius float64, style string) {
	fmt.Fprintf(s.out, `<circle cx="%.2f" cy="%.2f" r="%g" %s/>`+"\n", centre.X, centre.Y, radius, style)
}

// Text writes any text on the baseline y.
func (s SVG) Text(x, y float64, text, style string) {
	fmt.Fprintf(s.out, `<text x="%.2f" y="%.2f" %s>%s</text>`+"\n", x, y, style, markup(text))
}

// Close ends the picture, and returns the first error in writing it.
func (s SVG) Close() error {
	fmt.Fprintln(s.out, "</svg>")
	return s.out.Flush()
}

// Width returns how many columns of a terminal the text takes.
func Width(text string) int { return widths.StringWidth(Safe(text)) }

func markup(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(Safe(text))) // A Builder cannot fail.
	return escaped.String()
}
