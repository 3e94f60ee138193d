package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
)

// A pace decides how far each round aims. Rounds should grow geometrically in
// cost: then the earlier ones add little to the last, and the last overshoots
// what was needed by little.
type pace struct {
	size    int   // the most candidates that the next round may take
	quarter int64 // by how many quarters the gap above the origin may grow; 0 for any
	work    int64 // the cost of the last round
}

const (
	firstCore = 32
	// A round below this cost is too cheap to be careful about.
	cheapRound = 1 << 11
)

func (p *pace) record(work int64, poolSize int) {
	switch {
	case work < cheapRound+2*int64(poolSize):
		p.quarter = 12
	case work < 2*p.work:
		p.quarter = min(2*p.quarter, 1<<20)
	case work < 8*p.work:
		p.quarter = min(max(p.quarter, 2), 4)
	default:
		p.quarter = 2
	}
	p.size, p.work = min(4*p.size, maxStates), work
}

// chooseCore picks the next aim, and puts the candidates whose floor is below
// it into the core. Where even the lowest aim admits too many, as in a subset
// sum, the core is a sample of them.
func (s *search) chooseCore(pace *pace) (aim int64, sampled bool, err error) {
	aim = s.limit
	if gap := s.bound - s.origin; pace.quarter > 0 && gap > 0 {
		// An aim close to the limit would only be a rehearsal for it.
		if stride := product(gap/4+1, pace.quarter); s.bound+stride+stride/2 < s.limit {
			aim = s.bound + stride
		}
	}
	count := len(s.pool)
	if count > pace.size {
		if aim, count, err = s.aimForSize(aim, pace.size); err != nil {
			return 0, false, err
		}
	}
	// A hash of the step takes the same sample whatever the order of the rows.
	share := ^uint64(0)
	if sampled = count > 2*pace.size; sampled {
		share = share / uint64(count) * uint64(pace.size)
	}
	if s.core, err = meter.Grow(s.meter, s.core[:0], min(count, 2*pace.size)); err != nil {
		return 0, false, err
	}
	for i := range s.pool {
		if c := &s.pool[i]; c.floor < aim && model.Scramble(c.step) <= share {
			if s.core, err = meter.Grow(s.meter, s.core, 1); err != nil {
				return 0, false, err
			}
			s.core = append(s.core, *c)
		}
		if err := s.meter.Tick(i); err != nil {
			return 0, false, err
		}
	}
	return aim, sampled, nil
}

// aimForSize lowers the aim until about size candidates lie below it, though
// not to the bound. It also returns about how many do.
func (s *search) aimForSize(aim int64, size int) (lowered int64, count int, err error) {
	var counts [magnitudes]int32
	for i := range s.pool {
		if floor := s.pool[i].floor; floor < aim {
			counts[magnitude(max(floor-s.origin, 0))]++
		}
		if err := s.meter.Tick(i); err != nil {
			return 0, 0, err
		}
	}
	lowest := magnitude(s.bound - s.origin)
	for class, n := range counts[:magnitude(aim-s.origin)+1] {
		if class > lowest && count+int(n) > size {
			return min(s.origin+leastOf(class), aim), count, nil
		}
		count += int(n)
	}
	return aim, count, nil
}
