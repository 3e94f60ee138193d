package input_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/source"
)

// read returns the rows of a file, or of standard input, as "id name weight profit; …".
func read(t *testing.T, path string, stdin []byte, options input.Options) (string, error) {
	t.Helper()
	options.Note = func(string) {}
	builder := source.NewBuilder(source.Spec{
		Label: input.Name(path), Columns: catalog.Pack, Speech: catalog.Speech{Flags: true}, Poll: func() error { return nil },
	})
	options.Builder, options.Facts = builder, new(layout.Facts)
	if err := input.Read(t.Context(), path, bytes.NewReader(stdin), options); err != nil {
		return "", err
	}
	table, err := builder.Finish()
	if err != nil {
		return "", err
	}
	rows := make([]string, table.Len())
	for i := range rows {
		rows[i] = strings.Join(strings.Fields(fmt.Sprint(table.ID(i), " ", table.Name(i), " ", table.Weight(i), " ", table.Profit(i))), " ")
	}
	return strings.Join(rows, "; "), nil
}

func samples(tb testing.TB) map[string][]byte {
	tb.Helper()
	paths, _ := filepath.Glob("testdata/same/*")
	files := map[string][]byte{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		files[path] = data
	}
	if len(files) == 0 {
		tb.Fatal("no samples")
	}
	return files
}

func TestEveryFormGivesTheCleanRows(t *testing.T) {
	const want = "1 Café crème 69.5 196.25; 2 oil, drum 208 641.1; 3 copper 1347 4290.99; 4 tea 54 139"
	for path, data := range samples(t) {
		for _, from := range []string{path, input.Stdin} {
			if got, err := read(t, from, data, input.Options{}); got != want {
				t.Errorf("%s as %s: got %q, %v", path, from, got, err)
			}
		}
	}
}

