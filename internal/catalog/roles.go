// Package catalog declares, once for SQL and for the command, the options of a
// call and the roles of a source's columns.
package catalog

// A Role is the part that a column of the source plays.
type Role int

// The roles that at most one column has. There are Roles of them.
const (
	Weight Role = iota
	Profit      // or the cost, in a cover
	MinCount
	MaxCount
	ID
	Name
	Roles
)

// The roles of the columns that limits name.
const (
	// Use is what one piece uses of a limit, such as its volume.
	Use Role = Roles + iota
	// Group parts the rows into groups, such as a player's club.
	Group
	// Term is a minimum order, a step or a fee, and Links the ids of other rows.
	Term
	Links
	// Family is the column of the option by.
	Family
	// Filter is a column of the option where.
	Filter
	// Ignored is a column of the option ignore. It is found, and never read.
	Ignored
)

// A Column says how to find the column for one role.
type Column struct {
	Role Role
	// Key is the option that chooses the column, and also its usual name.
	Key string
	// Alias is the name to try after Key, if any.
	Alias    string
	Required bool
	// Optional lets a Chosen column be missing, since the call's other source may have it.
	Optional bool
	// Signed lets a weight be negative.
	Signed bool
	// Default, if any, is the number for a blank cell or a missing column.
	Default string
	// ZeroSkips leaves a row unread if it has 0 here.
	ZeroSkips bool
	// Others are names that will do if just one column without a role has one.
	// It points to them so that columns can be compared.
	Others *[]string
	// Doubt is raised by other columns if none has the role's own name or its alias.
	// A required role raises it beside its own name.
	Doubt *Doubt

	// Linked marks the id column if rules name rows by it. The ids of the rows that
	// where leaves out are then needed too.
	Linked bool
	// Per is the column of the groups that pay a fee, if they do.
	Per string

	// Chosen is the name that the user gave, which replaces Key and Alias.
	Chosen string
	// Otherwise is the name to try if no one column has the Chosen name.
	Otherwise string
	// Constant is the user's number for every row. Only a Chosen column that
	// exists comes before it. A limit on counts holds beside its usual column.
	Constant string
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
func (c Column) IsNumeric() bool { return c.Role <= MaxCount || c.Role == Use || c.Role == Term }

// IsLimit reports whether the column is min_count or max_count.
func (c Column) IsLimit() bool { return c.Key == "min_count" || c.Key == "max_count" }

// Names returns the names that the column may have, best first.
func (c Column) Names() []string {
	switch {
	case c.Chosen != "":
		return []string{c.Chosen}
	case c.Constant != "" && !c.IsLimit():
		return nil
	case c.Alias != "":
		return []string{c.Key, c.Alias}
	default:
		return []string{c.Key}
	}
}
