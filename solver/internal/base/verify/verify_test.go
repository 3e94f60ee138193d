package verify

import (
	"errors"
	"math"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func picksOf(pairs ...int64) (picks []model.Pick) {
	for i := 0; i < len(pairs); i += 2 {
		picks = append(picks, model.Pick{Item: int(pairs[i]), Count: wide.Of(pairs[i+1])})
	}
	return picks
}

// Each wrong answer breaks one rule, and keeps all the others.
func TestWrongAnswersAreFaults(t *testing.T) {
	m := model.Model{Items: model.Items{Small: []model.Item{{Weight: 3, Profit: 5}, {Weight: 4, Profit: 7}, {Weight: 0, Profit: 0}}}}
	m.Min.Capped, m.Max.Capped = []int64{1, 0, 0}, []int64{model.Unlimited, 2, 0}
	m.Max.Set(2, wide.Of(math.MaxInt64).Plus(1))
	tooMany := append(picksOf(0, 1), model.Pick{Item: 2, Count: wide.Of(math.MaxInt64).Plus(2)})
	for name, c := range map[string]struct {
		sense  model.Sense
		bounds []model.Bound
		limits []model.Limit
		picks  []model.Pick
		profit int64
		right  bool
	}{
		"a right answer":         {picks: picksOf(0, 4, 1, 2), profit: 34, right: true},
		"a right cover":          {sense: model.AtLeast, picks: picksOf(0, 7), profit: 35, right: true},
		"too heavy":              {picks: picksOf(0, 7), profit: 35},
		"too light":              {sense: model.AtLeast, picks: picksOf(0, 6), profit: 30},
		"not exact":              {sense: model.Exactly, picks: picksOf(0, 6), profit: 30},
		"a profit too high":      {picks: picksOf(0, 4, 1, 2), profit: 35},
		"a profit too low":       {picks: picksOf(0, 4, 1, 2), profit: 33},
		"past a maximum":         {picks: picksOf(0, 1, 1, 3), profit: 26},
		"past a wide maximum":    {picks: tooMany, profit: 5},
		"a minimum left out":     {picks: picksOf(1, 2), profit: 14},
		"a negative count":       {picks: picksOf(0, 8, 1, -1), profit: 33},
		"a count of nothing":     {picks: picksOf(0, 1, 1, 0), profit: 5},
		"an item twice":          {picks: picksOf(0, 1, 1, 2, 1, 2), profit: 33},
		"no such item":           {picks: picksOf(0, 1, 3, 1), profit: 5},
		"below the call's bound": {bounds: []model.Bound{{Item: 1, Range: model.Range{Min: wide.Of(1)}}}, picks: picksOf(0, 1), profit: 5},
		"above the call's bound": {bounds: []model.Bound{{Range: model.Range{Max: wide.Of(1), Limited: true}}}, picks: picksOf(0, 2), profit: 10},
		"within a limit":         {limits: []model.Limit{{Use: []int64{2, -1, 0}, Max: wide.Of(6), HasMax: true}}, picks: picksOf(0, 4, 1, 2), profit: 34, right: true},
		"past a limit":           {limits: []model.Limit{{}, {Use: []int64{2, -1, 0}, Max: wide.Of(5), HasMax: true}}, picks: picksOf(0, 4, 1, 2), profit: 34},
		"an empty group":         {limits: []model.Limit{{Items: []int{1, 2}, Min: wide.Of(1), HasMin: true}}, picks: picksOf(0, 4), profit: 20},
	} {
		m.Sense, m.Limits = c.sense, c.limits
		if _, err := Solution(&m, wide.Of(20), c.bounds, c.picks, wide.Of(c.profit)); errors.Is(err, ErrFault) == c.right {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestWrongCompactAnswersAreFaults(t *testing.T) {
	m := model.Model{Items: model.Items{Small: []model.Item{{Weight: 3, Profit: 5}, {Weight: 4, Profit: 7}, {Weight: 0, Profit: 1}, {}}}}
	m.Max.Capped = []int64{4, 3, 1 << 40, model.Unlimited}
	for name, c := range map[string]struct {
		whole  uint64
		picks  []model.Pick
		profit int64
		right  bool
	}{
		"a right answer":   {0b0001, picksOf(1, 2), 34, true},
		"a large maximum":  {0b0101, picksOf(1, 2), 34 + 1<<40, true},
		"too heavy":        {0b0011, nil, 41, false},
		"a wrong profit":   {0b0001, picksOf(1, 2), 35, false},
		"whole and picked": {0b0001, picksOf(0, 1), 25, false},
		"no maximum":       {0b1001, nil, 20, false},
	} {
		if weight, err := Compact(&m, wide.Of(20), []uint64{c.whole}, c.picks, wide.Of(c.profit)); errors.Is(err, ErrFault) == c.right || c.right && weight != wide.Of(20) {
			t.Errorf("%s: got %v, %v", name, weight, err)
		}
	}
}
