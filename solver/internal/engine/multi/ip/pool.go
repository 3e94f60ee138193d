package ip

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Pool keeps the k best different solutions that it is offered. Once it is full,
// its worst is the incumbent, so a search for better solutions lists the k best.
type Pool struct {
	// Ceiling is the profit above which it has every solution.
	Ceiling wide.Int

	k, offered int
	worstFirst priority.Queue[pooled]
	best       pooled // the latest of its profit
	keys       map[string]bool
	// These hold the solution that is on offer.
	picks []model.Pick
	key   []byte
}

type pooled struct {
	profit wide.Int
	serial int
	key    string
	picks  []model.Pick
}

// NewPool returns an empty pool, which knows of an optimum.
func NewPool(k int, optimum []model.Pick) *Pool {
	worse := func(a, b pooled) int { return cmp.Or(a.profit.Cmp(b.profit), b.serial-a.serial) }
	return &Pool{k: k, best: pooled{picks: optimum}, worstFirst: priority.Of(nil, worse), keys: map[string]bool{}}
}

// Best returns the latest of the best solutions.
func (p *Pool) Best() []model.Pick { return p.best.picks }

// Len returns the number of solutions.
func (p *Pool) Len() int { return p.worstFirst.Len() }

// Size returns k, and 0 for no pool.
func (p *Pool) Size() int {
	if p == nil {
		return 0
	}
	return p.k
}

// add takes the picks. It returns the worst profit, and whether the pool is full.
func (p *Pool) add(profit wide.Int) (worst wide.Int, full bool) {
	p.key = p.key[:0]
	for _, pick := range p.picks {
		if p.key = binary.AppendUvarint(p.key, uint64(pick.Item)); pick.Count.IsInt64() {
			p.key = binary.AppendUvarint(p.key, uint64(pick.Count.Int64()))
		} else { // no count is 0, so that marks digits
			p.key = append(append(append(p.key, 0), pick.Count.String()...), 0)
		}
	}
	if !p.keys[string(p.key)] {
		solution := pooled{profit, p.offered, string(p.key), slices.Clone(p.picks)}
		if p.worstFirst.Add(solution); p.offered == 0 || !profit.Less(p.best.profit) {
			p.best = solution
		}
		p.keys[solution.key], p.offered = true, p.offered+1
	}
	if p.worstFirst.Len() > p.k {
		delete(p.keys, p.worstFirst.Take().key)
	}
	return p.worstFirst.Least().profit, p.worstFirst.Len() == p.k
}

// Drain empties the pool, and returns its solutions best first.
func (p *Pool) Drain() [][]model.Pick {
	solutions := make([][]model.Pick, p.worstFirst.Len())
	for i := range slices.Backward(solutions) {
		solutions[i] = p.worstFirst.Take().picks
	}
	return solutions
}
