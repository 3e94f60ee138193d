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

func wordSet(list string) map[string]bool {
	words := map[string]bool{}
	for word := range strings.SplitSeq(list, ",") {
		words[word] = true
	}
	return words
}

func isTotalWord(text []byte) bool { return isAmong(totalWords, text) }

func isExtremeWord(text []byte) bool { return isAmong(extremeWords, text) }

func isAmong(words map[string]bool, text []byte) bool {
	var buffer [32]byte
	if len(text) == 0 || len(text) > len(buffer) || text[len(text)-1]-'0' <= 9 {
		return false
	}
	lower := buffer[:0]
	for _, r := range string(bytes.Trim(text, " :*=-()")) {
		lower = utf8.AppendRune(lower, unicode.ToLower(r))
	}
	return words[string(lower)]
}

func hasTotalWord(text []byte) bool {
	return slices.ContainsFunc(bytes.Fields(text), isTotalWord)
}

// totals holds the sums of weight and profit so far. They are approximate, and
// serve only to doubt a row, never to solve.
type totals struct {
	all, section [2]float64
	least, most  [2]float64
	// products is the sum of weight times profit.
	products float64
	items    int
	// unlabelled counts the items without an id, those without a name, and those
	// without a first cell.
	unlabelled [3]int
	// top is the first item, which only the rows below can show to be a total.
	top struct {
		line                int
		numbers             [2]float64
		blank               [3]bool
		saysTotal, selected bool
	}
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
	blank := [3]bool{r.At(f.id).IsBlank(), r.At(f.name).IsBlank(), r.At(0).IsBlank()}
	if cause := f.doubt(r, numbers, t.isBare(blank, 0)); cause != "" {
		t.section = [2]float64{}
		return cause
	}
	if t.items == 0 {
		t.top.line, t.top.numbers, t.top.blank, t.top.saysTotal = r.Line, numbers, blank, findCell(r, hasTotalWord) != nil
		t.least, t.most, t.top.selected = numbers, numbers, selected
	}
	f.ledger.add(entry{r.Line, numbers, selected})
	t.products += numbers[0] * numbers[1]
	t.items++
	t.varied = t.varied || math.Abs(numbers[0]*t.all[1]-numbers[1]*t.all[0]) > 1e-9*math.Abs(numbers[0]*t.all[1])
	for i, x := range numbers {
		t.all[i] += x
		t.section[i] += x
		t.least[i], t.most[i] = min(t.least[i], x), max(t.most[i], x)
	}
	for i := range blank {
		if blank[i] {
			t.unlabelled[i]++
		}
	}
	return ""
}

// isBare reports whether a row lacks a label that all the other items have.
// Counted is 1 if the row is among the items, and else 0.
func (t *totals) isBare(blank [3]bool, counted int) bool {
	for i := range blank {
		if blank[i] && t.unlabelled[i] == counted {
			return true
		}
	}
	return false
}

// isTopTotal reports whether the first item sums all the others, by the same
// measures as doubt.
func (t *totals) isTopTotal() bool {
	if !t.top.selected || t.items < 3 {
		return false
	}
	top := t.top.numbers
	rest := [2]float64{t.all[0] - top[0], t.all[1] - top[1]}
	below := totals{all: rest, section: rest}
	return t.top.saysTotal && below.matches(top, labelledSum) > 0 ||
		t.isBare(t.top.blank, 1) && below.matches(top, roundedSum) == 2 ||
		t.items > 3 && t.varied && below.matches(top, exactSum) == 2
}

// doubt weighs a row's label and its numbers.
func (f *feeder) doubt(r grid.Row, numbers [2]float64, bare bool) string {
	t := &f.totals
	count := float64(t.items)
	label := f.saysTotal(r)
	// "Total Care toothpaste" is an item, unless there is more against it.
	sums := t.matches(numbers, labelledSum)
	if label == nil && t.items > 0 && (bare || sums > 0) {
		label = totalLabel(f.Header, r, hasTotalWord)
	}
	// Where both sums match, the label may stand in any column.
	if label == nil && t.items > 0 && sums == 2 {
		label = findCell(r, hasTotalWord)
	}
	if label == nil && t.items >= 2 && (numbers == t.least || numbers == t.most || numbers == [2]float64{count, count}) {
		label = totalLabel(f.Header, r, isExtremeWord)
	}
	if label != nil {
		return "it says " + cell.Quote(label)
	}
	// Without a label, small sums match by chance, and the more easily where
	// all profits are in proportion to the weights.
	last := r.Line == f.lastItem && t.items >= 3 && t.varied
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

// checkLeaders looks for totals that only the whole list can show to be such.
func (f *feeder) checkLeaders() error {
	if line := f.totals.top.line; f.totals.isTopTotal() {
		return f.grid.Errorf(line, " looks like a total, as its numbers are the sums of the rows below; leave it out with --skip %d, or pass --totals keep if it is an item", line)
	}
	heads := slices.DeleteFunc(f.ledger.subtotals(f.totals.varied), func(e entry) bool { return !e.selected })
	if len(heads) > 0 && f.options.Totals == "" {
		return f.grid.Errorf(heads[0].line, " looks like a subtotal: %ss %s hold the sums of groups that cover the whole list; "+
			"pass --totals skip to leave out such rows, or --totals keep if they are items", f.grid.Noun(), listLines(heads))
	}
	if head, last, found := f.ledger.bundle(f.totals.varied); found {
		return f.grid.Errorf(head.line, " looks like a subtotal, as it holds the sums of the rows below it up to %s; leave it out with --skip %d, or pass --totals keep if it is an item",
			f.grid.Place(last.line), head.line)
	}
	return nil
}

func listLines(entries []entry) string {
	var lines []string
	for _, e := range entries {
		lines = append(lines, strconv.Itoa(e.line))
	}
	return grid.ListNames(lines)
}

// matches counts how many of the two numbers are the sum of all the items, or
// of those since the last total.
func (t *totals) matches(numbers [2]float64, tolerance float64) (count int) {
	for i, x := range numbers {
		if isNear(x, t.all[i], tolerance) || isNear(x, t.section[i], tolerance) {
			count++
		}
	}
	return count
}

// saysTotal returns the cell that labels a row as a total or a balance, or nil.
func (h *Header) saysTotal(r grid.Row) []byte {
	if label := totalLabel(h, r, isTotalWord); label != nil || !h.isStatement {
		return label
	}
	return findCell(r, isBalance)
}

// totalLabel returns the row's id, name or first cell if that is a total's.
func totalLabel(h *Header, r grid.Row, isTotal func([]byte) bool) []byte {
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
