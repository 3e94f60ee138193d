package plans

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/solver"
)

// The widths in text of the longest bar, and of the gauge of a bin.
const barColumns, gaugeColumns = 72, 40

// WriteText writes each pattern with a drawing of it, and then the totals.
func (l List) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	for n, p := range l.Patterns {
		if section := output.Safe(l.section(n)); section != "" {
			fmt.Fprintf(out, "%s\n%s\n\n", section, strings.Repeat("=", output.Width(section)))
		}
		if fmt.Fprintln(out, output.Safe(l.heading(p))); l.cuts {
			l.writeBar(out, p)
		} else {
			l.writeGauges(out, p)
			l.writeContents(out, p.Picks)
		}
	}
	if len(l.Left) > 0 {
		fmt.Fprintln(out, "Left out")
		l.writeContents(out, l.Left)
	}
	return finish(out, l.totals(), l.verdict())
}

func finish(out *bufio.Writer, totals []output.Fact, verdict string) error {
	if err := output.WriteFacts(out, totals); err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%s\n", verdict)
	return out.Flush()
}

func (l List) writeBar(out io.Writer, p query.Pattern) {
	fmt.Fprintf(out, "  %s\n", l.drawInText(p, barColumns*share(p.Capacities[0], l.largest[0])))
	left := l.offcut(p)
	countWidth, lengthWidth := 0, len(left)
	for _, pick := range p.Picks {
		countWidth, lengthWidth = max(countWidth, len(pick.Count.String())), max(lengthWidth, len(l.show(l.Table.Weight(pick.Item))))
	}
	for _, pick := range p.Picks {
		fmt.Fprintf(out, "  %*s x %*s  %s\n", countWidth, pick.Count.String(), lengthWidth, l.show(l.Table.Weight(pick.Item)), output.Safe(l.label(pick.Item, true)))
	}
	fmt.Fprintf(out, "  %*s  (offcut)\n\n", countWidth+3+lengthWidth, left)
}

// drawInText returns a bar such as |==3400==|=1300=|....|, with dots for the offcut.
func (l List) drawInText(p query.Pattern, width float64) string {
	line := "|"
	for _, b := range l.blocks(p, 0, width, 3) {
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

// writeGauges writes a line such as "kg  |======....|  12 of 20, 60%" for each size.
func (l List) writeGauges(out io.Writer, p query.Pattern) {
	widest := 0
	for _, size := range l.Sizes {
		widest = max(widest, output.Width(size.Name))
	}
	for d, size := range l.Sizes {
		full := int(gaugeColumns * share(p.Loads[d], l.capacity(p, d)))
		fmt.Fprintf(out, "  %s%*s  |%s%s|  %s\n", output.Safe(size.Name), widest-output.Width(size.Name), "",
			strings.Repeat("=", full), strings.Repeat(".", gaugeColumns-full), l.fullness(p, d))
	}
}

// writeContents lists some pieces, with the sizes of one of each.
func (l List) writeContents(out io.Writer, picks []solver.Pick) {
	columns := []column{
		{"count", true, func(i int) cell.Value { return decimal.NewBig(picks[i].Count, 0).Cell() }},
		{"id", false, func(i int) cell.Value { return l.Table.ID(picks[i].Item) }},
		{"name", false, func(i int) cell.Value { return l.Table.Name(picks[i].Item) }},
	}
	for _, group := range l.groups {
		columns = append(columns, column{group.name, false, func(i int) cell.Value { return group.at(picks[i].Item) }})
	}
	for _, size := range l.Sizes {
		columns = append(columns, column{size.Name, true, func(i int) cell.Value { return size.Of(picks[i].Item).Cell() }})
	}
	if l.Function == query.Fill {
		columns = append(columns, column{textOr(cell.OfString(l.Table.Column(catalog.Profit)), "profit"), true,
			func(i int) cell.Value { return l.Table.Profit(picks[i].Item).Cell() }})
	}
	writeTable(out, len(picks), columns)
}

type column struct {
	name    string
	numeric bool
	at      func(row int) cell.Value
}

// writeTable writes an indented table and a blank line. It leaves out the empty columns.
func writeTable(out io.Writer, rows int, columns []column) {
	var names []string
	var shown []column
	for _, c := range columns {
		for row := range rows {
			if c.at(row).Kind != cell.Null {
				names, shown = append(names, c.name), append(shown, c)
				break
			}
		}
	}
	table, text := output.NewTable(names...), new(strings.Builder)
	for row := range rows {
		for _, c := range shown {
			if c.numeric {
				table.AddNumber(c.at(row))
			} else {
				table.Add(c.at(row))
			}
		}
	}
	if rows > 0 {
		_ = table.WriteAligned(text) // A Builder cannot fail.
	}
	for line := range strings.Lines(text.String()) {
		fmt.Fprint(out, "  ", line)
	}
	fmt.Fprintln(out)
}
