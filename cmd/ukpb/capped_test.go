package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cli"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/internal/trial"
)

// peakFile names the file for a child's peak memory. With it set, the test binary
// is the command.
const peakFile = "UKPB_TEST_PEAK_FILE"

func TestMain(m *testing.M) {
	path := os.Getenv(peakFile)
	if path == "" {
		os.Exit(m.Run())
	}
	budget.OwnRuntime()
	status := cli.Run(context.Background(), os.Args[1:], os.Stdin, io.Discard, os.Stderr)
	// Where the system does not tell, the parent finds no figure.
	about, _ := os.ReadFile("/proc/self/status")
	_ = os.WriteFile(path, about, 0o600)
	os.Exit(status)
}

const mebibyte = 1 << 20

type outcome struct {
	status  int
	message string
	peak    float64 // in KiB
}

var peakLine = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// solveUnder solves a file in a child process that has a cap on its data.
func solveUnder(tb testing.TB, bytes int64, path string) outcome {
	tb.Helper()
	return runUnder(tb, bytes, "solve", path, "--capacity", "1000")
}

func runUnder(tb testing.TB, bytes int64, args ...string) (o outcome) {
	tb.Helper()
	report := filepath.Join(tb.TempDir(), "peak")
	child := hosttest.Cap{Flag: "-d", Bytes: bytes}.Command(tb, append([]string{os.Args[0]}, args...)...)
	child.Env = append(child.Env, peakFile+"="+report)
	message, _ := child.CombinedOutput()
	about, err := os.ReadFile(report)
	if err != nil {
		tb.Fatalf("the child died: %.400s", message)
	}
	if match := peakLine.FindSubmatch(about); match != nil {
		o.peak, _ = strconv.ParseFloat(string(match[1]), 64)
	}
	o.status, o.message = child.ProcessState.ExitCode(), string(message)
	return o
}

func create(tb testing.TB, name string, write func(io.Writer) error) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	file, err := os.Create(path)
	if err == nil {
		buffered := bufio.NewWriter(file)
		err = errors.Join(write(buffered), buffered.Flush(), file.Close())
	}
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

// repeated writes a gzip file of a start and then some MiB of one piece. Each MiB
// is the same gzip member, so that costs no time.
func repeated(tb testing.TB, start, piece string, mebibytes int) string {
	tb.Helper()
	member := func(text string) []byte {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
			tb.Fatal(err)
		}
		return zipped.Bytes()
	}
	return create(tb, "items.gz", func(w io.Writer) error {
		_, err := w.Write(append(member(start), bytes.Repeat(member(strings.Repeat(piece, mebibyte/len(piece))), mebibytes)...))
		return err
	})
}

func TestHugeFilesEndInAnError(t *testing.T) {
	soak, line := trial.Soaking, "{}\n"
	if soak {
		line = `{"weight":1,"profit":2}` + "\n"
	}
	name := strings.Repeat("n", 10_000)
	for _, c := range []struct {
		about, start, piece, message string
		// mayFit is set if the full form is within every limit.
		mayFit bool
	}{
		{"JSON lines", "", line, "limit of 20000000 rows", false},
		{"columns", "weight,profit", ",x", "limit of 16384 columns", false},
		{"a number in CSV", "weight,profit\n1,", "1", "limit of 64 MiB", false},
		{"a number alone", "", "1", "limit of 64 MiB", false},
		{"a number in JSON", `[{"weight":`, "1", "limit of 64 MiB", false},
		{"a number in an instance", "1 10\n1 ", "1", "limit of 64 MiB", false},
		{"an open quote", "name,weight,profit\n\"", "a,1,2\n", "none closes it", false},
		{"names in CSV", "name,weight,profit\n", name + ",7,2\n", "short of memory", true},
		{"names in JSON", "", `{"weight":7,"profit":2,"name":"` + name + "\"}\n", "short of memory", true},
	} {
		t.Run(c.about, func(t *testing.T) {
			// The others are refused early, so only these need a short form.
			limit, size := int64(2048*mebibyte), 920
			if c.mayFit && !soak {
				limit, size = 200*mebibyte, 200
			}
			got := solveUnder(t, limit, repeated(t, c.start, c.piece, size))
			if refused := got.status != 0 && strings.Contains(got.message, c.message); !refused && (!soak || !c.mayFit || got.status != 0) {
				t.Errorf("got %+v, want %q", got, c.message)
			}
		})
	}
}

func TestHugeResultsEndInAnError(t *testing.T) {
	items := `[{"weight":1,"profit":1,"name":"` + strings.Repeat("n", 10_000) + `"}]`
	path := create(t, "items.json", func(w io.Writer) error {
		_, err := io.WriteString(w, items)
		return err
	})
	for _, args := range [][]string{
		{"top", path, "--capacity", "1e6", "--top", "50000"},
		{"sql", "SELECT zeroblob(10000) FROM ukpb_curve('" + items + "', 1e15)"},
	} {
		if got := runUnder(t, 256*mebibyte, args...); got.status != 4 || !strings.Contains(got.message, "the result cannot be held") {
			t.Errorf("%s: got %+v", args[0], got)
		}
	}
}

