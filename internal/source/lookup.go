package source

import (
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A lookup finds the rows of one column that are [equal] to a value.
type lookup struct {
	// name is the column's, as the option spells it.
	name string
	// folds makes one value of texts that differ in letter case or outer spaces.
	folds bool
	// values holds each different cell once, in order of first appearance, and
	// valueOf each row's index there.
	values  cells
	valueOf list[int32]
	// These find a value: a number that is whole and fits 64 bits, or any other by
	// its key.
	byInteger map[int64]int32
	byKey     map[string]int32
	// numerals finds, by a number's key, the texts that spell it.
	numerals map[string][]int32
	key      []byte
	// folded finds a text by its folded form. The first miss makes it.
	folded map[string][]string

	// Once sorted, the rows of value i are rows[starts[i]:starts[i+1]], ascending.
	starts, rows []int
}

// A key is one of these bytes, and then the value.
const (
	nullKey   = '0'
	textKey   = 't'
	blobKey   = 'b'
	numberKey = 'n'
)

// bytesPerValue is about what the maps take for a value, besides its text.
const bytesPerValue = 96

// add appends a row, and returns how many bytes a new value took.
func (l *lookup) add(v *cell.Value) (size int64) {
	if l.byKey == nil {
		l.byInteger, l.byKey, l.numerals = map[int64]int32{}, map[string]int32{}, map[string][]int32{}
	}
	whole, isWhole := l.setKey(v)
	at, known := l.value(whole, isWhole, l.key)
	if !known {
		at = int32(l.values.len())
		size = bytesPerValue + 2*int64(l.values.add(v))
		if isWhole {
			l.byInteger[whole] = at
		} else {
			l.byKey[string(l.key)] = at
		}
		if n, err := decimal.Read(v); err == nil && v.Kind == cell.Text {
			key := string(appendNumberKey(nil, n))
			l.numerals[key], size = append(l.numerals[key], at), size+bytesPerValue+int64(len(key))
		}
	}
	l.valueOf.add(at)
	return size
}

// has reports whether some row has the value.
func (l *lookup) has(v *cell.Value) bool {
	whole, isWhole := l.setKey(v)
	_, known := l.value(whole, isWhole, l.key)
	return known
}

// setKey returns v if it is a whole number, and otherwise sets l.key.
func (l *lookup) setKey(v *cell.Value) (whole int64, isWhole bool) {
	switch v.Kind {
	case cell.Integer:
		return v.Int, true
	case cell.Text:
		l.key = l.appendTextKey(l.key[:0], v.Bytes)
	case cell.Blob:
		l.key = append(append(l.key[:0], blobKey), v.Bytes...)
	case cell.Null:
		l.key = append(l.key[:0], nullKey)
	case cell.Real:
		n, err := decimal.Read(v)
		if err != nil { // infinity
			l.key = append(append(l.key[:0], numberKey), v.String()...)
		} else if whole, isWhole = n.Scaled(0); !isWhole {
			l.key = appendNumberKey(l.key[:0], n)
		}
	}
	return whole, isWhole
}

func (l *lookup) value(whole int64, isWhole bool, key []byte) (at int32, known bool) {
	if isWhole {
		at, known = l.byInteger[whole]
	} else {
		at, known = l.byKey[string(key)]
	}
	return at, known
}

// sort gathers the rows of each value, after the last add.
func (l *lookup) sort(account *budget.Account) (err error) {
	if l.rows, err = budget.Make[int](account, l.valueOf.len()); err != nil {
		return err
	}
	// A counting sort. The entry after a value's holds its count, then its start,
	// and at last the next value's start.
	if l.starts, err = budget.Make[int](account, l.values.len()+1); err != nil {
		return err
	}
	next := l.starts[1:]
	for start := 0; start < len(l.rows); start += blockRows {
		for _, at := range l.valueOf.block(start) {
			next[at]++
		}
	}
	total := 0
	for at, count := range next {
		next[at], total = total, total+count
	}
	for start := 0; start < len(l.rows); start += blockRows {
		for i, at := range l.valueOf.block(start) {
			l.rows[next[at]] = start + i
			next[at]++
		}
	}
	l.valueOf = list[int32]{}
	return nil
}

func (l *lookup) appendTextKey(key, text []byte) []byte {
	if l.folds {
		text = fold(text)
	}
	return append(append(key, textKey), text...)
}

// nearly returns the values that differ from the text only in letter case and
// outer spaces.
func (l *lookup) nearly(text string) []string {
	if l.folded == nil {
		l.folded = map[string][]string{}
		for at := range l.values.len() {
			if v := l.values.at(at); v.Kind == cell.Text {
				key := string(fold(v.Bytes))
				l.folded[key] = append(l.folded[key], v.String())
			}
		}
	}
	all := l.folded[string(fold([]byte(text)))]
	return all[:min(len(all), mostListed)]
}

// appendNumberKey writes equal numbers alike.
func appendNumberKey(key []byte, n decimal.Number) []byte {
	if whole, ok := n.Scaled(0); ok {
		return strconv.AppendInt(append(key, numberKey), whole, 10)
	}
	return append(append(key, numberKey), n.String()...)
}

func (l *lookup) rowsOf(at int32) []int { return l.rows[l.starts[at]:l.starts[at+1]] }

// find returns the rows that equal v, ascending. The caller must not change them.
func (l *lookup) find(v catalog.Literal) []int {
	var sets [][]int
	if at, known := l.byKey[string(l.appendTextKey(make([]byte, 0, 32), []byte(v.Text)))]; known && !v.IsNumber {
		sets = append(sets, l.rowsOf(at))
	}
	if n, isNumber := v.Number(); isNumber {
		key := appendNumberKey(nil, n)
		whole, isWhole := n.Scaled(0)
		if at, known := l.value(whole, isWhole, key); known {
			sets = append(sets, l.rowsOf(at))
		}
		if v.IsNumber {
			for _, at := range l.numerals[string(key)] {
				sets = append(sets, l.rowsOf(at))
			}
		}
	}
	return union(sets)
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
			g.rows = l.find(catalog.Literal{Text: g.value.String()})
		case l.numerals[string(appendNumberKey(nil, n))] != nil:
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
func union(sets [][]int) []int {
	if len(sets) == 1 {
		return sets[0]
	}
	rows := slices.Concat(sets...)
	slices.Sort(rows)
	return slices.Compact(rows)
}
