package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
)

// An svg is a picture that is being written. A style is a list of attributes,
// such as `fill="none"`, and must not come from the user.
type svg struct{ io.Writer }

// begin starts a picture on a white ground, which prints 190 mm wide.
func (s svg) begin(width, height float64, title string) {
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" width="190mm" height="%.1fmm" viewBox="0 0 %g %g" font-family="Helvetica, Arial, sans-serif" font-size="12">`+"\n",
		190*height/width, width, height)
	fmt.Fprintf(s, "<title>%s</title>\n", markup(title))
	s.rect(0, 0, width, height, `fill="white"`)
}

func (s svg) end() { fmt.Fprintln(s, "</svg>") }

// rect draws from the top left corner.
func (s svg) rect(x, y, width, height float64, style string) {
	fmt.Fprintf(s, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" %s/>`+"\n", x, y, width, height, style)
}

func (s svg) line(x1, y1, x2, y2 float64, style string) {
	fmt.Fprintf(s, `<line x1="%.2f" y1="%.2f" x2="%.2f" y2="%.2f" %s/>`+"\n", x1, y1, x2, y2, style)
}

// text writes any text on the baseline y.
func (s svg) text(x, y float64, text, style string) {
	fmt.Fprintf(s, `<text x="%.2f" y="%.2f" %s>%s</text>`+"\n", x, y, style, markup(text))
}

func markup(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(output.Safe(text))) // A Builder cannot fail.
	return escaped.String()
}
