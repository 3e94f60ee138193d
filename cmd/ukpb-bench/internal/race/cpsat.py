"""Solves the LP file that the benchmark writes with CP-SAT, and prints the outcome as HiGHS does."""

import sys

from ortools.sat.python import cp_model

path, seconds = sys.argv[1:]
with open(path, encoding="ascii") as file:
    lines = [line.split() for line in file]
model = cp_model.CpModel()
counts = {w[2]: model.NewIntVar(0, int(w[4]), w[2]) for w in lines if w[:2] == ["0", "<="]}


def total(words: list[str]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.WeightedSum([counts[x] for x in words[1::2]], [int(a) for a in words[::2]])


(model.Maximize if lines[0] == ["Maximize"] else model.Minimize)(total(lines[1][1:]))
for words in lines[3 : lines.index(["Bounds"])]:
    left, right = total(words[1:-2]), int(words[-1])
    model.Add({"<=": left <= right, ">=": left >= right, "=": left == right}[words[-2]])
solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = float(seconds)
solver.parameters.num_workers = 1
status = solver.Solve(model)
print("Status", "Optimal" if status == cp_model.OPTIMAL else "Time limit reached")
if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
    print("Primal bound", solver.ObjectiveValue(), "Dual bound", solver.BestObjectiveBound())
print("Timing", solver.WallTime())
