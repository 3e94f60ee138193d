package cutlist

import (
	"fmt"
	"io"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/query"
)

// The measures of the picture, in its own units.
const (
	pageWidth  = 760
	margin     = 16
	barWidth   = pageWidth - 2*margin
	barHeight  = 32
	lineHeight = 16
	// glyphWidth is generous for a letter at font size 11, so that labels fit in any font.
	glyphWidth  = 7
	lineColumns = barWidth / glyphWidth
)

const (
	small   = `font-size="11"`
	centred = `font-size="11" text-anchor="middle"`
	outline = `stroke="#222" stroke-width="0.8"`
)

// fills are pale enough to print labels on, and darker than the white offcut.
var fills = []string{"#bcd7ee", "#f8d9a8", "#c3e3bd", "#f3c3c3", "#d9ccec", "#f1eca6", "#b5e3de", "#e3d0bd"}

// WriteSVG draws the totals, and then each pattern to one scale.
func WriteSVG(w io.Writer, plan List) error {
	var summary []string
	for _, f := range totals(plan) {
		summary = append(summary, f.Name+": "+f.Value)
	}
	head := append(wrap(summary), verdict(plan))
	lines := len(head)
	// The lists are made twice, since they may be far too long to hold.
	for _, p := range plan.Patterns {
		lines += len(plan.cutsInWords(p))
	}
	const titleHeight, patternHeight = 26, 2*lineHeight + barHeight + 6
	svg := output.NewSVG(w, pageWidth, float64(2*margin+titleHeight+lines*lineHeight+len(plan.Patterns)*patternHeight), "Cutting plan")
	svg.Text(margin, margin+16, "Cutting plan", `font-size="18" font-weight="bold"`)
	y := writeLines(svg, margin+titleHeight, head)
	longest, colours := longestBar(plan), map[string]string{}
	for n, p := range plan.Patterns {
		width := barWidth * share(p.Length, longest)
		y += 2 * lineHeight
		svg.Text(margin, y, plan.heading(n, p), `font-weight="bold"`)
		svg.Text(margin+barWidth, y, "offcut "+plan.show(offcut(p, plan.Kerf)), small+` text-anchor="end"`)
		y += 6
		svg.Rect(margin, y, width, barHeight, `fill="white" stroke="#222" stroke-width="0.8" stroke-dasharray="3 2"`)
		for _, b := range plan.blocks(p, width, 4) {
			length := b.piece.Length.String()
			if colours[length] == "" {
				colours[length] = fills[len(colours)%len(fills)]
			}
			drawBlock(svg, y, b, colours[length])
		}
		y = writeLines(svg, y+barHeight, plan.cutsInWords(p))
	}
	return svg.Close()
}

func drawBlock(svg output.SVG, y float64, b block, fill string) {
	svg.Rect(margin+b.start, y, b.end-b.start, barHeight, `fill="`+fill+`" `+outline)
	middle := margin + (b.start+b.end)/2
	fits := func(text string) bool { return float64(output.Width(text)*glyphWidth) <= b.end-b.start }
	switch name := label(b.piece); {
	case fits(b.size) && fits(name):
		svg.Text(middle, y+14, b.size, centred)
		svg.Text(middle, y+26, name, centred+` fill="#444"`)
	case fits(b.size):
		svg.Text(middle, y+20, b.size, centred)
	}
}

// cutsInWords lists a bar's pieces in full, since not every label fits its piece.
func (l List) cutsInWords(p query.Pattern) []string {
	var phrases []string
	for _, piece := range p.Pieces {
		phrases = append(phrases, fmt.Sprintf("%v × %s %s", piece.Count, l.show(piece.Length), label(piece)))
	}
	return wrap(phrases)
}

// wrap joins phrases into lines that fit the page, and breaks one only if it must.
func wrap(phrases []string) (lines []string) {
	const between = "  ·  "
	for _, phrase := range phrases {
		if last := len(lines) - 1; last >= 0 && output.Width(lines[last]+between+phrase) <= lineColumns {
			lines[last] += between + phrase
			continue
		}
		phrase = output.Safe(phrase)
		start, width := 0, 0
		for i, r := range phrase {
			if width >= lineColumns {
				end := i
				if space := strings.LastIndexByte(phrase[start:i], ' '); space > 0 {
					end = start + space + 1
				}
				lines, start, width = append(lines, phrase[start:end]), end, output.Width(phrase[end:i])
			}
			width += output.Width(string(r))
		}
		lines = append(lines, phrase[start:])
	}
	return lines
}

// writeLines writes lines below y, and returns the baseline of the last.
func writeLines(svg output.SVG, y float64, lines []string) float64 {
	for _, line := range lines {
		y += lineHeight
		svg.Text(margin, y, line, small+` xml:space="preserve"`)
	}
	return y
}
