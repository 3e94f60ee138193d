package source

import (
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

const (
	weight, profit     = catalog.Weight, catalog.Profit
	minCount, maxCount = catalog.MinCount, catalog.MaxCount
	id, name           = catalog.ID, catalog.Name
	roles              = catalog.Roles

	absent = -1
)

// Wants returns the columns that [Builder.Header] will look for.
func (b *Builder) Wants() []catalog.Column { return b.spec.Columns }

// locate returns each role's index in columns, or absent.
func (s *Spec) locate(columns []string) (found [roles]int, err error) {
	for r := range found {
		found[r] = absent
	}
	header := catalog.ExactHeader(columns)
	for _, want := range s.Columns {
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
