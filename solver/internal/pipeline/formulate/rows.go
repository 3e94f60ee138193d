package formulate

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const (
	// MostRows is how many rules may become limits, since the linear relaxation
	// takes the square of that in memory and for each of its steps.
	MostRows = 1500
	// ShortCount is in bits. A longer count opens its gate by so little that the
	// relaxation learns nothing, and a solve does better to branch.
	ShortCount = 16
)

// Rows states rules as limits, for counts within the given ranges. It leaves out the
// needs of counts that have no maximum, or one of more than so many bits.
func Rows(r *model.Rules, counts func(item int) model.Range, longest int) (rows []model.Limit) {
	atMost := func(most int64, terms ...model.Pick) {
		rows = append(rows, withTerms(model.Limit{Max: wide.Of(most), HasMax: true}, model.Tidy(terms)...))
	}
	one := func(item int) model.Pick { return model.Pick{Item: item, Count: wide.Of(1)} }
	for _, pair := range r.Needs {
		if most := counts(pair[0]); most.Limited && most.Max.BitLen() <= longest {
			atMost(0, one(pair[0]), model.Pick{Item: pair[1], Count: most.Max.Neg()})
		}
	}
	for _, pair := range r.Excludes {
		atMost(1, one(pair[0]), one(pair[1]))
	}
	for _, fee := range r.Fees {
		terms := []model.Pick{one(fee.Gate)}
		for _, member := range fee.Members {
			terms = append(terms, model.Pick{Item: member, Count: wide.Of(-1)})
		}
		atMost(0, terms...)
	}
	return rows
}

// AsLimits returns a model with its rules stated as [Rows], if they all can be, and
// otherwise the model itself.
func AsLimits(md *model.Model, longest int) *model.Model {
	if md.Rules.Len() > MostRows {
		return md
	}
	stated, rows := *md, Rows(md.Rules, md.Range, longest)
	if stated.Limits, stated.Rules = slices.Concat(md.Limits, rows), nil; len(rows) < md.Rules.Len() {
		return md
	}
	return &stated
}

// withTerms returns a limit's bounds on another sum, in which each count is a use.
func withTerms(l model.Limit, terms ...model.Pick) model.Limit {
	l.Items, l.Use, l.WideUse = make([]int, len(terms)), nil, make([]wide.Int, len(terms))
	for k, term := range terms {
		l.Items[k], l.WideUse[k] = term.Item, term.Count
	}
	return l
}

// Enclose lowers the maximums of the counts, and keeps an optimum. No count can pass
// what fits under a ceiling. One that gains nothing need not pass what meets every
// floor by itself, and it keeps every rule as long as one piece stays.
func Enclose(md *model.Model, capacity wide.Int, counts []model.Range) {
	enough := make([]model.Range, len(counts))
	for i := range enough {
		enough[i] = model.Range{Max: wide.Max(counts[i].Min, wide.Of(1)), Limited: md.Gain(md.Items.At(i).Profit).Sign() <= 0}
	}
	for row, l := range md.Rows(capacity) {
		term := l.Term
		if row == 0 {
			term = func(item int) (int, wide.Int) { return item, md.Items.At(item).Weight }
		}
		signed := false
		for k := range l.Len(len(counts)) {
			_, use := term(k)
			signed = signed || use.Sign() < 0
		}
		for k := range l.Len(len(counts)) {
			item, use := term(k)
			if use.IsZero() {
				continue
			} else if signed {
				enough[item].Limited = false
				continue
			}
			if l.HasMax {
				counts[item] = counts[item].Intersect(model.Range{Max: l.Max.Div(use), Limited: true})
			}
			if l.HasMin {
				enough[item].Max = wide.Max(enough[item].Max, l.Min.CeilDiv(use))
			}
		}
	}
	for i := range counts {
		counts[i] = counts[i].Intersect(enough[i])
	}
}
