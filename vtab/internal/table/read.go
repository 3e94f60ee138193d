package table

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// readSource feeds the table or view called name to the builder.
func readSource(host Host, name string, written []string, to *source.Builder) error {
	if err := reads.enter(host, name); err != nil {
		return err
	}
	defer reads.leave(host)

	from, columns, err := find(host, name)
	if err != nil {
		return err
	}
	if err := checkWritten(name, columns, written, to); err != nil {
		return err
	}
	rowid, err := findRowid(host, from, columns)
	if err != nil {
		return err
	}
	wanted, err := to.Header(columns, source.Rowid)
	if err == nil && rowid != "" && !to.HasID() {
		rowid, err = unlessView(host, from, rowid)
	}
	order := notIndexed
	if err == nil && rowid == "" {
		wanted, order, err = headerWithoutRowid(host, from, columns, to)
	}
	if err != nil {
		return err
	}

	// A column with its table's alias cannot be mistaken for a string.
	all := make([]string, len(columns))
	for i, column := range columns {
		all[i] = "s." + quote(column)
	}
	var terms []string
	for _, i := range wanted {
		terms = append(terms, all[i])
	}
	where := ""
	if !to.HasID() {
		where = planAsWhole(all)
		if rowid != "" {
			terms = append(terms, rowid)
		}
	}
	return scan(host, terms, from.sql()+" AS s "+order, where, feed(to, len(wanted)))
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

// planAsWhole returns a WHERE clause that names every column and compiles to
// nothing. A view ignores NOT INDEXED, so without it the order of its rows, and
// with that their ids, would depend on which columns a function reads.
func planAsWhole(columns []string) string {
	return "WHERE 1 OR ?1 IN (" + strings.Join(columns, ", ") + ")"
}

var errHiddenView = errors.New("the rows have no rowid, and the authorizer hides that the source is a view; name an id column")

// feed returns a function that adds rows to the builder. A row has width
// cells, and then perhaps its rowid.
func feed(to *source.Builder, width int) func([]cell.Value) error {
	return func(row []cell.Value) error {
		switch {
		case len(row) == width:
			return to.Add(row, 0)
		case row[width].Kind != cell.Integer:
			return errHiddenView
		default:
			return to.Add(row[:width], row[width].Int)
		}
	}
}

// find returns the table or view that a source argument names, and its columns.
// The statement is run, and not just prepared, so that SQLite notices if another
// connection has changed the columns.
func find(host Host, name string) (relation, []string, error) {
	for r := range readings(name) {
		columns, err := host.Columns("SELECT * FROM " + r.sql() + " LIMIT 0")
		if !isComplaint(err, r.absence()) {
			return r, columns, err
		}
	}
	return relation{}, nil, query.ErrNoSource
}

// findRowid returns a term for the rowid that no column shadows. It returns ""
// if there is none, as in a view or a table WITHOUT ROWID.
func findRowid(host Host, from relation, columns []string) (string, error) {
	alias := catalog.RowidAlias(columns)
	if alias == "" {
		return "", nil
	}
	term := "s." + alias
	_, err := host.Columns("SELECT " + term + " FROM " + from.sql() + " AS s LIMIT 0")
	if isComplaint(err, "no such column: "+term) {
		return "", nil
	}
	return term, err
}

// isComplaint reports whether SQLite refused a statement with this message.
func isComplaint(err error, message string) bool {
	inner, ok := errors.AsType[*Error](err)
	return ok && inner.Code == codeError && inner.Message == message
}