// Every row of a plan repeats its objective and its bound, so the text is many
// times the order, and must not be held.
func TestHugePlansArePrintedOrRefused(t *testing.T) {
	order := func(rows int) string {
		return create(t, "order.csv", func(w io.Writer) error {
			fmt.Fprintln(w, "length,quantity")
			for i := range rows {
				fmt.Fprintf(w, "%d,%de1890\n", 100_000+i*7919%299_993, 1+i*104729%9967)
			}
			return nil
		})
	}
	for rows, want := range map[int]string{5000: "before the plan was proven", 100_000: "short of memory"} {
		got := runUnder(t, 256*mebibyte, "cut", order(rows), "--stock", "1e6", "--format", "csv", "--time-limit", "5", "--memory-limit", "1e6")
		if got.status != 4 || !strings.Contains(got.message, want) {
			t.Errorf("%d rows: got %+v, want %q", rows, got, want)
		}
	}
}

func item(i int) (name string, weight, profit int) {
	return "item " + strconv.Itoa(i), 100 + i*7919%9973, 100 + i*104729%9967
}

func sheetAsCSV(tb testing.TB, rows int) string {
	return create(tb, "items.csv", func(w io.Writer) error {
		fmt.Fprintln(w, "name,weight,profit")
		for i := range rows {
			name, weight, profit := item(i)
			fmt.Fprintf(w, "%s,%d,%d\n", name, weight, profit)
		}
		return nil
	})
}

// sheet writes a workbook as Excel does, with the names as shared strings, and more XML after its rows.
func sheet(tb testing.TB, rows int, after ...string) string {
	return create(tb, "items.xlsx", func(file io.Writer) error {
		archive := zip.NewWriter(file)
		archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
		part := func(name, start string) io.Writer {
			w, err := archive.Create(name)
			if err != nil {
				tb.Fatal(err)
			}
			fmt.Fprint(w, start)
			return w
		}
		part("xl/workbook.xml", `<workbook><sheets><sheet name="Items" r:id="a"/></sheets></workbook>`)
		part("xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="sheet.xml"/></Relationships>`)
		w := part("xl/sharedStrings.xml", "<sst><si><t>name</t></si><si><t>weight</t></si><si><t>profit</t></si>")
		for i := range rows {
			name, _, _ := item(i)
			fmt.Fprintf(w, "<si><t>%s</t></si>", name)
		}
		fmt.Fprint(w, "</sst>")
		w = part("xl/sheet.xml", `<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>`)
		for i := range rows {
			_, weight, profit := item(i)
			fmt.Fprintf(w, `<row r="%d"><c r="A%[1]d" t="s"><v>%d</v></c><c r="B%[1]d"><v>%[3]d</v></c><c r="C%[1]d"><v>%[4]d</v></c></row>`, i+2, i+3, weight, profit)
		}
		fmt.Fprint(w, "</sheetData>", strings.Join(after, ""), "</worksheet>")
		return archive.Close()
	})
}

const fullSheet = 1<<20 - 1

func TestAFullSheetFitsUnderACap(t *testing.T) {
	limit, rows := int64(256*mebibyte), fullSheet/16
	if trial.Soaking {
		limit, rows = 2048*mebibyte, fullSheet
	}
	if got := solveUnder(t, limit, sheet(t, rows)); got.status != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestAHugeMergeEndsInAnError(t *testing.T) {
	got := solveUnder(t, 256*mebibyte, sheet(t, 5000, `<mergeCells><mergeCell ref="C2:XFD5001"/></mergeCells>`))
	if got.status == 0 || !strings.Contains(got.message, "is merged with another cell") {
		t.Errorf("got %+v", got)
	}
}

// BenchmarkFullSheet reports the peak memory of a full sheet against that of its
// rows as CSV, and its time against that of a tenth of the sheet.
func BenchmarkFullSheet(b *testing.B) {
	measure := func(b *testing.B, path string) (peak, seconds float64) {
		start := time.Now()
		got := solveUnder(b, 2048*mebibyte, path)
		if got.status != 0 {
			b.Fatalf("got %+v", got)
		}
		return got.peak, time.Since(start).Seconds()
	}
	csv, full, tenth := sheetAsCSV(b, fullSheet), sheet(b, fullSheet), sheet(b, fullSheet/10)
	for b.Loop() {
		csvPeak, _ := measure(b, csv)
		peak, seconds := measure(b, full)
		_, tenthSeconds := measure(b, tenth)
		b.ReportMetric(peak/1024, "peak-MiB")
		b.ReportMetric(peak/csvPeak, "memory/csv")
		b.ReportMetric(seconds/tenthSeconds, "time/tenth")
	}
}
