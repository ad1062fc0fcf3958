"""Races whole processes of `tapeline solve` and of Ipopt on large models, which it first writes with Pyomo.

    large.py FOLDER [NAME...]
"""
import json
import math
import os
import random
import re
import statistics
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import pyomo.environ as pyo


def heat(points, axes):
    """Steers the solution y of -Δy + y³ = u on a grid towards a bump that its bound cuts off."""
    model, spacing = pyo.ConcreteModel(), 1 / (points + 1)
    grid = list(product(range(points), repeat=axes))
    model.y = pyo.Var(grid, bounds=(None, 0.8), initialize=0)
    model.u = pyo.Var(grid, bounds=(-5, 30), initialize=0)
    model.equations = pyo.ConstraintList()
    squares = []
    for cell in grid:
        beside = [tuple(k + step * (a == axis) for a, k in enumerate(cell)) for axis in range(axes) for step in (-1, 1)]
        stencil = 2 * axes * model.y[cell] - sum(model.y[other] for other in beside if other in model.y)
        model.equations.add(stencil + spacing**2 * (model.y[cell] ** 3 - model.u[cell]) == 0)
        bump = 1.2 * math.prod(math.sin(math.pi * spacing * (k + 1)) for k in cell)
        squares.append((model.y[cell] - bump) ** 2 + 1e-4 * model.u[cell] ** 2)
    model.objective = pyo.Objective(expr=sum(squares))
    return model


def portfolio(assets):
    """Mean and variance, with a dense covariance."""
    model, generator = pyo.ConcreteModel(), random.Random(1)
    sector = [generator.random() for _ in range(assets)]
    gain = [0.05 * generator.random() for _ in range(assets)]
    x = model.x = pyo.Var(range(assets), bounds=(0, 1), initialize=1 / assets)

    def weight(i, j):
        return 1.1 if i == j else 2 * math.exp(-5 * abs(sector[i] - sector[j]))

    variance = sum(weight(i, j) * x[i] * x[j] for i in x for j in range(i + 1))
    model.objective = pyo.Objective(expr=variance - sum(gain[i] * x[i] for i in x))
    model.invested = pyo.Constraint(expr=sum(x[i] for i in x) == 1)
    return model


def charges(count):
    """Thomson's problem, from random points of the sphere."""
    model, generator = pyo.ConcreteModel(), random.Random(2)
    p = model.p = pyo.Var(range(count), range(3))
    model.on_sphere = pyo.ConstraintList()
    for i in range(count):
        direction = [generator.gauss(0, 1) for _ in range(3)]
        for axis in range(3):
            p[i, axis] = direction[axis] / math.hypot(*direction)
        model.on_sphere.add(p[i, 0] ** 2 + p[i, 1] ** 2 + p[i, 2] ** 2 == 1)
    squares = (sum((p[i, axis] - p[j, axis]) ** 2 for axis in range(3)) for i in range(count) for j in range(i))
    model.objective = pyo.Objective(expr=sum(1 / pyo.sqrt(square) for square in squares))
    return model


def network(side):
    """Dispatches generators on a grid of lossless power lines, each of which carries the sine of its angle."""
    model, generator = pyo.ConcreteModel(), random.Random(3)
    buses = list(product(range(side), repeat=2))
    lines = [((i, j), to) for i, j in buses for to in ((i + 1, j), (i, j + 1)) if max(to) < side]
    model.angle = pyo.Var(buses, initialize=0)
    model.flow = pyo.Var(range(len(lines)), bounds=(-0.6, 0.6), initialize=0)
    model.output = pyo.Var([(i, j) for i, j in buses if i % 3 == 1 and j % 3 == 1], bounds=(0, 2), initialize=0.9)
    model.angle[0, 0].fix(0)
    model.laws = pyo.ConstraintList()
    inflow = {bus: model.output[bus] if bus in model.output else 0 for bus in buses}
    for k, (start, end) in enumerate(lines):
        model.laws.add(model.flow[k] == generator.uniform(2, 6) * pyo.sin(model.angle[start] - model.angle[end]))
        inflow[start], inflow[end] = inflow[start] - model.flow[k], inflow[end] + model.flow[k]
    for bus in buses:
        model.laws.add(inflow[bus] == generator.uniform(0.05, 0.15))
    model.objective = pyo.Objective(expr=sum(generator.uniform(1, 2) * g**2 for g in model.output.values()))
    return model


