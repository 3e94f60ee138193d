package formula_test

import (
	"errors"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/formula"
	"github.com/ukpb/ukpb/internal/budget"
)

// A book holds each sheet's cells by their names. A text that starts with = is a
// formula.
type book map[string]map[string]string

func (b book) Load(name string, into *formula.Sheet) (bool, error) {
	for address, text := range b[name] {
		at, _ := formula.ParseAddress([]byte(address))
		x, err := strconv.ParseFloat(text, 64)
		switch {
		case err == nil:
			err = into.Set(at, formula.Value{Kind: formula.Number, Number: x})
		case text[0] == '=':
			err = into.SetFormula(at, []byte(text[1:]))
		default:
			err = into.Set(at, formula.Value{Kind: formula.Text, Text: text})
		}
		if err != nil {
			return true, err
		}
	}
	return b[name] != nil, nil
}

func (book) Span(first, last string) []string { return []string{first, last} }

func (book) Definition(name, _ string) string {
	return map[string]string{"Rate": "'Price list'!$B$1", "Loop": "Loop+Loop"}[name]
}

func sample(text string) book {
	return book{
		"Sheet1": {
			"A1": "saw", "B1": "3", "C1": "5.5", "A2": "axe", "B2": "4", "C2": "=B2*2.25",
			"A3": "rope", "B3": "8", "C3": "1.25", "D1": "=D2", "D2": "=D1", "F7": "=" + text,
		},
		"Price list": {"A1": "axe", "B1": "1.2", "A2": "saw", "B2": "7", "B3": "=1/0"},
	}
}

func compute(tb testing.TB, e *formula.Engine, address string) string {
	tb.Helper()
	at, _ := formula.ParseAddress([]byte(address))
	v, err := e.Compute("Sheet1", at)
	if err != nil {
		tb.Fatal(err)
	}
	if v.Kind == formula.Unknown {
		return "?"
	}
	return v.String()
}

