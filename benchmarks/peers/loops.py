"""Times the gradients of Workload.java by CasADi's map and mapaccum, in its interpreter, in milliseconds."""
import statistics
import sys
import time

import casadi
import numpy

WEIGHTS = 50


def logistic(count):
    """The loss as an expression, its variables and their values. The data are a constant of the expression."""
    i, j = numpy.arange(count, dtype=numpy.int64), numpy.arange(WEIGHTS, dtype=numpy.int64)
    features = numpy.outer(j + 1, i + 1) * 7919 % 10007 / 5003.5 - 1
    rows = casadi.DM(numpy.vstack([features, numpy.where(i % 3 == 0, 1.0, -1.0)]))
    w, row = casadi.SX.sym("w", WEIGHTS), casadi.SX.sym("row", WEIGHTS + 1)
    term = casadi.Function("term", [w, row], [casadi.log(1 + casadi.exp(casadi.dot(w, row[:WEIGHTS]) * row[WEIGHTS]))])
    x = casadi.MX.sym("x", WEIGHTS)
    return term.map(count, [True, False], [True])(x, rows), x, 0.3 * numpy.cos(j)


def oscillator(steps):
    s, damping, h = casadi.SX.sym("s", 2), casadi.SX.sym("damping"), 10 / steps
    rate = damping * (1 - s[0] * s[0]) * s[1] - s[0]
    step = casadi.Function("step", [s, damping], [casadi.vertcat(s[0] + h * s[1], s[1] + h * rate)])
    x = casadi.MX.sym("x", 3)
    states = step.mapaccum(steps)(x[:2], x[2])
    return casadi.sumsqr(states[:, -1]), x, numpy.array([1, 0, 0.8])


loss, variables, point = {"logistic": logistic, "oscillator": oscillator}[sys.argv[1]](int(sys.argv[2]))
gradient = numpy.zeros(len(point))
buffer, evaluate = casadi.Function("gradient", [variables], [casadi.gradient(loss, variables)]).buffer()
buffer.set_arg(0, memoryview(point))
buffer.set_res(0, memoryview(gradient))
times = []
for _ in range(5):
    start = time.perf_counter()
    evaluate()
    times.append(time.perf_counter() - start)
print("casadi", 1e3 * statistics.median(times))
print("peer_slope", gradient[0])
