package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// CollationQuery returns SQL whose one row, if any, names the collation of a column. SQLite
// describes no column of a view, but a compound SELECT compares as its first column does.
func CollationQuery(column, from string) string {
	return "SELECT " + column + " AS collation FROM " + from + " WHERE 0 UNION VALUES ('NOCASE'), ('RTRIM') INTERSECT VALUES ('nocase'), ('RTRIM ')"
}

var collations = map[string]func(text []byte, value string) bool{
	"NOCASE": func(a []byte, b string) bool { return strings.EqualFold(string(a), b) },
	"RTRIM":  func(a []byte, b string) bool { return strings.TrimRight(string(a), " ") == strings.TrimRight(b, " ") },
}

// Collate asks the reader, after Header, for the collation of each column that where names.
func (b *Builder) Collate(of func(column string) string) {
	for _, f := range b.filters {
		f.equates = collations[strings.ToUpper(strings.TrimSpace(of(b.header.Names[f.index])))]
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
