"""Times Fatrop through CasADi, with the problem's functions compiled by gcc."""
import contextlib
import math
import sys
import time

import casadi
import numpy

import casadi_timing

FIRST_BARRIERS = [1e2, 1e1, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5]
PASSES = 3


def best_time(nlp, equality, arguments, costs):
    """Seconds for a solve, on average over the cases, in the fastest pass with the best mu_init that solves all."""

    def solver(functions, mu):
        fatrop = {"print_level": 0, "tol": 1e-8, "mu_init": mu}
        options = {"print_time": False, "structure_detection": "auto", "equality": equality, "fatrop": fatrop}
        return casadi.nlpsol("fatrop", "fatrop", functions, options)

    casadi_timing.BUILD.mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(casadi_timing.BUILD):
        with open(solver(nlp, 1).generate_dependencies("fatrop.c"), encoding="utf-8") as source:
            text = source.read()
    library = casadi_timing.compiled(text)
    seconds, mu = min((_time(solver(library, mu), arguments, costs), mu) for mu in FIRST_BARRIERS)
    if math.isinf(seconds):
        sys.exit("Fatrop missed a reference cost with every mu_init")
    print(f"Fatrop is fastest with mu_init = {mu:g}", file=sys.stderr)
    return seconds


def _time(solver, arguments, costs):
    """Calls through a buffer, so that no time goes into converting Python's values."""
    buffer, solve = solver.buffer()
    outputs = [numpy.zeros(solver.nnz_out(i)) for i in range(solver.n_out())]
    for i, output in enumerate(outputs):
        buffer.set_res(i, memoryview(output))
    best = math.inf
    for _ in range(PASSES):
        total = 0
        for named, cost in zip(arguments, costs):
            inputs = {name: numpy.array(values, dtype=float) for name, values in named.items()}
            for name, values in inputs.items():
                buffer.set_arg(solver.index_in(name), memoryview(values))
            started = time.perf_counter()
            solve()
            total += time.perf_counter() - started
            if not math.isclose(outputs[solver.index_out("f")][0], cost, rel_tol=1e-6):
                return math.inf
        best = min(best, total / len(costs))
    return best
