package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
)

// A row of the summary is one set against the best rival on each instance.
type row struct {
	Set                            string
	Instances, Solved, RivalSolved int
	// Slower counts the instances on which ukpb lost, unless both were quicker
	// than a tie.
	Slower int
	// Ratios holds the rival's time over ukpb's, in order, where both finished.
	Ratios []float64
}

func summarize(name string, results []result) row {
	s := row{Set: name, Instances: len(results)}
	for _, r := range results {
		rival := r.bestRival()
		if r.ukpb.solved() {
			s.Solved++
		}
		if rival.solved() {
			s.RivalSolved++
		}
		if r.lostTo(rival) {
			s.Slower++
		}
		if r.ukpb.solved() && rival.solved() {
			s.Ratios = append(s.Ratios, float64(rival.time)/float64(r.ukpb.time))
		}
	}
	slices.Sort(s.Ratios)
	return s
}

// spread returns the least ratio, the geometric mean and the greatest.
func (r row) spread() (worst, mean, best float64) {
	for _, ratio := range r.Ratios {
		mean += math.Log(ratio) / float64(len(r.Ratios))
	}
	return r.Ratios[0], math.Exp(mean), r.Ratios[len(r.Ratios)-1]
}

func printSummary(w io.Writer, rows []row) {
	fmt.Fprintln(w, "| Set | Instances | ukpb solved | A rival solved | Best rival ÷ ukpb | Worst | Best | Slower on |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, r := range rows {
		ratios := "– | – | –"
		if len(r.Ratios) > 0 {
			worst, mean, best := r.spread()
			ratios = figure(mean) + " | " + figure(worst) + " | " + figure(best)
		}
		fmt.Fprintf(w, "| %s | %d | %d | %d | %s | %d |\n", r.Set, r.Instances, r.Solved, r.RivalSolved, ratios, r.Slower)
	}
	fmt.Fprintf(w, "\nEach solver runs in a new process, and reports its own time without reading. The ratio is the geometric mean over the instances that both solved: above 1, ukpb is faster. Two times below %s are a tie.\n", duration(tie))
}

// mergeRecord puts the rows among those that earlier runs left in a file, and
// returns them all.
func mergeRecord(path string, rows []row) (all []row, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &all)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, r := range rows {
		if i := slices.IndexFunc(all, func(old row) bool { return old.Set == r.Set }); i >= 0 {
			all[i] = r
		} else {
			all = append(all, r)
		}
	}
	if data, err = json.MarshalIndent(all, "", "\t"); err != nil {
		return nil, err
	}
	return all, os.WriteFile(path, data, 0o666)
}

// drawSummary returns the summary as SVG: for each set a bar from a ratio of 1
// to the mean, and a dot for each instance.
func drawSummary(rows []row) []byte {
	const pitch, lowest, highest = 32, -2, 4 // the axis is in powers of ten
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return len(r.Ratios) == 0 })
	end, labels := top+pitch*len(rows), 220
	for _, r := range rows {
		labels = max(labels, min(80+8*len(r.Set), width/2)) // 8 pixels a letter, after the ratio
	}
	x := func(ratio float64) float64 {
		return float64(labels) + float64(right-labels)*(min(max(math.Log10(ratio), lowest), highest)-lowest)/(highest-lowest)
	}
	var svg bytes.Buffer
	openChart(&svg, "Speed against the best rival on each instance", end+height-bottom)
	for power := lowest; power <= highest; power++ {
		ratio := math.Pow10(power)
		fmt.Fprintf(&svg, `<path d="M%.1f %dV%d" %s/><text x="%.1[1]f" y="%[5]d" text-anchor="middle">%s×</text>`+"\n", x(ratio), top, end, grid, end+20, figure(ratio))
	}
	fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="middle">bars are geometric means and dots are instances; past 1×, ukpb is faster</text>`+"\n", width/2, end+44)
	for i, r := range rows {
		_, mean, _ := r.spread()
		y, color := top+pitch*i+pitch/2, green
		if mean < 1 {
			color = orange
		}
		fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="end">%s <tspan font-weight="bold" fill="%s">%s×</tspan></text>`+"\n", labels-10, y+5, html.EscapeString(r.Set), color, figure(mean))
		fmt.Fprintf(&svg, `<path d="M%.1f %dH%.1f" stroke="%s" stroke-width="18" stroke-opacity="0.7"/>`, x(1), y, x(mean), color)
		for _, ratio := range r.Ratios {
			fmt.Fprintf(&svg, `<circle cx="%.1f" cy="%d" r="2"/>`, x(ratio), y)
		}
		svg.WriteString("\n")
	}
	return append(svg.Bytes(), "</svg>\n"...)
}
