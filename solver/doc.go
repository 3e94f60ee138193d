// Package solver solves knapsack problems exactly, at a cost that stops growing
// with the capacity.
//
// Given types with weights w and profits p, it finds whole counts x ≥ 0 that
// maximise Σ p·x subject to Σ w·x ≤ capacity. [Options] turn that into covering
// a demand at least cost, filling the capacity exactly, using the fewest
// pieces, or keeping each count within limits, in any combination. A [Problem]
// adds more limits: a volume, a number of pieces, so many from each group. Its [Rules]
// add minimum orders, steps, fees, and items that need or exclude each other.
//
// Numbers may have any size. Floating point may guide a search, but only exact
// arithmetic rules anything out. A solution that comes without an error is proven
// optimal, and has been checked against the items and limits as they were given.
//
// The same items give the same counts on any machine. Their order matters only
// among items of equal weight and profit, of which the first is used, or with a
// [Limit], where it may choose among the optima.
//
// Call [Solve] for one capacity, and [New] or [Problem.Solver] for many. [Top] lists
// the best solutions, and [Match] the sums nearest a target. [NewCurve] follows the
// optimum as the capacity grows, and [FindPeriod] tells where it turns regular.
// [Cut] fills many bins, or cuts many bars.
package solver