func TestValuesAreASpreadsheets(t *testing.T) {
	for text, want := range map[string]string{
		"ROUNDDOWN(4.35,2)": "4.35", "FLOOR(0.3,0.1)": "0.3", "ROUNDUP(0.1+0.2,1)": "0.3", "TRUNC(4.35,2)": "4.35",
		"CEILING(0.1+0.2,0.1)": "0.3", "INT(4.35*100)": "435", "ROUND(1.005,2)": "1.01", "ROUND(-2.5,0)": "-3",
		"ROUND(1234,-2)": "1200", "MROUND(0.15,0.1)": "0.2", "MOD(0.3,0.1)": "0", "MOD(-3,2)": "1", "QUOTIENT(0.3,0.1)": "3",
		"_xlfn.FLOOR.MATH(-2.5)": "-3", "_xlfn.CEILING.MATH(-2.5,2,1)": "-4", "ODD(1.5)": "3", "ODD(-3)": "-3", "EVEN(-0.1)": "-2",
		"0.1+0.2=0.3": "TRUE", "0.3-0.1-0.2": "0", "-2^2": "4", "2^3^2": "64", "2^-1": "0.5", "50%*B2": "2", "1E-3*1e+3": "1",
		`IF(E1="",1,2)`: "1", "ROUND(PV(0.1,3,-100,,1),2)": "273.55", "ROWS(F$2:F7)": "6",
		"SQRT(ROUNDDOWN(4.35,2)^2)": "4.35", "SQRT(2)*SQRT(2)": "2",
		"SUMPRODUCT((B1:B3>3)*C1:C3)": "10.25", "SUM(IF(B1:B3<8,C1:C3))": "14.5", "SUMPRODUCT(LEN(A1:A3)*B1:B3)": "53",
		"SUM(C:C)": "15.75", "SUM(1:2)": "?", "ROW()*10+COLUMN()": "76", `INDIRECT("B"&2)`: "4",
		"B1/E1": "#DIV/0!", "IFERROR(B1/E1,7)": "7", "A1+1": "#VALUE!", `VLOOKUP("nail",A1:C3,2,0)`: "#N/A",
		"SUM('Sheet1:Price list'!B1:B2)": "15.2", "SUM(Sheet1:Sheet1!B2)": "8", "CHOOSE(1,B1,1/0)": "3", "_xlfn.IFS(B1>2,1,1/0,2)": "1", "ISREF(B1)": "TRUE",
		`_xlfn.SWITCH(B1,1,"a",9)`: "9", `COUNTIF('Price list'!B1:B3,">0")`: "2", "MEDIAN('Price list'!B1:B3)": "?", "SUM(SUMIF(A1:A3,A1:A2,B1:B3))": "?",
		// A blank is 0 once it is a cell's result, or in an array.
		"E1": "0", `VLOOKUP("saw",A1:E1,5,0)`: "0", `IF(1,E1)=""`: "TRUE", "AVERAGE(IF(B1:B2>0,B3:B4))": "4",
		"_xlfn.CEILING.MATH(-2.5,,1)": "-3", "_xlfn.FLOOR.MATH(2.5,)": "2", "0^0": "#NUM!",
		// A criterion matches a whole cell, in either case.
		`SUMIF(A1:A3,"a",B1:B3)`: "0", `SUMIF(A1:A3,"AXE",B1)`: "4", `COUNTIF(A1:A3,"a*")`: "1", `COUNTIF(A1:A3,"?a?")`: "1", `COUNTIF(A1:A3,"a.e")`: "0",
		`COUNTIF(A1:A3,"~*")`: "0", `COUNTIF(A:A,"<>axe")`: "1048575", `COUNTIF(A1:A9,"")`: "6", `COUNTIF(A1:C9,"<>")`: "9", `COUNTIF(A1:B9,"<4")`: "1",
		`SUMIF(B1:C1,"3")`: "3", `SUMIFS(C1:C3,B1:B3,">=4",A1:A3,"<>rope")`: "9", `AVERAGEIF(B1:B3,">9")`: "#DIV/0!", `_xlfn.MAXIFS(B1:B3,A1:A3,"*a*")`: "4",
		"RANK(4,B1:B3)": "2", "RANK(8,B1:B3,1)": "3", "RANK(5,B1:B3)": "#N/A",
		"VLOOKUP(2,B1:C3,2)": "#N/A", "VLOOKUP(99,B:C,2)": "1.25", "MATCH(6,A1:C1)": "3", `MATCH("a",A1:A3,0)`: "#N/A", `MATCH("3",B1:B3,0)`: "#N/A",
		`_xlfn.XLOOKUP("a*",A1:A3,B1:B3,7)`: "7", `_xlfn.XLOOKUP("AXE",A1:A3,B1:B3)`: "4",
		"_xlfn.XLOOKUP(5,B1:B3,C1:C3,,-1)": "9", "_xlfn.XLOOKUP(2,C1:C3,B1:B3,,1)": "3", "MATCH(5,{9,6,2},-1)": "2",
		"LOOKUP(5,{0,4,8},{1,2,3})": "2", `VLOOKUP("B",{"a",1;"b",2},2,0)`: "2", "INDEX({5,6,7},2)": "6",
		"IFERROR(MATCH(1,(B1:B3=4)*(C1:C3=9),0),0)": "2", "LOOKUP(2,1/(B1:B3<8),C1:C3)": "9",
		// excelize alone is wrong on these.
		"LEFT(1234567,3)": "123", "LEN(0.1+0.2)": "3", `_xlfn.CONCAT(1234567,"a")`: "1234567a", `VALUE(" 3 ")`: "3",
		`TEXT(1.005,"0.00")`: "1.01", "FIXED(1.005,2)": "1.01", "DATE(124,1,1)": "45292", "ISEVEN(3)": "FALSE", "ISODD(-3.5)": "TRUE", "NOT(E1)": "TRUE",
		"IFERROR(SMALL(IF(B1:B3>3,C1:C3),1),7)": "1.25", "IFERROR(SMALL(IF(B1:B3>3,C1:C3),3),7)": "7",
		"MEDIAN(IF(B1:B3>3,C1:C3))": "5.125", "SUM(LARGE(B1:B3,{1,2}))": "12", "PRODUCT(IF(B1:B3>3,B1:B3))": "32", "STDEV(IF(B1:B3<8,B1:B3))^2": "0.5",
		"VAR(IF(B1:B3<8,B1:B3))": "0.5", "STDEVP(IF(B1:B3<8,B1:B3))": "0.5", "AVEDEV(IF(B1:B3<8,B1:B3))": "0.5", "GEOMEAN(IF(B1:B3>3,B1:B3))^2": "32",
		// Cells that a search does not need do not matter.
		`SUMIF('Price list'!A1:A3,"saw",'Price list'!B1:B3)`: "7", "VLOOKUP(4,B1:D3,2)": "9",
		"GCD(1,4E12)": "1", "GCD(B2:B3,12.9)": "4", "LCM(B1:B3)": "24", "LCM(0,0,5)": "0", "LCM(1E15,1E15-1)": "?",
		// What would take excelize all memory, or hours, is not put to it.
		"NOSUCH(B:C>1)": "?", "PRODUCT(IF(B:B>3,B:B))": "?", "SUM(MUNIT(4E9))": "?", "SUM(MUNIT(3))": "3", "SUM(MMULT(B1:B9999,TRANSPOSE(B1:B9999)))": "?",
		"SUM(MMULT(TRANSPOSE(B1:B3),B1:B3))": "89", `LEN(REPT("ab",4E9))`: "?", `LEN(REPT("ab",9))`: "18",
		`LEN(SUBSTITUTE(REPT("a",3E4),"a",REPT("a",3E4)))`: "?", "MDETERM(MUNIT(14))": "?", "FACT(4E12)": "?", "FACT(5)": "120", "IPMT(0.1,4E12,4E12,1)": "?", "IPMT(0.1,1,9,4E9)": "-400000000",
		// What cannot be computed is never caught, nor guessed at.
		"IFERROR(PERCENTILE(IF(B1:B3<8,B1:B3),0.5),0)": "?", "NOSUCH(1)": "?", "IFERROR(NOSUCH(1),0)": "?", "D1": "?", "IFERROR(D1,0)": "?", "COUNT(D1:D2)": "?", "Loop": "?",
		"B1:B3*2": "?", `"1,5"*2`: "?", "Stock[price]": "?", "Absent!A1": "?", "(1": "?", "1 2": "?", "TRANSPOSE(B1:B3)": "?",
	} {
		if got := compute(t, formula.New(sample(text)), "F7"); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// excelize, given the whole workbook, is right on these.
func TestValuesAgreeWithExcelize(t *testing.T) {
	for _, text := range strings.Split(`B1*C1+B2/B3-1
		B1*Rate
		'Price list'!B2*$B$1
		SUM(B1:C3,2)/COUNT(A1:C3)
		AVERAGE(C1:C3)+MIN(B1:B3)+MAX(C1:C3,1)+COUNTA(A1:B9)
		IF(AND(B1>2,OR(A1="axe",NOT(B2<>4))),C2,C3)
		VLOOKUP(A2,'Price list'!A1:B2,2,FALSE)
		VLOOKUP(5,B1:C3,2)
		VLOOKUP("ro*",A1:C3,2,0)
		HLOOKUP(3,B1:C3,2,FALSE)
		INDEX(C1:C3,MATCH("rope",A1:A3,0))
		INDEX(A1:C3,2,3)
		MATCH(5,B1:B3)
		_xlfn.XLOOKUP("axe",A1:A3,C1:C3)
		LOOKUP(4,B1:B3,C1:C3)
		SUMIF(A1:A3,"axe",C1:C3)
		SUMIF(B:B,">3",C:C)
		SUMIFS(C1:C3,B1:B3,">"&B1)
		COUNTIF(A1:A3,A1)
		COUNTBLANK(A1:A5)
		SUMPRODUCT(B1:B3,C1:C3)
		SUBTOTAL(9,C1:C3)
		PRODUCT(B1:B3)
		MEDIAN(B1:B3)+LARGE(C1:C3,1)+RANK(B2,B1:B3)
		STDEV(C1:C3)*3
		SUM(MMULT(B1:C1,B2:B3))
		SUM({1,2;3,4})
		MEDIAN({1,2,7})
		POWER(B1,2)+LN(B2)+EXP(1)+PI()
		-PMT(0.05/12,36,1000*B1)
		CHOOSE(2,B1,B2)
		_xlfn.IFS(B1>5,1,B1>2,2)
		_xlfn.SWITCH(A2,"saw",1,"axe",2)
		UPPER(A1)&" "&B1&"-"&LEFT(A3,2)
		CONCATENATE(A1,"""",C1)
		TEXT(C1,"0.00")
		VALUE("12.5")+LEN(A3)
		VALUE(RIGHT("x007",3))
		RIGHT("x007",3)&"a"
		IFERROR(FIND("z",A1),9)
		IFERROR(_xlfn.XLOOKUP("nail",A1:A3,C1:C3),9)
		IF(ISNUMBER(SEARCH("x",A2)),1,2)
		YEAR(DATE(2024,5,1))+DATE(2024,5,1)
		ROWS(B1:B9)+COLUMNS(A1:H1)
		ABS(-C1)*SIGN(-B1)
		MAX(0,B1-B2)
		GCD(B2,B3)+N(E1)`, "\n\t\t") {
		cells, whole := sample(text), excelize.NewFile()
		err := whole.SetDefinedName(&excelize.DefinedName{Name: "Rate", RefersTo: cells.Definition("Rate", "")})
		for sheet := range cells {
			_, failure := whole.NewSheet(sheet)
			for address, content := range cells[sheet] {
				if content[0] == '=' {
					err = errors.Join(err, failure, whole.SetCellFormula(sheet, address, content[1:]))
				} else {
					err = errors.Join(err, failure, whole.SetCellDefault(sheet, address, content))
				}
			}
		}
		want, failure := whole.CalcCellValue("Sheet1", "F7", excelize.Options{RawCellValue: true})
		if got := compute(t, formula.New(cells), "F7"); got != want || err != nil || failure != nil {
			t.Errorf("%s: got %s, want %s (%v)", text, got, want, errors.Join(err, failure))
		}
	}
}

// The engine gives up on work past a multiple of the sheet's size, which each of
// these would pass if it were quadratic.
func TestColumnsOfFormulasTakeLinearWork(t *testing.T) {
	const n = 10_000
	for pattern, want := range map[string]func(row int) int{
		"SUM(A$1:A$10000)-A#":                     func(row int) int { return n*(n+1)/2 - row },
		"SUM(A$1:A#)":                             func(row int) int { return row * (row + 1) / 2 },
		"MIN(A#:A$10000)":                         func(row int) int { return row },
		"VLOOKUP(10001-A#,A:A,1,0)":               func(row int) int { return n + 1 - row },
		"SUMPRODUCT(A$1:A$10000*(A$1:A$10000<3))": func(int) int { return 3 },
		"RANK(A#,A$1:A$10000)":                    func(row int) int { return n + 1 - row },
		"SUMIF(A:A,A#,A:A)":                       func(row int) int { return row },
		"VLOOKUP(A#+0.5,A:B,1)":                   func(row int) int { return row },
		"_xlfn.XLOOKUP(A#,A:A,A:A)":               func(row int) int { return row },
		"SUMSQ(A$1:A$10000)":                      func(int) int { return n * (n + 1) * (2*n + 1) / 6 },
		"MEDIAN(A$1:A$9999)":                      func(int) int { return n / 2 },
		"B@+1":                                    func(row int) int { return n + 1 - row },
	} {
		cells := map[string]string{}
		for row := 1; row <= n; row++ {
			r := strconv.Itoa(row)
			cells["A"+r], cells["B"+r] = r, "="+strings.NewReplacer("#", r, "@", strconv.Itoa(row+1)).Replace(pattern)
		}
		engine := formula.New(book{"Sheet1": cells})
		for row := 1; row <= n; row++ {
			if got := compute(t, engine, "B"+strconv.Itoa(row)); got != strconv.Itoa(want(row)) {
				t.Fatalf("%s in row %d: got %s, want %d", pattern, row, got, want(row))
			}
		}
	}
}

func TestACallThatMemoryCannotHoldIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1 << 30))
	at, _ := formula.ParseAddress([]byte("F7"))
	_, err := formula.New(sample(`TEXTJOIN(REPT("a",30000),FALSE,B1:B90000)`)).Compute("Sheet1", at)
	if !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v", err)
	}
}

