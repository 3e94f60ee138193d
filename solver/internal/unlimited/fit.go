package unlimited

import "math/bits"

// A fit bounds the loss of filling a space smaller than the base. Only types
// that fit the space can be used, so each unit of it loses at least the least
// loss per weight among them, or the price of slack.
type fit struct {
	shift  int     // spaces are grouped by their leading bits
	slopes []slope // by group; empty for no bound
}

func (f *fit) over(space int64) int64 {
	if group := uint64(space) >> f.shift; group < uint64(len(f.slopes)) {
		return f.slopes[group].over(space)
	}
	return 0
}

func (s *search) measureFit(pool []candidate) (fit, error) {
	const groupBits = 7
	f := fit{shift: max(bits.Len64(uint64(s.period))-groupBits, 0)}
	// The group that holds m itself is left out, since the base fits there.
	groups := s.period >> f.shift
	var rates [1 << groupBits]ratio
	for group := range rates {
		rates[group] = ratio{s.price, 1}
	}
	for i := range pool {
		c := &pool[i]
		if group, rate := c.weight>>f.shift, (ratio{c.loss, c.weight}); group < groups && rate.atMost(rates[group]) {
			rates[group] = rate
		}
		if err := s.meter.Tick(i); err != nil {
			return fit{}, err
		}
	}
	f.slopes = make([]slope, groups)
	least, leastSlope := steepest, slope{}
	for group := range f.slopes {
		if !least.atMost(rates[group]) {
			least, leastSlope = rates[group], rates[group].slope()
		}
		f.slopes[group] = leastSlope
	}
	return f, nil
}
