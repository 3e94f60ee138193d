package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// checkCallers looks in the text of the statements under way for what SQLite does
// not tell a function. It fails if the source's name is that of a CTE, since a
// table of that name would be read in its place. It also returns the columns of
// the source that may change between two calls.
func checkCallers(host Host, function, name string) (written []string, err error) {
	statements := host.Running()
	if !slices.ContainsFunc(statements, func(statement string) bool { return strings.Contains(strings.ToLower(statement), function) }) {
		statements, err = withStored(host, statements)
	}
	for _, statement := range statements {
		if lower := strings.ToLower(statement); !strings.Contains(lower, function) || !strings.Contains(lower, "with") && !strings.Contains(lower, "update") {
			continue
		}
		all := tokens(statement)
		if meansCTE(all, function, name) {
			return nil, fmt.Errorf("%s is a CTE, which SQLite does not show to a function; pass its rows as a JSON array, or make it a view. For a table of that name, write %s",
				cell.Label(name), literal("main."+name))
		}
		written = append(written, setRowByRow(all, function, name)...)
	}
	return written, err
}

// setRowByRow returns the columns that an UPDATE of the source sets, if it calls
// the function anew for each row: in a subquery after SET that refers to that row.
func setRowByRow(all []string, function, name string) (columns []string) {
	set := slices.IndexFunc(all, func(token string) bool { return is(token, "set") })
	update := slices.IndexFunc(all[:max(set, 0)], func(token string) bool { return is(token, "update") })
	if update < 0 || !has(all[update:set], unquote(name[strings.LastIndexByte(name, '.')+1:])) {
		return nil
	}
	alias, eachRow := unquote(all[set-1]), false
	for rest := all[set+1:]; len(rest) > 1 && !is(rest[0], "from", "where", ";"); {
		if rest[0] != "(" {
			if rest[1] == "=" {
				columns = append(columns, unquote(rest[0]))
			}
			rest = rest[1:]
			continue
		}
		var inside []string
		inside, rest = cutAtClose(rest[1:])
		eachRow = eachRow || has(inside, function) && has(inside, alias)
	}
	if !eachRow {
		return nil
	}
	return columns
}

// withStored adds the SQL of the views and triggers that the statements may reach.
func withStored(host Host, statements []string) ([]string, error) {
	stored := map[string][]string{}
	const schemas = "(SELECT * FROM temp.sqlite_master UNION ALL SELECT * FROM main.sqlite_master)"
	err := ask(host, []string{"tbl_name", "sql"}, schemas, "WHERE type IN ('view', 'trigger')", func(row []cell.Value) {
		key := strings.ToLower(row[0].String())
		stored[key] = append(stored[key], row[1].String())
	})
	for i := 0; i < len(statements); i++ {
		for _, token := range tokens(statements[i]) {
			key := strings.ToLower(unquote(token))
			statements = append(statements, stored[key]...)
			delete(stored, key)
		}
	}
	return statements, err
}

// meansCTE reports whether a statement seems to give a function the name of one
// of its own CTEs. A call inside the CTE can only mean the table.
func meansCTE(all []string, function, name string) bool {
	isSource := func(token string) bool { return token == literal(name) }
	for i := 1; i < len(all); i++ {
		if !is(all[i], unquote(name)) || !is(all[i-1], "with", "recursive", ",") {
			continue
		}
		// Unless the name is written out, it is bound or computed, and any call may have it.
		scope := scopeOfCTE(all[i+1:])
		if has(scope, function) && (slices.ContainsFunc(scope, isSource) || !slices.ContainsFunc(all, isSource)) {
			return true
		}
	}
	return false
}

// scopeOfCTE returns the tokens in which a CTE can be used, given those after its
// name. It returns none if they do not define one.
func scopeOfCTE(rest []string) []string {
	if len(rest) > 0 && rest[0] == "(" {
		_, rest = cutAtClose(rest[1:])
	}
	body := slices.IndexFunc(rest, func(token string) bool { return !is(token, "as", "not", "materialized") })
	if body < 1 || rest[body] != "(" {
		return nil
	}
	_, rest = cutAtClose(rest[body+1:])
	scope, _ := cutAtClose(rest)
	return scope
}

// cutAtClose parts tokens at the end of a statement, or the first bracket that closes
// none among them.
func cutAtClose(all []string) (inside, after []string) {
	depth := 0
	for i, token := range all {
		if token == "(" {
			depth++
		} else if token == ")" || token == ";" {
			if depth--; depth < 0 {
				return all[:i], all[i+1:]
			}
		}
	}
	return all, nil
}

func is(token string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(unquote(token), word) })
}

func has(all []string, word string) bool {
	return slices.ContainsFunc(all, func(token string) bool { return is(token, word) })
}

// tokens returns the words, quoted texts and marks of SQL, without its comments.
func tokens(sql string) (all []string) {
	// through returns the length of sql up to the end of the next mark.
	through := func(from int, mark string) int {
		before, _, _ := strings.Cut(sql[from:], mark)
		return min(from+len(before)+len(mark), len(sql))
	}
	for sql != "" {
		length, skip := 1, sql[0] <= ' '
		switch first := sql[:1]; {
		case strings.HasPrefix(sql, "--"):
			length, skip = through(2, "\n"), true
		case strings.HasPrefix(sql, "/*"):
			length, skip = through(2, "*/"), true
		case first == "[":
			length = through(1, "]")
		case first == "'" || first == `"` || first == "`":
			for length = 0; strings.HasPrefix(sql[length:], first); { // a doubled mark goes on
				length = through(length+1, first)
			}
		default:
			for isWordByte(sql[0]) && length < len(sql) && isWordByte(sql[length]) {
				length++
			}
		}
		if !skip {
			all = append(all, sql[:length])
		}
		sql = sql[length:]
	}
	return all
}

func isWordByte(c byte) bool {
	return c|0x20-'a' < 26 || c-'0' < 10 || c == '_' || c == '$' || c >= 0x80
}
