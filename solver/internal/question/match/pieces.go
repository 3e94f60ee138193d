package match

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const (
	// largest bounds the target and the sum of the sizes of all amounts.
	largest = 1 << 59
	// mostPieces bounds the recursion, since nothing can recover from a full stack.
	mostPieces = 1 << 16
	// extraCopies bounds the copies beyond one for each row.
	extraCopies = 1 << 14
	// The search starts to remember its failures, and to look at endings, after so much work.
	memoAfter = 1 << 18
	memoSize  = 1 << 15
	nodeWork  = 32
)

var (
	errDeclined = errors.New("left to the solver")
	errComplete = errors.New("no other match can enter the list")
)

// A pieceSearch tries one piece, then two, and so on. With their number fixed,
// the sum of the largest and of the smallest amounts left bound a branch closely.
// It searches amounts and not rows, so that equal rows cost nothing.
type pieceSearch struct {
	meter   *meter.Meter
	best    *shortlist
	target  int64
	copies  []copyOf // largest first
	sums    []int64  // of the first i copies
	spacing int64    // the gcd of the differences between amounts

	pieces int
	// The difference of a match of this many pieces must be within these.
	low, high int64
	chosen    []int // in copies
	matches   int
	failures  []failure
	endings   endingTable

	work int64
	err  error
}

// A copyOf is one copy of a row.
type copyOf struct {
	amount int64
	row    int32
	next   int32 // the first copy of a smaller amount
}

// A failure records that so many pieces, from a copy on, cannot make up a rest. It stays
// true, since a later copy leaves fewer choices, and the list's reach only shrinks.
type failure struct {
	rest         int64
	pieces, from int32
}

// byPieces fills the list, or returns errDeclined if the numbers are too large.
func byPieces(m *meter.Meter, p *Problem, best *shortlist) error {
	s := pieceSearch{meter: m, best: best, target: p.Target.Int64()}
	if err := s.load(p); err != nil {
		return err
	}
	most := int64(len(s.copies))
	if p.Pieces.Limited {
		most = min(most, p.Pieces.Max.Int64())
	}
	for pieces := p.Pieces.Min.Int64(); pieces <= most && s.err == nil; pieces++ {
		if s.pieces = int(pieces); s.narrow() && pieces <= mostPieces {
			s.search(0, s.pieces, s.target)
		} else if s.err == nil && pieces > mostPieces {
			return errDeclined
		}
	}
	if errors.Is(s.err, errComplete) {
		return nil
	}
	return s.err
}

func (s *pieceSearch) load(p *Problem) (err error) {
	copies, size := wide.Int{}, p.Target.Abs()
	for i, amount := range p.Amounts {
		copies, size = copies.Add(p.Most[i]), size.Add(amount.Abs().Mul(p.Most[i]))
	}
	total := copies.Int64()
	if total > int64(len(p.Amounts))+extraCopies || size.Int64() > largest {
		return errDeclined
	}
	if s.copies, err = meter.Make[copyOf](s.meter, total); err != nil {
		return err
	}
	if s.sums, err = meter.Make[int64](s.meter, total+1); err != nil {
		return err
	}
	s.copies = s.copies[:0]
	for i, amount := range p.Amounts {
		for range p.Most[i].Int64() {
			s.copies = append(s.copies, copyOf{amount: amount.Int64(), row: int32(i)})
		}
	}
	err = meter.Sort(s.meter, s.copies, func(a, b copyOf) int { return cmp.Or(cmp.Compare(b.amount, a.amount), int(a.row-b.row)) })
	for i, c := range s.copies {
		s.sums[i+1], s.spacing = s.sums[i]+c.amount, wide.GCD64(s.spacing, s.copies[0].amount-c.amount)
	}
	for i, c := range slices.Backward(s.copies) {
		if s.copies[i].next = int32(i + 1); i+1 < len(s.copies) && s.copies[i+1].amount == c.amount {
			s.copies[i].next = s.copies[i+1].next
		}
	}
	return err
}

// narrow sets the differences that could enter the list, and reports whether
// there are any. All sums of so many pieces are equal modulo the spacing, which
// settles amounts that are all round, or all end in 99.
func (s *pieceSearch) narrow() bool {
	reach := min(s.best.reach().Int64(), 2*largest)
	if reach < 0 && s.err == nil {
		s.err = errComplete
	}
	if s.low, s.high = -reach, reach; s.spacing > 1 {
		one := s.sums[s.pieces] - s.target
		s.low, s.high = s.low+wide.Mod64(one-s.low, s.spacing), s.high-wide.Mod64(s.high-one, s.spacing)
	}
	return s.low <= s.high
}

