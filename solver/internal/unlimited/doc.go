// Package unlimited solves knapsack problems in which every type may be taken
// any number of times.
//
// # Loss
//
// The base is the lightest of the densest types, with weight m and profit q.
// The loss of a type (w, p) is q·w − p·m: zero in the paper's N1, and positive
// in N2. Slack, which is unused capacity or overshoot, loses |q| a unit. For
// any solution,
//
//	m·profit = q·capacity − total loss,
//
// so the best solution is the one of least loss, and copies of the base are
// free. They fill whatever multiple of m the other pieces leave, so of those
// pieces only the step, their weight modulo m, and the fact that they fit
// matter. The task is a shortest path round a ring of m residues, from 0 to
// the residue of the capacity. Some shortest path visits no residue twice,
// which is why the work stops growing with the capacity.
//
// Covering a demand is the same ring walked backwards, and an exact fill is a
// ring whose slack costs more than any path.
//
// # Methods
//
// A [problem] holds the best solution and a bound, in numbers of any size. The
// methods move the two towards each other until they meet:
//
//   - scan.go finds the types whose loss is small enough to matter.
//   - tent.go, count.go and sketch.go bound the loss, and so rule out more
//     types. anchor.go and edge.go turn a tight bound into a solution.
//   - search.go raises a threshold on the loss, round by round. In each round
//     meet.go joins two halves of a solution, taken from a sparse table
//     (table.go, index.go), or stepoff.go does so on a dense one.
//   - atlas.go keeps one table for all the capacities of a join.
//   - branch.go searches among a few types of huge weight.
//   - paths.go is the plain shortest path, for what 64 bits cannot hold.
//     guide.go lends it the bounds that the 64-bit methods found.
//
// docs/algorithm.md tells the same at more length.
package unlimited
