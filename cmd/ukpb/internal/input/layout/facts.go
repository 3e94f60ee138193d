package layout

import (
	"cmp"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
)

// Facts are what a file tells beside its items.
type Facts struct {
	// Capacity is the one that an instance or a JSON file brings, or else empty.
	Capacity string
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool
	// Notation is that of the lengths. Unless it is bare, they were read as inches.
	Notation numeral.Notation
	Roles    []Role
	// Units pairs the name of each numeric column with the unit that its cells or its header state.
	Units [][2]string
}

// UnitOf returns that of a column, or "".
func (f *Facts) UnitOf(column string) string {
	for _, pair := range f.Units {
		if catalog.SameName(pair[0], column) {
			return pair[1]
		}
	}
	return ""
}

// A Role says what was read for one of the function's columns, such as the weight.
type Role struct {
	Key string
	// Column is the file's own header, and Constant a number for every row. One may be empty.
	Column, Constant string
}

// Roles lists those that a header has, given the index there of each of wants.
func Roles(wants []catalog.Column, names []string, found []int) (roles []Role) {
	for i, want := range wants {
		role := Role{Key: want.Key, Constant: want.Constant}
		if found[i] >= 0 {
			role = Role{Key: want.Key, Column: names[found[i]]}
		} else if want.Key == "quantity" {
			role.Constant = cmp.Or(want.Constant, "1")
		}
		if want.Role < catalog.Roles && role.Column+role.Constant != "" {
			roles = append(roles, role)
		}
	}
	return roles
}
