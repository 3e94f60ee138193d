package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// locate finds all the columns that it can, even where one is missing or ambiguous.
func (l *layout) locate(header *catalog.Header) (err error) {
	l.header = header
	for i := range l.fields {
		if f := &l.fields[i]; f.Role == catalog.Ignored {
			err = cmp.Or(err, l.locateOne(f, header))
			l.ignored, f.index = append(l.ignored, f.index), absent
		}
	}
	heeded := header.Without(l.ignored)
	for i := range l.fields {
		switch f := &l.fields[i]; {
		case f.Role == catalog.Ignored:
		case f.Chosen != "" && f.Constant == "" && !f.Optional:
			err = cmp.Or(err, l.locateOne(f, header))
		default:
			err = cmp.Or(err, l.locateOne(f, heeded))
		}
	}
	found := l.indexes()
	for _, f := range l.role {
		if f.index == absent && f.Others != nil && f.Constant == "" {
			f.index = heeded.Without([]int{l.role[weight].index, l.role[id].index, l.role[name].index}).FindOther(*f.Column)
		}
		for column, name := range heeded.Names {
			if err == nil && f.index == absent && f.IsLimit() && heeded.MayBe(column, *f.Column) && !slices.Contains(found, column) {
				err = fmt.Errorf("the column %s may be %s; choose it with %s, or pass %s", cell.Quote(name), f.Key, l.spec.Spell(f.Key, name), l.spec.Spell("ignore", name))
			}
		}
	}
	return err
}

// locateOne finds a column among some of the header's.
func (l *layout) locateOne(f *field, among *catalog.Header) error {
	names, spell := l.header.Names, l.spec.Spell
	matches, wanted := among.Find(*f.Column)
	if matches != nil {
		f.index, f.as = matches[0], wanted
	}
	switch isChosen := f.Chosen != "" && f.Constant == ""; {
	case len(matches) > 1 && strings.EqualFold(catalog.Trim(names[matches[0]]), catalog.Trim(names[matches[1]])):
		return fmt.Errorf("more than one column is called %s; rename all but one", cell.Label(wanted))
	case len(matches) > 1:
		return fmt.Errorf("the columns %s and %s could both be %s; rename one, or choose one with %s",
			cell.Quote(names[matches[0]]), cell.Quote(names[matches[1]]), cell.Label(wanted), spell(f.Key, ""))
	case len(matches) == 1, f.Optional, !isChosen && !f.Required:
		return nil
	case !isChosen:
		return fmt.Errorf("no %s column; the columns are %s; choose one with %s", strings.Join(f.Names(), " or "), cell.List(names), spell(f.Key, "COLUMN"))
	}
	missing, asker := f.Chosen, spell(f.Key, "")
	if f.Role < catalog.Roles {
		asker = spell(f.Key, f.Chosen)
	} else if f.Otherwise != "" {
		missing, asker = f.Otherwise, cell.Quote(f.Chosen)+" in "+asker
	}
	return fmt.Errorf("no column %s, which %s asks for; the columns are %s", cell.Quote(missing), asker, cell.List(names))
}

// indexes returns each field's index in the header.
func (l *layout) indexes() []int {
	all := make([]int, len(l.fields))
	for i := range all {
		all[i] = l.fields[i].index
	}
	return all
}

// findDoubts gives each column that raises one its index in the header for a slot. One
// that has a role, or that an option names, raises none. But to show a column or to choose
// rows by it does not say that its values may be mixed.
func (l *layout) findDoubts(hasKey bool) {
	add := func(doubt *catalog.Doubt, role catalog.Role) {
		for column, title := range l.header.Names {
			settles := func(f field) bool {
				return f.index == column && (doubt.Kind != catalog.Apart || f.IsNumeric() || f.Role == catalog.Family)
			}
			if !slices.Contains(l.ignored, column) && !slices.ContainsFunc(l.fields, settles) && l.header.Raises(doubt, column) {
				l.doubts = append(l.doubts, Doubtful{Doubt: doubt, Name: catalog.Trim(title), slot: column, role: role})
			}
		}
	}
	for _, f := range l.role {
		if doubt := f.RivalOf(f.as); doubt != nil && (f.Role != id || !hasKey) {
			add(doubt, f.Role)
		}
	}
	for _, doubt := range l.spec.Doubts {
		add(doubt, catalog.Roles)
	}
}
