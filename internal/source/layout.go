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
	key    Key
	header *catalog.Header
	// width is the number of columns in the source.
	width int
	// found holds the index there of each of [Spec.Columns], or absent.
	found []int
	// slots holds each role's index in a row, or absent, names the name of its
	// column, and labels what errors call it.
	slots         [roles]int
	names, labels [roles]string
	// fixed holds, unless it is NULL, the number for a role with no column or a
	// blank cell.
	fixed [maxCount + 1]cell.Value
	// bothHold tells that the fixed number is a limit beside the role's column.
	bothHold [maxCount + 1]bool
	// These are in the order of [Spec.Columns].
	useColumns, groupColumns, filterColumns []namedSlot
	terms                                   []term

	// doubtful holds the columns that raise a doubt, with no cells yet.
	doubtful []Doubtful

	// folds tells that groups and filters pass over letter case and outer spaces,
	// as those of a spreadsheet do. skipsZero is [catalog.Column.ZeroSkips].
	folds, skipsZero bool
	// signed allows negative weights, and counted tells that a column holds
	// minimums or maximums. A plain row has a weight and a profit, and no counts.
	signed, counted, plain bool
}

// A namedSlot is a column that a limit or a filter names.
type namedSlot struct {
	slot int
	// label is the name as errors show it, and option the first that names it.
	name, label, option string
	// chosen tells that it has the name that the option gave, and not its Otherwise.
	chosen bool
}

// newLayout also returns the indexes of the columns that make up a row.
func newLayout(spec *Spec, header *catalog.Header, key Key, spare [roles]int) (l layout, wanted []int, err error) {
	located, err := locate(spec, header)
	if err != nil {
		return l, nil, err
	}
	found, doubtful := located.columns, located.doubtful(spec, header)
	for i, want := range spec.Columns {
		if want.Role == name && spec.SkipNames {
			found[i] = absent
		} else if want.Role < roles && found[i] == absent && !slices.Contains(located.ignored, spare[want.Role]) {
			found[i] = spare[want.Role]
		}
	}
	// Unless the cells that a row must have show it to be blank, only all can.
	every := spec.EveryColumn || !hasRequiredNumber(spec.Columns, found)
	for i := range header.Names {
		if every || slices.Contains(found, i) || slices.ContainsFunc(doubtful, func(d Doubtful) bool { return d.slot == i }) {
			wanted = append(wanted, i)
		}
	}
	l = layout{key: key, header: header, width: len(header.Names), found: found, doubtful: doubtful, folds: header.IsFile()}
	for r := range l.slots {
		l.slots[r] = absent
	}
	for i := range doubtful {
		doubtful[i].slot = slices.Index(wanted, doubtful[i].slot)
	}
	for i, want := range spec.Columns {
		column := namedSlot{slot: slices.Index(wanted, found[i]), option: want.Key, chosen: located.as[i] == want.Chosen}
		if found[i] != absent {
			column.name = catalog.Trim(header.Names[found[i]])
			column.label = cell.Label(column.name)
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
	case catalog.Term, catalog.Links, catalog.Family:
		l.terms = append(l.terms, term{Column: want, namedSlot: column})
	case catalog.Ignored:
	default:
		l.slots[want.Role], l.names[want.Role], l.labels[want.Role] = column.slot, column.name, column.label
		l.skipsZero = l.skipsZero || want.ZeroSkips && column.slot != absent
		l.signed = l.signed || want.Role == weight && want.Signed
		fixed := want.Default
		if column.slot == absent {
			fixed = cmp.Or(want.Constant, fixed)
		} else if want.IsLimit() && want.Constant != "" && column.name != catalog.Trim(want.Chosen) {
			fixed, l.bothHold[want.Role] = want.Constant, true
		}
		if fixed != "" {
			l.fixed[want.Role], l.labels[want.Role] = jsonCell([]byte(fixed)), cmp.Or(column.label, want.Key)
			if want.Chosen != "" && l.fixed[want.Role].Kind == cell.Real { // a flag is exact
				l.fixed[want.Role] = cell.OfString(fixed)
			}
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

func listColumns(columns []string) string {
	return listSome(len(columns), func(i int) string { return cell.Label(columns[i]) })
}

// mostListed is how many columns or values an error lists.
const mostListed = 40

// listSome lists the first few of n things.
func listSome(n int, show func(i int) string) string {
	labels := make([]string, min(n, mostListed))
	for i := range labels {
		labels[i] = show(i)
	}
	text := strings.Join(labels, ", ")
	if n > mostListed {
		text += fmt.Sprintf(" and %d more", n-mostListed)
	}
	return text
}
