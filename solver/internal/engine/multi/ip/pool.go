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
	k, offered int
	worstFirst priority.Queue[pooled]
	best       pooled // the latest of its profit
	keys       map[string]bool
}

type pooled struct {
	profit wide.Int
	serial int
	picks  []model.Pick
}

// NewPool returns an empty pool.
func NewPool(k int) *Pool {
	worse := func(a, b pooled) int { return cmp.Or(a.profit.Cmp(b.profit), b.serial-a.serial) }
	return &Pool{k: k, worstFirst: priority.Of(nil, worse), keys: map[string]bool{}}
}

// Size returns k, and 0 for no pool.
func (p *Pool) Size() int {
	if p == nil {
		return 0
	}
	return p.k
}

// add takes tidy picks. It returns the worst profit, and whether the pool is full.
func (p *Pool) add(profit wide.Int, picks []model.Pick) (worst wide.Int, full bool) {
	if key := keyOf(picks); !p.keys[key] {
		p.keys[key], p.offered = true, p.offered+1
		solution := pooled{profit, p.offered, slices.Clone(picks)}
		if p.worstFirst.Add(solution); p.offered == 1 || !profit.Less(p.best.profit) {
			p.best = solution
		}
	}
	if p.worstFirst.Len() > p.k {
		delete(p.keys, keyOf(p.worstFirst.Take().picks))
	}
	return p.worstFirst.Least().profit, p.worstFirst.Len() == p.k
}

func keyOf(picks []model.Pick) string {
	var key []byte
	for _, pick := range picks {
		if key = binary.AppendUvarint(key, uint64(pick.Item)); pick.Count.IsInt64() {
			key = binary.AppendUvarint(key, uint64(pick.Count.Int64()))
		} else { // no count is 0, so that marks digits
			key = append(append(append(key, 0), pick.Count.String()...), 0)
		}
	}
	return string(key)
}

// Drain empties the pool, and returns its solutions best first.
func (p *Pool) Drain() [][]model.Pick {
	solutions := make([][]model.Pick, p.worstFirst.Len())
	for i := range slices.Backward(solutions) {
		solutions[i] = p.worstFirst.Take().picks
	}
	return solutions
}
