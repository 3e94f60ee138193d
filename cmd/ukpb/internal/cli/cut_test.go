package cli_test

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestCutPrintsAPlan(t *testing.T) {
	const want = `Columns: length = "Length (mm)", quantity = Qty, name = Name

Pattern 1: 2 bars of 6000
  |==================3400==================|=====1300=====|...............|
  1 x 3400  joist
  1 x 1300  post
      1295  (offcut)

Pattern 2: 1 bar of 6000
  |=====1300======|.......................................................|
  1 x   1300  post
      4697.5  (offcut)

Bars of 6000       3
Pieces             5
Kerf             2.5
Stock used     18000
Waste           7300
Share wasted  40.56%

Proven optimal: no plan takes fewer bars.
`
	got := run(t, "Name;Length (mm);Qty\njoist;3400;2\npost;1300;3\n", "cut", "-", "--stock", "6000", "--kerf", "2,5")
	if got != (result{stdout: want}) {
		t.Errorf("got %+v", got)
	}
}

func TestCutStatuses(t *testing.T) {
	hard := "length,quantity\n"
	for i := range 500 {
		hard += fmt.Sprintf("%d,50\n", 200000+i*i*7919%200003)
	}
	for _, c := range []struct {
		stdin, args    string
		status         int
		stdout, stderr string
	}{
		{hard, "--stock 1e6 --memory-limit 1e6", 4, "Not proven: a better plan could save at most", "before the plan was proven"},
		{hard, "--stock 1e6 --memory-limit 1e6 --format csv", 4, ",limit,", "memory_limit"},
		{hard, "--stock 1e6 --memory-limit 1e6 --format svg", 4, "Not proven", "memory_limit"},
		{"length\n3\n", `--stock [{"length":5,"cost":1.5}]`, 0, "Proven optimal: no plan costs less.", ""},
		{"length,pcs\n3,4\n", "--stock 5", 0, "4 bars of 5", ""},
		{"length,qty\n1,1e15\n", "--stock 1e12", 0, "=1000000000000 x 1=", ""},
		{"length\n3\n3\n", `--stock [{"length":5,"max_count":1}]`, 3, "", "too little stock"},
		{"length\n3\n7\n", "--stock 5", 1, "", "line 3: length 7 is more than the longest stock, 5"},
		{"length\n3\n", "--stock 5 --kerf -1", 2, "", "--kerf must be a number of at least 0"},
		{"length\n3\n", "", 2, "", "--stock is missing"},
	} {
		got := run(t, c.stdin, strings.Fields("cut - "+c.args)...)
		if got.status != c.status || !strings.Contains(got.stdout, c.stdout) || !strings.Contains(got.stderr, c.stderr) {
			t.Errorf("%s: status %d, %.300q, %q", c.args, got.status, got.stdout, got.stderr)
		}
	}
}

func TestCutDrawsToScaleAndKeepsLabelsText(t *testing.T) {
	const order = "name,length\n</text><a>&,50\n\x1b[2J,25\n"
	var picture struct {
		Texts []string `xml:"text"`
		Rects []struct {
			Width float64 `xml:"width,attr"`
		} `xml:"rect"`
	}
	got := run(t, order, "cut", "-", "--stock", "100", "--format", "svg")
	if err := xml.Unmarshal([]byte(got.stdout), &picture); err != nil {
		t.Fatal(err, got)
	}
	if !slices.Contains(picture.Texts, "</text><a>&") || !slices.Contains(picture.Texts, `\x1b[2J`) {
		t.Errorf("the labels are %q", picture.Texts)
	}
	if r := picture.Rects[1:]; len(r) != 3 || r[0].Width != 2*r[1].Width || r[0].Width != 4*r[2].Width {
		t.Errorf("the bar and its pieces are %v wide", r)
	}
	if text := run(t, order, "cut", "-", "--stock", "100").stdout; strings.Contains(text, "\x1b") {
		t.Errorf("an escape reached the terminal: %q", text)
	}
}
