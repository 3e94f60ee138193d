package source

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

const (
	weight, profit     = catalog.Weight, catalog.Profit
	minCount, maxCount = catalog.MinCount, catalog.MaxCount
	id, name           = catalog.ID, catalog.Name

	absent = -1
)

// A layout says where a row given to [Builder.Add] has each of its values. All the
// tables that a filter chooses from one source share it.
type layout struct {
	spec Spec
	key  Key
	// header is nil for a source with no columns at all, and width is their number.
	header *catalog.Header
	width  int
	// fields has an entry for each of [Spec.Columns], and the next two point into it.
	fields  []field
	role    [catalog.Roles]*field
	filters []*field
	// ignored holds the indexes of the columns that the option ignore names, and doubts
	// the columns that raise one, with no cells.
	ignored []int
	doubts  []Doubtful
	// everyID has the ids of all rows, if rules name rows and some may be left out.
	everyID *lookup

	// folds tells that groups and filters pass over letter case and outer spaces,
	// as those of a spreadsheet do. skipsZero is [catalog.Column.ZeroSkips].
	folds, skipsZero bool
	// counted tells that a column holds minimums or maximums. A plain row has a weight
	// and a profit, and no other number.
	counted, plain bool
}

// A field is a column that is wanted, and what was found for it.
type field struct {
	*catalog.Column
	// index is its place in the header, and slot in a row. Both may be absent.
	index, slot int
	// It was found as the name as. It is called name, and by errors label.
	as, name, label string
	// fixed is, unless it is NULL, the number for a missing column or a blank cell. With
	// bothHold it is a limit beside the column. constant is what [field.optional] reads in it.
	fixed    cell.Value
	constant decimal.Number
	bothHold bool
	// equates compares texts as SQL does in a filter's column. It is nil if that is byte for byte.
	equates func(text []byte, value string) bool
	// charging has, for a column of groups' fees, the groups that have one in any row.
	// It is nil unless rows may be left out.
	charging *lookup
}

// unwanted stands for each role that a function does not read.
var unwanted = &field{Column: new(catalog.Column), index: absent, slot: absent, constant: blank}

// newLayout returns a layout in which every column is absent.
func newLayout(spec Spec) *layout {
	l := &layout{spec: spec, fields: make([]field, len(spec.Columns))}
	for r := range l.role {
		l.role[r] = unwanted
	}
	for i := range l.fields {
		f := &l.fields[i]
		*f = *unwanted
		if f.Column = &spec.Columns[i]; f.Role < catalog.Roles {
			l.role[f.Role] = f
		} else if f.Role == catalog.Filter {
			l.filters = append(l.filters, f)
		}
	}
	return l
}

// arrange follows [layout.locate], and returns the indexes of the columns that make up a row.
func (l *layout) arrange(key Key, spareID, spareName int) (wanted []int, err error) {
	l.key, l.width, l.folds = key, len(l.header.Names), l.header.IsFile()
	l.findDoubts(spareID != absent)
	l.lend(id, spareID)
	if l.lend(name, spareName); l.spec.SkipNames && l.role[name] != unwanted {
		l.role[name].index = absent
	}
	// Unless the cells that a row must have show it to be blank, only all can.
	isRequired := func(f *field) bool { return f.Required && f.index != absent }
	every, found := l.spec.EveryColumn || !isRequired(l.role[weight]) && !isRequired(l.role[profit]), l.indexes()
	for i := range l.width {
		if every || slices.Contains(found, i) || slices.ContainsFunc(l.doubts, func(d Doubtful) bool { return d.slot == i }) {
			wanted = append(wanted, i)
		}
	}
	for i := range l.doubts {
		l.doubts[i].slot = slices.Index(wanted, l.doubts[i].slot)
	}
	for i := range l.fields {
		err = cmp.Or(err, l.place(&l.fields[i], slices.Index(wanted, found[i])))
	}
	if !l.role[profit].hasNumber() {
		l.role[profit] = new(*l.role[weight])
		l.role[profit].name = ""
	}
	l.counted = l.role[minCount].slot != absent || l.role[maxCount].slot != absent
	l.plain = l.role[weight].slot != absent && l.role[profit].slot != absent &&
		!slices.ContainsFunc(l.fields, func(f field) bool { return f.Role > profit && f.IsNumeric() && f.slot != absent })
	if l.role[id].Linked && (l.filters != nil || l.skipsZero) {
		l.everyID = &lookup{folds: l.folds}
	}
	return wanted, err
}

// lend gives a role that has found no column a spare one.
func (l *layout) lend(r catalog.Role, spare int) {
	if f := l.role[r]; f != unwanted && f.index == absent && !slices.Contains(l.ignored, spare) {
		f.index = spare
	}
}

// place gives a field its slot, its names and its fixed number, which is checked here, once.
func (l *layout) place(f *field, slot int) (err error) {
	fixed := f.Default
	if f.slot = slot; slot == absent {
		fixed = cmp.Or(f.Constant, fixed)
	} else {
		f.name = catalog.Trim(l.header.Names[f.index])
		f.label, l.skipsZero = cell.Label(f.name), l.skipsZero || f.ZeroSkips
		if f.IsLimit() && f.Constant != "" && f.name != catalog.Trim(f.Chosen) {
			fixed, f.bothHold = f.Constant, true
		} else if f.Per != "" && l.filters != nil {
			f.charging = &lookup{folds: l.folds}
		}
	}
	if fixed == "" {
		return nil
	}
	if f.fixed = jsonCell([]byte(fixed)); f.Chosen != "" && f.fixed.Kind == cell.Real { // a flag is exact
		f.fixed = cell.OfString(fixed)
	}
	if f.Role == catalog.Term {
		f.label = l.spec.Spell(f.Key, "")
	}
	if f.label = cmp.Or(f.label, f.Key); f.Role > profit {
		f.constant, err = f.optional(&f.fixed)
	}
	return err
}

// HasID reports whether the source has an id column, so that a rowid is of no use.
func (l *layout) HasID() bool { return l.role[id].slot != absent }

func (f *field) hasNumber() bool { return f.slot != absent || f.fixed.Kind != cell.Null }

// cell returns the field's value in a row.
func (f *field) cell(row []cell.Value) *cell.Value {
	if f.slot == absent || f.fixed.Kind != cell.Null && row[f.slot].IsBlank() {
		return &f.fixed
	}
	return &row[f.slot]
}
