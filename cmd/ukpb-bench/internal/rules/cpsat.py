"""Solves a knapsack with conflicts, in AMPL data, with CP-SAT, and prints the outcome."""

import sys

from ortools.sat.python import cp_model

path, seconds = sys.argv[1:]
with open(path, encoding="ascii") as file:
    lines = [line.replace(";", "").split() for line in file]
items = [[int(x) for x in w] for w in lines if len(w) == 3 and w[0] != "set"]
capacity = next(int(w[3]) for w in lines if w[:2] == ["param", "c"])
model = cp_model.CpModel()
taken = {index: model.NewBoolVar(str(index)) for index, _, _ in items}
model.Add(sum(weight * taken[index] for index, _, weight in items) <= capacity)
model.Maximize(sum(profit * taken[index] for index, profit, _ in items))
for first, second in (w for w in lines if len(w) == 2):
    model.AddBoolOr([taken[int(first)].Not(), taken[int(second)].Not()])
solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(seconds)
solver.parameters.num_workers = 1
if solver.Solve(model) == cp_model.OPTIMAL:
    print("optimum", round(solver.ObjectiveValue()), "seconds", solver.WallTime())
