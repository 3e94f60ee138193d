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
	items        int
	// unlabelled counts the items without an id, those without a name, and those
	// without a first cell.
	unlabelled [3]int
	// top is the first item, which only the rows below can show to be a total.
	top struct {
		line      int
		numbers   [2]float64
		blank     [3]bool
		saysTotal bool
	}
	// varied is set once two items differ in profit per weight.
	varied bool
}

// totalCause says why a row that would pass for an item is likely a total. If
// it is not, the row is counted as an item.
func (f *feeder) totalCause(r grid.Row) string {
	t := &f.totals
	if f.options.Totals == KeepTotals {
		t.items++
		return ""
	}
	numbers := [2]float64{approximate(&f.values[f.weight]), approximate(&f.values[f.profit])}
	blank := [3]bool{r.At(f.id).IsBlank(), r.At(f.name).IsBlank(), r.At(0).IsBlank()}
	if cause := f.doubt(r, numbers, t.isBare(blank, 0)); cause != "" {
		t.section = [2]float64{}
		return cause
	}
	if t.items == 0 {
		t.top.line, t.top.numbers, t.top.blank, t.top.saysTotal = r.Line, numbers, blank, findCell(r, hasTotalWord) != nil
		t.least, t.most = numbers, numbers
	}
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
	if t.top.line == 0 || t.items < 3 {
		return false
	}
	top := t.top.numbers
	rest := [2]float64{t.all[0] - top[0], t.all[1] - top[1]}
	below := totals{all: rest, section: rest}
	return t.top.saysTotal && below.matches(top, 1e-2) > 0 ||
		t.isBare(t.top.blank, 1) && below.matches(top, 1e-3) == 2 ||
		t.items > 3 && t.varied && below.matches(top, 1e-9) == 2
}

// doubt weighs a row's label and its numbers.
func (f *feeder) doubt(r grid.Row, numbers [2]float64, bare bool) string {
	t := &f.totals
	count := float64(t.items)
	label := f.totalLabel(r, isTotalWord)
	// "Total Care toothpaste" is an item, unless there is more against it. A
	// sum of cells that were rounded for display is a little off.
	sums := t.matches(numbers, 1e-2)
	if label == nil && t.items > 0 && (bare || sums > 0) {
		label = f.totalLabel(r, hasTotalWord)
	}
	// Where both sums match, the label may stand in any column.
	if label == nil && t.items > 0 && sums == 2 {
		label = findCell(r, hasTotalWord)
	}
	if label == nil && t.items >= 2 && (numbers == t.least || numbers == t.most || numbers == [2]float64{count, count}) {
		label = f.totalLabel(r, isExtremeWord)
	}
	if label != nil {
		return "it says " + cell.Quote(label)
	}
	// Without a label, small sums match by chance, and the more easily where
	// all profits are in proportion to the weights.
	last := r.Line == f.lastItem && t.items >= 3 && t.varied
	if bare && t.items >= 2 && t.matches(numbers, 1e-3) == 2 || last && t.matches(numbers, 1e-9) == 2 {
		return "its numbers are the sums of the rows above"
	}
	if bare && last && t.matches([2]float64{numbers[0] * count, numbers[1] * count}, 1e-3) == 2 {
		return "its numbers are the averages of the rows above"
	}
	return ""
}

// matches counts how many of the two numbers are the sum of all the items, or
// of those since the last total.
func (t *totals) matches(numbers [2]float64, tolerance float64) (count int) {
	for i, x := range numbers {
		if slack := tolerance * math.Abs(x); math.Abs(x-t.all[i]) <= slack || math.Abs(x-t.section[i]) <= slack {
			count++
		}
	}
	return count
}

// totalLabel returns the row's id, name or first cell if that is a total's.
func (f *feeder) totalLabel(r grid.Row, isTotal func([]byte) bool) []byte {
	first := slices.IndexFunc(r.Fields, func(f grid.Field) bool { return !f.IsBlank() })
	for _, column := range [...]int{first, f.id, f.name} {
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
