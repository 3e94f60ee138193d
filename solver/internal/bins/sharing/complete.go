package sharing

import (
	"cmp"
	"encoding/binary"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Window bounds the excess of each bin, and by Spread the difference of any two.
type Window struct{ Low, High, Spread int64 }

// Far is beyond any weight, yet a few such add up within 64 bits.
const Far = 2_000_000_000_000_000_000

// Anything is the window that bounds nothing.
var Anything = Window{-Far, Far, Far}

func (w Window) around(least, most int64) Window {
	return Window{max(w.Low, most-w.Spread), min(w.High, least+w.Spread), w.Spread}
}

// times returns a product, or ±Far if it is beyond that.
func times(n int, x int64) int64 { return min(max(wide.Product(int64(n), x).Int64(), -Far), Far) }

const (
	// mostCopies bounds the recursion, and mostCells the lists of all its levels.
	mostCopies = 1 << 16
	mostCells  = 1 << 22
	// The search remembers failures until their keys take so many bytes.
	mostRemembered = 1 << 25
)

// A completion is Korf's bin completion (2002): a search that chooses all the contents of
// one bin after another. The room that the bins have to spare bounds each one's weight.
type completion struct {
	*Layout
	bins       []int
	levels     []level // one for each bin
	failures   map[string]bool
	remembered int
	key        []byte
	err        error
}

// A level is the choice of one bin's contents, from the copies that the earlier ones left.
type level struct {
	left   []int32
	sums   []int64 // of the weights of the first copies that are left
	chosen []int   // in left
	load   load
	window Window
	// The bin may leave unused one of so many shares of what all have to spare in each other size.
	spare    []int64
	sharers  int64
	anchored bool // whether the first copy that is left must be chosen
}

// repack shares the contents of some bins among them afresh, within the rules and a
// window. If it reports false without an error, that is impossible.
func (l *Layout) repack(bins []int, w Window) (bool, error) {
	defer l.meter.ReleaseTo(l.meter.Held())
	s := completion{Layout: l, bins: bins, levels: make([]level, len(bins)+1), failures: map[string]bool{}}
	isIn, first := make([]bool, len(l.loads)), &s.levels[0]
	for at, b := range bins {
		isIn[b], s.levels[at].load = true, l.empty(l.loads[b].kind)
	}
	for i, b := range l.home {
		if isIn[b] {
			first.left = append(first.left, int32(i))
		}
	}
	cells := len(first.left) * len(bins)
	if len(first.left)+len(bins) > mostCopies || cells > mostCells {
		return false, cmp.Or(l.meter.Spend(len(l.home)), meter.ErrWork)
	}
	if s.err = cmp.Or(l.meter.Reserve(16*int64(cells)), l.meter.Spend(256+len(l.home)+len(l.loads))); !s.enter(0, w) {
		return false, s.err
	}
	for at, b := range bins {
		l.loads[b] = s.levels[at].load
		for _, i := range s.levels[at].chosen {
			l.home[s.levels[at].left[i]] = int32(b)
		}
	}
	return true, nil
}

// enter fills the bins from one on.
func (s *completion) enter(at int, w Window) bool {
	v := &s.levels[at]
	n, k := len(v.left), len(s.bins)-at
	if k == 0 || !s.spend(32+4*n+k) {
		return k == 0
	}
	v.sums = append(slices.Grow(v.sums[:0], n+1), 0)
	for i, c := range v.left {
		v.sums = append(v.sums, v.sums[i]+s.copies[c].weight)
	}
	excess, capacity, largest := v.sums[n], -v.load.excess, -s.levels[len(s.bins)-1].load.excess
	for _, later := range s.levels[at:len(s.bins)] {
		excess += later.load.excess
	}
	least, most := weightBounds(v.sums, k)
	if v.window = w.around(most-capacity, least-largest); least-largest > w.High || most-capacity < w.Low || !s.mayHold(at) {
		return false
	}
	// The other bins take no more than the window allows, and no less.
	w = v.window
	low, high := max(w.Low, excess-times(k-1, w.High)), min(w.High, excess-times(k-1, w.Low))
	if low > high || s.failures[string(s.keyOf(at))] {
		return false
	}
	// Nor do they take more copies than the lightest that fit, or fewer than they must.
	fit := n - sort.Search(n, func(i int) bool { return v.sums[n]-v.sums[i] <= largest+w.High })
	fit = int(min(int64(fit), cmp.Or(s.rules.MaxPieces, Far)))
	fewest, mostPieces := max(int(s.minPieces), n-(k-1)*fit), min(fit, n-(k-1)*int(s.minPieces))
	// Among bins that are alike, this may as well be the one with the heaviest copy.
	if v.anchored = n > 0 && v.load.kind == s.levels[len(s.bins)-1].load.kind; v.anchored {
		fewest = max(fewest, 1)
	}
	// A bin that takes its fair share or more, in few copies, leaves the others most choice.
	fair := min(max(wide.Of(excess).CeilDiv(wide.Of(int64(k))).Int64(), low), high+1)
	bands := [2][2]int64{{fair, high}, {low, fair - 1}}
	if len(v.spare) > 0 { // the first band asks for a fair share of the other sizes too
		bands[1][1] = high
	}
	for turn, band := range bands {
		v.sharers = []int64{int64(k), 1}[turn]
		for pieces := fewest; pieces <= mostPieces && band[0] <= band[1] && s.spend(4); pieces++ {
			if s.choose(at, 0, pieces, capacity+band[0], capacity+band[1]) {
				return true
			}
		}
	}
	if key := s.keyOf(at); s.err == nil && s.remembered < mostRemembered {
		s.failures[string(key)], s.remembered = true, s.remembered+len(key)+64
		s.err = s.meter.Reserve(int64(len(key)) + 64)
	}
	return false
}

// choose adds so many copies to a bin, from one on, that weigh from low to high.
func (s *completion) choose(at, from, pieces int, low, high int64) bool {
	v := &s.levels[at]
	if pieces == 0 {
		for d, room := range v.load.room {
			if room > v.spare[d]/v.sharers {
				return false
			}
		}
		return low <= 0 && 0 <= high && s.leave(at)
	}
	n, sums := len(v.left), v.sums
	end := n - pieces + 1
	if from == 0 && v.anchored {
		end = 1
	}
	heaviest := high - (sums[n] - sums[n-pieces+1])
	start := from + sort.Search(end-from, func(i int) bool { return sums[from+i+1]-sums[from+i] <= heaviest })
	for i := start; i < end && sums[i+pieces]-sums[i] >= low && s.spend(12); i++ {
		c := s.copies[v.left[i]]
		if i > start && c.class == s.copies[v.left[i-1]].class || !s.admits(&v.load, c) {
			continue
		}
		s.count(&v.load, c, +1)
		if v.chosen = append(v.chosen, i); s.choose(at, i+1, pieces-1, low-c.weight, high-c.weight) {
			return true
		}
		s.count(&v.load, c, -1)
		v.chosen = v.chosen[:len(v.chosen)-1]
	}
	return false
}

// leave hands the copies that a bin has not taken to the next.
func (s *completion) leave(at int) bool {
	v, next, from := &s.levels[at], &s.levels[at+1], 0
	next.left = slices.Grow(next.left[:0], len(v.left))
	for _, i := range v.chosen {
		next.left, from = append(next.left, v.left[from:i]...), i+1
	}
	next.left = append(next.left, v.left[from:]...)
	return s.enter(at+1, v.window.around(v.load.excess, v.load.excess))
}

// mayHold reports whether the bins that are left have room in the other sizes and in
// each group, if all their room is pooled.
func (s *completion) mayHold(at int) bool {
	pooled := load{room: make([]int64, len(s.levels[at].load.room))}
	if len(pooled.room)+len(s.rules.Groups) == 0 {
		return true
	}
	for _, c := range s.levels[at].left {
		s.count(&pooled, s.copies[c], +1)
	}
	for _, later := range s.levels[at:len(s.bins)] {
		for d, room := range later.load.room {
			pooled.room[d] = min(pooled.room[d]+room, Far)
		}
	}
	s.levels[at].spare = pooled.room
	for g, copies := range pooled.held {
		if g < 0 && copies > times(len(s.bins)-at, s.rules.Groups[^g].Max) {
			return false
		}
	}
	return s.spend(16*len(s.levels[at].left)) && !slices.ContainsFunc(pooled.room, func(room int64) bool { return room < 0 })
}

// keyOf returns all that the search from a level on depends on.
func (s *completion) keyOf(at int) []byte {
	v, class := &s.levels[at], int32(0)
	s.key = binary.AppendVarint(binary.AppendVarint(binary.AppendUvarint(s.key[:0], uint64(at)), v.window.Low), v.window.High)
	for _, c := range v.left {
		s.key, class = binary.AppendUvarint(s.key, uint64(s.copies[c].class-class)), s.copies[c].class
	}
	return s.key
}

func (s *completion) spend(work int) bool {
	if s.err == nil {
		s.err = s.meter.Spend(work)
	}
	return s.err == nil
}

// weightBounds returns the least that the heaviest of k bins can weigh, and the most
// that the lightest can. sums[i] is the weight of the i heaviest copies.
//
// Deal any number of the heaviest copies, q·k + r of them. Some r bins get at least
// q+1 each on average, which weigh no less than the lightest so many. The other
// k−r get at most q each, which weigh no more than the heaviest so many, and at
// best all the copies that were not dealt (Haouari, Gharbi and Jemmali, 2006).
func weightBounds(sums []int64, k int) (least, most int64) {
	total, q, r := sums[len(sums)-1], 0, 0
	least, most = (total+int64(k)-1)/int64(k), total/int64(k)
	for i, sum := range sums[1:] {
		if r++; r == k {
			q, r = q+1, 0
			continue
		}
		least = max(least, (sum-sums[i+1-r*(q+1)]+int64(r)-1)/int64(r))
		most = min(most, (sums[q*(k-r)]+total-sum)/int64(k-r))
	}
	return least, most
}
