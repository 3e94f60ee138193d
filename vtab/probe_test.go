package vtab_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/hosttest"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A runner is a host that is never interrupted, and hands on its statements.
type runner struct {
	table.Host
	run func(statement string) error
}

func (runner) Interrupted() bool { return false }

func (r runner) Run(statement string, _ *table.Sink, _ ...string) ([]string, error) {
	return nil, r.run(statement)
}

// runProbe runs at once the statements that a solve of the given length would.
func runProbe(host table.Host, length time.Duration) (stopped bool) {
	probe, start := table.Probe{Host: host}, time.Now()
	for spent := time.Duration(0); spent < length; spent += 51 * time.Millisecond {
		stopped = stopped || probe.Stopped(start.Add(spent))
	}
	return stopped
}

// Real handlers are tested in Python, but the rarest would take too long there.
func TestProbeLengthensAndOutlivesRefusals(t *testing.T) {
	var loops []int
	refuse := func(statement string) error {
		loops = append(loops, 1+strings.Count(statement, "JOIN"))
		return &table.Error{Code: 23, Message: "not authorized"}
	}
	if runProbe(runner{run: refuse}, time.Minute) {
		t.Fatal("a refusal was taken for a wish to stop")
	}
	var firsts []int
	for n := range 7 {
		firsts = append(firsts, 1+slices.Index(loops, n))
	}
	if want := []int{0, 0, 1, 5, 25, 125, 0}; !slices.Equal(firsts, want) {
		t.Errorf("each number of loops first came in the runs %v, want %v", firsts, want)
	}
}

// BenchmarkProbe reports the share of a long solve that goes to progress handlers.
func BenchmarkProbe(b *testing.B) {
	const solve = 25 * time.Second
	for _, host := range hosttest.Drivers(b) {
		b.Run(host.Name, func(b *testing.B) {
			session := host.Open(b, ":memory:")
			run := func(statement string) error {
				session.Must(b, statement)
				return nil
			}
			for b.Loop() {
				runProbe(runner{run: run}, solve)
			}
			b.ReportMetric(100*b.Elapsed().Seconds()/float64(b.N)/solve.Seconds(), "%-of-solve")
		})
	}
}
