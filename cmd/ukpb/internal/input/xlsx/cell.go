package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/cell"
)

// A numberStyle is what a cell's format adds to its number.
type numberStyle struct {
	date bool
	unit string // or currency
}

// read returns what a cell means, given its stored value. That is not the
// displayed one: a price of 19.994 stays so, though the sheet shows 19.99.
func (s *sheet) read(address string, stored grid.Field, numbers bool) (grid.Field, numberStyle, error) {
	kind, err := s.book.GetCellType(s.name, address)
	if err != nil {
		return grid.Field{}, numberStyle{}, err
	}
	// Programs that write a formula without running it store nothing, or 0.
	if stored.IsBlank() || s.unrun && string(stored.Text) == "0" {
		if stored, kind, err = s.unmask(address, stored, kind, numbers); err != nil {
			return grid.Field{}, numberStyle{}, err
		}
	}
	switch kind {
	case excelize.CellTypeBool:
		return grid.Field{Text: []byte(strings.ToUpper(strconv.FormatBool(string(stored.Text) == "1")))}, numberStyle{}, nil
	case excelize.CellTypeUnset, excelize.CellTypeNumber:
		return s.number(address, stored, numbers)
	default:
		return stored, numberStyle{}, nil
	}
}

// unmask looks behind a cell that seems to be blank or zero.
func (s *sheet) unmask(address string, stored grid.Field, kind excelize.CellType, numbers bool) (grid.Field, excelize.CellType, error) {
	merged, err := s.book.GetCellValue(s.name, address)
	if err != nil {
		return stored, kind, err
	}
	if shared := (grid.Field{Text: grid.Trim([]byte(merged))}); stored.IsBlank() && !shared.IsBlank() {
		if numbers && grid.IsNumber(shared) {
			return stored, kind, errors.New("is merged with another, so it is unclear whose number it is; unmerge them")
		}
		return stored, kind, nil
	}
	formula, err := s.book.GetCellFormula(s.name, address)
	if formula == "" || err != nil {
		return stored, kind, err
	}
	result, err := s.book.CalcCellValue(s.name, address)
	switch {
	case err == nil:
		if result != "" {
			s.computed = cmp.Or(s.computed, address)
		}
		return grid.Field{Text: grid.Trim([]byte(result))}, excelize.CellTypeUnset, nil
	case numbers:
		return stored, kind, fmt.Errorf("has the formula %s with no saved value; open the workbook in a spreadsheet and save it", cell.Quote(formula))
	default:
		return stored, kind, nil
	}
}

func (s *sheet) number(address string, stored grid.Field, numbers bool) (grid.Field, numberStyle, error) {
	if !storedNumber.Match(stored.Text) {
		return stored, numberStyle{}, nil
	}
	style, err := s.style(address)
	if err != nil {
		return grid.Field{}, style, err
	}
	stored.Kind = grid.Exact
	if strings.ContainsAny(string(stored.Text), ".eE") {
		stored.Kind = grid.Binary
	}
	if style.date {
		// Excel makes a date of a typed 1.5 or 3/4, and stores its number of days.
		shown, err := s.book.GetCellValue(s.name, address, excelize.Options{})
		if numbers {
			shown += " (a date or time)"
		}
		return grid.Field{Text: []byte(shown)}, style, err
	}
	return stored, style, nil
}

var (
	storedNumber = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	// formatLiteral matches the parts of a number format that are shown as they
	// are, and its colours and conditions.
	formatLiteral = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^]hms][^]]*\]|\[magenta\]|general|[A-Z]{3}\s*[#0]|[#0]\s*[A-Z]{3}\b`)
	// formatPart matches the same, with any text to show in its first group: a
	// quote, an escaped character, a locale's currency, or a bare sign.
	formatPart = regexp.MustCompile(`("[^"]*"|\\.|\[\$[^]-]*|\p{Sc})|[_*].|\[[^]]*\]`)
	// formatScale matches the comma that shows a number in thousands.
	formatScale = regexp.MustCompile(`[0#],([^0#]|$)`)
)

func (s *sheet) style(address string) (numberStyle, error) {
	index, err := s.book.GetCellStyle(s.name, address)
	style, known := s.styles[index]
	if err != nil || known {
		return style, err
	}
	// A workbook without styles has no definition even for the default one.
	if definition, err := s.book.GetStyle(index); err == nil {
		style = describeFormat(definition)
	}
	s.styles[index] = style
	return style, nil
}

func describeFormat(style *excelize.Style) numberStyle {
	if style.CustomNumFmt == nil {
		n := style.NumFmt // the built-in formats of ECMA-376, 18.8.30
		return numberStyle{date: 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58}
	}
	code := *style.CustomNumFmt
	return numberStyle{
		date: strings.ContainsAny(formatLiteral.ReplaceAllString(code, ""), "dDmMyYhHsS"),
		unit: formatUnit(code),
	}
}

// formatUnit returns the letters and currency signs that a format shows beside a
// positive number. In a scaled format they are not the stored number's unit.
func formatUnit(code string) string {
	positive, _, _ := strings.Cut(code, ";")
	scaled := formatScale.MatchString(positive)
	var shown strings.Builder
	for _, part := range formatPart.FindAllStringSubmatch(positive, -1) {
		shown.WriteString(strings.TrimPrefix(part[1], "[$"))
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Sc, r) || unicode.IsLetter(r) && !scaled {
			return r
		}
		return -1
	}, shown.String())
}
