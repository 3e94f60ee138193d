package input_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
)

// stored returns a workbook with this XML in its sheet, under a header of name,
// weight and profit. Style 1 is the Thai date of the given id.
func stored(tb testing.TB, rows, after string, dateID int) []byte {
	tb.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="Stock" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/one.xml"/></Relationships>`,
		"xl/sharedStrings.xml":       `<sst><si><t>name</t></si><si><r><t>wei</t></r><r><t>ght</t></r><rPh><t>x</t></rPh></si><si><t>a_x0026_b</t></si></sst>`,
		"xl/styles.xml":              fmt.Sprintf(`<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="%d"/></cellXfs></styleSheet>`, dateID),
		"xl/one.xml": `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>profit</t></is></c></row>` +
			rows + `</sheetData>` + after + `</worksheet>`,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		must(tb, err)
	}
	must(tb, archive.Close())
	return file.Bytes()
}

var storedSheets = []struct{ rows, after, want string }{
	{`<row><c t="s"><v>2</v></c><c><v>2</v></c><c><v>3.5</v></c></row><row r="9"><c r="C9"><v>4</v></c><c r="B9"><v>5</v></c><c r="XFD9"><v>1</v></c></row>`, "", "1 a&b 2 3.5; 2 5 4"},
	{`<row><c/><c><v>2</v></c><c><f>B2+1</f></c></row>`, "", "line 2: profit has a formula with no saved value"},
	{`<row><c/><c><v>2</v></c><c><f t="shared" si="4" ref="C2:C3">B2</f><v>2</v></c></row><row><c/><c><v>5</v></c><c><f t="shared" si="4"/><v/></c></row>`, "", "line 3: profit has a formula"},
	{`<row><c t="str"><f>""</f><v></v></c><c><v>2</v></c><c><f>NOSUCH()</f><v>7</v></c><c><f>1+1</f></c></row>`, "", "1 2 7"},
	{`<row><c/><c><v>2</v></c><c t="e"><v>#N/A</v></c></row>`, "", `profit "#N/A" is not a number`},
	{`<row><c/><c><v>2</v></c><c><v>NaN</v></c></row>`, "", `profit "NaN" is not a number`},
	{`<row><c/><c><v>2E+1</v></c><c><v>-1.5e-1</v></c></row>`, "", "1 20 -0.15"},
	{`<row><c/><c><v>2</v></c><c t="b"><v>1</v></c></row>`, "", `profit "TRUE" is not a number`},
	{`<row><c/><c><v>2</v></c><c><v>3</v></c></row><row><c/><c><v>5</v></c></row>`, `<mergeCells><mergeCell ref="C2:C3"/></mergeCells>`, "line 3: profit is merged with another"},
	{`<row><c t="s"><v>3</v></c></row>`, "", "damaged"},
	{`<row><c r="XFE2"><v>3</v></c></row>`, "", "damaged"},
	{`<row><c t="s"><v>2</v></c><c><v>2</v></c><c><v>3</v></c></row><row><c/><c><v>5</v></c><c><v>4</v></c></row>`, `<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`, "1 a&b 2 3; 2 a&b 5 4"},
	{`<row><c/><c><v>2</v></c><c><v>3</v></c></row><row><c><f t="array" ref="A3:C3">X</f><v>0</v></c><c><v>0</v></c><c><v>0</v></c></row>`, "", "line 3: weight has a formula"},
	{`<row ht="0"><c/><c><v>2</v></c><c><v>3</v></c></row>`, "", "line 2 is hidden"},
	{`<row r="1048577"/>`, "", "more than 1048576 rows"},
	{`<row><c/><c><v>2</v></c><c><v>3</v></c></row>`, "<broken>", "damaged"},
}

func TestStoredCells(t *testing.T) {
	for _, c := range storedSheets {
		expect(t, stored(t, c.rows, c.after, 0), c.want)
	}
}

func TestASheetWithNamedColumns(t *testing.T) {
	options := skipping("1")
	options.Names = []string{"", "profit", "weight"}
	if got, err := read(t, input.Stdin, stored(t, `<row><c/><c><v>2</v></c><c><f>B2+1</f><v>3</v></c></row>`, "", 0), options); got != "1 3 2" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestThaiDatesAreNoNumbers(t *testing.T) {
	const row = `<row><c/><c><v>2</v></c><c s="1"><v>45413.5</v></c></row>`
	for id := 71; id <= 81; id++ {
		expect(t, stored(t, row, "", id), "(a date or time)")
	}
	expect(t, stored(t, row, "", 62), "1 2 45413.5") // Thai digits
}

// The zip's checksums would stop nearly every change that FuzzFile makes to a workbook.
func FuzzSheet(f *testing.F) {
	for _, c := range storedSheets {
		f.Add(c.rows, c.after)
	}
	f.Fuzz(func(t *testing.T, rows, after string) {
		if _, err := read(t, input.Stdin, stored(t, rows, after, 14), input.Options{}); err != nil && !strings.HasPrefix(err.Error(), "stdin") {
			t.Errorf("the error %q does not name the file", err)
		}
	})
}
