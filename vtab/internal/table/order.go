package table

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/internal/cell"
)

// notIndexed has a table read in its own order, and not in that of an index
// which happens to hold the wanted columns.
const notIndexed = "NOT INDEXED"

var errUnknownKey = errors.New("the rows of a table WITHOUT ROWID are numbered by its primary key, " +
	"and the authorizer denies the PRAGMA index_list that finds it; allow that, or name an id column")

// keyOrder returns the clause that does the same for a relation without a rowid.
// A table WITHOUT ROWID ignores notIndexed, so its primary key must be named.
// The order is a must if it gives the rows their ids.
func keyOrder(host Host, from relation, must bool) (string, error) {
	// A view has no index, and so never meets an authorizer that denies PRAGMA.
	first, err := automaticIndex(host, from, 1)
	if first == notIndexed || err != nil {
		return first, err
	}
	if clause, err := askKeyOrder(host, from); clause != "" || err != nil {
		return clause, err
	}
	switch second, err := automaticIndex(host, from, 2); {
	case second == notIndexed:
		return first, nil
	case err == nil && must:
		return "", fmt.Errorf("%s: %w", cell.Label(from.name), errUnknownKey)
	default:
		return notIndexed, err
	}
}

// automaticIndex returns the clause for the index of a table's n-th PRIMARY KEY
// or UNIQUE constraint, or notIndexed if there is none.
func automaticIndex(host Host, from relation, n int) (string, error) {
	name := fmt.Sprintf("sqlite_autoindex_%s_%d", from.name, n)
	_, err := host.Columns("SELECT * FROM " + from.sql() + " " + indexedBy(name) + " LIMIT 0")
	switch {
	case isComplaint(err, "no such index: "+name):
		return notIndexed, nil
	case isComplaint(err, "no query solution"):
		err = nil // an old SQLite will not scan an index that it has no use for
	}
	return indexedBy(name), err
}

// askKeyOrder returns "" if the authorizer denies or ignores the question.
func askKeyOrder(host Host, from relation) (clause string, err error) {
	arguments := literal(from.name)
	if from.schema != "" {
		arguments += ", " + literal(from.schema)
	}
	err = scan(host, []string{"name", "origin"}, "pragma_index_list("+arguments+")", "", func(row []cell.Value) error {
		if row[1].String() == "pk" {
			clause = indexedBy(row[0].String())
		} else if clause == "" {
			clause = notIndexed
		}
		return nil
	})
	if err != nil && (Code(err) == codeNotAuthorized || Code(err) == codeError) {
		return "", nil
	}
	return clause, err
}

func indexedBy(index string) string { return "INDEXED BY " + quote(index) }
