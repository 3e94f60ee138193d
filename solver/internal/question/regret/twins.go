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
	for i, a := range in.answers {
		if a.settled {
			in.answers[in.twins[i]] = a
		}
	}
	return err
}

// classify gives each item the first that has its weight, its mark, and its use of the
// limits that count. An item that cannot be both taken and left is alone.
func (in *inquiry) classify(counts func(limit int) bool, mark func(item int) wide.Int) (kinds []int, err error) {
	type trait struct {
		kind          int
		first, second wide.Key
	}
	md, last, named := in.Model, 0, map[trait]int{}
	kinds = make([]int, md.Items.Len())
	// Items stay of one kind only if they share a trait.
	refine := func(i int, first, second wide.Int) {
		t := trait{kinds[i], first.Key(), second.Key()}
		if named[t] == 0 {
			last++
			named[t] = last
		}
		kinds[i], err = named[t], in.Meter.Spend(model.WideWork)
	}
	for i := 0; i < len(kinds) && err == nil; i++ {
		if md.Rules != nil || in.impossible(i) || !md.Range(i).Min.IsZero() {
			kinds[i] = -1 - i
		}
		refine(i, md.Items.At(i).Weight, mark(i))
	}
	for l := range md.Limits {
		named = map[trait]int{}
		for k := 0; k < md.Limits[l].Len(len(kinds)) && counts(l) && err == nil; k++ {
			i, use := md.Limits[l].Term(k)
			refine(i, use, wide.Int{})
		}
	}
	firsts := map[int]int{}
	for i, kind := range kinds {
		if _, known := firsts[kind]; !known {
			firsts[kind] = i
		}
		kinds[i] = firsts[kind]
	}
	return kinds, err
}
