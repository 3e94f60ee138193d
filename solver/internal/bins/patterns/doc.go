// Package patterns solves the one-dimensional cutting kind problem exactly: cut
// given quantities of pieces from bins of several lengths at the least cost.
//
// # The bound
//
// A pattern is one way to cut a bin. Gilmore and Gomory (1961) choose how many
// bins to cut to each pattern by a linear program, the master, and make patterns
// only as they are needed: its duals price the pieces, and a knapsack, the pricer,
// finds the pattern that is worth most. With one length of kind the result,
// rounded up, is nearly always the optimum.
//
// The master runs in floating point, and so proves nothing. Its duals are rounded
// to whole numbers, the knapsack is solved exactly for those, and together they
// are a certificate whose Lagrangian bound holds whatever the rounding did (Held,
// Cook and Sewell, 2012). A Farkas ray proves infeasibility in the same way.
//
// # The search
//
// Greedy plans come first, and often meet a bound that needs no program. Then a
// dive lots the whole bins of the master's solution and solves for the rest. If a
// gap is left, branch and price closes it:
//
//   - With several kinds, it first settles how many bins of each are bought.
//   - Then it takes a pattern of which the master lots, say, 2.7 bins. Either 3 are
//     cut, or the pattern gets a quota of 2 (Belov and Scheithauer, 2006). The
//     pricer offers only free patterns: those that no quota covers.
//
// The open nodes wait in two queues. One is ordered by bound, for the proof, and
// the other by limited discrepancy, for finding plans.
//
// A plan may cut more of a piece than is wanted, since leaving a piece out never
// costs anything. The extra lots are dropped at the end.
//
// # Large quantities
//
// Counts are integers of any size. The master is solved for their leading digits,
// and then again for what that leaves, so its numbers stay small. The duals are
// refined to match (Gleixner, Steffy and Wolter, 2016). So the work depends on the
// number of lengths, and hardly on the quantities. Where patterns tie, branching
// could trade them one bin at a time without end, so small problems also get
// Gomory's (1969) group relaxation.
package patterns
