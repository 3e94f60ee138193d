package formula

import (
	"bytes"
	"math"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/texts"
	"github.com/ukpb/ukpb/internal/budget"
)

// A Sheet holds the cells that formulas may refer to, at nine bytes each beside
// their texts. The zero value is empty.
type Sheet struct {
	name    string
	columns [][]*page
	rows    int
	texts   texts.Pool
	// shared holds the formulas that many cells share, by their numbers.
	shared   map[int]source
	template []byte // the latest
	account  budget.Account
}

const pageRows = 256

// A page is a stretch of one column.
type page struct {
	kinds [pageRows]Kind
	// words holds a number's bits, a text's key, or a shared formula's number.
	words [pageRows]uint64
}

// A cell that has no value yet has one of these kinds.
const (
	ownFormula = Unknown + 1 + iota
	sharedFormula
)

// A source is the template of a formula, and the cell that it was written for.
type source struct {
	text   texts.Key
	origin Address
}

// Set gives a cell its value.
func (s *Sheet) Set(at Address, v Value) (err error) {
	word := texts.Key(math.Float64bits(v.Number))
	if v.Kind == Text || v.Kind == Fault {
		if word, err = s.texts.Add([]byte(v.Text)); err != nil {
			return err
		}
	}
	return s.put(at, v.Kind, uint64(word))
}

// SetFormula gives a cell a formula to compute.
func (s *Sheet) SetFormula(at Address, formula []byte) error {
	key, err := s.addTemplate(at, formula)
	if err != nil {
		return err
	}
	return s.put(at, ownFormula, uint64(key))
}

// addTemplate keeps a formula, unless the one above it has the same template.
func (s *Sheet) addTemplate(at Address, formula []byte) (texts.Key, error) {
	s.template = appendTemplate(s.template[:0], formula, at.Row)
	kind, above := s.get(Address{max(0, at.Row-1), at.Column})
	if kind == ownFormula && bytes.Equal(s.texts.At(texts.Key(above)), s.template) {
		return texts.Key(above), nil
	}
	return s.texts.Add(s.template)
}

// Share defines a shared formula, as it reads in the cell at origin.
func (s *Sheet) Share(group int, origin Address, formula []byte) error {
	key, err := s.addTemplate(origin, formula)
	if err != nil {
		return err
	}
	if s.shared == nil {
		s.shared = map[int]source{}
	}
	s.shared[group] = source{key, origin}
	return s.account.Draw(entrySize)
}

// SetShared gives a cell a shared formula to compute.
func (s *Sheet) SetShared(at Address, group int) error {
	return s.put(at, sharedFormula, uint64(group))
}

func (s *Sheet) put(at Address, kind Kind, word uint64) error {
	s.columns = append(s.columns, make([][]*page, max(0, at.Column+1-len(s.columns)))...)
	pages, index := &s.columns[at.Column], at.Row/pageRows
	if more := max(0, index+1-len(*pages)); more > 0 || (*pages)[index] == nil {
		if err := s.account.Draw(budget.Size[page](1) + budget.Size[*page](int64(more))); err != nil {
			return err
		}
		*pages = append(*pages, make([]*page, more)...)
		(*pages)[index] = new(page)
	}
	p := (*pages)[index]
	p.kinds[at.Row%pageRows], p.words[at.Row%pageRows] = kind, word
	s.rows = max(s.rows, at.Row+1)
	return nil
}

func (s *Sheet) get(at Address) (Kind, uint64) {
	if at.Column >= len(s.columns) || at.Row/pageRows >= len(s.columns[at.Column]) {
		return Blank, 0
	}
	p := s.columns[at.Column][at.Row/pageRows]
	if p == nil {
		return Blank, 0
	}
	return p.kinds[at.Row%pageRows], p.words[at.Row%pageRows]
}

// value returns what a cell holds, or else the formula that it waits for.
func (s *Sheet) value(at Address) (v Value, formula source, known bool) {
	switch kind, word := s.get(at); kind {
	case ownFormula:
		return unknown, source{texts.Key(word), at}, false
	case sharedFormula:
		formula, defined := s.shared[int(word)]
		return unknown, formula, !defined
	case Text, Fault:
		return Value{Kind: kind, Text: string(s.texts.At(texts.Key(word)))}, formula, true
	default:
		return Value{Kind: kind, Number: math.Float64frombits(word)}, formula, true
	}
}
