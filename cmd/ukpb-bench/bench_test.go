package main

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// TestMain lets the test binary stand in for the command's worker.
func TestMain(m *testing.M) {
	if os.Getenv(workerVariable) != "" {
		main()
		return
	}
	// Under the race detector, each worker would sleep for a second as it ends.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	m.Run()
}

func TestStepOffMatchesTheTextbookRecurrence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		items := make([]solver.Item, random.IntN(7))
		for i := range items {
			items[i] = solver.Item{Weight: 1 + random.Int64N(15), Profit: random.Int64N(15)}
		}
		capacity := random.Int64N(100)
		best := make([]int64, capacity+1)
		for c := range capacity + 1 {
			for _, item := range items {
				if item.Weight <= c {
					best[c] = max(best[c], best[c-item.Weight]+item.Profit)
				}
			}
		}
		if got := stepOff(items, capacity); got != best[capacity] {
			t.Fatalf("%v, capacity %d: got %d, want %d", items, capacity, got, best[capacity])
		}
	}
}

func TestFamiliesArePositiveAndFollowTheSeed(t *testing.T) {
	var all []family
	for _, s := range generatedSets {
		all = append(all, s.families...)
	}
	for _, f := range all {
		for _, size := range []float64{1e-9, 0.1, maxSize} {
			in := f.generate(1, size)
			if in.Capacity.Sign() <= 0 || slices.ContainsFunc(in.Items, func(i solver.Item) bool { return i.Weight <= 0 || i.Profit <= 0 }) {
				t.Errorf("%s at size %g has a number that is not positive", f.name, size)
			}
		}
		in := f.generate(1, 0.1)
		if !reflect.DeepEqual(in, f.generate(1, 0.1)) || reflect.DeepEqual(in, f.generate(2, 0.1)) {
			t.Errorf("%s does not follow its seed", f.name)
		}
	}
}

