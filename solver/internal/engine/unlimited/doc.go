// Package unlimited solves knapsack problems in which every item may be taken
// any number of times.
//
// # Reduced costs
//
// The best item is the lightest of those with the most profit per weight. Let
// it have weight m and profit q. The linear relaxation takes it alone, and gives
// an item (w, p) the reduced cost q·w − p·m, here scaled by m to be whole and
// called just its cost. No cost is negative: it is zero in the paper's N1, and
// positive in N2. Slack, which is unused capacity or overshoot, costs |q| a
// unit. For any solution,
//
//	m·profit = q·capacity − total cost,
//
// so the best solution is the one of least cost.
//
// # The group relaxation
//
// Copies of the best item are free, and fill whatever multiple of m the other
// pieces leave. So of those pieces only their weight modulo m, their residue,
// matters, and the fact that they fit. The task is a shortest path among m
// residues, from 0 to that of the capacity (Gomory, 1965). Some shortest path
// visits no residue twice, which is why the work stops growing with the capacity.
//
// For example, let the items be (5, 10) and (3, 5), and the capacity 14. Then m
// is 5 and the target residue is 4. The second item costs 10·3 − 5·5 = 5. Four
// units of slack cost 40. One piece and one unit of slack cost 15. Three pieces
// weigh 9, reach residue 4 and cost 15 too. Both give (10·14 − 15)/5 = 25.
//
// Covering a demand is the same group walked backwards, and in an exact fill a
// unit of slack costs more than any path.
//
// # The methods
//
// A solution of cost c rules out every item that costs c or more, and a lower
// bound rules out more. So the engine alternates between the two until they meet:
//
//   - Package group states the problem, and scans for the candidates: the items
//     that are cheap enough to matter.
//   - Package bound has the lower bounds: Gomory's mixed-integer bound (1960), a
//     cardinality bound, a state-space relaxation (Christofides, Mingozzi and
//     Toth, 1981), and the exact fills (Böcker and Lipták, 2007). Rounding the
//     fractional solutions of the first two settles most problems.
//   - few.go and shortlist.go search depth first for a moment, where few pieces
//     fit or the items are few.
//   - search.go raises a threshold on the cost, round by round, as iterative
//     deepening does (Korf, 1985). Each round builds a table of package residue:
//     a sparse one, whose halves meet in the middle (Horowitz and Sahni, 1974), or
//     the dense one of the ordered step-off (Gilmore and Gomory, 1966).
//   - shared.go keeps one table for all the capacities of a join.
//     For a few light items, periodic.go keeps the textbook table instead.
//   - branch.go searches among a few items of huge weight, and paths.go is
//     Dijkstra's algorithm for what 64 bits cannot hold.
//
// docs/algorithm.md tells the same at more length.
package unlimited
