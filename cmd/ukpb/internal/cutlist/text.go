package cutlist

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
)

// barColumns is the width of the longest bar in text.
const barColumns = 72

// WriteText writes each pattern with a drawing of its bar, and then the totals.
func WriteText(w io.Writer, plan List) error {
	out, longest := bufio.NewWriter(w), longestBar(plan)
	for n, p := range plan.Patterns {
		fmt.Fprintf(out, "%s\n  %s\n", plan.heading(n, p), plan.drawInText(p, barColumns*share(p.Length, longest)))
		left := plan.show(offcut(p, plan.Kerf))
		countWidth, lengthWidth := 0, len(left)
		for _, piece := range p.Pieces {
			countWidth, lengthWidth = max(countWidth, len(piece.Count.String())), max(lengthWidth, len(plan.show(piece.Length)))
		}
		for _, piece := range p.Pieces {
			fmt.Fprintf(out, "  %*s x %*s  %s\n", countWidth, piece.Count.String(), lengthWidth, plan.show(piece.Length), output.Safe(label(piece)))
		}
		fmt.Fprintf(out, "  %*s  (offcut)\n\n", countWidth+3+lengthWidth, left)
	}
	if err := output.WriteFacts(out, totals(plan)); err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%s\n", verdict(plan))
	return out.Flush()
}

func longestBar(plan List) (longest decimal.Number) {
	for _, p := range plan.Patterns {
		if p.Length.Sub(longest).Sign() > 0 {
			longest = p.Length
		}
	}
	return longest
}

// drawInText returns a bar such as |==3400==|=1300=|....|, with dots for the offcut.
func (l List) drawInText(p query.Pattern, width float64) string {
	line := "|"
	for _, b := range l.blocks(p, width, 3) {
		inside := int(math.Round(b.end)) - len(line)
		if inside < 0 {
			continue
		}
		if len(b.size) > inside {
			b.size = ""
		}
		before := (inside - len(b.size)) / 2
		line += strings.Repeat("=", before) + b.size + strings.Repeat("=", inside-before-len(b.size)) + "|"
	}
	if left := int(math.Round(width)) - len(line); left >= 0 {
		line += strings.Repeat(".", left) + "|"
	}
	return line
}
