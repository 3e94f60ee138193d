package cutting

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const none = math.MaxInt64

type order struct {
	pieces []Piece
	stocks []Stock
	kerf   int64
}

// randomOrder has pieces of about a half to a fifth of a bar, which pack awkwardly.
func randomOrder(r *rand.Rand, mostPieces int) (o order) {
	length := 12 + r.Int64N([]int64{20, 200, 1e5, 1e15}[r.IntN(4)])
	o.kerf = r.Int64N(3)
	for range 1 + r.IntN(mostPieces) {
		o.pieces = append(o.pieces, Piece{1 + length/8 + r.Int64N(length/2), wide.Of(r.Int64N(4))})
	}
	o.stocks = []Stock{{Length: length, Cost: 1}}
	for range r.IntN(3) {
		o.stocks = append(o.stocks, Stock{Length: length/3 + r.Int64N(length)})
	}
	byLength := r.IntN(2) == 0
	for k := range o.stocks {
		s := &o.stocks[k]
		if s.Cost = s.Length; !byLength {
			s.Cost = r.Int64N(12)
		}
		if s.Limited = r.IntN(2) == 0; s.Limited {
			s.Max = wide.Of(r.Int64N(5))
		}
	}
	return o
}

// bruteForce tries every way to cut the bar that holds the first piece left.
func (o order) bruteForce() int64 {
	type state struct{ wanted, drawn [8]int8 }
	known := map[state]int64{}
	var least func(s state) int64
	var fill func(s state, from int, room int64) int64
	fill = func(s state, from int, room int64) int64 {
		best := least(s)
		for i := from; i < len(o.pieces); i++ {
			if next, need := s, o.kerf+o.pieces[i].Length; s.wanted[i] > 0 && need <= room {
				next.wanted[i]--
				best = min(best, fill(next, i, room-need))
			}
		}
		return best
	}
	least = func(s state) int64 {
		first := slices.IndexFunc(s.wanted[:], func(n int8) bool { return n > 0 })
		if best, ok := known[s]; ok || first < 0 {
			return best
		}
		best := int64(none)
		for k, stock := range o.stocks {
			next := s
			if next.wanted[first]--; stock.Limited {
				next.drawn[k]++
			}
			if room := stock.Length - o.pieces[first].Length; room >= 0 && int64(next.drawn[k]) <= stock.Max.Int64() {
				if rest := fill(next, first, room); rest != none {
					best = min(best, rest+stock.Cost)
				}
			}
		}
		known[s] = best
		return best
	}
	var start state
	for i, piece := range o.pieces {
		start.wanted[i] = int8(piece.Quantity.Int64())
	}
	return least(start)
}

// solve returns the proven cost of a checked plan, or −1 if there is no plan.
func (o order) solve(work int64) (cost wide.Int, err error) {
	m := meter.New(0, 1<<30)
	s := New(m, o.pieces, o.stocks, o.kerf)
	if err := m.WithinWork(work, s.Run); err != nil {
		return cost, fmt.Errorf("%w at cost %v and bound %v", err, s.cost, s.bound)
	}
	if _, found := s.Cost(); !found {
		return wide.Of(-1), nil
	}
	if cost, err = o.check(s, s.Bound()); err == nil && cost.Cmp(s.Bound()) != 0 {
		err = fmt.Errorf("it ended at cost %v and bound %v", cost, s.Bound())
	}
	return cost, err
}

// check returns the cost of the search's plan, if that meets the order.
func (o order) check(s *Search, bound wide.Int) (wide.Int, error) {
	plan, err := s.Plan()
	if err != nil {
		return wide.Int{}, err
	}
	return Check(plan, o.pieces, o.stocks, o.kerf, bound)
}

func (o order) expect(t *testing.T, want wide.Int) {
	t.Helper()
	if cost, err := o.solve(1e9); err != nil || cost.Cmp(want) != 0 {
		t.Fatalf("%v: cost %v, %v; want %v", o, cost, err, want)
	}
}

func checkRandomOrder(t *testing.T, r *rand.Rand) {
	o := randomOrder(r, 6)
	want := o.bruteForce()
	if want == none {
		want = -1
	}
	o.expect(t, wide.Of(want))
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range trial.Count(3000) {
		checkRandomOrder(t, r)
	}
}

func FuzzCut(f *testing.F) { trial.Fuzz(f, checkRandomOrder) }

// The heuristics solve most small orders, and would hide a bound or a branch that
// loses the optimum. So this tree has none, branches on patterns at random, and
// looks for nothing dearer than the optimum.
func TestBoundsAndBranchesKeepAnOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range trial.Count(3000) {
		o := randomOrder(r, 6)
		want, p, m := o.bruteForce(), newProblem(o.pieces, o.stocks, o.kerf), meter.New(0, 1<<30)
		if want == none || len(p.lengths) == 0 {
			continue
		}
		root, cutoff := p.root(), wide.Of(want+1)
		master, err := newMaster(m, root, nil)
		if err != nil {
			t.Fatal(err)
		}
		x := relaxation{master: master, pricer: newPricer(m, p), interim: func(*residual, []share) error { return nil }}
		var reaches func(at *residual) bool
		reaches = func(at *residual) bool {
			if at.isDone() {
				return at.cost.Less(cutoff)
			}
			shares, err := x.solve(at, wide.Int{}, cutoff)
			if err == nil && shares != nil && !x.isCutOff() && r.IntN(2) == 0 {
				if err = x.certify(false); err == nil {
					var raised wide.Int
					raised, _, _, err = groupBound(m, at, x.proof, cutoff)
					x.bound = wide.Max(x.bound, raised)
				}
			}
			if err != nil {
				t.Fatal(err)
			}
			if x.isCutOff() {
				return false
			}
			b := branchOnStock(at, shares)
			if b == nil {
				batch, ok := roundedUp(at, shares[r.IntN(len(shares)+1):])
				if !ok {
					if batch, ok, _ = anyBatch(at, x.pricer); !ok {
						return false
					}
				}
				b = branchOnPattern(batch)
			}
			return slices.ContainsFunc(r.Perm(len(b)), func(i int) bool {
				child := at.clone()
				b[i](child)
				return reaches(child)
			})
		}
		if !reaches(root) || !wide.Max(root.lengthBound(), root.largePiecesBound()).Less(cutoff) {
			t.Fatalf("%v: the optimum %d was lost", o, want)
		}
	}
}
