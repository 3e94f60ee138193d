package multi

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/meet"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A neighbourhood is Shaw's large neighbourhood search (1998). It frees a few counts
// of the incumbent, holds the others, and has the exact methods solve that. It proves
// nothing. But where hundreds of columns tie, those methods can hold only the first
// few, which may have no solution between them, while most other draws have one.
type neighbourhood struct {
	search  *ip.Search
	program *ip.Program
	vertex  *relax.Vertex

	order  []int // the columns, by their reduced costs
	pairs  int   // of columns to free
	draws  int64
	credit int64 // work that was given and is not yet done
}

func (n *neighbourhood) turn(work int64) (err error) {
	m, allowed := n.search.Meter, max(work/drawsPerTurn, 2*firstWork)
	for n.credit += work; n.credit > allowed && !n.search.Best.Closed() && err == nil; {
		before := m.Work()
		if n.order == nil {
			err = n.start()
		} else if err = n.search.Aside(4*allowed+8*int64(len(n.order)), func(s *ip.Search) error { return n.solve(s, allowed) }); err == nil {
			n.pairs = min(n.pairs+1+n.pairs/8, len(n.order))
		} else if errors.Is(err, meter.ErrWork) {
			n.pairs, err = max(n.pairs-1-n.pairs/8, 2), nil
		}
		n.credit -= m.Work() - before
	}
	return err
}

func (n *neighbourhood) start() (err error) {
	p, v := n.program, n.vertex
	if n.order, err = meter.Make[int](n.search.Meter, int64(len(p.Columns))); err != nil {
		return err
	}
	n.pairs = firstPairs
	for j := range n.order {
		n.order[j] = j
	}
	shift := max(v.Scale.BitLen()-ip.TieBits, 0)
	return meter.Sort(n.search.Meter, n.order, func(a, b int) int {
		return cmp.Or(v.Columns[a].Abs().Rsh(shift).Cmp(v.Columns[b].Abs().Rsh(shift)), cmp.Compare(model.Scramble(int64(a)), model.Scramble(int64(b))))
	})
}

func (n *neighbourhood) solve(s *ip.Search, work int64) error {
	if err := s.Meter.Reserve(drawBytes * int64(len(n.order))); err != nil {
		return err
	}
	q, err := n.program.Restrict(s.Meter, n.draw())
	if err = cmp.Or(err, s.Meter.Spend(8*len(n.order))); q == nil || err != nil {
		return err
	}
	v, groups, err := relaxation(s, q)
	if err != nil || s.Best.Closed() {
		return err
	}
	return meet.Once(s, q, &v, groups, work)
}

// drawBytes is what a draw takes for each column.
const drawBytes = 128

// draw frees pairs of counts: one that can rise, and one that can fall to make room
// for it in its shortest row, which is its group if it has one.
func (n *neighbourhood) draw() ip.Box {
	p, v, centre := n.program, n.vertex, n.search.Centre(n.program)
	if centre == nil {
		centre = v.Point
	}
	box, gap := make(ip.Box, len(centre)), v.Gap(n.search.Need(p))
	var rising, falling []int
	fallingIn := make([][]int, len(p.Rows))
	for _, j := range n.order {
		if box[j] = (ip.Row{Low: centre[j], High: centre[j]}); gap.Less(p.Columns[j].LeastCost(v.Columns[j], centre[j])) {
			continue
		}
		if centre[j].Less(p.Columns[j].High) {
			rising = append(rising, j)
		}
		if centre[j].Sign() > 0 {
			falling = append(falling, j)
			for _, e := range p.Columns[j].Entries {
				fallingIn[e.Row] = append(fallingIn[e.Row], j)
			}
		}
	}
	free := func(j int) { box[j] = ip.Row{High: p.Columns[j].High} }
	for range min(n.pairs, len(rising)) {
		j, partners := n.cheap(rising), falling
		if free(j); len(p.Columns[j].Entries) > 0 {
			shortest := slices.MinFunc(p.Columns[j].Entries, func(a, b ip.Entry) int { return p.Lines[a.Row].Entries - p.Lines[b.Row].Entries })
			if len(fallingIn[shortest.Row]) > 0 {
				partners = fallingIn[shortest.Row]
			}
		}
		if len(partners) > 0 {
			free(n.cheap(partners))
		}
	}
	return box
}

// cheap draws a column, and favours the first.
func (n *neighbourhood) cheap(columns []int) int {
	n.draws++
	random := model.Scramble(n.draws) >> 16
	window := min(n.pairs<<(1+(random&0xffff)%uint64(1+bits.Len(uint(len(columns)/n.pairs/2)))), len(columns))
	return columns[random>>16%uint64(window)]
}
