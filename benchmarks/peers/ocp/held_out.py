"""Two problems that were written before the solver was tuned, and were not timed until afterwards.

    held_out.py    prints their loop costs, from Ipopt
"""
import casadi as ca
import numpy as np

import constrained
import suite
from suite import Problem


def crane():
    """A crane carries a load 4 m and lifts it. Its accelerations have rate bounds, and a plan must end near rest."""
    def rate(x, u):
        _, rope, angle, speed, hoist, swing = ca.vertsplit(x)
        return ca.vertcat(speed, hoist, swing, u[0], u[1], -(u[0] * ca.cos(angle) + 9.81 * ca.sin(angle) + 2 * hoist * swing) / rope)
    goal = [0, 1, 0, 0, 0, 0]
    inside = lambda x: 1 - ca.sumsqr((x[:6] - ca.DM(goal)) / ca.DM([0.3, 0.1, 0.02, 0.05, 0.05, 0.05]))
    return constrained.limited(Problem(), "crane", [(2, -0.12, 0.12), (3, -1.5, 1.5)], rate=rate, N=40, dt=0.12, substeps=1, x0=[4, 2, 0, 0, 0, 0],
                               xr=goal, ur=[0, 0], Q=[0.1, 0.1, 1, 0.1, 0.1, 0.1], R=[1, 1], low=[-1, -0.6], high=[1, 0.6],
                               rates=[1.5, 1], terminal=inside)


def tanks():
    """Twelve tanks drain into one another, and are asked for levels that would make some of them overflow."""
    def rate(x, u):
        out = ca.DM([0.1 + 0.02 * (i % 3) for i in range(12)]) * ca.sqrt(x)
        return ca.vertcat(*[(u[i // 3] + (0.5 * out[i - 1] if i else 0) if i % 3 == 0 else out[i - 1]) - out[i] for i in range(12)])
    return constrained.limited(Problem(), "tanks", [(i, 0.05, 1.2) for i in range(12)], rate=rate, N=30, dt=1, substeps=1,
                               x0=[0.2 + 0.05 * (i % 5) for i in range(12)], xr=[1.1] * 12, ur=[0] * 4, Q=[1, 3, 10] * 4, R=[1] * 4,
                               low=[0] * 4, high=[0.3] * 4)


SUITE = {p.name: p for p in (crane(), tanks())}

if __name__ == "__main__":
    for p in SUITE.values():
        print(p.name, *map(repr, constrained.closed_loop(p)), sep=",", flush=True)
