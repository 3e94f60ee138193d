package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A Mapping names the source column to use for each role. An empty name means
// the usual one.
type Mapping struct {
	Weight, Profit, Cost, ID, Name, MinCount, MaxCount string
}

const (
	weight, profit     = catalog.Weight, catalog.Profit
	minCount, maxCount = catalog.MinCount, catalog.MaxCount
	id, name           = catalog.ID, catalog.Name
	roles              = catalog.Roles

	absent = -1
)

// Wants returns the columns that [Builder.Header] will look for.
func (b *Builder) Wants() []catalog.Column {
	m, wants := b.spec.Columns, slices.Clone(catalog.Pack)
	if b.spec.Cover {
		m.Profit, wants = m.Cost, slices.Clone(catalog.Cover)
	}
	for i, chosen := range []string{m.Weight, m.Profit, m.MinCount, m.MaxCount, m.ID, m.Name} {
		wants[i].Chosen = chosen
	}
	return wants
}

// locate returns each role's index in columns, or absent.
func (s *Spec) locate(wants []catalog.Column, columns []string) (found [roles]int, err error) {
	for r := range found {
		found[r] = absent
	}
	header := catalog.ExactHeader(columns)
	for _, want := range wants {
		switch matches, wanted := header.Find(want); {
		case len(matches) > 1:
			return found, fmt.Errorf("more than one column is called %s; rename all but one", cell.Label(wanted))
		case len(matches) == 1:
			found[want.Role] = matches[0]
		case want.Chosen != "":
			return found, fmt.Errorf("no column %s, which %s asks for; the columns are %s",
				cell.Quote(want.Chosen), s.Spell(want.Key, want.Chosen), listColumns(columns))
		case want.Required:
			return found, fmt.Errorf("no %s column; the columns are %s; choose one with %s",
				strings.Join(want.Names(), " or "), listColumns(columns), s.Spell(want.Key, "COLUMN"))
		}
	}
	return found, nil
}

func listColumns(columns []string) string {
	const most = 40
	labels := make([]string, min(len(columns), most))
	for i := range labels {
		labels[i] = cell.Label(columns[i])
	}
	text := strings.Join(labels, ", ")
	if len(columns) > most {
		text += fmt.Sprintf(" and %d more", len(columns)-most)
	}
	return text
}
