package model

import "slices"

// With returns a copy of the model that has one more limit.
func (m *Model) With(limit Limit) *Model {
	narrower := *m
	narrower.Limits = append(slices.Clip(m.Limits), limit)
	return &narrower
}

// Changed returns a copy of the model in which each item is changed.
func (m *Model) Changed(change func(WideItem) WideItem) *Model {
	changed := *m
	changed.Items = Items{Small: make([]Item, 0, m.Items.Len())}
	for i := range m.Items.Len() {
		changed.Items.Append(change(m.Items.At(i)))
	}
	return &changed
}
