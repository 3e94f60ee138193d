package xlsx

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// A format is what a cell's style adds to its number.
type format struct {
	date bool
	unit string // or currency
}

// styles holds the number formats of a workbook.
type styles struct {
	byStyle  []format
	from1904 bool
}

func (s *styles) read(p *part) error {
	byID := map[int]format{}
	for p.next(0, nil) {
		list := p.Name.Local
		for depth := p.depth; (list == "numFmts" || list == "cellXfs") && p.next(depth, nil); {
			id, _ := strconv.Atoi(p.attribute("numFmtId"))
			if code := p.attribute("formatCode"); list == "numFmts" && !isDate(id) {
				byID[id] = format{date: strings.ContainsAny(formatLiteral.ReplaceAllString(code, ""), "dDmMyYhHsS"), unit: formatUnit(code)}
			} else if p.Name.Local == "xf" {
				s.byStyle = append(s.byStyle, cmp.Or(byID[id], format{date: isDate(id)}))
			}
		}
	}
	return damaged(p.err)
}

// isDate reports whether a built-in format of ECMA-376, 18.8.30, shows a date or a time.
func isDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

func (s *styles) of(style uint16) format {
	if int(style) < len(s.byStyle) {
		return s.byStyle[style]
	}
	return format{} // a workbook without styles lacks even the default one
}

// number tells what the digits of a cell mean under its style. Excel makes a date
// of a typed 1.5 or 3/4, and stores its number of days.
func (s *styles) number(digits string, style uint16) (string, grid.Kind) {
	days, err := strconv.ParseFloat(digits, 64)
	switch {
	case err != nil, strings.Trim(digits, "0123456789.eE+-") != "": // such as NaN
		return digits, grid.Written
	case !s.of(style).date && strings.ContainsAny(digits, ".eE"):
		return digits, grid.Binary
	case !s.of(style).date:
		return digits, grid.Exact
	}
	date, err := excelize.ExcelDateToTime(days, s.from1904)
	if err != nil {
		return "day " + digits, grid.Date
	} else if days < 1 {
		return date.Format(time.TimeOnly), grid.Date
	}
	return strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00"), grid.Date
}

var (
	// formatLiteral matches the parts of a number format that are shown as they
	// are, and its colours and conditions.
	formatLiteral = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^]hms][^]]*\]|\[magenta\]|general|[A-Z]{3}\s*[#0]|[#0]\s*[A-Z]{3}\b`)
	// formatPart matches the same, with any text to show in its first group: a
	// quote, an escaped character, a locale's currency, or a bare sign.
	formatPart = regexp.MustCompile(`("[^"]*"|\\.|\[\$[^]-]*|\p{Sc})|[_*].|\[[^]]*\]`)
	// lengthMark matches the sign for feet or inches at the end of a format.
	lengthMark = regexp.MustCompile(`^[^'′]*(?:\\(['"])|"(')")$`)
	// formatScale matches the comma that shows a number in thousands.
	formatScale = regexp.MustCompile(`[0#],([^0#]|$)`)
)

// formatUnit returns the letters and currency signs that a format shows beside a
// positive number. In a scaled format they are not the stored number's unit.
func formatUnit(code string) string {
	positive, _, _ := strings.Cut(code, ";")
	if mark := lengthMark.FindStringSubmatch(positive); mark != nil {
		return mark[1] + mark[2]
	}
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
