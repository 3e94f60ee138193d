// Package patterns finds the cheapest plan for a problem of bins, and proves it.
// Cutting stock is the case of one size and no rules, which is called plain here.
//
// # The bound
//
// A pattern is one way to load a bin. Gilmore and Gomory (1961) choose how many
// bins to load to each pattern by a linear program, the master, and make patterns
// only as they are needed: its duals price the pieces, and a knapsack, the pricer,
// finds patterns that are worth more than their bins. Only that knapsack knows the
// rules for a bin. With one kind of bin the result, rounded up, is nearly always the
// optimum. A piece that may be left out is one more column, at the cost of its profit.
//
// The master runs in floating point, and so proves nothing. Its duals are rounded
// to whole numbers, the knapsack is bounded exactly for those, and together they
// are a certificate whose Lagrangian bound holds whatever the rounding did (Held,
// Cook and Sewell, 2012). A Farkas ray proves infeasibility in the same way.
//
// # The search
//
// Greedy plans come first, and often meet a bound that needs no program. So does a
// local search, which fills the cheapest fleet of bins that has room for the pieces.
// With many pieces to a bin that is all it takes, and it has most of the work.
//
// Then a dive takes the whole bins of the master's solution and solves for the rest.
// If a gap is left, branch and price closes it:
//
//   - With several kinds, it first settles totals such as the fleet's capacity, and
//     then how many bins of each kind there are.
//   - It settles which pieces are left out, if any may be.
//   - Then it takes a pattern of which the master has, say, 2.7 bins. Either there are
//     3, or the pattern gets a quota of 2 (Belov and Scheithauer, 2006). The pricer
//     offers only free patterns: those that no quota covers.
//
// The open nodes are taken in two orders by turns: by bound, for the proof, and
// by limited discrepancy, for finding plans.
//
// A plan may hold more of a piece than is wanted, since taking a piece out of a bin
// breaks no rule and costs nothing. The extra copies are dropped at the end.
//
// # Large quantities
//
// Counts are integers of any size. The master is solved for their leading digits,
// and then again for what that leaves, so its numbers stay small. The duals are
// refined to match (Gleixner, Steffy and Wolter, 2016). So the work depends on the
// number of different pieces, and hardly on the quantities. Where patterns tie,
// branching could trade them one bin at a time without end, so small plain problems
// also get Gomory's (1969) group relaxation. A tie that it cannot settle ends at the
// time limit.
package patterns
