package table

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/ukpb/ukpb/internal/cell"
)

// calls is what the text of statements shows of their calls of a function on a
// source, and SQLite does not tell the function.
type calls struct {
	function, source string
	statements       []string

	// found tells that there is a call, and vary that its options may change from row to row.
	found, vary bool
	// inCTE tells that a call is in reach of a CTE with the source's name. named tells
	// that a statement writes the name out as text, and namedInCTE that it does so there.
	inCTE, named, namedInCTE bool
	// written holds the columns of the source that may change between two calls.
	written []string
	// options counts the uses of that hidden column, and nullTests those before IS NULL.
	options, nullTests int
	// from holds the names in FROM clauses, but for those of CTEs.
	from []string
}

// meansCTE reports whether a table would be read in place of a CTE. Unless the
// name is written out, it is bound or computed, and any call may have it.
func (c *calls) meansCTE() bool { return c.namedInCTE || c.inCTE && !c.named }

// lastCalls spares a correlated subquery, which opens a cursor for each row, from
// reading its statement each time.
var lastCalls atomic.Pointer[calls]

// findCalls looks at the statements under way, and the views and triggers they may reach.
func findCalls(host Host, function, source string) (*calls, error) {
	running, last := host.Running(), lastCalls.Load()
	if last == nil || last.function != function || last.source != source || !slices.Equal(last.statements, running) {
		last = callsIn(running, function, source)
		lastCalls.Store(last)
	}
	mayBeView := func(name string) bool { return !host.Declared("", name, "_rowid_").InKey }
	if last.found && !slices.ContainsFunc(last.from, mayBeView) {
		return last, nil
	}
	statements, err := withStored(host, slices.Clone(running), []string{"temp", "main"})
	if err == nil && !slices.ContainsFunc(statements[len(running):], last.mayBeIn) {
		var attached []string
		err = ask(host, []string{"name"}, "pragma_database_list WHERE seq > 1", func(row []cell.Value) { attached = append(attached, row[0].String()) })
		if attached != nil && err == nil {
			statements, err = withStored(host, statements, attached)
		}
	}
	return callsIn(statements, function, source), err
}

func (c *calls) mayBeIn(statement string) bool {
	return strings.Contains(strings.ToLower(statement), c.function)
}

func callsIn(statements []string, function, source string) *calls {
	c := &calls{function: function, source: source, statements: statements}
	isSource := func(token string) bool { return token == literal(source) }
	for _, statement := range statements {
		if !c.mayBeIn(statement) {
			continue
		}
		all := tokens(statement)
		var ctes, from []string
		for i := 1; i < len(all); i++ {
			switch token, rest := all[i], all[i+1:]; {
			case is(token, function):
				given, last := arguments(rest)
				c.found, c.vary = true, c.vary || last > 0 && namesColumn(given[last:])
			case is(token, "options"):
				c.options, c.vary = c.options+1, true
				if len(rest) > 1 && is(rest[0], "is") && is(rest[1], "null") {
					c.nullTests++
				}
			case is(token, "from"):
				from = append(from, namesInFrom(all[i:])...)
			case is(all[i-1], "with", "recursive", ","):
				scope := scopeOfCTE(rest)
				if scope != nil {
					ctes = append(ctes, token)
				}
				// A call inside the CTE can only mean the table.
				if is(token, unquote(source)) && has(scope, function) {
					c.inCTE, c.namedInCTE = true, c.namedInCTE || slices.ContainsFunc(scope, isSource)
				}
			}
		}
		c.named = c.named || slices.ContainsFunc(all, isSource)
		c.written = append(c.written, setRowByRow(all, function, source)...)
		c.from = append(c.from, slices.DeleteFunc(from, func(name string) bool { return has(ctes, name) })...)
	}
	return c
}

// arguments returns those of a call, given the tokens after the function's name, and
// where the last one begins.
func arguments(rest []string) (all []string, last int) {
	all, _ = cutAtClose(rest[min(1, len(rest)):])
	for rest = all; len(rest) > 0; rest = skip(rest) {
		if rest[0] == "," {
			last = len(all) - len(rest)
		}
	}
	return all, last
}

