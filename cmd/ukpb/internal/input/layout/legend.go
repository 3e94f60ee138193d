package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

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
	dimensions = []map[string]bool{wordSet("mm,cm,m,in,ft"), wordSet("g,kg,t,oz,lb")}
)

func (t *table) findLegends() (legends []legend) {
	for _, column := range t.spare {
		if isUnits := isAmong(unitWords, []byte(t.names.Names[column])); isUnits || t.isStatement && t.minus < 0 {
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
	return !t.isStatement && slices.ContainsFunc(dimensions, func(units map[string]bool) bool { return units[a] && units[b] })
}
