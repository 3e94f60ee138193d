package source

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// ErrNarrowed means that the source must be read again, without [Spec.First].
var ErrNarrowed = errors.New("only some rows were read")

// A Match holds every cell that meets one condition, and perhaps a few more.
type Match struct {
	// Slot is the column's index in a row, as Add takes it.
	Slot  int
	Texts []string
	// Numbers are ranges, since many a REAL is read as one number. With Numerals,
	// a text that spells such a number matches too.
	Numbers  [][2]float64
	Numerals bool
}

// SQLite 3.31 binds fewer than 1,000 values. Without an index it tries each range on
// each row, so with many of them a whole reading is quicker.
const mostTexts, mostRanges = 900, 16

// Narrow returns, after Header, a match for each condition of [Spec.First]. The
// reader then need add only the rows that have them all, in their order. It returns
// nil if the other rows count too, for their positions or their ids.
func (b *Builder) Narrow() (matches []Match) {
	if b.spec.First == nil || b.table.everyID != nil || b.key != Rowid && !b.HasID() {
		return nil
	}
	texts, ranges := 0, 0
	for i, condition := range b.spec.First {
		match := Match{Slot: b.filterColumns[i].slot}
		for _, value := range condition.Values {
			if match.Numerals = match.Numerals || value.IsNumber; !value.IsNumber {
				match.Texts, texts = append(match.Texts, value.Text), texts+1
			}
			if _, isNumber := value.Number(); isNumber {
				x, _ := strconv.ParseFloat(strings.TrimSpace(value.Text), 64)
				margin := 1e-7 + 1e-12*math.Abs(x) // ten times as far as a trace is from its number
				match.Numbers, ranges = append(match.Numbers, [2]float64{x - margin, x + margin}), ranges+1
				if math.IsInf(math.Abs(x)+margin, 0) {
					return nil
				}
			}
			if texts > mostTexts || ranges > mostRanges || !utf8.ValidString(value.Text) || strings.ContainsRune(value.Text, 0) {
				return nil
			}
		}
		matches = append(matches, match)
	}
	b.index.only = b.spec.First
	return matches
}

// IsNarrowed reports whether Narrow has let the reader leave out rows.
func (b *Builder) IsNarrowed() bool { return b.index != nil && b.index.only != nil }
