package unlimited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/residue"
)

// A sharedTable is a residue table that was not pruned for any one capacity, so
// a lookup in it answers every capacity whose optimum lies within its reach.
//
// It may take far more work than one solve, and nobody knows how many
// capacities will come. So each solve that the table could not answer earns it
// as much work as a lookup would have saved, and a join never takes much more than
// twice the quicker of the two ways.
type sharedTable struct {
	solves  int
	credit  int64 // work earned and not yet done
	table   *residue.Table
	indexed int   // the number of states in the index
	reach   int64 // the table's, when it was indexed
	retired bool  // it will not grow again
}

// lookup appends the pieces of the best solution that the table has, and returns a
// cost that none is below, or −1 if it knows nothing.
func (s *sharedTable) lookup(g *group.Group, picks []model.Pick) (_ []model.Pick, lower int64) {
	if s.indexed == 0 || g.Room > s.table.Room {
		return picks, -1
	}
	picks, cost := s.table.Lookup(g, min(s.reach+g.Modulus, group.Ceiling), picks)
	return picks, min(cost, s.reach)
}

// extend spends the work of a solve on the table. The problem is already solved, so a
// limit only ends the growth.
func (s *sharedTable) extend(in *group.Instance, capacity wide.Int, work int64) error {
	if s.solves++; s.solves == 1 { // only a second capacity suggests that more will come
		return nil
	}
	if s.credit = max(s.credit+work-lookupWork, min(s.credit, 0)); s.retired || s.credit <= 0 || s.table == nil && s.credit < firstCredit+2*int64(in.Items.Len()) {
		return nil
	}
	n := in.Pose(capacity, new(portfolio.Incumbent), "").Narrow(0)
	if s.table != nil && n.Room > s.table.Room {
		*s = sharedTable{solves: s.solves, credit: work}
	}
	start := n.Meter.Work()
	err := n.Meter.WithinShare(sharedMemoryShare, func() error { return s.grow(&n) })
	s.credit, s.retired = s.credit-(n.Meter.Work()-start), err != nil
	if errors.Is(err, meter.ErrMemory) || errors.Is(err, meter.ErrTime) {
		return nil
	}
	return err
}

func (s *sharedTable) grow(n *group.Narrow) error {
	// The best item alone costs less than this at every capacity.
	radius := max(group.Product(n.SlackCost, n.Modulus), 1)
	if s.table == nil {
		n.Room = group.Product(n.Room, sharedHeadroom)
		s.table = &residue.Table{Group: n.Group, Tab: n.Tab}
		s.table.Start(group.Candidates(n, radius), &bound.Estimate{}, radius, radius)
	}
	t := s.table
	complete := t.Grow(residue.MaxStates, n.Meter.Work()+s.credit)
	// Indexing takes as long as the table is large, so it waits for progress.
	if n.Err == nil && (complete && s.reach < radius || !complete && s.credit > 0 && (t.Len() > 2*s.indexed || t.Reach() > 2*s.reach)) {
		t.Index()
		if s.indexed, s.reach = t.Len(), t.Reach(); n.Err != nil {
			s.indexed = 0
		}
	}
	return n.Err
}
