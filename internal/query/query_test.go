package query_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

var (
	null    cell.Value
	integer = cell.OfInt
	float   = cell.OfFloat
	text    = cell.OfString
)

// A table is a source in memory, called items.
type table struct {
	columns []string
	rows    [][]cell.Value
	reads   int
}

// newTable reads rows parted by semicolons, with the header first.
func newTable(rows string) *table {
	lines := strings.Split(rows, ";")
	t := &table{columns: strings.Fields(lines[0])}
	for _, line := range lines[1:] {
		var row []cell.Value
		for word := range strings.FieldsSeq(line) {
			row = append(row, literal(word))
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// literal types a word much as SQL would.
func literal(word string) cell.Value {
	if x, err := strconv.ParseInt(word, 10, 64); err == nil {
		return integer(x)
	}
	if x, err := strconv.ParseFloat(word, 64); err == nil {
		return float(x)
	}
	if word == "NULL" {
		return null
	}
	return text(strings.Trim(word, "'"))
}

func (t *table) read(name string, b *source.Builder) error {
	if name != "items" {
		return query.ErrNoSource
	}
	t.reads++
	wanted, err := b.Header(t.columns, source.Position)
	cells := make([]cell.Value, len(wanted))
	for i := 0; i < len(t.rows) && err == nil; i++ {
		for slot, column := range wanted {
			cells[slot] = t.rows[i][column]
		}
		err = b.Add(cells, 0)
	}
	return err
}

// show returns the named columns of every row, with TEXT in single quotes.
func show(ctx context.Context, f *query.Function, rows query.Rows, columns string) (string, error) {
	var lines []string
	for row := 0; ; row++ {
		if has, err := rows.Has(ctx, row); !has {
			return strings.Join(lines, "; "), err
		}
		var words []string
		for column, name := range f.Columns {
			if columns != "*" && !strings.Contains(" "+columns+" ", " "+name+" ") {
				continue
			}
			v, err := rows.Cell(ctx, row, column)
			if err != nil {
				return "", err
			}
			if v.Kind == cell.Text {
				words = append(words, "'"+v.String()+"'")
			} else {
				words = append(words, v.Quoted())
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
}

// ask returns the rows of one call, or its error as a host words it.
func ask(ctx context.Context, c *query.Cursor, f *query.Function, from, capacity cell.Value, options, columns string) string {
	rows, err := c.Call(ctx, from, capacity, text(options))
	var shown string
	if err == nil && rows != nil {
		shown, err = show(ctx, f, rows, columns)
	}
	if err != nil {
		return fmt.Sprint(f.Name, ": ", err)
	}
	return shown
}

// A call is one function of one table, and the columns that should come back.
type call struct {
	f                        *query.Function
	items, capacity, options string
	columns, want            string
}

func run(t *testing.T, calls map[string]call) {
	t.Helper()
	for name, c := range calls {
		t.Run(name, func(t *testing.T) {
			cursor := query.NewCursor(c.f, newTable(c.items).read, nil)
			expect(t, ask(t.Context(), cursor, c.f, text("items"), literal(c.capacity), c.options, c.columns), c.want)
		})
	}
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}
