package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

const (
	weight, profit     = catalog.Weight, catalog.Profit
	minCount, maxCount = catalog.MinCount, catalog.MaxCount
	id, name           = catalog.ID, catalog.Name
	roles              = catalog.Roles

	absent = -1
)

// A layout says where a row given to [Builder.Add] has each of its values.
type layout struct {
	key Key
	// width is the number of columns in the source.
	width int
	// slots holds each role's index in a row, or absent, and labels what errors
	// call its column.
	slots  [roles]int
	labels [roles]string
	// fixed holds, unless it is NULL, the number for a role with no column or a
	// blank cell.
	fixed [maxCount + 1]cell.Value
	// These are in the order of [Spec.Columns].
	useColumns, groupColumns, filterColumns []namedSlot

	// notes are for [Builder.Notes].
	notes []string

	// signed allows negative weights, and counted tells that a column holds
	// minimums or maximums. A plain row has a weight and a profit, and no counts.
	signed, counted, plain bool
}

// A namedSlot is a column that a limit or a filter names.
type namedSlot struct {
	slot int
	// label is the name of the column, and option the first that names it.
	label, option string
}

// newLayout also returns the indexes of the columns that make up a row.
func newLayout(spec *Spec, header *catalog.Header, key Key) (l layout, wanted []int, err error) {
	found, err := locate(spec, header)
	if err != nil {
		return l, nil, err
	}
	if i := slices.IndexFunc(spec.Columns, func(c catalog.Column) bool { return c.Role == name }); i >= 0 && spec.SkipNames {
		found[i] = absent
	}
	// Unless the cells that a row must have show it to be blank, only all can.
	every := spec.EveryColumn || !hasRequiredNumber(spec.Columns, found)
	for i := range header.Names {
		if every || slices.Contains(found, i) {
			wanted = append(wanted, i)
		}
	}
	l = layout{key: key, width: len(header.Names)}
	for r := range l.slots {
		l.slots[r] = absent
	}
	for i, want := range spec.Columns {
		column := namedSlot{slot: slices.Index(wanted, found[i]), option: want.Key}
		if found[i] != absent {
			column.label = cell.Label(catalog.Trim(header.Names[found[i]]))
			if rival := header.Rival(want, found[i]); rival != absent {
				l.notes = append(l.notes, fmt.Sprintf("took the %s from the column %s, and not from %s; choose one with %s",
					want.Key, cell.Quote(header.Names[found[i]]), cell.Quote(header.Names[rival]), spec.Spell(want.Key, "")))
			}
		}
		l.place(want, column)
	}
	if !l.has(profit) {
		l.slots[profit], l.labels[profit], l.fixed[profit] = l.slots[weight], l.labels[weight], l.fixed[weight]
	}
	l.counted = l.slots[minCount] != absent || l.slots[maxCount] != absent
	l.plain = l.slots[weight] != absent && l.slots[profit] != absent && !l.counted
	return l, wanted, nil
}

func hasRequiredNumber(wants []catalog.Column, found []int) bool {
	for i, want := range wants {
		if want.Required && want.Role <= profit && found[i] != absent {
			return true
		}
	}
	return false
}

func (l *layout) place(want catalog.Column, column namedSlot) {
	switch want.Role {
	case catalog.Use:
		l.useColumns = append(l.useColumns, column)
	case catalog.Group:
		l.groupColumns = append(l.groupColumns, column)
	case catalog.Filter:
		l.filterColumns = append(l.filterColumns, column)
	default:
		l.slots[want.Role], l.labels[want.Role] = column.slot, column.label
		l.signed = l.signed || want.Role == weight && want.Signed
		fixed := want.Default
		if column.slot == absent {
			fixed = cmp.Or(want.Constant, fixed)
		}
		if fixed != "" {
			l.fixed[want.Role], l.labels[want.Role] = jsonCell([]byte(fixed)), cmp.Or(column.label, want.Key)
		}
	}
}

// has reports whether rows have a number for the role.
func (l *layout) has(r catalog.Role) bool {
	return l.slots[r] != absent || l.fixed[r].Kind != cell.Null
}

// cell returns a row's number for the role.
func (l *layout) cell(row []cell.Value, r catalog.Role) *cell.Value {
	if fixed := &l.fixed[r]; fixed.Kind != cell.Null && (l.slots[r] == absent || row[l.slots[r]].IsBlank()) {
		return fixed
	}
	return &row[l.slots[r]]
}

// locate returns the index in the header of each of the spec's columns, or
// absent. It finds all that it can, even where one is missing or ambiguous.
func locate(spec *Spec, header *catalog.Header) (found []int, err error) {
	for _, want := range spec.Columns {
		column, fault := locateOne(spec, header, want)
		found, err = append(found, column), cmp.Or(err, fault)
	}
	if column, want := header.Unclaimed(spec.Columns, found); err == nil && column != absent {
		err = fmt.Errorf("the column %s may be %s; choose it with %s, or rename it",
			cell.Quote(header.Names[column]), want.Key, spec.Spell(want.Key, header.Names[column]))
	}
	return found, err
}

func locateOne(spec *Spec, header *catalog.Header, want catalog.Column) (int, error) {
	names := header.Names
	switch matches, wanted := header.Find(want); {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1 && strings.EqualFold(catalog.Trim(names[matches[0]]), catalog.Trim(names[matches[1]])):
		return matches[0], fmt.Errorf("more than one column is called %s; rename all but one", cell.Label(wanted))
	case len(matches) > 1:
		return matches[0], fmt.Errorf("the columns %s and %s could both be %s; rename one, or choose one with %s",
			cell.Quote(names[matches[0]]), cell.Quote(names[matches[1]]), cell.Label(wanted), spec.Spell(want.Key, ""))
	case want.Chosen != "" && want.Constant == "":
		asker := spec.Spell(want.Key, want.Chosen)
		if want.Role >= roles {
			asker = spec.Spell(want.Key, "")
		}
		return absent, fmt.Errorf("no column %s, which %s asks for; the columns are %s", cell.Quote(want.Chosen), asker, listColumns(names))
	case want.Required:
		return absent, fmt.Errorf("no %s column; the columns are %s; choose one with %s",
			strings.Join(want.Names(), " or "), listColumns(names), spec.Spell(want.Key, "COLUMN"))
	default:
		return absent, nil
	}
}

func listColumns(columns []string) string {
	return listSome(len(columns), func(i int) string { return cell.Label(columns[i]) })
}

// listSome lists the first few of n things.
func listSome(n int, show func(i int) string) string {
	const most = 40
	labels := make([]string, min(n, most))
	for i := range labels {
		labels[i] = show(i)
	}
	text := strings.Join(labels, ", ")
	if n > most {
		text += fmt.Sprintf(" and %d more", n-most)
	}
	return text
}
