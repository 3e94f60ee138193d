package layout

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/cell"
)

// How far a sum may be off, as a share of it. A sum of cells that were rounded for
// display is a little off, and the more else there is against a row, the more is allowed.
const exactSum, roundedSum, labelledSum = 1e-9, 1e-3, 1e-2

// totalWords label a row that sums or averages the others, in lower case.
var totalWords = wordSet("total,totals,subtotal,sub-total,sub total,grand total,sum,average,avg,mean,median," +
	"overall,stdev,std dev,durchschnitt,mittelwert,ergebnis,moyenne,promedio," +
	"summe,gesamt,gesamtsumme,zwischensumme,gesamtergebnis,insgesamt,totaux,sous-total,total général,total general," +
	"total geral,totale,totaal,totalt,somme,somma,soma,suma,summa,razem,celkem,yhteensä,összesen,toplam," +
	"итого,всего,合计,合計,总计,總計,総計,小计,小計,합계,σ,∑")

// extremeWords may as well name an item, so the numbers must bear them out.
var extremeWords = wordSet("min,max,minimum,maximum,count")

// words are in lower case, and no longer than longestWord.
type words map[string]bool

const longestWord = 32

func wordSet(list string) words {
	set := words{}
	for word := range strings.SplitSeq(list, ",") {
		set[word] = true
	}
	return set
}

func (w words) has(text []byte) bool {
	var buffer [longestWord]byte
	if len(text) == 0 || len(text) > len(buffer) || text[len(text)-1]-'0' <= 9 {
		return false
	}
	lower := buffer[:0]
	for _, r := range string(bytes.Trim(text, " :*=-()")) {
		lower = utf8.AppendRune(lower, unicode.ToLower(r))
	}
	return w[string(lower)]
}

func hasTotalWord(text []byte) bool {
	return slices.ContainsFunc(bytes.Fields(text), totalWords.has)
}

// labels has a bit each for a row's id, its name and its first cell. A row is bare if
// it lacks one that all the other items have.
type labels uint8

func (h *Header) lacks(r grid.Row) (blank labels) {
	for bit, column := range [...]int{h.id, h.name, 0} {
		if r.At(column).IsBlank() {
			blank |= 1 << bit
		}
	}
	return blank
}

// totals holds the sums of weight and profit so far. They are approximate, and
// serve only to doubt a row, never to solve.
type totals struct {
	// A filtered sheet sums only the rows that are shown.
	all, section, shown [2]float64
	least, most         [2]float64
	// products is the sum of weight times profit.
	products float64
	items    int
	// once and twice hold the labels that so many items lack, or more.
	once, twice labels
	// entries holds the first items, which only later rows can show to be totals.
	entries []entry
	// varied is set once two items differ in profit per weight.
	varied bool
}

// totalCause says why a row that would pass for an item is likely a total. If
// it is not, the row is counted as an item.
func (f *feeder) totalCause(r grid.Row, numbers [2]float64, selected bool) string {
	t := &f.totals
	if f.options.Totals == Keep {
		t.items++
		return ""
	}
	if len(f.subtotals) > 0 && f.subtotals[r.Line] {
		return "it sums a group"
	}
	blank := f.lacks(r)
	if cause := f.doubt(r, numbers, blank&^t.once != 0); cause != "" {
		t.section = [2]float64{}
		return cause
	}
	if t.items == 0 {
		t.least, t.most = numbers, numbers
	}
	if t.items++; t.items <= maxEntries {
		t.entries = append(t.entries, entry{r.Line, numbers, selected, blank, t.items <= maxBundleEntries && findCell(r, hasTotalWord) != nil})
	}
	t.products += numbers[0] * numbers[1]
	t.varied = t.varied || !inProportion(numbers, t.all, exactSum)
	for i, x := range numbers {
		t.all[i] += x
		if t.section[i] += x; !r.Hidden {
			t.shown[i] += x
		}
		t.least[i], t.most[i] = min(t.least[i], x), max(t.most[i], x)
	}
	t.once, t.twice = t.once|blank, t.twice|t.once&blank
	return ""
}

// isTopTotal reports whether the first item sums all the others, by the same
// measures as doubt.
func (t *totals) isTopTotal() bool {
	if len(t.entries) < 3 || !t.entries[0].selected {
		return false
	}
	top := t.entries[0]
	rest := [2]float64{t.all[0] - top.numbers[0], t.all[1] - top.numbers[1]}
	below := totals{all: rest, section: rest, shown: rest}
	return top.saysTotal && below.matches(top.numbers, labelledSum) > 0 ||
		top.blank&^t.twice != 0 && below.matches(top.numbers, roundedSum) == 2 ||
		t.items > 3 && t.varied && below.matches(top.numbers, exactSum) == 2
}

