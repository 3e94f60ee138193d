package catalog

import (
	"slices"
	"strings"
)

// RowidAlias returns a name for a table's rowid that none of its columns hides, or
// "" if they hide all three.
func RowidAlias(columns []string) string {
	for _, alias := range [...]string{"rowid", "_rowid_", "oid"} {
		if !slices.ContainsFunc(columns, func(column string) bool { return strings.EqualFold(column, alias) }) {
			return alias
		}
	}
	return ""
}
