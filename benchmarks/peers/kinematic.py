"""The kinematic MPC in CasADi. Prints `name value` lines, with times in microseconds.

usage: kinematic.py CASES.csv N MEASUREMENT...
"""
import csv
import math
import statistics
import sys
import time

import casadi

import casadi_timing
import fatrop_timing

LF, MAX_STEER, MAX_ACCEL = 2.67, math.radians(25), 1
STATE = ["x", "y", "psi", "v", "cte", "epsi"]
PARAMETERS = ["c0", "c1", "c2", "c3", "v_ref"]
IPOPT = {"print_level": 0, "sb": "yes", "tol": 1e-8, "linear_solver": "mumps"}
# What Tapeline sets, to show how much of a difference is due to options.
TUNED = {"mumps_mem_percent": 50, "mumps_pivot_order": 0, "min_refinement_steps": 0, "constr_mult_init_max": 0}
PASSES = 3


def advance(s, u, p, dt):
    x, y, psi, v, _, epsi = casadi.vertsplit(s)
    path = ((p[3] * x + p[2]) * x + p[1]) * x + p[0]
    slope = (3 * p[3] * x + 2 * p[2]) * x + p[1]
    heading = psi + v * u[0] * (dt / LF)
    distance = v * dt
    return casadi.vertcat(
        x + distance * casadi.cos(psi),
        y + distance * casadi.sin(psi),
        heading,
        v + u[1] * dt,
        path - y - distance * casadi.sin(epsi),
        heading - casadi.atan(slope),
    )


class Problem:
    """As a CasADi user would write it: six states, with the weights and the time step as constants."""

    def __init__(self, n, dt):
        self.n = n
        p = casadi.SX.sym("p", len(PARAMETERS))
        s = [casadi.SX.sym("s", 6) for _ in range(n)]
        u = [casadi.SX.sym("u", 2) for _ in range(n - 1)]
        cost = sum(2000 * sk[4] ** 2 + 2000 * sk[5] ** 2 + (sk[3] - p[4]) ** 2 for sk in s)
        cost += sum(5 * uk[0] ** 2 + 5 * uk[1] ** 2 for uk in u)
        cost += sum(200 * (b[0] - a[0]) ** 2 + 10 * (b[1] - a[1]) ** 2 for a, b in zip(u, u[1:]))
        self.nlp = {
            "x": casadi.vertcat(*(part for pair in zip(s, u) for part in pair), s[-1]),
            "p": p,
            "f": cost,
            "g": casadi.vertcat(*(advance(s[k], u[k], p, dt) - s[k + 1] for k in range(n - 1))),
        }
        self.step = casadi.Function("step", [s[0], p], [advance(s[0], [0, 0], p, dt)])

    def arguments(self, case):
        """A cold start: the roll-out with zero controls."""
        state = [float(case[name]) for name in STATE]
        p = [float(case[name]) for name in PARAMETERS]
        start, upper = list(state), list(state)
        for _ in range(self.n - 1):
            start += [0, 0, *self.step(start[-6:], p).nonzeros()]
            upper += [MAX_STEER, MAX_ACCEL] + [math.inf] * 6
        lower = state + [-bound for bound in upper[6:]]
        named = {"x0": start, "p": p, "lbx": lower, "ubx": upper, "lbg": 0, "ubg": 0}
        return {name: casadi.DM(value) for name, value in named.items()}

    def ipopt(self, options):
        return casadi.nlpsol("ipopt", "ipopt", self.nlp, {"print_time": False, "ipopt": IPOPT | options})

    def all_derivatives(self):
        x, p, f, g = (self.nlp[name] for name in "xpfg")
        weight, multipliers = casadi.SX.sym("weight"), casadi.SX.sym("multipliers", g.numel())
        hessian = casadi.tril(casadi.hessian(weight * f + casadi.dot(multipliers, g), x)[0])
        outputs = [f, casadi.gradient(f, x), g, casadi.jacobian(g, x), hessian]
        return casadi.Function("derivatives", [x, p, weight, multipliers], outputs, {"cse": True})


