"""Fatrop, on CasADi's interpreter, in closed loop on the problems of ControlProblem.java.

    ocp.py NAME    prints the mean warm step in microseconds, and the loop's summed stage cost
"""
import sys
import time
from dataclasses import dataclass
from typing import Callable

import casadi
import numpy

GRAVITY = 9.81
LOOP_STEPS = 40


@dataclass
class Tracking:
    rate: Callable
    start: numpy.ndarray
    goal: numpy.ndarray
    state_weights: list
    controls: int
    control_weight: float
    limits: tuple
    resting_control: float = 0
    steps: int = 20
    time_step: float = 0.05
    substeps: int = 1

    def state_cost(self, x):
        return casadi.dot(casadi.DM(self.state_weights), (x - self.goal) ** 2)

    def stage_cost(self, x, u):
        return self.state_cost(x) + self.control_weight * casadi.sumsqr(u - self.resting_control)

    def rk4(self):
        first, u = casadi.SX.sym("x", len(self.start)), casadi.SX.sym("u", self.controls)
        h, x = self.time_step / self.substeps, first
        for _ in range(self.substeps):
            k = [self.rate(x, u)]
            for node in (0.5, 0.5, 1):
                k.append(self.rate(x + node * h * k[-1], u))
            x = x + h / 6 * (k[0] + 2 * k[1] + 2 * k[2] + k[3])
        return casadi.Function("rk4", [first, u], [x])


def cart_pole(x, u):
    sin, cos = casadi.sin(x[1]), casadi.cos(x[1])
    push = (u + 0.1 * sin * (0.8 * x[3] ** 2 - GRAVITY * cos)) / (1 + 0.1 * sin**2)
    return casadi.vertcat(x[2:], push, (GRAVITY * sin - cos * push) / 0.8)


def quadrotor(x, u):
    w, axis, spin = x[3], x[4:7], x[10:]
    i, j, k = casadi.vertsplit(axis)
    up = casadi.vertcat(2 * (i * k + w * j), 2 * (j * k - w * i), 1 - 2 * (i * i + j * j))
    turning = casadi.vertcat(-casadi.dot(axis, spin), w * spin + casadi.cross(axis, spin)) / 2
    torques = casadi.vertcat(
        15 * (u[1] - u[3]) - spin[1] * spin[2], 15 * (u[2] - u[0]) + spin[0] * spin[2], u[0] - u[1] + u[2] - u[3]
    )
    return casadi.vertcat(x[7:10], turning, up * casadi.sum1(u) - casadi.DM([0, 0, GRAVITY]), torques)


def chain(x, u):
    free = (x.numel() - 3) // 2
    points = casadi.vertsplit(casadi.vertcat(0, 0, 0, x[: free + 3]), 3)
    spans = [far - near for near, far in zip(points, points[1:])]
    forces = [(1 - 0.033 / casadi.norm_2(span)) * span for span in spans]
    pulls = [(far - near) / 0.033 - casadi.DM([0, 0, GRAVITY]) for near, far in zip(forces, forces[1:])]
    return casadi.vertcat(x[free + 3 :], u, *pulls)


def pendulums(x, u):
    count = u.numel()
    angles = x[:count]
    springs = sum(casadi.sin(angles[[(i + side) % count for i in range(count)]] - angles) for side in (-1, 1))
    return casadi.vertcat(x[count:], GRAVITY * casadi.sin(angles) + 2 * springs + u)


def named(name):
    if name == "cartpole":
        return Tracking(cart_pole, numpy.array([1, 0.5, 0, 0]), numpy.zeros(4), [10, 10, 0.1, 0.1], 1, 0.01, (-15, 15))
    if name == "quadrotor":
        hover = numpy.eye(13)[3]
        weights = numpy.repeat([10, 5, 1, 0.1], [3, 4, 3, 3])
        return Tracking(quadrotor, numpy.r_[2, -1, 1, hover[3:]], hover, weights, 4, 0.1, (0, 6), GRAVITY / 4)
    if name == "pendulums":
        start = numpy.r_[0.6 * numpy.sin(1 + 2 * numpy.arange(12)), numpy.zeros(12)]
        return Tracking(pendulums, start, 0 * start, numpy.repeat([10, 0.1], 12), 12, 0.01, (-8, 8))
    masses = int(name.removeprefix("chain"))
    line = numpy.zeros(6 * masses + 3)
    line[: 3 * masses + 1 : 3] = 0.2 * numpy.arange(1, masses + 2)
    weights = numpy.repeat([0, 25, 1], [3 * masses, 3, 3 * masses])
    return Tracking(chain, line, line, weights, 3, 0.1, (-1, 1), steps=40, time_step=0.2, substeps=2)


def fatrop(problem, step):
    """The variables and constraints are in the order of the stages, as Fatrop needs."""
    measured = casadi.MX.sym("measured", len(problem.start))
    variables, gaps, cost = [casadi.MX.sym("x", measured.numel())], [], 0
    for _ in range(problem.steps):
        x, u, after = variables[-1], casadi.MX.sym("u", problem.controls), casadi.MX.sym("x", measured.numel())
        variables += [u, after]
        gaps.append(after - step(x, u))
        cost += problem.stage_cost(x, u)
    gaps.insert(1, variables[0] - measured)
    cost += 10 * problem.state_cost(variables[-1])
    nlp = {"x": casadi.vertcat(*variables), "p": measured, "f": cost, "g": casadi.vertcat(*gaps)}
    options = {"print_time": False, "structure_detection": "auto", "equality": [True] * nlp["g"].numel()}
    return casadi.nlpsol("ocp", "fatrop", nlp, options | {"fatrop": {"print_level": 0, "tol": 1e-6, "mu_init": 1e-3}})


def main(name):
    problem = named(name)
    step = problem.rk4()
    solver = fatrop(problem, step)
    x, states = problem.start, len(problem.start)
    width = states + problem.controls

    def over_horizon(state, control):
        stage = numpy.r_[numpy.broadcast_to(state, states), [control] * problem.controls]
        return numpy.resize(stage, problem.steps * width + states)

    bounds = {"lbx": over_horizon(-numpy.inf, problem.limits[0]), "ubx": over_horizon(numpy.inf, problem.limits[1])}
    plan, seconds, cost = over_horizon(x, problem.resting_control), [], 0
    for _ in range(LOOP_STEPS):
        started = time.thread_time()
        solution = solver(x0=plan, p=x, lbg=0, ubg=0, **bounds)
        seconds.append(time.thread_time() - started)
        plan = solution["x"].full().ravel()
        u = plan[states:width]
        cost += float(problem.stage_cost(casadi.DM(x), casadi.DM(u)))
        x = step(x, u).full().ravel()
        plan = numpy.r_[plan[width:], plan[-width:]]
    print("fatrop", 1e6 * numpy.mean(seconds[1:]))
    print("cost", cost)


if __name__ == "__main__":
    main(sys.argv[1])
