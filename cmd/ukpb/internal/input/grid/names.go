package grid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// IndexName finds a name as it is, or else in another letter case.
func IndexName(names []string, wanted string) int {
	if at := slices.Index(names, wanted); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
}

// ListedNames is how many names a message lists.
const ListedNames = 20

// ListNames returns the first of the names, for a message.
func ListNames(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	var labels []string
	for _, name := range names[:min(len(names), ListedNames)] {
		labels = append(labels, cell.Label(name))
	}
	if len(names) > ListedNames {
		labels = append(labels, fmt.Sprintf("and %d more", len(names)-ListedNames))
	}
	return strings.Join(labels, ", ")
}