class StagedProblem(Problem):
    """For Fatrop, whose costs belong to single stages: the state carries the last controls, as Tapeline's does."""

    def __init__(self, n, dt):
        super().__init__(n, dt)
        p = self.nlp["p"]
        first = casadi.SX.sym("first", 6)
        # The first stage has no last controls, which spares Fatrop two variables and their constraints.
        s = [casadi.SX.sym("s", 8 if k else 6) for k in range(n)]
        u = [casadi.SX.sym("u", 2) for _ in range(n - 1)]
        cost = sum(2000 * sk[4] ** 2 + 2000 * sk[5] ** 2 + (sk[3] - p[4]) ** 2 for sk in s)
        cost += sum(5 * uk[0] ** 2 + 5 * uk[1] ** 2 for uk in u)
        cost += sum(200 * (uk[0] - sk[6]) ** 2 + 10 * (uk[1] - sk[7]) ** 2 for sk, uk in zip(s[1:], u[1:]))
        gaps = [s[k + 1] - casadi.vertcat(advance(s[k][:6], u[k], p, dt), u[k]) for k in range(n - 1)]
        self.nlp = {
            "x": casadi.vertcat(*(part for pair in zip(s, u) for part in pair), s[-1]),
            "p": casadi.vertcat(p, first),
            "f": cost,
            "g": casadi.vertcat(gaps[0], s[0] - first, *gaps[1:]),
        }

    def arguments(self, case):
        state = [float(case[name]) for name in STATE]
        p = [float(case[name]) for name in PARAMETERS]
        start, upper, last = list(state), [math.inf] * 6, state
        for _ in range(self.n - 1):
            last = self.step(last, p).nonzeros()
            start += [0, 0, *last, 0, 0]
            upper += [MAX_STEER, MAX_ACCEL] + [math.inf] * 8
        zeros = [0] * self.nlp["g"].numel()
        return {"x0": start, "p": p + state, "lbx": [-b for b in upper], "ubx": upper, "lbg": zeros, "ubg": zeros}


def check(cost, case):
    if not math.isclose(float(cost), float(case["cost"]), rel_tol=1e-6):
        sys.exit(f"CasADi's cost is {cost}, but the reference is {case['cost']}")


def time_derivatives(problem, case, timer):
    """At the solution of the case."""
    arguments = problem.arguments(case)
    solution = problem.ipopt({})(**arguments)
    seconds, outputs = timer(problem.all_derivatives(), [solution["x"], arguments["p"], 1, solution["lam_g"]])
    check(outputs[0][0], case)
    return seconds


def time_solves(problem, cases, solver):
    """The mean over the cases, in the median pass. The start is made outside the timing."""
    prepared = [problem.arguments(case) for case in cases]
    passes = []
    for _ in range(PASSES):
        started = time.perf_counter()
        solutions = [solver(**arguments) for arguments in prepared]
        passes.append((time.perf_counter() - started) / len(cases))
        for solution, case in zip(solutions, cases):
            check(solution["f"], case)
    return statistics.median(passes)


def time_fatrop(file_cases, n, dt):
    problem = StagedProblem(n, dt)
    arguments = [problem.arguments(case) for case in file_cases]
    equality = [True] * problem.nlp["g"].numel()
    return fatrop_timing.best_time(problem.nlp, equality, arguments, [float(case["cost"]) for case in file_cases])


def main(file, n, *wanted):
    with open(file, encoding="utf-8") as text:
        cases = [row for row in csv.DictReader(text) if row["N"] == n and row["cte_model"] == "consistent"]
    problem = Problem(int(n), float(cases[0]["dt"]))
    measurements = {
        "interpreter": lambda: time_derivatives(problem, cases[0], casadi_timing.time_interpreted),
        "gcc": lambda: time_derivatives(problem, cases[0], casadi_timing.time_compiled),
        "fatrop": lambda: time_fatrop(cases, int(n), float(cases[0]["dt"])),
        "ipopt": lambda: time_solves(problem, cases, problem.ipopt({})),
        "ipopt_tuned": lambda: time_solves(problem, cases, problem.ipopt(TUNED)),
    }
    for name in wanted:
        print(name, 1e6 * measurements[name](), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
