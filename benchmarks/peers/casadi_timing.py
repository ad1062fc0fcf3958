"""Times a CasADi function in its interpreter and as C code, called from C."""
import ctypes
import hashlib
import statistics
import subprocess
import sys
import time
from pathlib import Path

import casadi
import numpy

HERE = Path(__file__).parent
BUILD = HERE.parent / "target" / "peers"
GCC = ["gcc", "-O3", "-march=native", "-shared", "-fPIC"]


def shipped(name):
    """The path of a library that comes with CasADi, in its environment from conda-forge."""
    return str(min((Path(sys.prefix) / "lib").glob(name + "*")))


def compiled(source):
    """The path of a shared library of the C text. Large functions take gcc a minute, so libraries are kept."""
    BUILD.mkdir(parents=True, exist_ok=True)
    library = BUILD / (hashlib.sha256(source.encode()).hexdigest()[:16] + ".so")
    if not library.exists():
        subprocess.run([*GCC, "-x", "c", "-", "-o", library, "-lm"], input=source.encode(), check=True)
    return str(library)


def c_source(*functions):
    generator = casadi.CodeGenerator("generated")
    for function in functions:
        generator.add(function)
    return generator.dump()


def freshly_compiled(function):
    """For timing gcc too, so no kept library may serve."""
    return casadi.external(function.name(), compiled(c_source(function) + f"/* {time.time_ns()} */"))


def time_interpreted(function, arguments, *rounds):
    """Seconds a call, and the results."""
    BUILD.mkdir(parents=True, exist_ok=True)
    saved = BUILD / "function.casadi"
    function.save(str(saved))
    library = ctypes.CDLL(shipped("libcasadi.so"))
    library.casadi_c_clear()
    if library.casadi_c_push_file(bytes(saved)) or library.casadi_c_activate(0):
        raise RuntimeError("CasADi could not load " + function.name())
    return _time(library.casadi_c_eval, function, arguments, *rounds)


def time_compiled(function, arguments, *rounds):
    """Seconds a call, and the results."""
    return _time(ctypes.CDLL(compiled(c_source(function)))[function.name()], function, arguments, *rounds)


def _time(entry, function, arguments, round_seconds=0.2, round_count=7):
    seconds_for = ctypes.CDLL(compiled((HERE / "call_loop.c").read_text())).seconds_for
    seconds_for.restype = ctypes.c_double
    inputs = [numpy.array(argument, dtype=float).ravel() for argument in arguments]
    outputs = [numpy.zeros(function.nnz_out(i)) for i in range(function.n_out())]
    arg = (ctypes.c_void_p * function.sz_arg())(*(array.ctypes.data for array in inputs))
    res = (ctypes.c_void_p * function.sz_res())(*(array.ctypes.data for array in outputs))
    iw = (ctypes.c_longlong * (function.sz_iw() + 1))()
    w = (ctypes.c_double * (function.sz_w() + 1))()
    calls = 1
    while seconds_for(entry, arg, res, iw, w, ctypes.c_long(calls)) < round_seconds:
        calls *= 2
    rounds = [seconds_for(entry, arg, res, iw, w, ctypes.c_long(calls)) / calls for _ in range(round_count)]
    return statistics.median(rounds), outputs
