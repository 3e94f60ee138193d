// Package unlimited solves knapsack problems in which every item may be taken
// any number of times.
//
// # N1 and N2
//
// Yang's paper (package paper) splits the items in two. N1 holds those with the most
// profit per weight, and N2 the rest. Each piece of N2 loses something, so an optimum
// has few, and N1 fills what they leave. If R bounds the numbers, a table of R³ cells
// for N2 and one of about 2R² for N1 answer any capacity. This engine keeps the split,
// and shrinks each table in turn.
//
// # What N2 loses
//
// The paper charges a piece of N2 the least that it could lose. Here it is charged
// what it does lose. The best item is the lightest of N1. Let it have weight m and
// profit q. An item (w, p) then has the reduced cost q·w − p·m, called just its cost,
// which is 0 in N1 and positive in N2. Slack, which is unused capacity or overshoot,
// costs |q| a unit. For any solution,
//
//	m·profit = q·capacity − total cost,
//
// so the best solution is the one of least cost. The best item alone costs less than
// q·m, which is the paper's limit of R² pieces. A better solution rules out every item
// that costs as much, and a lower bound rules out more. Those left are the candidates.
//
// # What N1 fills
//
// The paper needs a table to fill a space with N1. But the best item alone fills any
// multiple of m, for nothing. So of the other pieces, of either set, only their weight
// modulo m matters, their residue, and the fact that they fit. The two tables become
// one shortest path among m residues, from 0 to that of the capacity: Gomory's group
// relaxation (1965). Some shortest path visits no residue twice, which is why the work
// stops growing with the capacity.
//
// For example, let the items be (5, 10) and (3, 5), and the capacity 14. Then m
// is 5 and the target residue is 4. The second item costs 10·3 − 5·5 = 5. Four
// units of slack cost 40. One piece and one unit of slack cost 15. Three pieces
// weigh 9, reach residue 4 and cost 15 too. Both give (10·14 − 15)/5 = 25.
//
// Covering a demand is the same group walked backwards, and in an exact fill a
// unit of slack costs more than any path.
//
// # Finding the path
//
// Even m residues are seldom needed. The methods come in this order:
//
//   - few.go searches depth first for a moment, where few pieces fit.
//   - Package group scans for the candidates, and package bound has the lower bounds.
//     Rounding the fractional solution behind Gomory's bound settles most problems.
//   - search.go raises a threshold on the cost, round by round, as iterative
//     deepening does (Korf, 1985). Each round builds a table of package residue:
//     a sparse one, whose halves meet in the middle (Horowitz and Sahni, 1974), or
//     the dense one of the ordered step-off (Gilmore and Gomory, 1966).
//   - branch.go and paths.go have branching and Dijkstra's algorithm, for what 64 bits cannot hold.
//
// From the second capacity on, shared.go keeps one table that answers them all.
package unlimited