// search adds so many pieces, from a copy on, to make up the rest of the target.
func (s *pieceSearch) search(from, pieces int, rest int64) {
	if pieces == 0 {
		if s.low <= -rest && -rest <= s.high {
			s.offer(-rest)
		}
		return
	}
	var memo *failure
	if s.failures != nil && pieces > 1 {
		memo = &s.failures[model.Scramble(rest<<8+int64(pieces))>>32%memoSize]
		if memo.rest == rest && int(memo.pieces) == pieces && int(memo.from) <= from {
			return
		}
	}
	n, matches := len(s.copies), s.matches
	largestFirst := rest + s.high - (s.sums[n] - s.sums[n-pieces+1])
	i := from + sort.Search(n-from, func(k int) bool { return s.copies[from+k].amount <= largestFirst })
	if pieces == 2 {
		s.pair(i, rest)
	}
	for ; pieces != 2 && i+pieces <= n && s.sums[i+pieces]-s.sums[i] >= rest+s.low; i = int(s.copies[i].next) {
		if !s.spend(nodeWork) || !s.endings.allows(pieces, i, rest+s.low, rest+s.high) {
			break
		}
		s.take(i, pieces, rest)
	}
	if memo != nil && matches == s.matches {
		*memo = failure{rest, int32(pieces), int32(from)}
	}
}

func (s *pieceSearch) take(i, pieces int, rest int64) {
	s.chosen = append(s.chosen, i)
	s.search(i+1, pieces-1, rest-s.copies[i].amount)
	s.chosen = s.chosen[:len(s.chosen)-1]
}

// pair is search for two pieces. As the first falls, the second can only rise.
func (s *pieceSearch) pair(from int, rest int64) {
	copies := s.copies
	i, j := from, len(copies)-1
	for low := rest + s.low; i < j; {
		sum := copies[i].amount + copies[j].amount
		if sum >= low && sum <= rest+s.high {
			if s.take(i, 2, rest); s.err != nil {
				return
			}
			i, low = int(copies[i].next), rest+s.low
			continue
		}
		short := int((sum - low) >> 63) // −1 or 0, since a branch here is a coin toss
		i, j = i+1+short, j+short
	}
	s.spend(len(copies) - from)
}

func (s *pieceSearch) spend(work int) bool {
	if s.work += int64(work); s.err != nil {
		return false
	}
	if s.err = s.meter.Spend(work); s.err == nil && s.failures == nil && s.work > memoAfter {
		s.failures, s.err = meter.Make[failure](s.meter, memoSize)
	}
	// The table of endings grows with the search, and gets no more work than that.
	if layers := len(s.endings); s.err == nil && s.failures != nil && layers <= s.pieces && int64((layers+1)*len(s.copies))*endingWork < s.work {
		s.err = s.endings.extend(s.meter, s.copies)
	}
	return s.err == nil
}

// offer enters the chosen amounts, in each way that the rows can supply them,
// for as long as the list has a place.
func (s *pieceSearch) offer(difference int64) {
	s.matches++
	first := slices.Clone(s.chosen)
	for rows := slices.Clone(first); s.low <= difference && difference <= s.high && s.spend(nodeWork*len(rows)); {
		picks := make([]model.Pick, len(rows))
		for at, i := range rows {
			picks[at] = model.Pick{Item: int(s.copies[i].row), Count: wide.Of(1)}
		}
		s.err = s.best.add(wide.Of(difference), model.Tidy(picks))
		if s.narrow(); !s.advance(rows, first) {
			return
		}
	}
}

// advance moves to the next choice of rows with the same amounts as first, in
// lexical order, and reports whether there is one.
func (s *pieceSearch) advance(rows, first []int) bool {
	after := 0 // the pieces after this one that have its amount
	for at, i := range slices.Backward(rows) {
		end := int(s.copies[i].next)
		if after++; at+1 == len(rows) || rows[at+1] >= end {
			after = 0
		}
		other := i + 1
		for other < end && s.copies[other].row == s.copies[i].row {
			other++
		}
		if other+after < end {
			for k := range after + 1 {
				rows[at+k] = other + k
			}
			copy(rows[at+after+1:], first[at+after+1:])
			return true
		}
	}
	return false
}
