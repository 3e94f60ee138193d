package table

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// notIndexed has a table read in its own order, and not in that of an index
// which happens to hold the wanted columns.
const notIndexed = "NOT INDEXED"

// headerWithoutRowid gives the builder the columns of a view or a table WITHOUT
// ROWID. It also returns the clause that does for it what notIndexed does for
// others: such a table ignores that, so its primary key must be named.
func headerWithoutRowid(host Host, from relation, columns []string, to *source.Builder) (wanted []int, order string, err error) {
	// A view has no index, and so never meets an authorizer that denies PRAGMA.
	if order, err = firstIndex(host, from); err != nil {
		return nil, "", err
	}
	var key []string
	if order != notIndexed {
		schema := ""
		if from.schema != "" {
			schema = ", " + literal(from.schema)
		}
		indexes := "pragma_index_list(" + literal(from.name) + schema + ") AS l, pragma_index_info(l.name" + schema + ") AS i"
		err = ask(host, []string{"l.name", "i.name"}, indexes, "WHERE l.origin = 'pk'", func(row []cell.Value) {
			order, key = indexedBy(row[0].String()), append(key, row[1].String())
		})
		if key == nil { // the key is unknown, so no column may be taken for it
			wanted, fault := to.Header(columns, source.Keyless)
			return wanted, order, cmp.Or(err, fault)
		}
	}
	wanted, fault := to.HeaderWithoutRowid(columns, key)
	return wanted, order, cmp.Or(err, fault)
}

// firstIndex returns the clause for the index of a table's first PRIMARY KEY or
// UNIQUE constraint, or notIndexed if there is none.
func firstIndex(host Host, from relation) (string, error) {
	name := "sqlite_autoindex_" + from.name + "_1"
	_, err := host.Columns("SELECT * FROM " + from.sql() + " " + indexedBy(name) + " LIMIT 0")
	switch {
	case isComplaint(err, "no such index: "+name):
		return notIndexed, nil
	case isComplaint(err, "no query solution"):
		err = nil // an old SQLite will not scan an index that it has no use for
	}
	return indexedBy(name), err
}

func indexedBy(index string) string { return "INDEXED BY " + quote(index) }

// unlessView returns the term for a rowid, or "" for a view. Some builds of SQLite,
// such as Debian's, give views and subqueries a rowid, which is NULL or a position.
func unlessView(host Host, from relation, rowid string) (_ string, err error) {
	if _, err := host.Columns("SELECT rowid FROM (SELECT 1) LIMIT 0"); isComplaint(err, "no such column: rowid") {
		return rowid, nil
	} else if err != nil {
		return "", err
	}
	schemas := []string{from.schema}
	if from.schema == "" {
		schemas = []string{"temp", "main"}
	}
	var kinds []string
	for i := 0; i < len(schemas) && kinds == nil && err == nil; i++ {
		err = ask(host, []string{"type"}, quote(schemas[i])+".sqlite_master", "WHERE type <> 'trigger' AND name = "+literal(from.name)+" COLLATE NOCASE",
			func(row []cell.Value) { kinds = append(kinds, row[0].String()) })
		if i == 1 && kinds == nil && err == nil {
			err = ask(host, []string{"name"}, "pragma_database_list", "WHERE seq > 1", func(row []cell.Value) { schemas = append(schemas, row[0].String()) })
		}
	}
	if slices.Contains(kinds, "view") {
		rowid = ""
	}
	return rowid, err
}

// ask scans what SQLite knows of its schema. It finds no rows if the authorizer
// denies or ignores the question.
func ask(host Host, terms []string, from, where string, take func(row []cell.Value)) error {
	err := scan(host, terms, from, where, func(row []cell.Value) error {
		take(row)
		return nil
	})
	if err != nil && (Code(err) == codeNotAuthorized || Code(err) == codeError) {
		return nil
	}
	return err
}
