"""Fiducial limits for the three reference cases that also carry priors, by plain NumPy on a dense grid.

A fiducial law takes no prior. --with-rate-prior lets the rate's gamma prior into the shape's density all the same,
to show how far that slip moves the limits. Usage: fiducial.py FOLDER [--with-rate-prior]
"""
import json
import sys
from pathlib import Path

import numpy as np
from scipy.special import log_ndtr

DRAWS = 2_000_000
RANDOM = np.random.default_rng(1)
# H, |H'|, d ln H / d shape, the inverse of H, the rate's name and the greatest shape of the grid.
FAMILIES = {
    "unit-gompertz": (lambda x, b: np.expm1(-b * np.log(x)), lambda x, b: b * x ** (-b - 1),
                      lambda x, b: np.log(x) / np.expm1(b * np.log(x)), lambda h, b: (1 + h) ** (-1 / b), "alpha", 15),
    "gompertz": (lambda x, e: np.expm1(e * x) / e, lambda x, e: np.exp(e * x),
                 lambda x, e: -x / np.expm1(-e * x), lambda h, e: np.log1p(e * h) / e, "alpha", 0.008),
    "chen": (lambda x, b: np.expm1(x ** b), lambda x, b: b * x ** (b - 1) * np.exp(x ** b),
             lambda x, b: -x ** b * np.log(x) / np.expm1(-x ** b), lambda h, b: np.log1p(h) ** (1 / b), "theta", 0.6),
}


def units(sample):
    """The failures, and the time at which every unit left the test."""
    failures, exits = [], []
    for group in sample.get("groups", [sample]):
        x = sorted(group["failures"])
        plan = group.get("censoring", {"removals": [0] * len(x), "endTime": 0})
        failures += x
        exits += list(np.repeat(x, 1 + np.array(plan["removals"][:len(x)])))
        exits += [max(x[-1], plan["endTime"])] * sum(r + 1 for r in plan["removals"][len(x):])
    return np.array(failures, float), np.array(exits, float)


def draw(side):
    h, slope, elasticity, _, rate, top = FAMILIES[side["family"]]
    prior = side["priors"][rate] if "--with-rate-prior" in sys.argv else {"shape": 0, "rate": 0}
    x, exits = units(side["sample"])
    grid = (np.arange(20000)[:, None] + 0.5) * top / 20000
    w, r = h(x, grid) / slope(x, grid), elasticity(x, grid)
    jacobian = (w[:, :, None] * w[:, None, :] * abs(r[:, :, None] - r[:, None, :])).sum((1, 2))
    exposure = h(exits, grid).sum(1)
    log_density = np.log(slope(x, grid)).sum(1) - (len(x) + prior["shape"]) * np.log(exposure + prior["rate"]) + np.log(jacobian)
    cdf = np.concatenate([[0], np.cumsum(np.exp(log_density - log_density.max()))])
    shape = np.interp(RANDOM.uniform(0, cdf[-1], DRAWS), cdf, np.linspace(0, top, 20001))
    return shape, RANDOM.gamma(len(x), size=DRAWS) / np.exp(np.interp(shape, grid[:, 0], np.log(exposure)))


def show(case, row, values):
    lower, upper = np.quantile(values, [0.025, 0.975])
    print(f"{case} intervals.{row}: lower {lower:.6g}, upper {upper:.6g}, mean {values.mean():.6g}")


def request(case):
    return json.loads((Path(sys.argv[1]) / f"{case}.json").read_text())["request"]


case = "methods/flood-fiducial-bayes"
beta, alpha = draw(request(case))
show(case, 0, beta)
show(case, 3, -np.expm1(-alpha * FAMILIES["unit-gompertz"][0](0.3, beta)))
show(case, 6, FAMILIES["unit-gompertz"][3](RANDOM.exponential(size=DRAWS) / alpha, beta))

case = "methods/gompertz-hybrid-groups"
eta, alpha = draw(request(case))
show(case, 2, eta)
show(case, 6, np.exp(-alpha * FAMILIES["gompertz"][0](500, eta)))

case = "stress-strength/one-of-six"
(eta, alpha), (beta, theta) = draw(request(case)["strength"]), draw(request(case)["stress"])
reliability = 0
with np.errstate(over="ignore"):
    for score, weight in zip(*np.polynomial.hermite_e.hermegauss(60)):
        # Integrate over the strength of the best of six, against the stress's distribution function.
        log_cdf = log_ndtr(score) / 6
        x = FAMILIES["gompertz"][3](-np.log(-np.expm1(log_cdf)) / alpha, eta)
        reliability += weight / np.sqrt(2 * np.pi) * -np.expm1(-theta * FAMILIES["chen"][0](x, beta))
show(case, 1, reliability)
