package source

import (
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// equal compares a cell with the user's value. Two texts are equal if they are
// spelled alike, so '007' is not '7'. If either side is a number they are
// compared as numbers, so 7 equals both.
func equal(v *cell.Value, literal catalog.Literal) bool {
	if v.Kind == cell.Text && !literal.IsNumber {
		return string(v.Bytes) == literal.Text
	}
	n, err := decimal.Read(v)
	m, literalErr := decimal.Parse([]byte(literal.Text))
	return err == nil && literalErr == nil && n.Sub(m).Sign() == 0
}

// A lookup finds the rows of one column that are [equal] to a value.
type lookup struct {
	// name is the column's, as the option spells it.
	name  string
	cells cells
	// sets holds the rows of each key, in order of first appearance.
	sets  []rowSet
	byKey map[string]int
}

// A rowSet is the rows, ascending, that are filed under one key.
type rowSet struct {
	kind byte
	rows []int
}

// A key is one of these bytes, and then the value.
const (
	textKey   = 't'
	blobKey   = 'b'
	numberKey = 'n'
	// A text that is a number is also filed under that number.
	numeralKey = 's'
)

// build files each of the cells under its keys.
func (l *lookup) build(poll func() error) error {
	const bytesPerKey, bytesPerRow = 96, 24 // with the slack of a growing map or slice
	var account budget.Account
	var key []byte
	l.byKey = map[string]int{}
	for row := range l.cells.len() {
		v, size := l.cells.at(row), int64(bytesPerRow)
		file := func(key []byte) {
			i, known := l.byKey[string(key)]
			if !known {
				i, size = len(l.sets), size+bytesPerKey+int64(len(key))
				l.byKey[string(key)], l.sets = i, append(l.sets, rowSet{kind: key[0]})
			}
			l.sets[i].rows = append(l.sets[i].rows, row)
		}
		n, err := decimal.Read(&v)
		switch {
		case v.Kind == cell.Null:
		case v.Kind == cell.Blob:
			key = append(append(key[:0], blobKey), v.Bytes...)
			file(key)
		case v.Kind == cell.Text:
			key = append(append(key[:0], textKey), v.Bytes...)
			if file(key); err == nil {
				file(appendNumberKey(key[:0], numeralKey, n))
			}
		case err != nil: // infinity
			file(append(append(key[:0], numberKey), v.String()...))
		default:
			key = appendNumberKey(key[:0], numberKey, n)
			file(key)
		}
		if err = account.Draw(size); err == nil && (row+1)%rowsPerPoll == 0 {
			err = poll()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// appendNumberKey writes equal numbers alike.
func appendNumberKey(key []byte, kind byte, n decimal.Number) []byte {
	if whole, ok := n.Scaled(0); ok {
		return strconv.AppendInt(append(key, kind), whole, 10)
	}
	return append(append(key, kind), n.String()...)
}

func (l *lookup) rowsOf(key []byte) []int {
	if i, known := l.byKey[string(key)]; known {
		return l.sets[i].rows
	}
	return nil
}

// find returns the rows that equal v, ascending. The caller must not change them.
func (l *lookup) find(v catalog.Literal) []int {
	var buffer [32]byte
	var texts, numbers []int
	if !v.IsNumber {
		texts = l.rowsOf(append(append(buffer[:0], textKey), v.Text...))
	}
	if n, err := decimal.Parse([]byte(v.Text)); err == nil {
		numbers = l.rowsOf(appendNumberKey(buffer[:0], numberKey, n))
		if v.IsNumber {
			texts = l.rowsOf(appendNumberKey(buffer[:0], numeralKey, n))
		}
	}
	return union(texts, numbers)
}

// groups returns, for each value that is not blank, the rows that equal it. So a
// number is in the group of each text that spells it.
func (l *lookup) groups() (groups []group) {
	for _, set := range l.sets {
		g := group{value: l.cells.at(set.rows[0]), rows: set.rows}
		switch n, err := decimal.Read(&g.value); {
		case set.kind == numeralKey, g.value.IsBlank():
			continue
		case err != nil:
		case set.kind == textKey:
			g.rows = l.find(catalog.Literal{Text: g.value.String()})
		case l.rowsOf(appendNumberKey(nil, numeralKey, n)) != nil:
			continue
		}
		groups = append(groups, g)
	}
	return groups
}

// A group is the rows that have one value in a column.
type group struct {
	value cell.Value
	rows  []int
}

// union returns the rows that are in any of the sets. It may be one of them.
func union(sets ...[]int) []int {
	if sets = slices.DeleteFunc(sets, func(rows []int) bool { return len(rows) == 0 }); len(sets) == 1 {
		return sets[0]
	}
	rows := slices.Concat(sets...)
	slices.Sort(rows)
	return slices.Compact(rows)
}
