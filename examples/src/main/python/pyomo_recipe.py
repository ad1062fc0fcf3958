"""Solves a Pyomo model with Tapeline.  usage: pyomo_recipe.py LAUNCHER SOLVER"""
import sys

import pyomo.environ as pyo

launcher, algorithm = sys.argv[1:]

model = pyo.ConcreteModel()
model.x = pyo.Var(initialize=0)
model.count = pyo.Var(within=pyo.NonNegativeIntegers, initialize=0)
model.cost = pyo.Objective(expr=1e-12 * ((model.x - 3) ** 2 + (model.count - 1) ** 2))
model.limit = pyo.Constraint(expr=model.x + model.count <= 3)
model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
model.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
model.scaling_factor[model.cost] = 1e12

solver = pyo.SolverFactory("ipopt", executable=launcher)
solver.options["tapeline_solver"] = algorithm  # "builtin" or "ipopt"
solver.options["nlp_scaling_method"] = "user-scaling"
solver.options["relax_integrality"] = "yes"
solver.options["OF_mu_init"] = 0.01  # Pyomo puts this one in an option file
results = solver.solve(model, tee=True)

print(results.solver.termination_condition, round(model.x(), 6), round(model.count(), 6))
print("dual", round(model.dual[model.limit] * 1e12, 6))
