// Package solver solves knapsack problems exactly, at a cost that stops growing
// with the capacity.
//
// Given types with weights w and profits p, it finds whole counts x ≥ 0 that
// maximise Σ p·x subject to Σ w·x ≤ capacity. [Options] turn that into covering
// a demand at least cost, filling the capacity exactly, using the fewest
// pieces, or keeping each count within limits, in any combination.
//
// Numbers may have any size, and no floating point is used. A solution that
// comes without an error is proven optimal, and has been checked against the
// items as they were given. The same items give the same counts on any machine,
// and in any order but for items of equal weight and profit, of which the first
// is used.
//
// Call [Solve] for one capacity, and [New] for many. [Cut] fills many bins, or
// cuts many bars.
package solver
