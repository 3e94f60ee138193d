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
		if got, err := stepOff(t.Context(), items, capacity); err != nil || got != best[capacity] {
			t.Fatalf("%v, capacity %d: got %d, %v, want %d", items, capacity, got, err, best[capacity])
		}
	}
}

func TestFamiliesArePositiveAndFollowTheSeed(t *testing.T) {
	for _, f := range append(stockFamilies(), families...) {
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
	got, err := loadFolder(dir, regexp.MustCompile(""))
	if want := []instance{saw.generate(1, 0.01)}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

func TestStockIsWrittenForPeers(t *testing.T) {
	in := instance{stock: []solver.Stock{{Max: big.NewInt(1)}, {Max: big.NewInt(6)}}}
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

func TestMeanSaysWhenItIsALowerBound(t *testing.T) {
	var m mean
	ours := outcome{time: time.Millisecond}
	m.add(outcome{time: 10 * time.Millisecond}, ours)
	m.add(outcome{err: errTooLarge}, ours)
	m.add(outcome{time: time.Second, err: context.DeadlineExceeded}, ours)
	if got, want := m.String(), "more than 100 times as fast over 2 instances (the rival was stopped on 1)"; got != want {
		t.Errorf("got %q, want %q", got, want)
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
			c := parseFlags([]string{
				"-dir", dir, "-step-off-limit", "0", "-limit", "256ms",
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
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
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