func TestWrittenInstancesReadBack(t *testing.T) {
	dir := t.TempDir()
	if err := parseFlags([]string{"-write", dir, "-run", "^saw$", "-size", "0.01"}).run(t.Context(), io.Discard, io.Discard); err != nil {
		t.Fatal(err)
	}
	saw := families[slices.IndexFunc(families, func(f family) bool { return f.name == "saw" })]
	got, err := loadFolder(dir, regexp.MustCompile(""), false)
	if want := []instance{saw.generate(1, 0.01)}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

func TestStockIsWrittenForPeers(t *testing.T) {
	in := instance{options: solver.Options{Stock: []solver.Stock{{Max: big.NewInt(1)}, {Max: big.NewInt(6)}}}}
	in.Items, in.Capacity = []solver.Item{{Weight: 3, Profit: 5}, {Weight: 10, Profit: 7}}, big.NewInt(41)
	if got, want := string(encodeZeroOne(in)), "4 41\n5 3\n7 10\n14 20\n21 30\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	want := "Maximize +5 x0 +7 x1 Subject To +3 x0 +10 x1 <= 41 Bounds x0 <= 1 x1 <= 6 General x0 x1 End "
	if got := strings.ReplaceAll(string(encodeLP(in)), "\n", " "); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMedianSkipsRunsBelowTheClock(t *testing.T) {
	times := []time.Duration{0, 9, 0, 5, 0, 0, 2}
	runs := 0
	got := median(func() outcome {
		runs++
		return outcome{time: times[runs%len(times)]}
	})
	if got.time != 5 {
		t.Errorf("got %v, want 5ns", got.time)
	}
}

func TestSummaryCountsOnlyWhatBothSolved(t *testing.T) {
	solved := func(d time.Duration) outcome { return outcome{optimum: big.NewInt(1), time: d} }
	stopped := outcome{time: time.Second, err: context.DeadlineExceeded}
	path := filepath.Join(t.TempDir(), "record.json")
	if _, err := mergeRecord(path, []row{{Set: "a"}, {Set: "b", Instances: 7}}); err != nil {
		t.Fatal(err)
	}
	rows, err := mergeRecord(path, []row{summarize("a", []result{
		{ukpb: solved(time.Millisecond), peers: []outcome{solved(time.Second), solved(64 * time.Millisecond)}},
		{ukpb: solved(4 * time.Millisecond), stepOff: solved(time.Millisecond)},
		{ukpb: solved(tie), peers: []outcome{solved(tie / 2)}},
		{ukpb: solved(time.Millisecond), peers: []outcome{stopped}},
		{ukpb: stopped, peers: []outcome{solved(time.Millisecond)}},
	})})
	var out strings.Builder
	printSummary(&out, rows)
	if want := "| a | 5 | 4 | 4 | 2 | 0.25 | 64 | 2 |\n| b | 7 |"; err != nil || !strings.Contains(out.String(), want) {
		t.Errorf("got %v and\n%s\nwant %s", err, &out, want)
	}
}

func TestWorkersAgreeOnFiles(t *testing.T) {
	for _, test := range []struct{ file, text, flag, want string }{
		{"once.kp", "2\n11\n5 3\n7 5\n", "-summary", "| 1 | 1 | 0 |"},
		{"gap.sukp", "2\n7\n3 3\n5 5\n", "-exact", "| infeasible | round robin |"},
		{"fill.sukp", "3\n44\n6 6\n9 9\n20 20\n", "-exact", "| round robin |"},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{test.file: test.text, "PEERS.tsv": "file\toptimum\nonce.kp\t12\n"} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		var out strings.Builder
		if err := parseFlags([]string{"-dir", dir, test.flag}).run(t.Context(), &out, io.Discard); err != nil || !strings.Contains(out.String(), test.want) {
			t.Errorf("%s: got %v and\n%s\nwant %s", test.file, err, &out, test.want)
		}
	}
}

func TestComparison(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the peers are run through sh")
	}
	answer := func(optimum int, seconds string) string {
		return fmt.Sprintf("echo 'opt:  %d'; echo 'Seconds: %s'", optimum, seconds)
	}
	for _, test := range []struct {
		name, manifest, ukp5, mtu2 string
		report, fault              string
	}{
		{name: "the faster peer is the anchor", ukp5: answer(17, "2"), mtu2: answer(17, "1"), report: "| MTU2 | 1 s |"},
		{name: "a wrong peer is left out", ukp5: answer(17, "2"), mtu2: answer(18, "1"), report: "optimum: MTU2 on tiny (18)"},
		{name: "a peer that falls short is wrong", ukp5: answer(16, "1"), mtu2: "exit 1", report: "optimum: UKP5 on tiny (16)"},
		{name: "a slow peer is stopped", ukp5: "exec sleep 60", mtu2: "exit 1", report: "| > 256 ms |"},
		{name: "the manifest confirms ukpb", manifest: "17", ukp5: answer(18, "1"), mtu2: "exit 1", report: "UKP5 on tiny (18)"},
		{name: "an unrefuted peer fails the run", ukp5: answer(18, "1"), mtu2: "exit 1", fault: "tiny: ukpb found 17, but UKP5 has 18"},
		{name: "another optimum in the manifest fails the run", manifest: "16", ukp5: answer(17, "1"), mtu2: "exit 1", fault: "tiny: ukpb found 17, but the manifest has 16"},
	} {
		t.Run(test.name, func(t *testing.T) {
			dir := t.TempDir()
			write := func(name, text string) string {
				path := filepath.Join(dir, name)
				if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
					t.Fatal(err)
				}
				return path
			}
			write("tiny.sukp", "2\n11\n3 5\n5 7\n")
			if test.manifest != "" {
				write("MANIFEST.tsv", "file\toptimum\ntiny.sukp\t"+test.manifest+"\n")
			}
			limit := "1m" // so that only the peer that sleeps can be stopped
			if strings.Contains(test.ukp5, "sleep") {
				limit = "256ms"
			}
			c := parseFlags([]string{
				"-dir", dir, "-step-off-limit", "0", "-limit", limit,
				"-ukp5", write("ukp5", "#!/bin/sh\n"+test.ukp5), "-mtu2", write("mtu2", "#!/bin/sh\n"+test.mtu2),
			})
			var out strings.Builder
			var fault string
			if err := c.run(t.Context(), &out, io.Discard); err != nil {
				fault = err.Error()
			}
			if fault != test.fault || !strings.Contains(out.String(), test.report) {
				t.Errorf("got the fault %q and\n%s\nwant %q and %q", fault, &out, test.fault, test.report)
			}
		})
	}
}

func TestChartIsWellFormed(t *testing.T) {
	svg := drawChart("a < b", []curve{{label: "c & d", points: []point{{firstPower, fastest}, {lastPower, slowest}}}})
	summary := drawSummary([]row{{Set: "e < f", Ratios: []float64{1e-9, 0.5}}, {Set: "unsolved"}})
	for decoder := xml.NewDecoder(bytes.NewReader(slices.Concat(svg, summary))); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if corners := fmt.Sprintf(`points="%d.0,%d.0 %d.0,%d.0"`, left, bottom, right, top); !bytes.Contains(svg, []byte(corners)) {
		t.Errorf("no %s in\n%s", corners, svg)
	}
}