func TestALongCycleIsUnknown(t *testing.T) {
	cells := map[string]string{"A1000": "=A1"}
	for row := 1; row < 1000; row++ {
		cells["A"+strconv.Itoa(row)] = "=A" + strconv.Itoa(row+1)
	}
	if got := compute(t, formula.New(book{"Sheet1": cells}), "A1"); got != "?" {
		t.Errorf("got %s", got)
	}
}

// Any formula ends in a value, and in the same one inside brackets.
func FuzzFormula(f *testing.F) {
	for _, text := range []string{"-B1%^2&A1", `IF(SUM(B:C)>1,"a""b",{1,2;3,4})`, "INDEX(A1:C3,MATCH(4,B1:B3,0),3)", "SUMPRODUCT(--(B1:B3>Rate))", "'Price list'!$B2"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		upper := strings.ToUpper(text)
		got := compute(t, formula.NewBrief(sample(text)), "F7")
		if got == "?" || strings.Contains(upper, "RAND") || strings.Contains(upper, "NOW") || len(text) > 100 {
			return
		}
		if again := compute(t, formula.NewBrief(sample("("+strings.TrimPrefix(strings.TrimSpace(text), "=")+")")), "F7"); again != got {
			t.Errorf("got %s, and in brackets %s", got, again)
		}
	})
}
