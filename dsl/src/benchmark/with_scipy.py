"""The sweeps with SciPy's LSODA. Usage: with_scipy.py WORKLOAD TOLERANCE RUNS check|time"""
import math
import sys
import timeit

import numpy as np
from scipy.integrate import odeint, solve_ivp

name, tolerance, shares = sys.argv[1], float(sys.argv[2]), np.linspace(0, 1, int(sys.argv[3]))
START = [1e6 - 10, 0, 10, 0]


def seir(t, y, beta):
    infections = beta * y[0] * y[2] / 1e6
    return -infections, infections - 0.2 * y[1], 0.2 * y[1] - 0.1 * y[2], 0.1 * y[2]


def seasonal(t, y, swing):
    infections = 1000 * (1 + swing * math.cos(2 * math.pi * t)) * y[0] * y[2]
    return 0.02 * (1 - y[0]) - infections, infections - 45.645 * y[1], 45.625 * y[1] - 73.02 * y[2], 73 * y[2] - 0.02 * y[3]


def stiff(t, y, k):
    a, c = -k * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return a, -a - c, c


def solve(model, start, times, value, floor=1.0):
    return odeint(model, start, times, (value,), rtol=tolerance, atol=tolerance * floor, mxstep=10**7, tfirst=True)


def peak(share):
    turns = solve_ivp(seir, (0, 365), START, "LSODA", args=(0.3 + 0.4 * share,), rtol=tolerance, atol=tolerance,
                      events=lambda t, y, beta: 0.2 * y[1] - 0.1 * y[2]).y_events[0]
    return turns[:, 2].max()


run = {
    "last": lambda u: solve(seir, START, [0, 365], 0.3 + 0.4 * u)[1, 3],
    "peak": peak,
    "rows": lambda u: solve(seir, START, np.arange(366.0), 0.3 + 0.4 * u),
    "seasonal": lambda u: solve(seasonal, [0.06, 0, 0.001, 0.939], [0, 100], 0.04 + 0.02 * u, 1e-6)[1, 2],
    "stiff": lambda u: solve(stiff, [1, 0, 0], [0, 1e11], 0.03 + 0.02 * u, 1e-14)[1, 0],
}[name]

if sys.argv[4] == "time":
    print(min(timeit.repeat(lambda: [run(u) for u in shares], number=1, repeat=3)) / len(shares) * 1e6)
else:
    print("\n".join(repr(float(value)) for u in shares for value in np.ravel(run(u))))
