package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// CollationQuery returns SQL whose one cell names the collation of a column, or is NULL. SQLite
// describes no column of a view, but a compound SELECT has the collation of its first part.
// The LIMIT keeps the parts from being compared one by one.
func CollationQuery(column, from string) string {
	return "SELECT CASE sample WHEN 'A' THEN 'NOCASE' WHEN 'a ' THEN 'RTRIM' END AS collation " +
		"FROM (SELECT " + column + " AS sample FROM " + from + " WHERE 0 UNION ALL SELECT 'a' LIMIT 1)"
}

var collations = map[string]func(text []byte, value string) bool{
	"NOCASE": func(a []byte, b string) bool { return strings.EqualFold(string(a), b) },
	"RTRIM":  func(a []byte, b string) bool { return strings.TrimRight(string(a), " ") == strings.TrimRight(b, " ") },
}

// Collate asks the reader for the collation of each column that where names. It comes after
// Header, but for an [Index] after the rows, since a column of one value then needs no asking.
func (b *Builder) Collate(of func(column string) string) {
	for i, f := range b.filters {
		if b.index != nil && b.index.values[i].values.len() <= 1 {
			continue
		}
		f.equates = collations[strings.ToUpper(of(b.header.Names[f.index]))]
		b.collated = b.collated || f.equates != nil
	}
}

// passesOver fails the work at a row that where leaves out, and that SQL's own = would take.
func (b *Builder) passesOver(row []cell.Value) bool {
	var err error
	for i, c := range b.where {
		f, v := b.filters[i], &row[b.filters[i].slot]
		if b.meets(v, c) {
			continue
		}
		at := slices.IndexFunc(c.Values, func(l catalog.Literal) bool {
			return f.equates != nil && v.Kind == cell.Text && f.equates(v.Bytes, l.Text)
		})
		if at < 0 {
			return false
		}
		err = fmt.Errorf("where: %s %s passes over %s, which the column's collation equates with it; list both, as in %s, or use a view with COLLATE BINARY",
			f.label, cell.Quote(c.Values[at].Text), v.Quoted(), b.spec.SpellWhere(c.Column, []string{c.Values[at].Text, v.String()}))
	}
	b.fail(b.Blame(err))
	return err != nil
}
