package table

import (
	"slices"
	"strings"
)

// A relation names a table or view. Without a schema, SQLite searches them all.
type relation struct {
	schema, name string
}

// sql returns the relation as it is written in a statement.
func (r relation) sql() string {
	if r.schema == "" {
		return quote(r.name)
	}
	return quote(r.schema) + "." + quote(r.name)
}

// absence returns SQLite's error for when the relation does not exist. A view
// on a dropped table fails with that table's name instead.
func (r relation) absence() string {
	if r.schema == "" {
		return "no such table: " + r.name
	}
	return "no such table: " + r.schema + "." + r.name
}

// maxSplits bounds the look-ups for a text full of dots.
const maxSplits = 8

// readings returns what a source argument may mean, best first: a name exactly
// as given, then schema.name split at each dot in turn. Each is followed by
// its form without SQL's quotes, if it has any.
func readings(text string) []relation {
	if strings.ContainsRune(text, 0) {
		return nil
	}
	all := []relation{{name: text}, {name: unquote(text)}}
	for i := 1; i < len(text) && len(all) <= 2*maxSplits; i++ {
		if schema, name := text[:i], text[i+1:]; text[i] == '.' {
			all = append(all, relation{schema, name}, relation{unquote(schema), unquote(name)})
		}
	}
	return slices.Compact(all)
}

// quote returns name as an identifier.
func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// literal returns text as a string in SQL.
func literal(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// unquote returns the name inside "text", `text` or [text], and any other text
// as it is.
func unquote(text string) string {
	if len(text) < 2 {
		return text
	}
	first, inside, last := text[:1], text[1:len(text)-1], text[len(text)-1:]
	switch first + last {
	case `""`, "``":
		return strings.ReplaceAll(inside, first+first, first)
	case "[]":
		return inside
	default:
		return text
	}
}
