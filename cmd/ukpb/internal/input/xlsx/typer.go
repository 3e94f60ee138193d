package xlsx

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/formula"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
)

// A typer tells what the stored values of the columns in use mean. That is not
// what is displayed: a price of 19.994 stays so, though the sheet shows 19.99.
type typer struct {
	*Sheet
	grid.Focus
	note func(string)
	// used and units have an entry for each column up to the last in use. A unit
	// is what the format of the current row's cell shows.
	used  []*grid.Column
	units []string

	// The file lists its merged cells last, so only later walks know them.
	walked bool
	merges []merge
	// nextMerge is the first one below the current row. mergedUntil holds, for
	// each column, the last line that a merged number reaches.
	nextMerge   int
	mergedUntil []int

	// computed is the first cell whose formula was run, and hidden the first hidden line.
	computed string
	hidden   int
}

type merge struct{ first, last formula.Address }

func newTyper(s *Sheet, on grid.Focus, note func(string)) *typer {
	t := &typer{Sheet: s, Focus: on, note: note}
	for i, c := range on.Columns {
		t.used = append(t.used, make([]*grid.Column, max(0, c.Index+1-len(t.used)))...)
		t.used[c.Index] = &on.Columns[i]
	}
	t.units = make([]string, len(t.used))
	return t
}

func (t *typer) grid() *grid.Grid {
	rows := func(yield func(grid.Row, error) bool) {
		t.nextMerge, t.mergedUntil = 0, make([]int, len(t.used))
		t.walk(yield, t)
	}
	return &grid.Grid{Rows: rows, Units: t.units}
}

func (t *typer) fill(stored *storedRow, r *grid.Row) error {
	spread(stored, r, len(t.used))
	clear(t.units)
	t.startMerges(stored.index, *r)
	if !t.Has(r.Line) {
		return nil
	}
	for i := range stored.cells {
		c := &stored.cells[i]
		if c.Column >= len(t.used) || t.used[c.Column] == nil {
			continue
		}
		typed, err := t.read(c, t.used[c.Column])
		if err != nil {
			return err
		}
		if !typed.IsBlank() || c.Column < len(r.Fields) {
			r.Set(c.Column, typed)
		}
	}
	if stored.hidden && t.hidden == 0 && len(r.Fields) > 0 {
		t.hidden = r.Line
	}
	for _, c := range t.Columns {
		if c.Numeric && r.Line <= t.mergedUntil[c.Index] && r.At(c.Index).IsBlank() && len(r.Fields) > 0 {
			return refuse(c, stored.index, "is merged with another, so it is unclear whose number it is; unmerge them")
		}
	}
	return nil
}

func refuse(c grid.Column, row int, fault string) error {
	return grid.LineErrorf(row+1, ": %s in cell %v %s", cell.Label(c.Name), formula.Address{Row: row, Column: c.Index}, fault)
}

func (t *typer) read(c *storedCell, column *grid.Column) (grid.Field, error) {
	text, kind := grid.Trim(c.value), c.kind
	if c.lacksValue(t.book.unrun) {
		v, err := t.book.engine.Compute(t.Name, c.Address)
		switch {
		case err != nil:
			return grid.Field{}, err
		case v.Kind < formula.Fault:
			if text, kind = grid.Trim([]byte(v.String())), numberCell; len(text) > 0 && t.computed == "" {
				t.computed = c.String()
			}
		case column.Numeric || column.Decisive:
			return grid.Field{}, refuse(*column, c.Row, unsaved(c, v))
		}
	}
	switch {
	case kind == truthCell:
		return grid.Field{Text: []byte(strings.ToUpper(strconv.FormatBool(string(text) == "1")))}, nil
	case kind != numberCell:
		return grid.Field{Text: text}, nil
	default:
		return t.number(text, c, column.Numeric), nil
	}
}

func unsaved(c *storedCell, v formula.Value) string {
	what := "a formula"
	if len(c.formula) > 0 {
		what = "the formula " + cell.Quote(c.formula)
	}
	if v.Kind == formula.Fault {
		return "has " + what + " with no saved value, which gives " + cell.Label(v.Text) + "; correct it"
	}
	return "has " + what + " with no saved value; open the workbook in a spreadsheet and save it"
}

func (t *typer) number(text []byte, c *storedCell, numeric bool) grid.Field {
	f := grid.Field{Text: text, Kind: numberKind(text)}
	if !f.IsTyped() {
		return f
	}
	format := t.book.styles.of(c.style)
	if t.units[c.Column] = format.unit; !format.date {
		return f
	}
	// Excel makes a date of a typed 1.5 or 3/4, and stores its number of days.
	days, _ := strconv.ParseFloat(string(text), 64) // one out of range is shown as Inf
	shown := t.book.styles.showDate(days, format)
	if numeric {
		shown += " (a date or time)"
	}
	return grid.Field{Text: []byte(shown)}
}

var storedNumber = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func numberKind(text []byte) grid.Kind {
	switch _, whole := grid.SmallInteger(text); {
	case whole:
		return grid.Exact
	case grid.IsPlainDecimal(text):
		return grid.Binary
	case !storedNumber.Match(text):
		return grid.Written
	case bytes.ContainsAny(text, ".eE"):
		return grid.Binary
	default:
		return grid.Exact
	}
}

func (t *typer) addMerge(span string) (err error) {
	from, to, _ := strings.Cut(span, ":")
	first, ok := formula.ParseAddress([]byte(from))
	last, okToo := formula.ParseAddress([]byte(to))
	if ok && okToo && !t.walked && first.Column < len(t.used) {
		t.merges, err = budget.Grow(&t.book.account, t.merges, 1)
		t.merges = append(t.merges, merge{first, last})
	}
	return err
}

// startMerges notes how far the numbers of a row reach.
func (t *typer) startMerges(row int, r grid.Row) {
	for ; t.walked && t.nextMerge < len(t.merges) && t.merges[t.nextMerge].first.Row <= row; t.nextMerge++ {
		m := t.merges[t.nextMerge]
		if m.first.Row < row || !grid.IsNumber(r.At(m.first.Column)) {
			continue
		}
		for _, c := range t.Columns {
			if m.first.Column <= c.Index && c.Index <= m.last.Column {
				t.mergedUntil[c.Index] = m.last.Row + 1
			}
		}
	}
}

// finish follows each walk that reaches the end.
func (t *typer) finish() {
	if t.walked {
		return
	}
	t.walked = true
	slices.SortFunc(t.merges, func(a, b merge) int { return a.first.Row - b.first.Row })
	if t.computed != "" {
		t.note(fmt.Sprintf("computed formulas that have no saved value, such as in cell %s; to use a spreadsheet's values, open the workbook in one and save it", t.computed))
	}
	if t.hidden > 0 {
		t.note(fmt.Sprintf("hidden rows are read too, such as line %d; --skip leaves rows out", t.hidden))
	}
}
