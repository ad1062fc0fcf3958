"""The racing MPC in CasADi, solved by Fatrop. Prints `fatrop` and the time of a cold solve in microseconds.

usage: racing.py CASES.csv
"""
import csv
import math
import sys

import casadi

import fatrop_timing

N, DT, L_F, L_R = 10, 0.1, 0.79, 0.79
Q, R, P = [5, 5, 3, 0, 0], [0.1, 0.5], [5, 5, 100, 0.3, 0.1]
STATE = ["x", "y", "psi", "v", "steer"]
# Of the controls and the state that follows them.
LOWER = [-5, -0.5, -math.inf, -math.inf, -math.inf, 0, -0.6]
UPPER = [3, 0.5, math.inf, math.inf, math.inf, 10, 0.6]


def rate(s, u):
    """With t = tan(beta), as Tapeline's model is written."""
    t = L_R / (L_F + L_R) * casadi.tan(s[4])
    forward = s[3] / casadi.sqrt(1 + t * t)
    sideways, cos, sin = forward * t, casadi.cos(s[2]), casadi.sin(s[2])
    return casadi.vertcat(forward * cos - sideways * sin, forward * sin + sideways * cos, sideways / L_R, u)


def advance(s, u):
    k1 = rate(s, u)
    k2 = rate(s + DT / 2 * k1, u)
    k3 = rate(s + DT / 2 * k2, u)
    return casadi.cse(s + DT / 6 * (k1 + 2 * k2 + 2 * k3 + rate(s + DT * k3, u)))


def weighted(weights, errors):
    return sum(weight * errors[i] ** 2 for i, weight in enumerate(weights))


def problem():
    s = [casadi.SX.sym("s", 5) for _ in range(N + 1)]
    u = [casadi.SX.sym("u", 2) for _ in range(N)]
    reference = [casadi.SX.sym("r", 5) for _ in range(N + 1)]
    cost = sum(weighted(Q if k < N else P, s[k] - reference[k]) + weighted(R, u[k - 1]) for k in range(1, N + 1))
    gaps = [s[k + 1] - advance(s[k], u[k]) for k in range(N)]
    return {
        "x": casadi.vertcat(*(part for pair in zip(s, u) for part in pair), s[-1]),
        "p": casadi.vertcat(*reference),
        "f": cost,
        "g": casadi.vertcat(gaps[0], s[0] - reference[0], *gaps[1:]),
    }


def arguments(case):
    """A cold start: the reference itself, with zero controls."""
    states = [[float(case[f"{name}_{k}"]) for name in STATE] for k in range(N + 1)]
    zeros = [0] * 5 * (N + 1)
    return {
        "x0": states[0] + [value for state in states[1:] for value in [0, 0, *state]],
        "p": [value for state in states for value in state],
        "lbx": [-math.inf] * 5 + LOWER * N,
        "ubx": [math.inf] * 5 + UPPER * N,
        "lbg": zeros,
        "ubg": zeros,
    }


def main(file):
    with open(file, encoding="utf-8") as text:
        cases = list(csv.DictReader(text))
    nlp = problem()
    costs = [float(case["cost"]) for case in cases]
    print("fatrop", 1e6 * fatrop_timing.best_time(nlp, [True] * nlp["g"].numel(), list(map(arguments, cases)), costs))


if __name__ == "__main__":
    main(*sys.argv[1:])
