package model

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// With returns a copy of the model that has one more limit.
func (m *Model) With(limit Limit) *Model {
	narrower := *m
	narrower.Limits = append(slices.Clip(m.Limits), limit)
	return &narrower
}

// Changed returns a copy of the model in which each item is changed. Beside an
// error, its items are not all there.
func (m *Model) Changed(work *meter.Meter, change func(WideItem) WideItem) (*Model, error) {
	changed := *m
	small, err := meter.Make[Item](work, int64(m.Items.Len()))
	changed.Items = Items{Small: small[:0]}
	for i := 0; i < m.Items.Len() && err == nil; i++ {
		changed.Items.Append(change(m.Items.At(i)))
		err = work.Spend(WideWork)
	}
	return &changed, err
}

// Filling gives an item its weight for a profit.
func Filling(item WideItem) WideItem { return WideItem{item.Weight, item.Weight} }
