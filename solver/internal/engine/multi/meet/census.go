package meet

import (
	"math"
	"math/bits"
)

// A census counts states by their cost, to within a sixteenth.
type census struct {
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

func (c *census) count(cost int64, change int32) {
	c.bins[binOf(cost)] += change
	c.total += int(change)
}

// within returns the highest threshold, up to the given one, that leaves at most
// so many states. It is -1 if too many cost nothing.
func (c *census) within(threshold int64, most int) int64 {
	for total := c.total; total > most && threshold >= 0; {
		bin := binOf(threshold)
		total, threshold = total-int(c.bins[bin]), leastIn(bin)-1
	}
	return threshold
}

// stretch returns by what factor the threshold has risen while the states grew
// by [passGrowth]. The same factor should serve again.
func (c *census) stretch(threshold int64) float64 {
	const boldest = 16
	if c.total < firstStates/8 {
		return boldest
	}
	lower := c.within(threshold, c.total/passGrowth)
	return math.Min(float64(threshold+2)/float64(lower+1+binWidth(lower)/2), boldest)
}

func binWidth(cost int64) int64 {
	bin := binOf(cost + 1)
	return leastIn(bin+1) - leastIn(bin)
}
