package source

import (
	"slices"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A lookup finds the rows of one column that are [equal] to a value.
type lookup struct {
	// folds makes one value of texts that differ in letter case or outer spaces.
	folds bool
	// values holds each different cell once, in order of first appearance, and
	// valueOf each row's index there.
	values  cells
	valueOf list[int32]
	// These find a value: a number that is whole and fits 64 bits, or any other by its
	// kind and then its text, in which equal numbers are alike. key is room for that.
	byInteger map[int64]int32
	byKey     map[string]int32
	key       []byte
	// numerals finds, by a number, the texts that spell it, and folded a text by its
	// folded form. The second is made when first needed.
	numerals map[string][]int32
	folded   map[string][]string

	// Once sorted, the rows of value i are rows[starts[i]:starts[i+1]], ascending.
	starts, rows []int
}

// bytesPerValue is about what the maps take for a value, besides its text.
const bytesPerValue = 96

// add appends a row, and returns how many bytes a new value took.
func (l *lookup) add(v *cell.Value) (size int64) {
	if l.byKey == nil {
		l.byInteger, l.byKey, l.numerals = map[int64]int32{}, map[string]int32{}, map[string][]int32{}
	}
	var at int32
	var known bool
	if v.Kind == cell.Text || v.Kind == cell.Blob {
		at, known = l.findText(v.Kind, v.Bytes)
	} else if n, err := decimal.Read(v); err == nil {
		at, known = l.findNumber(n)
	} else { // NULL or infinity
		at, known = l.findText(v.Kind, []byte(v.String()))
	}
	if !known {
		at, size = int32(l.values.len()), bytesPerValue+2*l.values.add(v)
		n, err := decimal.Read(v)
		if whole, _ := n.Scaled(0); len(l.key) == 0 {
			l.byInteger[whole] = at
		} else if l.byKey[string(l.key)] = at; err == nil && v.Kind == cell.Text {
			number := n.String()
			l.numerals[number], size = append(l.numerals[number], at), size+bytesPerValue+int64(len(number))
		}
	}
	l.valueOf.add(at)
	return size
}

// findText returns the index of a value, and leaves its key in l.key.
func (l *lookup) findText(kind cell.Kind, text []byte) (at int32, known bool) {
	if l.folds && kind == cell.Text {
		text = fold(text)
	}
	l.key = append(append(l.key[:0], byte(kind)), text...)
	at, known = l.byKey[string(l.key)]
	return at, known
}

// findNumber does the same for a number. One that needs no key leaves it empty.
func (l *lookup) findNumber(n decimal.Number) (at int32, known bool) {
	whole, isWhole := n.Scaled(0)
	if !isWhole {
		return l.findText(cell.Real, []byte(n.String()))
	}
	l.key = l.key[:0]
	at, known = l.byInteger[whole]
	return at, known
}

// appendValues appends the indexes of the values that equal v.
func (l *lookup) appendValues(values []int32, v catalog.Literal) []int32 {
	if at, known := l.findText(cell.Text, []byte(v.Text)); known && !v.IsNumber {
		values = append(values, at)
	}
	if n, isNumber := v.Number(); isNumber {
		if at, known := l.findNumber(n); known {
			values = append(values, at)
		}
		if v.IsNumber && len(l.numerals) > 0 {
			values = append(values, l.numerals[n.String()]...)
		}
	}
	return values
}

// has reports whether some row equals v. The lookup may be nil, and need not be sorted.
func (l *lookup) has(v catalog.Literal) bool {
	return l != nil && len(l.appendValues(make([]int32, 0, 2), v)) > 0
}

// sort gathers the rows of each value, after the last add.
func (l *lookup) sort(c *chore) {
	rows, err := budget.Make[int](&c.account, l.valueOf.len()+l.values.len()+2)
	if c.fail(c.Blame(err)); c.err != nil {
		return
	}
	// A counting sort. A value's count goes two entries after its own. The sums make the
	// entry between them its start, which placing its rows moves to the next value's.
	l.rows, l.starts = rows[:l.valueOf.len()], rows[l.valueOf.len():]
	for row := range l.rows {
		l.starts[l.valueOf.at(row)+2]++
	}
	for i := 1; i < len(l.starts); i++ {
		l.starts[i] += l.starts[i-1]
	}
	for row := range l.rows {
		next := &l.starts[l.valueOf.at(row)+1]
		l.rows[*next], *next = row, *next+1
	}
	l.valueOf, c.err = list[int32]{}, c.poll()
}

func (l *lookup) rowsOf(at int32) []int { return l.rows[l.starts[at]:l.starts[at+1]] }

// find returns the rows that equal one of the literals, ascending. The caller must not change them.
func (l *lookup) find(literals ...catalog.Literal) (rows []int) {
	values := make([]int32, 0, 2)
	for _, v := range literals {
		values = l.appendValues(values, v)
	}
	if slices.Sort(values); len(values) == 1 {
		return l.rowsOf(values[0])
	}
	for _, at := range slices.Compact(values) {
		rows = append(rows, l.rowsOf(at)...)
	}
	slices.Sort(rows)
	return rows
}

// nearly returns the values that differ from the text only in letter case and
// outer spaces.
func (l *lookup) nearly(c *chore, text string) []string {
	if l.folded == nil && c.draw(int64(l.values.len())*bytesPerValue) {
		l.folded = map[string][]string{}
		for at := range l.values.len() {
			if v := l.values.at(at); v.Kind == cell.Text {
				key := string(fold(v.Bytes))
				l.folded[key] = append(l.folded[key], v.String())
			}
		}
	}
	all := l.folded[string(fold([]byte(text)))]
	return all[:min(len(all), cell.MostListed)]
}

// A group is the rows that have one value in a column.
type group struct {
	value cell.Value
	rows  []int
}

// groups returns, for each value that is not blank, the rows that equal it. So a
// number is in the group of each text that spells it.
func (l *lookup) groups() []group {
	groups := make([]group, 0, l.values.len())
	for at := range l.values.len() {
		g := group{value: l.values.at(at), rows: l.rowsOf(int32(at))}
		switch n, err := decimal.Read(&g.value); {
		case g.value.IsBlank():
			continue
		case err != nil || len(l.numerals) == 0:
		case g.value.Kind == cell.Text:
			g.rows = l.find(literalOf(g.value))
		case l.numerals[n.String()] != nil:
			continue
		}
		groups = append(groups, g)
	}
	return groups
}
