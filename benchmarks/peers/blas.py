"""Prints the GFlop/s of the BLAS that NumPy has, on one thread, for the product of two matrices of the given order."""
import os
import sys
import timeit

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy  # noqa: E402, since it reads the variable as it loads

BATCH = 20  # products in one call, so that Python's own time hardly counts

order = int(sys.argv[1])
factors = [numpy.broadcast_to(numpy.random.rand(order, order), (BATCH, order, order)) for _ in range(2)]
results = numpy.empty((BATCH, order, order))
calls = max(1, 10**8 // (BATCH * order**3))
seconds = min(timeit.repeat(lambda: numpy.matmul(*factors, out=results), number=calls, repeat=20)) / (calls * BATCH)
print(2 * order**3 / seconds / 1e9)
