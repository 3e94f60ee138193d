package table

import (
	"iter"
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

// readings yields what a source argument may mean, best first: a name exactly
// as given, then schema.name split at each dot in turn. Each is followed by
// its form without SQL's quotes, if it has any.
func readings(text string) iter.Seq[relation] {
	return func(yield func(relation) bool) {
		offer := func(r relation) bool {
			bare := relation{unquote(r.schema), unquote(r.name)}
			return yield(r) && (bare == r || yield(bare))
		}
		if strings.ContainsRune(text, 0) || !offer(relation{name: text}) {
			return
		}
		for i, splits := 1, 0; i < len(text) && splits < maxSplits; i++ {
			if text[i] == '.' {
				splits++
				if !offer(relation{text[:i], text[i+1:]}) {
					return
				}
			}
		}
	}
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