// doubt weighs a row's label and its numbers.
func (f *feeder) doubt(r grid.Row, numbers [2]float64, bare bool) string {
	t := &f.totals
	count := float64(t.items)
	label := f.saysTotal(r)
	// "Total Care toothpaste" is an item, unless there is more against it.
	sums := t.matches(numbers, labelledSum)
	if label == nil && t.items > 0 && (bare || sums > 0) {
		label = f.labelOf(r, hasTotalWord)
	}
	// Where both sums match, the label may stand in any column.
	if label == nil && t.items > 0 && sums == 2 {
		label = findCell(r, hasTotalWord)
	}
	if label == nil && t.items >= 2 && (numbers == t.least || numbers == t.most || numbers == [2]float64{count, count}) {
		label = f.labelOf(r, extremeWords.has)
	}
	if label != nil {
		return "it says " + cell.Quote(label)
	}
	// Without a label, small sums match by chance, and the more easily where
	// all profits are in proportion to the weights.
	last := r.Line == f.lastItem && (t.items >= 3 && t.varied || t.items >= 5 && f.isStatement)
	if bare && t.items >= 2 && t.matches(numbers, roundedSum) == 2 || last && t.matches(numbers, exactSum) == 2 {
		return "its numbers are the sums of the rows above"
	}
	if bare && last && t.matches([2]float64{numbers[0] * count, numbers[1] * count}, roundedSum) == 2 {
		return "its numbers are the averages of the rows above"
	}
	if last && t.mixesSumAndAverage(numbers) {
		return "its numbers are a sum and an average of the rows above"
	}
	return ""
}

// mixesSumAndAverage reports whether one number is the sum of its column, and the
// other the average of its own, plain or weighted by the first.
func (t *totals) mixesSumAndAverage(numbers [2]float64) bool {
	for summed, x := range numbers {
		other := 1 - summed
		plain, weighted := t.all[other]/float64(t.items), t.products/t.all[summed]
		// A column of nearly one value is near its average in any row.
		spread := !isNear(t.most[other], t.least[other], 10*labelledSum)
		if spread && isNear(x, t.all[summed], exactSum) && (isNear(numbers[other], plain, labelledSum) || isNear(numbers[other], weighted, labelledSum)) {
			return true
		}
	}
	return false
}

func isNear(x, y, tolerance float64) bool { return math.Abs(x-y) <= tolerance*math.Abs(x) }

// inProportion reports whether no difference shows between two rows' profits per weight.
func inProportion(a, b [2]float64, tolerance float64) bool {
	return !(math.Abs(a[0]*b[1]-a[1]*b[0]) > tolerance*math.Abs(a[0]*b[1])) // so true of NaN
}

// checkLeaders looks for totals that only the whole list can show to be such.
func (f *feeder) checkLeaders() error {
	const lone = " looks like a total, as its numbers are the sums of the rows %s; leave it out with --skip %d, or pass --totals keep if it is an item"
	t := &f.totals
	if t.isTopTotal() {
		return f.grid.Errorf(t.entries[0].line, lone, "below", t.entries[0].line)
	}
	var sums lineList
	for _, e := range t.subtotals() {
		if e.selected {
			sums.add(e.line)
		}
	}
	if sums.count > 0 && f.options.Totals == "" {
		return f.grid.Errorf(sums.first, " looks like a subtotal: %ss %s hold the sums of groups that cover the whole list; "+
			"pass --totals skip to leave out such rows, or --totals keep if they are items", f.grid.Noun(), sums.text)
	}
	if sum, furthest, found := t.bundle(); found {
		return f.grid.Errorf(sum.line, lone, "from there to "+f.grid.Place(furthest.line), sum.line)
	}
	return nil
}

// matches counts how many of the two numbers are the sum of all the items, of
// those since the last total, or of those that are shown.
func (t *totals) matches(numbers [2]float64, tolerance float64) (count int) {
	for i, x := range numbers {
		if isNear(x, t.all[i], tolerance) || isNear(x, t.section[i], tolerance) || isNear(x, t.shown[i], tolerance) {
			count++
		}
	}
	return count
}

// saysTotal returns the cell that labels a row as a total or a balance, or nil.
func (h *Header) saysTotal(r grid.Row) []byte {
	if label := h.labelOf(r, totalWords.has); label != nil || !h.isStatement {
		return label
	}
	return findCell(r, isBalance)
}

// labelOf returns the row's id, name or first cell if that is a total's.
func (h *Header) labelOf(r grid.Row, isTotal func([]byte) bool) []byte {
	first := slices.IndexFunc(r.Fields, func(f grid.Field) bool { return !f.IsBlank() })
	for _, column := range [...]int{first, h.id, h.name} {
		if text := r.At(column).Text; isTotal(text) {
			return text
		}
	}
	return nil
}

func findCell(r grid.Row, wanted func([]byte) bool) []byte {
	for _, f := range r.Fields {
		if wanted(f.Text) {
			return f.Text
		}
	}
	return nil
}

func approximate(value *cell.Value) float64 {
	switch value.Kind {
	case cell.Integer:
		return float64(value.Int)
	case cell.Real:
		return value.Float
	default:
		x, err := strconv.ParseFloat(string(value.Bytes), 64)
		if err != nil {
			return math.NaN() // out of range, and so equal to no sum
		}
		return x
	}
}