def collocation(intervals):
    """Damps Van der Pol's oscillator with a bounded control, by Hermite-Simpson collocation."""
    model, h = pyo.ConcreteModel(), 10 / intervals
    nodes = range(2 * intervals + 1)
    x = model.x = pyo.Var(nodes, range(2), bounds=lambda _, k, i: (-0.25 if i == 0 else None, None), initialize=0)
    u = model.u = pyo.Var(nodes, bounds=(-0.75, 1), initialize=0)
    x[0, 0].fix(0)
    x[0, 1].fix(1)
    rate = [((1 - x[k, 1] ** 2) * x[k, 0] - x[k, 1] + u[k], x[k, 0]) for k in nodes]
    model.defects = pyo.ConstraintList()
    for k, i in product(range(0, 2 * intervals, 2), range(2)):
        model.defects.add(x[k + 1, i] == (x[k, i] + x[k + 2, i]) / 2 + h / 8 * (rate[k][i] - rate[k + 2][i]))
        model.defects.add(x[k + 2, i] == x[k, i] + h / 6 * (rate[k][i] + 4 * rate[k + 1][i] + rate[k + 2][i]))
    model.objective = pyo.Objective(expr=sum(x[k, 0] ** 2 + x[k, 1] ** 2 + u[k] ** 2 for k in nodes))
    return model


MODELS = {
    "heat100": (heat, 100, 2),
    "heat300": (heat, 300, 2),
    "heat3d": (heat, 25, 3),
    "portfolio1000": (portfolio, 1000),
    "charges200": (charges, 200),
    "network": (network, 120),
    "collocation": (collocation, 20_000),
}
ON_REQUEST = {"portfolio2000": (portfolio, 2000)}

# Thomson's problem has many local minima of nearly the same energy.
TOLERANCES = {"charges200": 1e-3}


def measure(*command):
    """The process's output, its seconds, and its peak memory in MB. GNU time is small, so it adds none of its own."""
    start = time.perf_counter()
    done = subprocess.run(
        ["time", "-f", "%M", *command], capture_output=True, text=True, check=True, env=os.environ | {"OMP_NUM_THREADS": "1"}
    )
    return done.stdout, time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024


def race(name, file):
    ours = ["./tapeline", "solve", file, "--solver", "builtin", "--json"]
    text, seconds, memory = measure(*ours)
    alone_text, alone, _ = measure(*ours, "--option", "threads=1")
    log, peer, peer_memory = measure(Path(sys.executable).with_name("ipopt"), file)
    result = json.loads(text)
    objective = float(re.search(r"Objective\.+:\s+\S+\s+(\S+)", log)[1])
    if "Optimal Solution Found" not in log or json.loads(alone_text)["objective"] != result["objective"]:
        sys.exit(f"{name}: Ipopt failed, or our result depends on the threads")
    if not math.isclose(result["objective"], objective, rel_tol=TOLERANCES.get(name, 1e-5)):
        sys.exit(f"{name}: our objective is {result['objective']}, and Ipopt's {objective}")
    iterations = re.search(r"Number of Iterations\.+: (\d+)", log)[1]
    print(
        f"| `{name}` | {result['iterations']}, {iterations} | {seconds:.1f} | {alone:.1f} | {peer:.1f}"
        f" | {seconds / peer:.2f} | {memory:.0f}, {peer_memory:.0f} |",
        flush=True,
    )
    return seconds / peer


folder, names = Path(sys.argv[1]), sys.argv[2:] or list(MODELS)
folder.mkdir(parents=True, exist_ok=True)
for name in names:
    if not (folder / f"{name}.nl").exists():
        write, *sizes = (MODELS | ON_REQUEST)[name]
        write(*sizes).write(str(folder / "partial.nl"))
        (folder / "partial.nl").rename(folder / f"{name}.nl")
print("| Model | Iterations: ours, Ipopt's | Our seconds | On one thread | Ipopt's | Ours / Ipopt's | Peak MB: ours, Ipopt's |")
print("|---" * 7 + "|")
ratios = [race(name, folder / f"{name}.nl") for name in names]
print(f"The geometric mean is {statistics.geometric_mean(ratios):.2f}.")
