package report

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/solver"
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

var titles = map[*query.Function]string{query.Cut: "Cutting plan", query.Pack: "Packing plan", query.Fill: "Loading plan", query.Split: "Split"}

// A picture gives each row of the source a colour and a tag. That is its id, unless some
// ids are too long to draw or say too little, and then its position.
type picture struct {
	*Plan
	svg
	colours  map[int]int
	shortIDs bool
}

// Draw draws as SVG the totals, and then each pattern, all to one scale in each size.
func (l *Plan) Draw(out io.Writer) {
	title := titles[l.Function]
	for _, c := range l.Options.Where {
		for _, value := range c.Values {
			title += ", " + c.Column + " " + value.Text
		}
	}
	const longestTag = 4
	p, seen := picture{l, svg{io.Discard}, map[int]int{}, !l.Infeasible}, map[string]bool{"": true}
	for row := 0; p.shortIDs && row < l.Table.Len(); row++ {
		id := output.Text(l.Table.ID(row))
		p.shortIDs, seen[id] = output.Width(id) <= longestTag && !seen[id], true
	}
	// It is drawn twice, since its height comes first and it may be far too long to hold.
	height := p.draw(title) + margin
	p.svg = svg{out}
	p.begin(pageWidth, height, title)
	p.draw(title)
	p.end()
}

// draw returns how far down it came.
func (p picture) draw(title string) float64 {
	var summary []string
	for _, f := range p.totals() {
		summary = append(summary, f[0]+": "+f[1])
	}
	p.text(margin, margin+16, title, `font-size="18" font-weight="bold"`)
	y := p.lines(margin+26, append(wrap(summary), p.verdict()))
	for n, pattern := range p.Patterns {
		if section := p.section(n); section != "" {
			y += 2.5 * lineHeight
			p.text(margin, y, section, `font-size="15" font-weight="bold"`)
			p.line(margin, y+5, margin+barWidth, y+5, outline)
		}
		y += 2 * lineHeight
		p.text(margin, y, p.heading(pattern), `font-weight="bold"`)
		for d := range p.Sizes {
			if d > 0 {
				y += lineHeight
			}
			y = p.drawBar(y, pattern, d)
		}
		y = p.lines(y, p.inWords(pattern.Picks))
	}
	if len(p.Left) > 0 {
		y += 2 * lineHeight
		p.text(margin, y, "Left out", `font-weight="bold"`)
		y = p.lines(y, p.inWords(p.Left))
	}
	return y
}

// drawBar draws one size of a pattern under the baseline y, and returns its bottom.
func (p picture) drawBar(y float64, pattern query.Pattern, d int) float64 {
	caption := p.Sizes[d].Name + " " + p.fullness(pattern, d)
	if p.cuts {
		caption = "offcut " + p.offcut(pattern)
	}
	p.text(margin+barWidth, y, caption, small+` text-anchor="end"`)
	y += 6
	width := barWidth * share(p.capacity(pattern, d), p.largest[d])
	p.rect(margin, y, width, barHeight, `fill="white" `+outline+` stroke-dasharray="3 2"`)
	for _, b := range p.blocks(pattern, d, width, 4) {
		tag, fill := p.mark(b.row)
		p.rect(margin+b.start, y, b.end-b.start, barHeight, `fill="`+fill+`" `+outline)
		middle, bold := margin+(b.start+b.end)/2, centred+` font-weight="bold"`
		fits := func(text string) bool { return float64(output.Width(text)*glyphWidth+2) <= b.end-b.start }
		switch name := p.label(b.row, !p.shortIDs); {
		case name != "" && fits(tag+":  "+b.size) && fits(name):
			p.text(middle, y+14, tag+": "+b.size, bold)
			p.text(middle, y+26, name, centred+` fill="#444"`)
		case fits(tag+" ") && fits(b.size):
			p.text(middle, y+14, tag, bold)
			p.text(middle, y+26, b.size, centred)
		case fits("W"): // on its side, a tag needs the width of one letter
			p.text(middle, y+19, tag, fmt.Sprintf(`font-size="9" text-anchor="middle" transform="rotate(-90 %.2f %.2f)"`, middle, y+16))
		}
	}
	return y + barHeight
}

// mark returns a row's tag, and a colour that is pale enough to print on. Each hue is
// a golden angle from the last, so none repeats.
func (p picture) mark(row int) (tag, fill string) {
	n, known := p.colours[row]
	if !known {
		n, p.colours[row] = len(p.colours), len(p.colours)
	}
	if tag = strconv.Itoa(row + 1); p.shortIDs {
		tag = output.Text(p.Table.ID(row))
	}
	if tag[0] >= '0' && tag[0] <= '9' { // it could pass for a size
		tag = "#" + tag
	}
	hue, depth := 4+float64(n)*math.Pi*(3-math.Sqrt(5)), float64(24+12*(n%3))
	shade := func(third float64) int { return int(250 - depth + depth*math.Cos(hue-third*2*math.Pi/3)) }
	return tag, fmt.Sprintf("#%02x%02x%02x", shade(0), shade(1), shade(2))
}

// inWords lists pieces in full, since not every label fits its piece.
func (p picture) inWords(picks []solver.Pick) []string {
	var phrases []string
	for _, pick := range picks {
		tag, _ := p.mark(pick.Item)
		phrases = append(phrases, strings.TrimSpace(fmt.Sprintf("%s: %v × %s %s", tag, pick.Count, p.show(p.Table.Weight(pick.Item)), p.label(pick.Item, !p.shortIDs))))
	}
	return wrap(phrases)
}

// wrap joins phrases into lines that fit the page, and breaks one only if it must.
func wrap(phrases []string) (lines []string) {
	const between = "  ·  "
	for _, phrase := range phrases {
		if last := len(lines) - 1; last >= 0 && output.Width(lines[last]+between+phrase) <= lineColumns {
			lines[last] += between + phrase
		} else {
			lines = append(lines, output.Wrap(phrase, lineColumns)...)
		}
	}
	return lines
}

// lines writes lines below y, and returns the baseline of the last.
func (s svg) lines(y float64, lines []string) float64 {
	for _, line := range lines {
		y += lineHeight
		s.text(margin, y, line, small+` xml:space="preserve"`)
	}
	return y
}
