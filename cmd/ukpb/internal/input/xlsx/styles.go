package xlsx

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
)

// A format is what a cell's style adds to its number.
type format struct {
	date bool
	unit string // or currency
	// code is empty for a built-in format, which only has an id.
	code string
	id   int
}

// styles holds the number formats of a workbook.
type styles struct {
	byStyle  []*format
	from1904 bool

	// scratch is a workbook in which excelize shows dates, and shown holds the latest.
	scratch *excelize.File
	shown   map[date]string
}

type date struct {
	days   float64
	format *format
}

func (s *styles) read(p *part) error {
	byID := map[int]*format{}
	for p.next(0, nil) {
		list := p.Name.Local
		for depth := p.depth; (list == "numFmts" || list == "cellXfs") && p.next(depth, nil); {
			id, _ := strconv.Atoi(p.attribute("numFmtId"))
			if code := p.attribute("formatCode"); list == "numFmts" && !builtIn(id).date {
				byID[id] = &format{date: strings.ContainsAny(formatLiteral.ReplaceAllString(code, ""), "dDmMyYhHsS"), unit: formatUnit(code), code: code}
			} else if p.Name.Local == "xf" {
				s.byStyle = append(s.byStyle, cmp.Or(byID[id], builtIn(id)))
			}
		}
	}
	return damaged(p.err)
}

// builtIn returns a format of ECMA-376, 18.8.30.
func builtIn(id int) *format {
	const firstThai = 71
	// These are the Western dates and times that are like the Thai ones.
	if likeThai := [...]int{14, 15, 16, 17, 20, 21, 22, 45, 46, 47, 14}; firstThai <= id && id < firstThai+len(likeThai) {
		id = likeThai[id-firstThai]
	}
	return &format{id: id, date: 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58}
}

var general = &format{}

func (s *styles) of(style int) *format {
	if style < len(s.byStyle) {
		return s.byStyle[style]
	}
	return general // a workbook without styles lacks even the default one
}

// showDate returns a number of days as a format shows it, or else as it is.
func (s *styles) showDate(days float64, f *format) (shown string) {
	const mostShown = 1 << 14
	if shown, ok := s.shown[date{days, f}]; ok {
		return shown
	}
	if s.shown == nil || len(s.shown) == mostShown {
		s.scratch, s.shown = excelize.NewFile(), map[date]string{}
	}
	defer func() {
		if recover() != nil || shown == "" { // excelize trusts a format's code
			shown = strconv.FormatFloat(days, 'f', -1, 64)
		}
		s.shown[date{days, f}] = shown
	}()
	const sheet, address, longestCode = "Sheet1", "A1", 255
	style := excelize.Style{NumFmt: f.id}
	if f.code != "" {
		style.CustomNumFmt = &f.code
	}
	if len(f.code) > longestCode {
		return ""
	}
	id, err := s.scratch.NewStyle(&style)
	if cmp.Or(err,
		s.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &s.from1904}),
		s.scratch.SetCellFloat(sheet, address, days, -1, 64),
		s.scratch.SetCellStyle(sheet, address, address, id),
	) == nil {
		shown, _ = s.scratch.GetCellValue(sheet, address)
	}
	return shown
}

var (
	// formatLiteral matches the parts of a number format that are shown as they
	// are, and its colours and conditions.
	formatLiteral = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^]hms][^]]*\]|\[magenta\]|general|[A-Z]{3}\s*[#0]|[#0]\s*[A-Z]{3}\b`)
	// formatPart matches the same, with any text to show in its first group: a
	// quote, an escaped character, a locale's currency, or a bare sign.
	formatPart = regexp.MustCompile(`("[^"]*"|\\.|\[\$[^]-]*|\p{Sc})|[_*].|\[[^]]*\]`)
	// formatScale matches the comma that shows a number in thousands.
	formatScale = regexp.MustCompile(`[0#],([^0#]|$)`)
)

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
