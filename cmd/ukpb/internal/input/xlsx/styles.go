package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
)

// styles holds what each style adds to a number: that it is a date, or a unit or a currency.
type styles struct {
	dates    []bool
	units    []string
	from1904 bool
}

func (s *styles) readStyles(p *part) error {
	dates, units := map[int]bool{}, map[int]string{}
	for list := ""; p.next(); {
		switch id, _ := strconv.Atoi(p.attribute("numFmtId")); {
		case p.depth == 2:
			list = p.Name.Local
		case list == "numFmts" && !isDate(id):
			code := p.attribute("formatCode")
			dates[id], units[id] = strings.ContainsAny(formatLiteral().ReplaceAllString(code, ""), "dDmMyYhHsS"), formatUnit(code)
		case list == "cellXfs" && p.Name.Local == "xf":
			s.dates, s.units = append(s.dates, dates[id] || isDate(id)), append(s.units, units[id])
		}
	}
	s.dates, s.units = append(s.dates, false), append(s.units, "") // for any style that the workbook lacks
	return damaged(p.err)
}

// isDate reports whether a built-in format of ECMA-376, 18.8.30, shows a date or a time.
func isDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

// number tells what the digits of a cell mean under its style. Excel makes a date
// of a typed 1.5 or 3/4, and stores its number of days.
func (s *styles) number(digits string, style uint16) (string, grid.Kind) {
	const lastDay = 2958465 // of the year 9999
	days, err := strconv.ParseFloat(digits, 64)
	switch {
	case err != nil, strings.Trim(digits, "0123456789.eE+-") != "": // such as NaN
		return digits, grid.Written
	case !s.dates[style] && strings.ContainsAny(digits, ".eE"):
		return digits, grid.Binary
	case !s.dates[style]:
		return digits, grid.Exact
	case days < 0 || days > lastDay:
		return "day " + digits, grid.Date
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if s.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 { // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	date := time.Unix(epoch.Unix()+int64(math.Round(days*24*60*60)), 0).UTC()
	if days < 1 {
		return date.Format(time.TimeOnly), grid.Date
	}
	return strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00"), grid.Date
}

var (
	// formatLiteral matches the parts of a number format that are shown as they
	// are, and its colours and conditions.
	formatLiteral = lazy.Regexp(`(?i)"[^"]*"|[\\_*].|\[[^]hms][^]]*\]|\[magenta\]|general|[A-Z]{3}\s*[#0]|[#0]\s*[A-Z]{3}\b`)
	// formatPart matches the same, with any text to show in its first group: a
	// quote, an escaped character, a locale's currency, or a bare sign.
	formatPart = lazy.Regexp(`("[^"]*"|\\.|\[\$[^]-]*|\p{Sc})|[_*].|\[[^]]*\]`)
	// lengthMark matches the sign for feet or inches at the end of a format.
	lengthMark = lazy.Regexp(`^[^'′]*(?:\\(['"])|"(')")$`)
	// formatScale matches the comma that shows a number in thousands.
	formatScale = lazy.Regexp(`[0#],([^0#]|$)`)
)

// formatUnit returns the letters and currency signs that a format shows beside a
// positive number. In a scaled format they are not the stored number's unit.
func formatUnit(code string) string {
	positive, _, _ := strings.Cut(code, ";")
	if mark := lengthMark().FindStringSubmatch(positive); mark != nil {
		return mark[1] + mark[2]
	}
	scaled := formatScale().MatchString(positive)
	var shown strings.Builder
	for _, part := range formatPart().FindAllStringSubmatch(positive, -1) {
		shown.WriteString(strings.TrimPrefix(part[1], "[$"))
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Sc, r) || unicode.IsLetter(r) && !scaled {
			return r
		}
		return -1
	}, shown.String())
}
