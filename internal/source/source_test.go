package source_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
)

var (
	null    cell.Value
	integer = cell.OfInt
	float   = cell.OfFloat
	text    = cell.OfString
)

func spec() source.Spec {
	return source.Spec{
		Label:   "items",
		Columns: catalog.Pack,
		Poll:    func() error { return nil },
	}
}

// build reads rows whose keys are 10, 20, 30 and so on.
func build(spec source.Spec, key source.Key, header string, rows ...[]cell.Value) (*source.Table, error) {
	b := source.NewBuilder(spec)
	wanted, err := b.Header(strings.Split(header, ","), key)
	if err != nil {
		return nil, err
	}
	cells := make([]cell.Value, len(wanted))
	for i, row := range rows {
		for slot, column := range wanted {
			cells[slot] = row[column]
		}
		if err := b.Add(cells, int64(10*i+10)); err != nil {
			return nil, err
		}
	}
	return b.Finish()
}

// show returns the error, or else the id, name, weight and profit of each row.
func show(t *source.Table, err error) string {
	if err != nil {
		return err.Error()
	}
	rows := make([]string, t.Len())
	for i := range rows {
		rows[i] = fmt.Sprintf("%s %s %v %v", t.ID(i).Quoted(), t.Name(i).Quoted(), t.Weight(i), t.Profit(i))
	}
	return strings.Join(rows, "; ")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestColumns(t *testing.T) {
	tests := []struct {
		header  string
		options string
		cover   bool
		want    string
	}{
		{header: "id,name,weight,profit", want: "1 2 3 4"},
		{header: "\ufeffWeight, PROFIT ,x,Name", want: "10 4 1 2"},
		{header: "value,weight,profit", want: "10 NULL 2 3"},
		{header: "value,weight,x,x", want: "10 NULL 2 1"},
		{header: "price,weight,profit", cover: true, want: "10 NULL 2 1"},
		{header: "price,weight,cost", cover: true, want: "10 NULL 2 3"},
		{header: "sku,kg,weight", options: `{"id":"SKU","weight":"kg","profit":"kg"}`, want: "1 NULL 2 2"},
		{header: "kg,net price", want: `items: no weight column; the columns are kg, "net price"; choose one with {"weight":"COLUMN"}`},
		{header: "weight,profit", cover: true, want: `items: no cost or price column; the columns are weight, profit; choose one with {"cost":"COLUMN"}`},
		{header: "weight,profit", options: `{"max_count":"stock"}`, want: `items: no column "stock", which {"max_count":"stock"} asks for; the columns are weight, profit`},
		{header: "weight,profit, Weight", want: "items: more than one column is called weight; rename all but one"},
	}
	for _, test := range tests {
		s := spec()
		if test.cover {
			s.Columns = catalog.Cover
		}
		var options catalog.Options
		if err := options.Parse([]byte(cmp.Or(test.options, "{}")), catalog.Knapsack); err != nil {
			t.Fatal(err)
		}
		s.Columns = options.AppendColumns(nil, s.Columns)
		expect(t, show(build(s, source.Rowid, test.header, []cell.Value{integer(1), integer(2), integer(3), integer(4)})), test.want)
	}
}

func TestBadCells(t *testing.T) {
	one := integer(1)
	for want, cells := range map[string][4]cell.Value{
		`weight "12 kg" is not a number`:                      {text("12 kg"), one},
		`profit "1,200" is not a number`:                      {one, text("1,200")},
		`profit "\x1b[2J" is not a number`:                    {one, text("\x1b[2J")},
		`weight x'31' is not a number`:                        {{Kind: cell.Blob, Bytes: []byte("1")}, one},
		`weight is NULL; fill it in, or leave the row out`:    {null, null},
		`profit is blank; fill it in, or leave the row out`:   {one, text("  ")},
		`profit +Inf is not finite`:                           {one, float(math.Inf(1))},
		`weight -3 is negative`:                               {integer(-3), one},
		`weight "-0.5" is negative`:                           {text("-0.5"), one},
		`min_count -1 is negative`:                            {one, one, integer(-1)},
		`max_count 2.5 is not a whole number`:                 {one, one, null, float(2.5)},
		`max_count "many" is not a number`:                    {one, one, null, text("many")},
		`min_count 5 is above max_count 0`:                    {one, one, text("5.0"), integer(0)},
		`min_count 2e60 is above max_count 1e60`:              {one, one, text("2e60"), float(1e60)},
		`weight "1e999999999" ` + decimal.ErrTooLarge.Error(): {text("1e999999999"), one},
		`profit "1e-9999" ` + decimal.ErrTooFine.Error():      {one, text("1e-9999")},
	} {
		rows := [][]cell.Value{{one, one, null, text(""), one}, append(cells[:], integer(7))}
		expect(t, show(build(spec(), source.Rowid, "weight,profit,min_count,max_count,id", rows...)), "items, id 7: "+want)
	}
}

func TestKeys(t *testing.T) {
	good, blank, bad := []cell.Value{integer(1), integer(2)}, []cell.Value{null, text(" ")}, []cell.Value{text("x"), integer(2)}
	expect(t, show(build(spec(), source.Rowid, "weight,profit", good, blank, good)), "10 NULL 1 2; 30 NULL 1 2")
	expect(t, show(build(spec(), source.Position, "weight,profit", good, blank, good)), "1 NULL 1 2; 3 NULL 1 2")
	expect(t, show(build(spec(), source.Line, "weight,profit", good, good)), "1 NULL 1 2; 2 NULL 1 2")
	expect(t, show(build(spec(), source.Line, "weight,profit", good, bad)), `items, line 20: weight "x" is not a number`)
	expect(t, show(build(spec(), source.Line, "weight,profit,id", append(bad, text("A")))), `items, line 10, id "A": weight "x" is not a number`)
}

// Long columns of every kind of value cross the seams of the compact storage.
func TestRowsComeBackAsTheyWent(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	label := func(i int) cell.Value {
		kinds := []cell.Value{null, integer(math.MaxInt64 - 5 + int64(i)), float(random.Float64()), text(strings.Repeat("é", random.IntN(99))), {Kind: cell.Blob}}
		if i < 100 || i > 9000 && i < 18000 {
			return kinds[1]
		}
		return kinds[random.IntN(len(kinds))]
	}
	for _, rare := range []string{"7", "0.125", "1e17", "1e-30", "123456789012345678901234567890.5"} {
		rows, want := make([][]cell.Value, 20_000), make([]string, 20_000)
		for i := range rows {
			weight, profit := decimal.New(random.Int64N(1000), 0), decimal.New(random.Int64N(2000)-1000, -random.IntN(3))
			if i == 9000 {
				weight, _ = decimal.Parse([]byte(rare))
			}
			rows[i] = []cell.Value{label(i), label(i), weight.Cell(), profit.Cell()}
			want[i] = fmt.Sprintf("%s %s %v %v", rows[i][0].Quoted(), rows[i][1].Quoted(), weight, profit)
		}
		if show(build(spec(), source.Rowid, "id,name,weight,profit", rows...)) != strings.Join(want, "; ") {
			t.Errorf("with one weight of %s, the rows changed", rare)
		}
	}
}

func TestOneFineCellCannotSwellTheTable(t *testing.T) {
	rows := slices.Repeat([][]cell.Value{{integer(3), integer(4)}}, 400_000)
	rows[6] = []cell.Value{integer(3), text("1e-2000")}
	expect(t, show(build(spec(), source.Position, "weight,profit", rows...)),
		"items, id 7: profit 1e-2000 has so many digits that 400000 rows on its scale need 371599167 bytes, and the limit is 268435456; use round(), or raise memory_limit")
}

func TestLimitsOnSize(t *testing.T) {
	if testing.Short() {
		t.Skip("fills some hundred megabytes")
	}
	long := []cell.Value{integer(1), integer(1), text(strings.Repeat("x", source.MinRoom+1))}
	expect(t, show(build(spec(), source.Position, "weight,profit,name", long)),
		"items, id 1: the ids, names and long numbers so far pass the limit of 268435456 bytes; shorten them, or raise memory_limit")

	b := source.NewBuilder(spec())
	_, err := b.Header([]string{"weight", "profit"}, source.Position)
	added := -1
	for ; err == nil; added++ {
		err = b.Add(long[:2], 0)
	}
	expect(t, fmt.Sprint(added, " ", err), "20000000 items: more than 20000000 rows, which is the limit; leave some out, or solve them in groups")
}

func TestEveryPhasePolls(t *testing.T) {
	rows := slices.Repeat([][]cell.Value{{text("1e30"), integer(4), integer(1)}}, 2000)
	stop := errors.New("stop")
	for allowed := 0; ; allowed++ {
		s, polls := spec(), 0
		s.Poll = func() error {
			if polls++; polls > allowed {
				return stop
			}
			return nil
		}
		_, err := build(s, source.Position, "weight,profit,max_count", rows...)
		if polls > allowed && errors.Is(err, stop) {
			continue
		}
		// Reading, the limits, the check for room and the scaling poll thrice each.
		if err != nil || polls != allowed || polls != 12 {
			t.Errorf("%d polls of %d allowed gave error %v", polls, allowed, err)
		}
		return
	}
}

// Among a few other traces a third is exact. Among thousands it may be chance.
func TestFractionsAmongArbitraryFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(18, 4))
	for floats, want := range map[int]string{50: "2", 3000: "2.000000000000001"} {
		rows := [][]cell.Value{{float(2.0 / 3), float(1.0 / 7)}, {float(0.25), float(1.0 / 7)}}
		for range floats {
			rows = append(rows, []cell.Value{float(1 + random.Float64()), float(float64(1+random.IntN(600)) / 60)})
		}
		table, err := build(spec(), source.Position, "weight,profit", rows...)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, table.Weight(0).Times(big.NewInt(3)).String(), want)
		for i, row := range rows[1:] {
			w, _ := decimal.Read(&row[0])
			p, _ := decimal.Read(&row[1])
			expect(t, table.Weight(i+1).String()+" "+table.Profit(i+1).String(), w.String()+" "+p.String())
		}
	}
}
