"""Prints the seconds that CP-SAT takes to find two sets of amounts with one sum.

It tries two ways, and reports the faster. Neither asks for the fewest pieces.
"""

import sys

from ortools.sat.python import cp_model

limit = float(sys.argv[1])
target, *amounts = map(int, sys.argv[2:])


class StopAtTwo(cp_model.CpSolverSolutionCallback):
    found = 0

    def on_solution_callback(self) -> None:
        self.found += 1
        if self.found == 2:
            self.StopSearch()


def seconds(enumerate_all: bool) -> float:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [model.NewBoolVar("") for _ in amounts]
    model.Add(cp_model.LinearExpr.WeightedSum(taken, amounts) == target)
    solver.parameters.max_time_in_seconds = limit
    if enumerate_all:
        solver.parameters.enumerate_all_solutions = True
        counter = StopAtTwo()
        ended = solver.Solve(model, counter) == cp_model.OPTIMAL
        return solver.WallTime() if ended or counter.found == 2 else limit
    if solver.Solve(model) != cp_model.OPTIMAL:
        return limit
    first = solver.WallTime()
    model.AddBoolOr([x.Not() if solver.Value(x) else x for x in taken])
    return limit if solver.Solve(model) == cp_model.UNKNOWN else first + solver.WallTime()


print(min(seconds(True), seconds(False), limit))
