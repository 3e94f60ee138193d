// Package table is the logic of ukpb's virtual tables, written once for every
// host of SQLite. An adapter forwards xConnect to [Schema], xBestIndex to
// [BestIndex] and the cursor's methods to a [Cursor], and provides a [Host].
package table

import "fmt"

// The scalar and aggregate functions that an adapter defines beside the tables.
const (
	// VersionFunction returns the release.
	VersionFunction = "ukpb_version"
	// ReadFunction is the aggregate that feeds a [Sink]. SQLite hands an
	// aggregate its rows several times faster than a caller can step through
	// them. Its first argument is a bound pointer, which SQL cannot forge.
	ReadFunction = "ukpb_internal_read"
	// ReadMisuse is the error for a call of ReadFunction without that pointer.
	ReadMisuse = ReadFunction + " is for ukpb's own use"
)

// A Host is the connection on which a table function was called. Two values
// are equal when they stand for the same connection. SQLite's errors come back
// as [*Error], and no statement stays open after a call.
type Host interface {
	// Run takes a statement to its first row, and returns its column names. Unless
	// sink is nil, the statement calls ReadFunction with ?1, and then with one
	// argument for each cell of sink.Row, of which there are at most 100. The
	// texts, which hold no NUL, are bound from ?2 on.
	Run(statement string, sink *Sink, texts ...string) ([]string, error)
	// Declared describes a column of a table, or its rowid. For anything else, such
	// as a view, it returns the zero value. The schema may be empty.
	Declared(schema, table, column string) Column
	// Running returns the SQL of each statement that is under way.
	Running() []string
	// Interrupted reports whether the caller has cancelled its statement.
	Interrupted() bool
}

// A Column is what a table declares. A rowid is in the primary key.
type Column struct {
	Type, Collation string
	InKey           bool
}

// oldest is the first release with SQLITE_DIRECTONLY and SQLITE_INNOCUOUS.
const oldest = 3_031_000

// CheckVersion refuses a SQLite that is too old, given its
// sqlite3_libversion_number.
func CheckVersion(number int) error {
	if number < oldest {
		return fmt.Errorf("ukpb needs SQLite %s or later, and this is %s", dotted(oldest), dotted(number))
	}
	return nil
}

func dotted(number int) string {
	return fmt.Sprintf("%d.%d.%d", number/1_000_000, number/1000%1000, number%1000)
}
