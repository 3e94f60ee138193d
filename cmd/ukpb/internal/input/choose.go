package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// A candidate is one of the sheets of a workbook or the arrays of a JSON file.
type candidate struct {
	name   string
	header *header
}

// choose returns the one candidate that has the required columns, or else the
// likeliest. There must be at least one.
func choose(candidates []candidate, what, flag string) (candidate, error) {
	best := candidates[0]
	var complete []string
	for _, c := range candidates {
		if c.header.isComplete() {
			complete = append(complete, c.name)
		}
		if c.header.beats(best.header) {
			best = c
		}
	}
	if len(complete) > 1 {
		return candidate{}, fmt.Errorf("more than one %s holds items: %s; choose one with %s", what, listNames(complete), flag)
	}
	return best, nil
}

// indexName finds a name as it is, or else in another letter case.
func indexName(names []string, wanted string) int {
	if at := slices.Index(names, wanted); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
}

func listNames(names []string) string {
	const shown = 20
	if len(names) == 0 {
		return "none"
	}
	var labels []string
	for _, name := range names[:min(len(names), shown)] {
		labels = append(labels, cell.Label(name))
	}
	if len(names) > shown {
		labels = append(labels, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return strings.Join(labels, ", ")
}