// The fourth row sums the two before it, as rows at one rate often do.
func TestRoundedRateIsNoTotal(t *testing.T) {
	const text = "weight,profit\n1.25,77.5\n4.8333,299.67\n6.75,418.5\n11.5833,718.17\n2.1,130.2\n"
	if got, err := read(t, input.Stdin, []byte(text), input.Options{}); err != nil || strings.Count(got, ";") != 4 {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAmbiguityNamesTheFlagThatSettlesIt(t *testing.T) {
	const totalled = "name,weight,profit\na,2,3\nb,5,4\nc,4,9\n"
	for _, c := range []struct {
		text, message string
		settled       input.Options
		want          string
	}{
		{"weight;profit\n1,200;5\n", `line 2: weight "1,200" is ambiguous; pass --decimal point`, input.Options{Options: layout.Options{Decimal: numeral.Point}}, "1 1200 5"},
		{"weight;profit\n1,200;5\n", "--decimal comma", input.Options{Options: layout.Options{Decimal: numeral.Comma}}, "1 1.2 5"},
		{"weight\tprofit\n1.200\t5\n", `line 2: weight "1.200" is ambiguous`, input.Options{Options: layout.Options{Decimal: numeral.Comma}}, "1 1200 5"},
		{totalled + "Total,11,16\n", `line 5 looks like a total, as it says "Total"; pass --totals skip`, input.Options{Options: layout.Options{Totals: layout.Skip}}, "1 a 2 3; 2 b 5 4; 3 c 4 9"},
		{totalled + ",11,16\n", "its numbers are the sums of the rows above", input.Options{Options: layout.Options{Totals: layout.Keep}}, "1 a 2 3; 2 b 5 4; 3 c 4 9; 4 11 16"},
		{totalled + "Max,5,9\nMin,2,3\nCount,3,3\nMedian,4,4\n", `line 5 looks like a total, as it says "Max"`, input.Options{Options: layout.Options{Totals: layout.Skip}}, "1 a 2 3; 2 b 5 4; 3 c 4 9"},
		{totalled + ",3.667,5.333\n", "the averages of the rows above", input.Options{Options: layout.Options{Totals: layout.Skip}}, "1 a 2 3; 2 b 5 4; 3 c 4 9"},
		{"shelf,item,weight,profit\nA,a,2,3\nA,b,5,4\nA,Subtotal,7,7\nB,c,4,9\n", `as it says "Subtotal"`, input.Options{Options: layout.Options{Totals: layout.Skip}}, "1 A 2 3; 2 A 5 4; 3 B 4 9"},
		{"sku,weight,profit\na,2,3\nb,5,4\n,7,7\n", "line 4 looks like a total", input.Options{Options: layout.Options{Totals: layout.Skip}}, "1 a 2 3; 2 b 5 4"},
		{"name,weight,profit\nAll,11,16\na,2,3\nb,5,4\nc,4,9\n", "the sums of the rows below; leave it out with --skip 2", skipping("2"), "1 a 2 3; 2 b 5 4; 3 c 4 9"},
		{"name,weight,profit\n,7,7\na,2,3\nb,5,4\n", "the sums of the rows below", input.Options{Options: layout.Options{Totals: layout.Keep}}, "1 7 7; 2 a 2 3; 3 b 5 4"},
		{"name,weight,profit\nTotal stock,7,3.5\na,2,3\nb,5,4\n", "the sums of the rows below", skipping("2"), "1 a 2 3; 2 b 5 4"},
		{"weight,profit\n2,3\n12 kg,4\n", `line 3: weight "12 kg" is not a number; correct it, or leave the row out with --skip 3`, skipping("3"), "1 2 3"},
		{"weight,profit\n2,3\n1,200,4\n", "line 3 has 3 cells and the header has 2", skipping("3-"), "1 2 3"},
		{`{"a":[{"weight":1,"profit":2}],"b":[{"weight":3,"profit":4}]}`, "choose one with --table", input.Options{Table: "b"}, "1 3 4"},
	} {
		if got, err := read(t, input.Stdin, []byte(c.text), input.Options{}); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q: got %q, %v, want an error with %q", c.text, got, err, c.message)
		}
		if got, err := read(t, input.Stdin, []byte(c.text), c.settled); got != c.want {
			t.Errorf("%q with %+v: got %q, %v, want %q", c.text, c.settled, got, err, c.want)
		}
	}
}

func skipping(lines string) (options input.Options) {
	if err := options.Skip.Set(lines); err != nil {
		panic(err)
	}
	return options
}

func TestTheFileSettlesWhatItCan(t *testing.T) {
	for text, want := range map[string]string{
		"weight;profit\n1,200;5\n0,5;7\n":                                                 "1 1.2 5; 2 0.5 7",
		"weight;profit\n1.200;5,5\n":                                                      "1 1200 5.5",
		"weight,profit\n1.200,\"$1,200\"\n":                                               "1 1.2 1200",
		"name,weight,profit\nMini,1,2\nPro,2,5\nMax,4,9\n":                                "1 Mini 1 2; 2 Pro 2 5; 3 Max 4 9",
		`{"weight":{"0":2,"1":5},"profit":{"0":3,"1":4.5}}`:                               "0 2 3; 1 5 4.5",
		`{"name":["a","b"],"weight":[2,5],"profit":[3,4]}`:                                "1 a 2 3; 2 b 5 4",
		`{"a":{"weight":2,"profit":3},"b":{"profit":4,"weight":5}}`:                       "a 2 3; b 5 4",
		`{"a":{"ID":7,"weight":2,"profit":3}}`:                                            "7 2 3",
		"weight,profit\n2,(3.50)\n":                                                       "1 2 -3.5",
		"name,weight,profit\nTotal Care,2,3\n#8 screw,4,5\n":                              "1 Total Care 2 3; 2 #8 screw 4 5",
		"name,weight,profit\n12\" pipe,2,3\n \"a, \"\"b\"\"\" , 4,\"5\"\n\"Big\" box,6,7": `1 12" pipe 2 3; 2 a, "b" 4 5; 3 "Big" box 6 7`,
		"# say \"hi\n\n#\nname weight profit \n\"a b\" 2\t3 \n":                           "1 a b 2 3",
		"name\tnote\tweight\tprofit\n3\" nail\t\t2\t3\n":                                  `1 3" nail 2 3`,
		"id,weight,profit\n007,1e3,12345678901234567890123\n":                             "007 1000 12345678901234567890123",
		`[{"weight":0.1000000000000000000001,"profit":1}]`:                                "1 0.1000000000000000000001 1",
		"n: 2\nc: 9\nbegin data\n2 3\n4 5\nend data\n":                                    "1 2 3; 2 4 5",
	} {
		if got, err := read(t, input.Stdin, []byte(text), input.Options{}); got != want {
			t.Errorf("%q: got %q, %v, want %q", text, got, err, want)
		}
	}
}

func TestLimitsAreNotPassedOver(t *testing.T) {
	// A fractional limit is an error only in a column that is read.
	for text, want := range map[string]string{
		"weight,profit,Max. count\n1,2,0.5\n":                        "is not a whole number",
		"name,Per piece,,max_count\n,weight,profit,\na,1,2,0.5\n":    "is not a whole number",
		"name,weight,Money,,min_count\n,,cost,profit\na,1,2,3,0.5\n": "is not a whole number",
		"weight,profit,Max count (per order)\n1,2,0.5\n":             "is not a whole number",
		"weight,profit,Max count (pcs/day)\n1,2,3\n":                 "may be max_count; choose it with --max-count",
	} {
		if got, err := read(t, input.Stdin, []byte(text), input.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, %v, want an error with %q", text, got, err, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "the file is empty",
		"kg,price\n1,2\n":                       "no weight column; the columns are kg, price",
		"weight,profit,Weight\n1,2,3\n":         "more than one column is called weight",
		"name;weight;profit\na;1;2\nb,3.5,$4\n": "line 3: weight is blank",
		"Stock,March,draft\nweight,profit\n1,5,2\n":              "line 3 has 3 cells and the header has 2",
		`{"weight":[2],"profit":[3,4]}`:                          `item 2: the columns "weight" and "profit" differ`,
		`{"weight":{"a":2,"b":5},"profit":{"b":4,"a":3}}`:        "differ in length or in their keys",
		"name,weight,profit\n\n\"a\n\nb\",1,2\n\n\n\"c\",x,2\n":  `line 8: weight "x"`,
		"weight,profit\n-1,2\n":                                  "line 2: weight",
		"weight,profit\n1e999999999,2\n":                         "more than 2000 digits",
		"weight;profit\n1,5;2\n2.5;3\n":                          "disagree on the decimal mark",
		"weight,profit\n1,$2\n2,€3\n":                            "different currencies",
		"name,weight,profit\n\"open,1,2\n":                       "line 2: a quote opens a cell",
		`[{"weight":1,"profit":2,"profit":3}]`:                   `line 1: this is not valid JSON: duplicate object member name "profit"`,
		`[{"weight":1,"profit":2,"Profit":3}]`:                   "is there twice",
		"name,weight,profit\n\"open,1,2\nb,3,4\n12\" pipe,5,6\n": "line 2: a quote opens a cell",
		"name,weight,profit\r\na,1,2\r\ncaf\xe9,2,3\r\n":         "line 3: the text is not UTF-8; name its encoding with --encoding",
		"\x00w\x00e":                        "zero bytes",
		"weight,profit\n1,2\n# note\n3,4\n": `line 3: weight "# note" is not a number`,
		"[\n{\"weight\":1,}]":               "line 2: this is not valid JSON",
		"\x1f\x8b\x08\x00\x00\x00\x00\x00":  "damaged or cut short",
		"PK\x03\x04":                        "damaged or cut short",
		"\xD0\xCF\x11\xE0":                  "old .xls workbook",
		"<html><table>":                     "HTML or XML",
	} {
		if got, err := read(t, input.Stdin, []byte(text), input.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, %v, want an error with %q", text, got, err, want)
		}
	}
}

func TestPastTheLimits(t *testing.T) {
	if hosttest.Racing() {
		t.Skip("the race detector's build allocates more")
	}
	wide := strings.Repeat(",1", 2_000_000)
	for _, c := range []struct{ text, want string }{
		{"weight,profit" + strings.Repeat(",x", 1<<14), "the limit of 16384 columns"},
		{`weight,profit,"x"` + wide, "the limit of 16384 columns"},
		{`[["weight","profit"` + wide + "]]", "the limit of 16384 columns"},
		{`[["weight","profit"],[1` + wide + "]]", "the limit of 16384 columns"},
		{`[["weight","profit"],[1,2,3]]`, "3 values under 2 columns"},
		{`[["weight","profit"]` + strings.Repeat(",[]", source.MaxRows+1) + "]", "the limit of 20000000 rows"},
	} {
		data := []byte(c.text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		expect(t, data, c.want)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 3*uint64(len(data))+32<<20 {
			t.Errorf("refusing %.30q allocated %d bytes", c.text, used)
		}
	}
}

func TestALongListBesideTheItemsIsNotCounted(t *testing.T) {
	text := `{"items":[{"weight":3,"profit":5}],"log":[0` + strings.Repeat(",0", source.MaxRows+1) + "]}"
	if got, err := read(t, input.Stdin, []byte(text), input.Options{}); err != nil || len(got) == 0 {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWorkbooks(t *testing.T) {
	for _, c := range []struct{ file, sheet, want string }{
		{"two-sheets.xlsx", "", "more than one sheet holds items: March, April; choose one with --sheet"},
		{"two-sheets.xlsx", "april", "1 5 7"},
		{"two-sheets.xlsx", "2", "1 5 7"},
		{"two-sheets.xlsx", "May", `no sheet "May"; the workbook has March, April`},
		{"date.xlsx", "", "(a date or time)"},
	} {
		got, err := read(t, filepath.Join("testdata", c.file), nil, input.Options{Sheet: c.sheet})
		if got != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%s, sheet %q: got %q, %v, want %q", c.file, c.sheet, got, err, c.want)
		}
	}
}

// Whatever the bytes, reading ends in rows or an error. Text gives the same
// rows with a byte-order mark before it.
func FuzzFile(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Add([]byte("n: 2\nc: 9\nbegin data\n2 3\n4 5\nend data\n"))
	f.Add([]byte(`{"weight":{"a":2,"b":5},"profit":{"a":4,"b":3}}`))
	f.Add([]byte(`{"a":{"weight":2,"profit":3}}`))
	f.Add([]byte("2 9 2 3 4 5"))
	f.Add([]byte("name;weight;profit;max count\na;1.200,5;(€3);NULL\nTotal;1;2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		rows, err := read(t, input.Stdin, data, input.Options{})
		if err != nil && !strings.HasPrefix(err.Error(), "stdin") {
			t.Errorf("the error %q does not name the file", err)
		}
		if err == nil && !bytes.ContainsFunc(data, func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' || r > '~' }) {
			if marked, err := read(t, input.Stdin, append([]byte("\ufeff"), data...), input.Options{}); marked != rows {
				t.Errorf("got %q, and after a mark %q, %v", rows, marked, err)
			}
		}
	})
}

// A text is read through a buffer, and its encoding checked a piece at a time.
func TestRowsThatCrossTheWindow(t *testing.T) {
	const window = 1 << 16
	for tail, want := range map[string]string{
		"\r\n\"é \"\"a\"\"\r\nb\",2,3\r\n€,4,5\r\n\x1a": `1 é "a" b 2 3; 2 € 4 5`,
		"\rcafé,2,3\r": "1 café 2 3",
	} {
		const header = "name,weight,profit\n"
		for padding := window - len(header) - len(tail); padding <= window-len(header); padding++ {
			if got, err := read(t, input.Stdin, []byte(header+strings.Repeat("-", padding)+tail), input.Options{}); got != want {
				t.Fatalf("after %d bytes: got %q, %v, want %q", padding, got, err, want)
			}
		}
	}
}

// With the columns named, any bytes still end in rows or an error.
func FuzzHeadless(f *testing.F) {
	for _, text := range []string{"2\n1 9 4\n2 5 3\n10\n", "2 10\n1 9 4\n2 5 3\n1 0\n", "a 2,5kg €3\n\"b c\"\t4kg 5\n", "[[1,2,3],null]"} {
		f.Add([]byte(text), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, wantsCapacity bool) {
		options := input.Options{Options: layout.Options{Names: []string{"id", "weight", "profit"}, Totals: layout.Skip}, WantsCapacity: wantsCapacity}
		if _, err := read(t, input.Stdin, data, options); err != nil && !strings.HasPrefix(err.Error(), "stdin") {
			t.Errorf("the error %q does not name the file", err)
		}
	})
}
