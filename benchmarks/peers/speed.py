"""The speed tests in CasADi.

Arguments: the minimum time, then options. Input: a Case as text. Output: seconds a call, then the first result.
The functions are built from matrix operations where they can be, so that little of the set-up is Python's.
"""
import sys
import time

import casadi
import numpy

import casadi_timing

POINT_COUNT = 8
CASH_KARP = [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [3 / 10, -9 / 10, 6 / 5],
    [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
    [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
    [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771],
]


def minor(x, n, row, columns):
    if row == n - 1:
        return x[row * n + columns[0]]
    total = 0
    for k, j in enumerate(columns):
        term = x[row * n + j] * minor(x, n, row + 1, columns[:k] + columns[k + 1:])
        total = total - term if k % 2 else total + term
    return total


def integrate(y, n, linear):
    def slope(at):
        return casadi.vertcat(0, at[: n - 1] if linear else -at[1:] ** 2 / at[: n - 1]) if n > 1 else 0

    def advanced(slopes):
        return sum((0.1 * weight * k for weight, k in zip(CASH_KARP[len(slopes)], slopes)), y)

    for _ in range(10):
        slopes = []
        for _ in range(6):
            slopes.append(slope(advanced(slopes)))
        y = advanced(slopes)
    return y


def derivative(test, n, x, coefficients, rows, columns):
    """A matrix whose nonzeros, column by column, are the result row by row."""
    if test == "det_minor":
        return casadi.gradient(minor(casadi.vertsplit(x), n, 0, list(range(n))), x)
    if test == "mat_mul":
        matrix = casadi.reshape(x, n, n)
        return casadi.gradient(casadi.sum1(casadi.vec(matrix @ matrix)), x)
    if test == "poly":
        return casadi.densify(casadi.hessian(casadi.polyval(casadi.SX(coefficients[::-1]), x), x)[0])
    if test == "sparse_jacobian":
        sums = casadi.DM.ones(casadi.Sparsity.triplet(2 * n, len(rows), rows, list(range(len(rows)))))
        return casadi.jacobian(casadi.mtimes(sums, casadi.exp(x[columns] ** 2 / 2)), x).T
    if test == "sparse_hessian":
        return casadi.triu(casadi.hessian(casadi.sum1(casadi.exp(x[rows] * x[columns])), x)[0])
    return casadi.densify(casadi.jacobian(integrate(x, n, test == "ode"), x).T)


def main(minimum, options):
    words = iter(sys.stdin.read().split())
    test, n = next(words), int(next(words))
    points, coefficients, terms = ([float(next(words)) for _ in range(int(next(words)))] for _ in range(3))
    point = points[: len(points) // POINT_COUNT]
    rows, columns = [int(i) for i in terms[::2]], [int(j) for j in terms[1::2]]

    def build():
        x = casadi.SX.sym("x", len(point))
        result = derivative(test, n, x, coefficients, rows, columns)
        return casadi.Function("speed", [x], [result], {"cse": "optimize" in options})

    if "onetape" in options:
        timer = casadi_timing.time_compiled if "compile" in options else casadi_timing.time_interpreted
        seconds, (result,) = timer(build(), [point], minimum, 1)
    else:
        calls, start = 0, time.perf_counter()
        while calls == 0 or time.perf_counter() - start < minimum:
            function = casadi_timing.freshly_compiled(build()) if "compile" in options else build()
            result = function(point)
            calls += 1
        seconds, result = (time.perf_counter() - start) / calls, numpy.array(result.nonzeros())
    print("\n".join(repr(float(value)) for value in [seconds, *result]))


main(float(sys.argv[1]), sys.argv[2:])
