package unlimited

import "github.com/ukpb/ukpb/solver/internal/model"

// findSparsest returns a type with the least profit per weight.
func (s *Solver) findSparsest() (model.WideItem, error) {
	sparsest := s.Best
	for i := range s.items.Len() {
		if s.Small {
			if item, least := s.items.Small[i], s.items.Small[sparsest]; item.Profit*least.Weight < least.Profit*item.Weight {
				sparsest = i
			}
		} else if model.CompareDensity(s.items.At(i), s.items.At(sparsest)) < 0 {
			sparsest = i
		}
		if err := s.meter.Tick(i); err != nil {
			return model.WideItem{}, err
		}
	}
	return s.items.At(sparsest), nil
}

// wideWork is the cost, in the meter's units, of a step in wide numbers.
const wideWork = 16
