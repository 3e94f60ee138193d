package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// maxTitleRows is how many filled rows may stand above the header.
const maxTitleRows = 1000

// A role is what a column means. The first four hold numbers.
type role int

const (
	weight role = iota
	profit      // or cost
	minCount
	maxCount
	id
	name
	roles

	numberRoles = id
)

// A wish is a role's flag, and the column names that serve it, best first.
type wish struct {
	flag  string
	names []string
}

func (o Options) wishes() (wishes [roles]wish) {
	for _, column := range o.Columns {
		wishes[column.Role] = wish{catalog.Flag(column.Key), column.Names()}
	}
	return wishes
}

// A header is the row of a grid that names its columns, or the likeliest one.
type header struct {
	grid *grid
	line int
	// names are as written, and known as the source package should see them.
	names, known []string
	// column holds each role's index, or -1.
	column [roles]int
	// found counts the roles that have a column, and filled the names.
	found, filled int
	// err says why the grid cannot be read with this header.
	err error
}

func (h *header) isComplete() bool { return h.column[weight] >= 0 && h.column[profit] >= 0 }

// beats reports whether h is the likelier header.
func (h *header) beats(other *header) bool {
	if h.isComplete() != other.isComplete() {
		return h.isComplete()
	}
	return cmp.Or(cmp.Compare(h.found, other.found), cmp.Compare(h.filled, other.filled)) > 0
}

// findHeader returns the first row that names the required columns. Failing
// that it returns the likeliest row, so that the error lists the right names.
func findHeader(g *grid, options Options) *header {
	wishes := options.wishes()
	best := matchHeader(g, row{}, wishes)
	best.err = errors.New("the file has no header")
	seen := 0
	above := best
	for r, err := range g.rows {
		if err != nil {
			best.err = err
			break
		}
		if count, _ := r.filled(); count == 0 || options.Skip.has(r.line) {
			continue
		}
		h := matchHeader(g, r, wishes).under(above, r, wishes)
		if above = h; h.beats(best) {
			best = h
		}
		if seen++; best.isComplete() || seen > maxTitleRows || g.records {
			break
		}
	}
	return best
}

// under adds the roles that only the row above names. Where a header has two
// rows, a cell merged across both keeps its name in the upper one.
func (h *header) under(above *header, r row, wishes [roles]wish) *header {
	if above.line != r.line-1 || above.filled < 2 || h.found == 0 {
		return h
	}
	r.fields = slices.Clone(r.fields)
	for role, column := range above.column {
		if column >= 0 && h.column[role] < 0 && r.at(column).isBlank() {
			r.set(column, field{text: []byte(above.names[column])})
		}
	}
	return matchHeader(h.grid, r, wishes)
}

func matchHeader(g *grid, r row, wishes [roles]wish) *header {
	h := &header{grid: g, line: r.line}
	h.filled, _ = r.filled()
	loose := make([]string, len(r.fields))
	for i, f := range r.fields {
		h.names = append(h.names, string(f.text))
		loose[i] = loosen(withoutUnit(h.names[i]))
	}
	h.known = append(h.known, h.names...)
	for role, w := range wishes {
		h.column[role] = -1
		matches, wanted := w.find(h.names, loose)
		if len(matches) == 0 {
			continue
		}
		h.column[role], h.known[matches[0]] = matches[0], wanted
		h.found++
		if len(matches) > 1 && h.err == nil {
			h.err = fmt.Errorf("columns %d and %d, %s and %s, could both be %s; rename one, or choose one with %s",
				matches[0]+1, matches[1]+1, cell.Quote(h.names[matches[0]]), cell.Quote(h.names[matches[1]]), cell.Label(wanted), w.flag)
		}
	}
	return h
}

// find returns the columns that have the best of the wished names. "Max count"
// and "Weight (kg)" count too, unless another column has the very name.
func (w wish) find(names, loose []string) (matches []int, wanted string) {
	for _, wanted := range w.names {
		var same, alike []int
		looseWanted := loosen(wanted)
		for i := range names {
			if strings.EqualFold(names[i], strings.TrimSpace(wanted)) {
				same = append(same, i)
			} else if loose[i] == looseWanted && looseWanted != "" {
				alike = append(alike, i)
			}
		}
		if len(same) > 0 {
			return same, wanted
		}
		if len(alike) > 0 {
			return alike, wanted
		}
	}
	return nil, ""
}

// checkLimits refuses a column such as "Max count (per order)" that has no role.
// To pass over it would give an answer that breaks the limits.
func (h *header) checkLimits(wishes [roles]wish) error {
	for _, limit := range [...]role{minCount, maxCount} {
		w := wishes[limit]
		if h.column[limit] >= 0 {
			continue
		}
		for column, name := range h.names {
			start, _, _ := strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
			if loosen(start) == loosen(w.names[0]) && !slices.Contains(h.column[:], column) {
				return fmt.Errorf("column %d, %s, may be %s; choose it with %s, or rename it", column+1, cell.Quote(name), cell.Label(w.names[0]), w.flag)
			}
		}
	}
	return nil
}

// unit matches "(kg)" or "[€]", but neither "(%)" nor "(€/kg)", which would
// make the column another quantity.
var unit = regexp.MustCompile(`[(\[][\pL\pN\p{Sc}.]{1,6}[)\]]$`)

func withoutUnit(name string) string {
	if !strings.HasSuffix(name, ")") && !strings.HasSuffix(name, "]") {
		return name
	}
	return unit.ReplaceAllString(name, "")
}

// loosen drops the case, spacing and decoration that vary in a column's name.
func loosen(name string) string {
	const longestName = 256
	if len(name) > longestName {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-*#:.'", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(name))
}

// repeats reports whether r is the header again, as on each page of a report.
func (h *header) repeats(r row) bool {
	for _, column := range h.column {
		if column >= 0 && !strings.EqualFold(string(r.at(column).text), h.names[column]) {
			return false
		}
	}
	return true
}
