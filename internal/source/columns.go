package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Mapping names the source column to use for each role. An empty name means
// the usual one.
type Mapping struct {
	Weight, Profit, Cost, ID, Name, MinCount, MaxCount string
}

// A role is the part that a column plays.
type role int

const (
	weight role = iota
	profit      // or the cost, in a cover
	minCount
	maxCount
	id
	name
	roles
)

const absent = -1

// A lookup says how to find the column for one role.
type lookup struct {
	// usual holds the names to try, in order. The first is the option's too.
	usual  []string
	mapped string
}

func (s *Spec) lookups() [roles]lookup {
	all := [roles]lookup{
		weight:   {[]string{"weight"}, s.Columns.Weight},
		profit:   {[]string{"profit", "value"}, s.Columns.Profit},
		minCount: {[]string{"min_count"}, s.Columns.MinCount},
		maxCount: {[]string{"max_count"}, s.Columns.MaxCount},
		id:       {[]string{"id"}, s.Columns.ID},
		name:     {[]string{"name"}, s.Columns.Name},
	}
	if s.Cover {
		all[profit] = lookup{[]string{"cost", "price"}, s.Columns.Cost}
	}
	return all
}

// locate returns each role's index in columns, or absent.
func (s *Spec) locate(columns []string) (found [roles]int, err error) {
	for r, l := range s.lookups() {
		if found[r], err = l.find(columns); err != nil {
			return found, err
		}
		switch option := l.usual[0]; {
		case found[r] != absent:
		case l.mapped != "":
			return found, fmt.Errorf("no column %s, which %s asks for; the columns are %s",
				cell.Quote(l.mapped), s.Spell(option, l.mapped), listColumns(columns))
		case role(r) <= profit:
			return found, fmt.Errorf("no %s column; the columns are %s; choose one with %s",
				strings.Join(l.usual, " or "), listColumns(columns), s.Spell(option, "COLUMN"))
		}
	}
	return found, nil
}

func (l lookup) find(columns []string) (int, error) {
	names := l.usual
	if l.mapped != "" {
		names = []string{l.mapped}
	}
	for _, wanted := range names {
		matches := func(column string) bool { return strings.EqualFold(trimName(column), trimName(wanted)) }
		first := slices.IndexFunc(columns, matches)
		if first == absent {
			continue
		}
		if slices.ContainsFunc(columns[first+1:], matches) {
			return absent, fmt.Errorf("more than one column is called %s; rename all but one", cell.Label(wanted))
		}
		return first, nil
	}
	return absent, nil
}

func trimName(column string) string {
	const byteOrderMark = '\ufeff'
	return strings.TrimFunc(column, func(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark })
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
