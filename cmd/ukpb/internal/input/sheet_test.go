package input_test

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
)

// workbook returns two items, with weights in B2:B3 and profits in C2:C3, as
// edit leaves them.
func workbook(t *testing.T, edit func(*excelize.File)) []byte {
	t.Helper()
	book := excelize.NewFile()
	must(t, book.SetSheetRow(sheet, "A1", &[]string{"name", "weight", "profit"}))
	must(t, book.SetSheetRow(sheet, "B2", &[]int{2, 3}))
	must(t, book.SetSheetRow(sheet, "B3", &[]int{5, 4}))
	edit(book)
	saved, err := book.WriteToBuffer()
	must(t, err)
	return saved.Bytes()
}

const sheet = "Sheet1"

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func setFormat(t *testing.T, book *excelize.File, address, code string) {
	t.Helper()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err)
	must(t, book.SetCellStyle(sheet, address, address, style))
}

// expect checks for the very rows, or for an error with want in it.
func expect(t *testing.T, data []byte, want string) {
	t.Helper()
	if got, err := read(t, input.Stdin, data, input.Options{}); got != want && (err == nil || !strings.Contains(err.Error(), want)) {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}

func TestUnitsInFormats(t *testing.T) {
	const same = "1 2 3; 2 5 4"
	for _, c := range []struct{ first, second, want string }{
		{`0.0 "kg"`, `0 "g"`, "is in g, and on line 2 in kg"},
		{`#,##0.00\ [$CHF]`, `[$USD]\ #,##0.00`, "is in USD, and on line 2 in CHF"},
		{`#,##0.00\ [$€-407]`, `[$$-409]#,##0.00`, "is in $, and on line 2 in €"},
		{`0\'`, `# ??/??\"`, "different currencies or units"},
		{`#\'##0`, `0\"`, same},
		{`0.0 "kg"`, `0\ \k\g`, same},
		{`0 "kg"`, `0.0, "t"`, same},
		{`0 "kg"`, `[Red][$-409]0.00`, same},
		{`_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_)`, `$#,##0;[Red]-$#,##0`, same},
		{`_-* #,##0\ _€_-`, `[$£-809]0`, same},
	} {
		expect(t, workbook(t, func(book *excelize.File) {
			setFormat(t, book, "C2", c.first)
			setFormat(t, book, "C3", c.second)
		}), c.want)
	}
	expect(t, workbook(t, func(book *excelize.File) {
		setFormat(t, book, "C2", `0 "€"`)
		must(t, book.SetCellStr(sheet, "C3", "$4"))
	}), "is in $, and on line 2 in €")
}

func TestFormulasThatStoreZero(t *testing.T) {
	const refused = "line 2: profit has a formula with no saved value"
	for _, c := range []struct {
		unrun, othersRan bool
		want             string
	}{{true, true, refused}, {false, false, refused}, {false, true, "1 2 0; 2 5 4"}} {
		expect(t, workbook(t, func(book *excelize.File) {
			must(t, book.SetCellInt(sheet, "C2", 0))
			must(t, book.SetCellFormula(sheet, "C2", "B2-2"))
			if c.othersRan {
				must(t, book.SetCellFormula(sheet, "C3", "B3-1"))
			}
			must(t, book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &c.unrun}))
		}), c.want)
	}
}

func TestTheSumOfAFilteredSheet(t *testing.T) {
	data := workbook(t, func(book *excelize.File) {
		must(t, book.SetSheetRow(sheet, "B4", &[]int{4, 9}))
		must(t, book.SetSheetRow(sheet, "B5", &[]int{6, 12}))
		must(t, book.SetRowVisible(sheet, 3, false))
	})
	var options input.Options
	options.Hidden = "keep"
	if got, err := read(t, input.Stdin, data, options); err == nil || !strings.Contains(err.Error(), "line 5 looks like a total") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestADateMayBeAName(t *testing.T) {
	expect(t, workbook(t, func(book *excelize.File) {
		must(t, book.SetCellInt(sheet, "A2", 45413))
		setFormat(t, book, "A2", "yyyy-mm-dd")
	}), "1 2024-05-01 2 3; 2 5 4")
}

func TestDatesAgreeWithExcelize(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		for _, days := range []float64{1, 59, 61.25, 36526.999, 45413.5, 2_000_000} {
			date, err := excelize.ExcelDateToTime(days, from1904)
			must(t, err)
			expect(t, workbook(t, func(book *excelize.File) {
				must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
				must(t, book.SetCellValue(sheet, "A2", days))
				setFormat(t, book, "A2", "yyyy-mm-dd")
			}), "1 "+strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")+" 2 3; 2 5 4")
		}
	}
}
