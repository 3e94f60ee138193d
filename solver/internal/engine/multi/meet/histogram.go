package meet

import (
	"math"
	"math/bits"
)

// A histogram counts states by their cost, to within a sixteenth.
type histogram struct {
	bins  [64 << 4]int32
	total int
}

func binOf(cost int64) int {
	shift := max(bits.Len64(uint64(cost))-5, 0)
	return shift<<4 + int(cost>>shift)
}

// leastIn returns the least cost of a bin.
func leastIn(bin int) int64 {
	shift := max(bin>>4-1, 0)
	return int64(bin-shift<<4) << shift
}

func (h *histogram) count(cost int64, change int32) {
	h.bins[binOf(cost)] += change
	h.total += int(change)
}

// within returns the highest threshold, up to the given one, that leaves at most
// so many states. It is -1 if too many cost nothing.
func (h *histogram) within(threshold int64, most int) int64 {
	for total := h.total; total > most && threshold >= 0; {
		bin := binOf(threshold)
		total, threshold = total-int(h.bins[bin]), leastIn(bin)-1
	}
	return threshold
}

// stretch returns by what factor the threshold has risen while the states grew
// by [passGrowth]. The same factor should serve again.
func (h *histogram) stretch(threshold int64) float64 {
	const boldest = 16
	if h.total < firstStates/8 {
		return boldest
	}
	lower := h.within(threshold, h.total/passGrowth)
	return math.Min(float64(threshold+2)/float64(lower+1+binWidth(lower)/2), boldest)
}

func binWidth(cost int64) int64 {
	bin := binOf(cost + 1)
	return leastIn(bin+1) - leastIn(bin)
}
