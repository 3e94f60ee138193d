package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A finding says where a header has the columns of a spec.
type finding struct {
	// columns holds the index of each, or absent, and as the name it was found by.
	columns []int
	as      []string
	// ignored holds the indexes of those that the option ignore names.
	ignored []int
}

// locate finds all the columns that it can, even where one is missing or ambiguous.
func locate(spec *Spec, header *catalog.Header) (f finding, err error) {
	f.columns, f.as = slices.Repeat([]int{absent}, len(spec.Columns)), make([]string, len(spec.Columns))
	for _, want := range spec.Columns {
		if want.Role == catalog.Ignored {
			column, _, fault := locateOne(spec, header, header, want)
			f.ignored, err = append(f.ignored, column), cmp.Or(err, fault)
		}
	}
	heeded := header.Without(f.ignored)
	var taken []int
	for i, want := range spec.Columns {
		among := heeded
		if want.Role == catalog.Ignored {
			continue
		} else if want.Chosen != "" && want.Constant == "" && !want.Optional {
			among = header
		}
		var fault error
		f.columns[i], f.as[i], fault = locateOne(spec, header, among, want)
		if err = cmp.Or(err, fault); want.Role < roles {
			taken = append(taken, f.columns[i])
		}
	}
	for i, want := range spec.Columns {
		if want.Others != nil && f.columns[i] == absent && want.Constant == "" {
			f.columns[i] = heeded.Without(taken).FindOther(want)
		}
	}
	if column, want := heeded.Unclaimed(spec.Columns, f.columns); err == nil && column != absent {
		name := header.Names[column]
		err = fmt.Errorf("the column %s may be %s; choose it with %s, or pass %s", cell.Quote(name), want.Key, spec.Spell(want.Key, name), spec.Spell("ignore", name))
	}
	return f, err
}

// locateOne finds a column among some of the header's.
func locateOne(spec *Spec, header, among *catalog.Header, want catalog.Column) (column int, as string, err error) {
	names := header.Names
	switch matches, wanted := among.Find(want); {
	case len(matches) == 1:
		return matches[0], wanted, nil
	case len(matches) > 1 && strings.EqualFold(catalog.Trim(names[matches[0]]), catalog.Trim(names[matches[1]])):
		return matches[0], wanted, fmt.Errorf("more than one column is called %s; rename all but one", cell.Label(wanted))
	case len(matches) > 1:
		return matches[0], wanted, fmt.Errorf("the columns %s and %s could both be %s; rename one, or choose one with %s",
			cell.Quote(names[matches[0]]), cell.Quote(names[matches[1]]), cell.Label(wanted), spec.Spell(want.Key, ""))
	case want.Optional:
		return absent, "", nil
	case want.Chosen != "" && want.Constant == "":
		asker := spec.Spell(want.Key, want.Chosen)
		if want.Role >= roles {
			asker = spec.Spell(want.Key, "")
		}
		if want.Role >= roles && want.Otherwise != "" {
			want.Chosen, asker = want.Otherwise, cell.Quote(want.Chosen)+" in "+asker
		}
		return absent, "", fmt.Errorf("no column %s, which %s asks for; the columns are %s", cell.Quote(want.Chosen), asker, listColumns(names))
	case want.Required:
		return absent, "", fmt.Errorf("no %s column; the columns are %s; choose one with %s",
			strings.Join(want.Names(), " or "), listColumns(names), spec.Spell(want.Key, "COLUMN"))
	default:
		return absent, "", nil
	}
}

// doubtful returns the columns that raise a doubt, each with its index in the
// header for a slot. One that has a role, or that an option names, raises none.
func (f finding) doubtful(spec *Spec, header *catalog.Header) (all []Doubtful) {
	add := func(doubt *catalog.Doubt, role catalog.Role) {
		for column, name := range header.Names {
			if !slices.Contains(f.columns, column) && !slices.Contains(f.ignored, column) && header.Raises(doubt, column) {
				all = append(all, Doubtful{Doubt: doubt, Name: catalog.Trim(name), slot: column, role: role})
			}
		}
	}
	for i, want := range spec.Columns {
		if doubt := want.RivalOf(f.as[i]); doubt != nil {
			add(doubt, want.Role)
		}
	}
	for _, doubt := range spec.Doubts {
		add(doubt, roles)
	}
	return all
}
