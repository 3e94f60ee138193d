// Package catalog declares, once for SQL and for the command, the options of a
// call and the roles of a source's columns.
package catalog

// A Role is the part that a column of the source plays.
type Role int

// The roles. Those up to MaxCount hold numbers.
const (
	Weight Role = iota
	Profit      // or the cost, in a cover
	MinCount
	MaxCount
	ID
	Name
	Roles
)

// A Column says how to find the column for one role.
type Column struct {
	Role Role
	// Key is the option that chooses the column, and also its usual name.
	Key string
	// Alias is the name to try after Key, if any.
	Alias    string
	Required bool
	// Chosen is the name that the user gave, which replaces both.
	Chosen string
}

// The columns that the two goals read.
var (
	Pack  = withProfit("profit", "value")
	Cover = withProfit("cost", "price")
)

func withProfit(key, alias string) []Column {
	return []Column{
		{Role: Weight, Key: "weight", Required: true},
		{Role: Profit, Key: key, Alias: alias, Required: true},
		{Role: MinCount, Key: "min_count"},
		{Role: MaxCount, Key: "max_count"},
		{Role: ID, Key: "id"},
		{Role: Name, Key: "name"},
	}
}

// IsNumeric reports whether the column's cells are read as numbers.
func (c Column) IsNumeric() bool { return c.Role <= MaxCount }

// Names returns the names that the column may have, best first.
func (c Column) Names() []string {
	switch {
	case c.Chosen != "":
		return []string{c.Chosen}
	case c.Alias != "":
		return []string{c.Key, c.Alias}
	default:
		return []string{c.Key}
	}
}
