package regret

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// findTwins gives each item the first of its kind. Two are of a kind if they weigh, earn
// and use the same, and may both be taken or left. A solution with a piece of one then
// makes one of the same profit with a piece of the other.
func (in *inquiry) findTwins() (err error) {
	in.twins, err = in.classify(func(int) bool { return true }, func(i int) wide.Int { return in.Model.Items.At(i).Profit })
	for i := 0; i < len(in.twins) && err == nil; i++ {
		if in.answers[i].settled {
			in.answers[in.twins[i]] = in.answers[i]
		}
	}
	return err
}

// classify gives each item the first that has its weight, its mark, and its use of the
// limits that count. An item that cannot be both taken and left is alone.
func (in *inquiry) classify(counts func(limit int) bool, mark func(item int) wide.Int) (kinds []int, err error) {
	type trait struct{ kind, first, second int64 }
	md, last := in.Model, 0
	kinds, named := make([]int, md.Items.Len()), make(map[trait]int, md.Items.Len())
	// Items stay of one kind only if they share a trait. Long numbers are taken to differ.
	refine := func(i int, first, second wide.Int) {
		t := trait{int64(kinds[i]), first.Int64(), second.Int64()}
		if kinds[i] = named[t]; kinds[i] == 0 || !first.IsInt64() || !second.IsInt64() {
			if last++; first.IsInt64() && second.IsInt64() {
				named[t] = last
			}
			kinds[i] = last
		}
		err = in.Meter.Spend(model.WideWork)
	}
	for i := 0; i < len(kinds) && err == nil; i++ {
		if md.Rules != nil || in.impossible(i) || !md.Range(i).Min.IsZero() {
			kinds[i] = -1 - i
		}
		refine(i, md.Items.At(i).Weight, mark(i))
	}
	for l := range md.Limits {
		named = make(map[trait]int)
		for k := 0; k < md.Limits[l].Len(len(kinds)) && counts(l) && err == nil; k++ {
			i, use := md.Limits[l].Term(k)
			refine(i, use, wide.Int{})
		}
	}
	firsts := make([]int, last+1) // counted from 1
	for i := 0; i < len(kinds) && err == nil; i++ {
		if firsts[kinds[i]] == 0 {
			firsts[kinds[i]] = i + 1
		}
		kinds[i] = firsts[kinds[i]] - 1
	}
	return kinds, err
}