// namesColumn reports whether an expression may do so. A trigger's NEW and OLD are constants.
func namesColumn(expression []string) bool {
	all := slices.Concat([]string{"", ""}, expression, []string{""})
	for i, token := range expression {
		owner, before, after := all[i], all[i+1], all[i+3]
		if isName(token) && !is(token, "true", "false", "null") && !is(after, "(", ".") && !is(before, ":", "@") && (before != "." || !is(owner, "new", "old")) {
			return true
		}
	}
	return false
}

// namesInFrom returns the tables and views of the FROM clause that rest begins with.
func namesInFrom(rest []string) (names []string) {
	for ; len(rest) > 1 && !is(rest[0], ")", "where", "group", "order", "select"); rest = skip(rest) {
		if is(rest[0], "from", "join", ",") && !slices.Contains(rest[1:min(3, len(rest))], "(") {
			names = append(names, unquote(rest[1]))
		}
	}
	return names
}

// setRowByRow returns the columns that an UPDATE of the source sets, if it calls
// the function anew for each row: in a subquery after SET that refers to that row.
func setRowByRow(all []string, function, name string) (columns []string) {
	set := slices.IndexFunc(all, func(token string) bool { return is(token, "set") })
	update := slices.IndexFunc(all[:max(set, 0)], func(token string) bool { return is(token, "update") })
	if update < 0 || !has(all[update:set], unquote(name[strings.LastIndexByte(name, '.')+1:])) {
		return nil
	}
	eachRow, inTarget := false, true
	for rest := all[set+1:]; len(rest) > 1 && !is(rest[0], "from", "where", ";"); rest = skip(rest) {
		switch part := rest[:len(rest)-len(skip(rest))]; {
		case is(rest[0], "=", ","):
			inTarget = rest[0] == ","
		case inTarget:
			columns = append(columns, part...)
		case has(part, function):
			// Where the call is the first table, a column in its arguments is the row's.
			call := slices.IndexFunc(part, func(token string) bool { return is(token, function) })
			given, _ := arguments(part[call+1:])
			eachRow = eachRow || has(part, unquote(all[set-1])) || call > 0 && is(part[call-1], "from") && !has(given, "select") && namesColumn(given)
		}
	}
	if !eachRow {
		return nil
	}
	return columns
}

// scopeOfCTE returns the tokens in which a CTE can be used, given those after its
// name. It returns none if they do not define one.
func scopeOfCTE(rest []string) []string {
	if len(rest) > 0 && rest[0] == "(" {
		rest = skip(rest)
	}
	body := slices.IndexFunc(rest, func(token string) bool { return !is(token, "as", "not", "materialized") })
	if body < 1 || rest[body] != "(" {
		return nil
	}
	scope, _ := cutAtClose(skip(rest[body:]))
	return scope
}

// withStored adds the SQL of the schemas' views and triggers that the statements may reach.
func withStored(host Host, statements, schemas []string) ([]string, error) {
	stored := map[string][]string{}
	for i, schema := range schemas {
		schemas[i] = "SELECT tbl_name, sql FROM " + quote(schema) + ".sqlite_master WHERE type IN ('view', 'trigger')"
	}
	err := ask(host, []string{"tbl_name", "sql"}, "("+strings.Join(schemas, " UNION ALL ")+")", func(row []cell.Value) {
		key := strings.ToLower(row[0].String())
		stored[key] = append(stored[key], row[1].String())
	})
	for i := 0; i < len(statements) && len(stored) > 0; i++ {
		for _, token := range tokens(statements[i]) {
			key := strings.ToLower(unquote(token))
			statements = append(statements, stored[key]...)
			delete(stored, key)
		}
	}
	return statements, err
}

// ask scans what SQLite knows of its schema. It finds no rows if the authorizer
// denies or ignores the question.
func ask(host Host, terms []string, from string, take func(row []cell.Value)) error {
	err := scan(host, terms, from, "", nil, func(row []cell.Value) error {
		take(row)
		return nil
	})
	if err != nil && (Code(err) == codeNotAuthorized || Code(err) == codeError) {
		return nil
	}
	return err
}
