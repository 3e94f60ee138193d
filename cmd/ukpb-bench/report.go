package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

// report prints a row for each instance of a set.
func report(w io.Writer, name string, results []result) {
	fmt.Fprintf(w, "## %s\n\n", name)
	fmt.Fprintln(w, "| Instance | Types | Capacity | ukpb | Warm | Allocated | Method | Best rival | Its time | Rival ÷ ukpb | Step-off ÷ ukpb |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|---|---|--:|--:|--:|")
	var wrong []string
	for _, r := range results {
		best, rival := r.bestRival(), "–"
		if best.solved() {
			rival = best.solver
		}
		fmt.Fprintf(w, "| %s | %d | %v | %v | %v | %s KiB | %s | %s | %v | %s | %s |\n",
			r.name, len(r.Items), r.Capacity, r.ukpb, outcome{time: r.ukpb.warm}, figure(float64(r.ukpb.allocated)/1024),
			r.ukpb.method, rival, best, ratio(best, r.ukpb), ratio(r.stepOff, r.ukpb))
		for _, o := range r.peers {
			if errors.Is(o.err, errWrong) {
				wrong = append(wrong, fmt.Sprintf("%s on %s (%v)", o.solver, r.name, o.optimum))
			}
		}
	}
	if len(wrong) > 0 {
		fmt.Fprintf(w, "\nPeers left out for another optimum: %s.\n", strings.Join(wrong, ", "))
	}
	fmt.Fprintln(w)
}

// ratio returns a rival's time over ours, with ">" if the rival was stopped.
func ratio(rival, ours outcome) string {
	if !rival.timed() || !ours.solved() {
		return "–"
	}
	text := figure(float64(rival.time) / float64(ours.time))
	if rival.stopped() {
		return "> " + text
	}
	return text
}

// String gives every solver's time on one line.
func (r result) String() string {
	text := fmt.Sprintf("%s: ukpb %v", r.name, r.ukpb)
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
