package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// find returns the one column that a flag names, or -1.
func (t *table) find(name string) int {
	if matches, _ := t.names.Find(catalog.Column{Role: catalog.Filter, Chosen: name}); len(matches) == 1 && name != "" {
		return matches[0]
	}
	return -1
}

// spareColumns returns those that have a name, and that no role or flag has claimed.
func (t *table) spareColumns() (spare []int) {
	claimed := append(slices.Clone(t.column), t.minus)
	for _, want := range t.options.Builder.Wants() {
		if want.Role == catalog.Ignored {
			claimed = append(claimed, t.find(want.Chosen))
		}
	}
	for column, name := range t.names.Names {
		if name != "" && !slices.Contains(claimed, column) {
			spare = append(spare, column)
		}
	}
	return spare
}

const month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?`

// noName matches a date, a time, a truth or nested JSON.
var noName = lazy.Regexp(`(?i)^(\d{1,4}([-/.]\d{1,2}[-/.]\d|[-/:]\d\d$|:\d\d)|\d{1,2}[-. ]*` + month + `([-, ]+\d|$)|` + month + `[- ]\d{1,4}\b|(true|false|yes|no)$|[\[{])`)

// guessName returns the first spare column that is mostly text, or -1. In a statement
// that is often the type of entry, so there the most varied one wins.
func (t *table) guessName(sample []grid.Row) int {
	best, most := -1, 0
	for _, column := range t.spare {
		texts, different := 0, map[string]bool{}
		for _, r := range sample {
			if f := r.At(column); !f.IsBlank() && !isQuantity(f) && !noName().Match(f.Text) {
				texts, different[string(f.Text)] = texts+1, true
			}
		}
		if 2*texts > len(sample) && (best < 0 || t.isStatement && len(different) > most) {
			best, most = column, len(different)
		}
	}
	return best
}

// quantityWords make up a header for the quantities of a cutting list, beside those
// that the catalog knows. The numberWords may as well head the numbers of its lines.
var (
	quantityWords = wordSet("amount,times,copies,units,required,reqd,req,needed,of,off,nos,qnty,qté,qte,quantité,nombre,anzahl,anz,menge,stück,stk," +
		"stückzahl,aantal,stuks,antal,antall,st,cantidad,cant,quantidade,qtd,quantità,ilość,ilosc,liczba,szt,sztuk,počet,ks,kpl,kogus,tk,skaits,количество,кол,во,шт,数量")
	numberWords = wordSet("number,no,n")
)

// checkUncounted refuses a list of pieces or bins that has no quantities, if a spare
// column of numbers could be those under another name.
func (t *table) checkUncounted(sample []grid.Row) error {
	wants := t.options.Builder.Wants()
	ofKinds := wants[0].Key == "capacity" || wants[0].Key == "length"
	at := slices.IndexFunc(wants, func(c catalog.Column) bool {
		return (c.Key == "quantity" || ofKinds && c.Key == "max_count") && c.Constant == ""
	})
	if at < 0 || t.column[at] >= 0 {
		return nil
	}
	for _, column := range t.spare {
		name := t.names.Names[column]
		words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
		named := len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !quantityWords[word] && !numberWords[word] })
		if (named || t.countsThings(name)) && slices.ContainsFunc(sample, func(r grid.Row) bool { return isQuantity(r.At(column)) }) &&
			(len(words) > 1 || quantityWords[words[0]] || !isSerial(sample, column)) {
			return fmt.Errorf("the column %s may be the %s; pass %s %s, or --ignore %[4]s", cell.Quote(name), wants[at].Key, catalog.Flag(wants[at].Key), cell.Label(name))
		}
	}
	return nil
}

var (
	numberOf = lazy.Regexp(`(?i)^(no|nr|num|number|#)[._ ]*of[_ ]`)
	perThing = lazy.Regexp(`(?i)(?:[^\pL]per[_ ]|/ ?)(\pL+)`)
)

// countsThings reports whether a header is like "No. of pallets", or like Pallets beside "kg per pallet".
func (t *table) countsThings(name string) bool {
	if t.weight >= 0 {
		if per := perThing().FindStringSubmatch(t.names.Names[t.weight]); per != nil && catalog.EndsInWord(name, strings.ToLower(per[1])) {
			return true
		}
	}
	return numberOf().MatchString(name)
}

// isSerial reports whether a column counts the rows from 1.
func isSerial(sample []grid.Row, column int) bool {
	for i, r := range sample {
		if n, _ := grid.SmallInteger(r.At(column).Text); n != int64(i+1) {
			return false
		}
	}
	return true
}

// A legend is a spare column that may give the sign, the currency or the unit of each row's number.
type legend struct {
	column  int
	isUnits bool
	// leads holds each value in lower case, and how many more of its rows are positive than negative.
	leads map[string]int
}

var (
	unitWords = wordSet("unit,units,uom,einheit,unité,unidad,jednostka,currency,ccy,währung,devise,moneda,valuta,waluta")
	// dimensions gives the units that cannot be added up without a conversion.
	dimensions = []words{wordSet("mm,cm,m,in,ft"), wordSet("g,kg,t,oz,lb")}
)

func (t *table) findLegends() (legends []legend) {
	for _, column := range t.spare {
		if isUnits := unitWords.has([]byte(t.names.Names[column])); isUnits || t.isStatement && t.minus < 0 {
			legends = append(legends, legend{column, isUnits, map[string]int{}})
		}
	}
	return legends
}

func (f *feeder) observeLegends(r grid.Row, weight float64) {
	const mostValues, longest = 32, 32
	for _, l := range f.legends {
		if text := r.At(l.column).Text; len(l.leads) < mostValues {
			value := strings.ToLower(strings.TrimSuffix(string(text[:min(len(text), longest)]), "."))
			if l.leads[value]++; weight < 0 {
				l.leads[value] -= 2
			}
		}
	}
}

// checkLegends refuses numbers that a legend shows not to be alike.
func (f *feeder) checkLegends() error {
	for _, l := range f.legends {
		name, values := f.names.Names[l.column], slices.Sorted(maps.Keys(l.leads))
		onlyMarks := len(values) == 2 || len(values) == 3 && values[0] == "" // a fee may have no mark
		for _, a := range slices.Backward(values) {
			for _, b := range values {
				if onlyMarks && sides[a+"/"+b] && l.leads[a] > 0 && l.leads[b] > 0 {
					return fmt.Errorf("the column %s marks debits and credits, and both are positive; pass --minus %s to make the debits negative, or --ignore %s",
						cell.Quote(name), cell.Label(name+"="+strings.ToUpper(a)), cell.Label(name))
				} else if l.isUnits && a != b && f.areUnlike(a, b) {
					return fmt.Errorf("the column %s has both %s and %s; convert the numbers to one, or choose one with --where, or pass --ignore %s",
						cell.Quote(name), cell.Quote(b), cell.Quote(a), cell.Label(name))
				}
			}
		}
	}
	return nil
}

// areUnlike reports whether two units could both be those of a column that is read.
func (t *table) areUnlike(a, b string) bool {
	if numeral.IsCurrency(strings.ToUpper(a)) && numeral.IsCurrency(strings.ToUpper(b)) {
		return t.isStatement || t.profit != t.weight
	}
	return !t.isStatement && slices.ContainsFunc(dimensions, func(units words) bool { return units[a] && units[b] })
}
