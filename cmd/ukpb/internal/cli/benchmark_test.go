package cli_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cli"
)

func writeCSV(b *testing.B, rows int) string {
	random := rand.New(rand.NewPCG(1, 1))
	text := []byte("id,name,weight,profit\n")
	for i := range rows {
		text = fmt.Appendf(text, "%d,item %[1]d,%d.%03d,%d.%02d\n", i+1, 1+random.IntN(1000), random.IntN(1000), random.IntN(10000), random.IntN(100))
	}
	path := filepath.Join(b.TempDir(), "items.csv")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}

// The targets are below 1 against the shell's .import, and 12 for ten times the rows.
func BenchmarkMillionRowCSV(b *testing.B) {
	shell, err := exec.LookPath("sqlite3")
	if err != nil {
		b.Skip(err)
	}
	solving := func(path string) func() bool {
		return func() bool {
			return cli.Run(b.Context(), []string{"solve", path, "--capacity", "1e15"}, nil, io.Discard, os.Stderr) == 0
		}
	}
	million := writeCSV(b, 1e6)
	runs := []func() bool{solving(million), solving(writeCSV(b, 1e5)), func() bool {
		return exec.Command(shell, ":memory:", ".import --csv '"+million+"' items").Run() == nil
	}}
	seconds, bytes := slices.Repeat([]float64{1e9}, len(runs)), make([]float64, len(runs))
	for b.Loop() {
		for i, run := range runs {
			var before, after runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&before)
			start := time.Now()
			if !run() {
				b.Fatal("a run failed")
			}
			seconds[i] = min(seconds[i], time.Since(start).Seconds())
			runtime.ReadMemStats(&after)
			bytes[i] = float64(after.TotalAlloc - before.TotalAlloc)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds[0]/seconds[2], "x-import")
	b.ReportMetric(seconds[0]/seconds[1], "x-time")
	b.ReportMetric(bytes[0]/bytes[1], "x-memory")
}
