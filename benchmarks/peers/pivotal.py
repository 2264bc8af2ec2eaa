"""The flood interval in NumPy, with the pivot tabulated and interpolated. Prints its median seconds, then its answer."""
import sys
import timeit

import numpy as np

x = np.sort(np.loadtxt(sys.argv[1]))[::-1]
n = len(x)
DRAWS = 100_000


def interval():
    random = np.random.default_rng(1)
    grid = np.linspace(1e-6, 12, 256)
    h = np.expm1(-grid[:, None] * np.log(x))
    s = h.cumsum(axis=1) + np.arange(n - 1, -1, -1) * h
    w = 2 * np.log(s[:, -1:] / s).sum(axis=1)
    beta = np.interp(random.chisquare(2 * n - 2, DRAWS), w, grid)
    alpha = random.chisquare(2 * n, DRAWS) / 2 * np.exp(-np.interp(beta, grid, np.log(s[:, -1])))
    return np.quantile(-np.expm1(-alpha * np.expm1(-beta * np.log(0.3))), [0.025, 0.975])


print(np.median(timeit.repeat(interval, number=1, repeat=100)), *interval())
