package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// readSource feeds the table or view called name to the builder, for a call of the function.
func readSource(host Host, function, name string, to *source.Builder) error {
	calls, err := findCalls(host, function, name)
	if err != nil {
		return err
	}
	if calls.meansCTE() {
		return fmt.Errorf("%s is a CTE, which SQLite does not show to a function; pass its rows as a JSON array, or make it a view. For a table of that name, write %s",
			cell.Label(name), literal("main."+name))
	}
	leave, err := enter(host, name)
	if err != nil {
		return err
	}
	defer leave()

	from, columns, err := find(host, name)
	if err != nil {
		return err
	}
	if err := checkWritten(name, columns, calls.written, to); err != nil {
		return err
	}
	key, isRowid := findKey(host, from, columns)
	var wanted []int
	if isRowid {
		wanted, err = to.Header(columns, source.Rowid)
	} else {
		wanted, err = to.HeaderWithoutRowid(columns, key)
	}
	if err != nil {
		return err
	}

	names := make([]string, len(wanted), len(wanted)+1)
	for i, column := range wanted {
		names[i] = columns[column]
	}
	where := filter{host: host, from: from, columns: names, key: key}
	// A join whose options change would have to read the source a second time.
	if !calls.found || calls.vary || !to.Narrow(where.add) {
		where = filter{}
	}
	clause := where.clause()
	if !isRowid && (len(key) > 0 || !to.HasID()) {
		clause += " AND " + planAsWhole(columns)
	} else if isRowid && !to.HasID() {
		names = append(names, key[0])
	}
	// NOT INDEXED has a table read in its own order, and not in that of an index
	// which happens to hold the wanted columns.
	err = scan(host, terms(names...), from.sql()+" AS s NOT INDEXED", clause, where.texts, feed(to, len(wanted)))
	if inner, ok := errors.AsType[*Error](err); ok && strings.HasPrefix(inner.Message, "no such collation") && where.tests != nil {
		return source.ErrNarrowed // only to compare a column does SQLite need its collation
	} else if err != nil {
		return err
	}
	return collate(host, from, to)
}

// collate tells the builder how SQLite compares the texts of its filters.
func collate(host Host, from relation, to *source.Builder) (err error) {
	to.Collate(func(column string) (name string) {
		if name = host.Declared(from.schema, from.name, column).Collation; name == "" && err == nil {
			probe := source.CollationQuery(terms(column)[0], from.sql()+" AS s")
			err = ask(host, []string{"collation"}, "("+probe+")", func(row []cell.Value) { name = row[0].String() })
		}
		return name
	})
	return err
}

// terms returns columns with their table's alias, so that none can be mistaken for a string.
func terms(columns ...string) []string {
	all := make([]string, len(columns))
	for i, column := range columns {
		all[i] = "s." + quote(column)
	}
	return all
}

// checkWritten fails if a column that shapes the problem is among the written.
func checkWritten(name string, columns, written []string, to *source.Builder) error {
	if written == nil {
		return nil
	}
	found, _ := to.Locate(catalog.TableHeader(columns)) // any fault comes again with the header
	for i, column := range found {
		if column >= 0 && to.Wants()[i].Role != catalog.Name && has(written, columns[column]) {
			return fmt.Errorf("%s: the statement sets %s row by row, so each call could see another table; use UPDATE ... FROM, or put the call in a MATERIALIZED CTE",
				cell.Label(name), cell.Label(columns[column]))
		}
	}
	return nil
}

// planAsWhole returns a test that names every column and compiles to nothing. Views
// and tables WITHOUT ROWID ignore NOT INDEXED, so without it the order of their
// rows would depend on which columns a function reads.
func planAsWhole(columns []string) string {
	return "(1 OR ?1 IN (" + strings.Join(terms(columns...), ", ") + "))"
}

var errHiddenRowid = errors.New("the authorizer hides the rowid; name an id column")

// feed returns a function that adds rows to the builder. A row has width
// cells, and then perhaps its rowid.
func feed(to *source.Builder, width int) func([]cell.Value) error {
	return func(row []cell.Value) error {
		switch {
		case len(row) == width:
			return to.Add(row, 0)
		case row[width].Kind != cell.Integer:
			return errHiddenRowid
		default:
			return to.Add(row[:width], row[width].Int)
		}
	}
}

// find returns the table or view that a source argument names, and its columns.
// The statement is run, and not just prepared, so that SQLite notices if another
// connection has changed the columns.
func find(host Host, name string) (relation, []string, error) {
	for _, r := range readings(name) {
		columns, err := host.Run("SELECT * FROM "+r.sql()+" LIMIT 0", nil)
		if inner, ok := errors.AsType[*Error](err); !ok || inner.Code != codeError || inner.Message != r.absence() {
			return r, columns, err
		}
	}
	return relation{}, nil, query.ErrNoSource
}

// findKey returns a name for the rowid that no column shadows, or else the columns
// of the primary key. A view has neither, though some builds of SQLite let it show a rowid.
func findKey(host Host, from relation, columns []string) (key []string, isRowid bool) {
	inKey := func(column string) bool { return host.Declared(from.schema, from.name, column).InKey }
	if alias := catalog.RowidAlias(columns); alias != "" && inKey(alias) {
		return []string{alias}, true
	}
	return slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return !inKey(column) }), false
}
