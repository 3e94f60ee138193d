package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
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

// Print prints each pattern with a drawing of it, and then the totals.
func (l *Plan) Print(out *bufio.Writer) {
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
	l.totals().Print(out)
	fmt.Fprintf(out, "\n%s\n", l.verdict())
}

func (l *Plan) writeBar(out io.Writer, p query.Pattern) {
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
func (l *Plan) drawInText(p query.Pattern, width float64) string {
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
func (l *Plan) writeGauges(out *bufio.Writer, p query.Pattern) {
	table := output.NewTable(output.Aligned, make([]output.Column, 4)...)
	for d, size := range l.Sizes {
		full := int(gaugeColumns * share(p.Loads[d], l.capacity(p, d)))
		gauge := "|" + strings.Repeat("=", full) + strings.Repeat(".", gaugeColumns-full) + "|"
		table.Add(indent, cell.OfString(size.Name), cell.OfString(gauge), cell.OfString(l.fullness(p, d)))
	}
	table.Print(out)
}

// writeContents lists some pieces, with the sizes of one of each.
func (l *Plan) writeContents(out *bufio.Writer, picks []solver.Pick) {
	columns := append([]column{counts, words("id", l.Table.ID), words("name", l.Table.Name)}, l.groups...)
	for _, size := range l.Sizes {
		columns = append(columns, numbers(size.Name, size.Of))
	}
	if l.Function == query.Fill {
		columns = append(columns, numbers(cmp.Or(l.Table.Column(catalog.Profit), "profit"), l.Table.Profit))
	}
	writeTable(out, picks, columns)
}

// A column tells one thing about each pick.
type column struct {
	output.Column
	at func(solver.Pick) cell.Value
}

var counts = column{output.Column{Name: "count", Numeric: true}, func(p solver.Pick) cell.Value { return decimal.NewBig(p.Count, 0).Cell() }}

func words(name string, of func(row int) cell.Value) column {
	return column{output.Column{Name: name}, func(p solver.Pick) cell.Value { return of(p.Item) }}
}

func numbers(name string, of func(row int) decimal.Number) column {
	return column{output.Column{Name: name, Numeric: true}, func(p solver.Pick) cell.Value { return of(p.Item).Cell() }}
}

// indent is the cell of a first column that holds nothing, and so indents a table.
var indent cell.Value

// writeTable writes an indented table and a blank line. It leaves out the empty columns.
func writeTable(out *bufio.Writer, picks []solver.Pick, columns []column) {
	columns = slices.DeleteFunc(columns, func(c column) bool {
		return !slices.ContainsFunc(picks, func(p solver.Pick) bool { return c.at(p).Kind != cell.Null })
	})
	header := []output.Column{{}}
	for _, c := range columns {
		header = append(header, c.Column)
	}
	table := output.NewTable(output.Aligned, header...)
	for _, pick := range picks {
		row := []cell.Value{indent}
		for _, c := range columns {
			row = append(row, c.at(pick))
		}
		table.Add(row...)
	}
	table.Print(out)
	fmt.Fprintln(out)
}
