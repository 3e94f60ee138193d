package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// tie is the time below which ukpb does not count as slower than a peer.
const tie = 100 * time.Microsecond

func report(w io.Writer, results []result) {
	fmt.Fprintln(w, "| Instance | Types | Capacity | ukpb | Method | Best peer | Its time | Peer ÷ ukpb | Step-off ÷ ukpb | Allocated | Of memory target |")
	fmt.Fprintln(w, "|---|--:|--:|--:|---|---|--:|--:|--:|--:|--:|")
	var peers, stepOff mean
	var slower, larger, wrong []string
	for _, r := range results {
		best := r.bestPeer()
		name := "–"
		if best.timed() && !best.stopped() {
			name = best.solver
		}
		fmt.Fprintf(w, "| %s | %d | %v | %v | %s | %s | %v | %s | %s | %s KiB | %.0f%% |\n",
			r.name, len(r.Items), r.Capacity, r.ukpb.outcome, r.ukpb.method, name, best,
			peers.add(best, r.ukpb.outcome), stepOff.add(r.stepOff, r.ukpb.outcome),
			figure(float64(r.ukpb.allocated)/1024), 100*float64(r.ukpb.allocated)/float64(memoryTarget(r.Capacity)))
		if r.ukpb.err != nil || best.timed() && r.ukpb.time > max(best.time, tie) {
			slower = append(slower, r.name)
		}
		if r.ukpb.allocated > memoryTarget(r.Capacity) {
			larger = append(larger, r.name)
		}
		for _, o := range r.peers {
			if errors.Is(o.err, errWrong) {
				wrong = append(wrong, fmt.Sprintf("%s on %s (%v)", o.solver, r.name, o.optimum))
			}
		}
	}
	fmt.Fprintf(w, "\n- Geometric mean against the best peer: %v.\n", peers)
	fmt.Fprintf(w, "- Geometric mean against plain ordered step-off: %v.\n", stepOff)
	fmt.Fprintf(w, "- Unsolved, or slower than the best peer and above %v: %s.\n", tie, list(slower))
	fmt.Fprintf(w, "- Above the memory target (%d bytes per unit of capacity, at least 1 MiB, at most the default limit): %s.\n", stepOffBytes, list(larger))
	fmt.Fprintf(w, "- Peers left out for another optimum: %s.\n", list(wrong))
	fmt.Fprintln(w, "\nTimes are medians of solver time, without reading. \">\" marks a rival that was stopped at its time limit. Allocated bytes include those freed during the solve.")
}

func memoryTarget(capacity *big.Int) int64 {
	if capacity.Cmp(big.NewInt(solver.DefaultMemoryLimit/stepOffBytes)) > 0 {
		return solver.DefaultMemoryLimit
	}
	return max(1<<20, stepOffBytes*capacity.Int64())
}

// A mean is the geometric mean of rivals' times over ours.
type mean struct {
	logs           float64
	count, stopped int
}

// add includes one ratio, if there is one, and returns it as a table cell.
func (m *mean) add(rival, ours outcome) string {
	if !rival.timed() || ours.err != nil {
		return "–"
	}
	ratio := float64(rival.time) / float64(ours.time)
	m.logs += math.Log(ratio)
	m.count++
	if rival.stopped() {
		m.stopped++
		return "> " + figure(ratio)
	}
	return figure(ratio)
}

func (m mean) String() string {
	if m.count == 0 {
		return "not measured"
	}
	text := fmt.Sprintf("%s times as fast over %d instances", figure(math.Exp(m.logs/float64(m.count))), m.count)
	if m.stopped > 0 {
		text = fmt.Sprintf("more than %s (the rival was stopped on %d)", text, m.stopped)
	}
	return text
}

// String gives every solver's time on one line.
func (r result) String() string {
	text := fmt.Sprintf("%s: ukpb %v", r.name, r.ukpb.outcome)
	for _, o := range append([]outcome{r.stepOff}, r.peers...) {
		text += fmt.Sprintf("; %s %v", o.solver, o)
	}
	return text
}

func (o outcome) String() string {
	switch {
	case o.stopped():
		return "> " + duration(o.time)
	case o.err != nil:
		return o.err.Error()
	case !o.timed():
		return "–"
	}
	return duration(o.time)
}

func duration(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return figure(d.Seconds()*1e6) + " µs"
	case d < time.Second:
		return figure(d.Seconds()*1e3) + " ms"
	}
	return figure(d.Seconds()) + " s"
}

// figure rounds to three significant digits, and writes no exponent.
func figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func list(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}
