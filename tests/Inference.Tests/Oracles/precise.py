"""Writes functions.json, laws.json and families.json from textbook formulas in mpmath: python3 precise.py"""
import json
from mpmath import mp, mpf, exp, log, expm1, log1p, ncdf, npdf, gammainc, loggamma, digamma, euler, inf, quad, diff, hyp1f1

mp.dps = 120


def write(name, rows):
    with open(name, "w") as file:
        file.write("[\n" + ",\n".join(json.dumps(row) for row in rows) + "\n]\n")


def log1mexp(a):
    return log(-expm1(-a)) if a < 1 else log1p(-exp(-a))


positive = [1e-300, 1e-17, 1e-9, 9e-4, 1.1e-3, 0.07, 0.3466, 0.69, 0.71, 1, 2.5, 9.99, 10, 17, 36.9, 37.1, 100, 700]
signed = [-x for x in reversed(positive)] + positive
huge = [1e5, 1e12, 1e300]
functions = {
    "Exp": (exp, signed),
    "ExpM1": (expm1, signed),
    "Log": (log, [5e-324, 1e-310, 1 - 2**-53, 1 + 2**-52, 0.7071, 1.4143] + positive + huge),
    "Log1P": (log1p, [-1 + 2**-53, -0.5, -1e-9, -1e-17] + positive + huge),
    "Softplus": (lambda x: log1p(exp(x)), signed + [1e5]),
    "LogSoftplus": (lambda x: log(log1p(exp(x))), signed + [-1e5, 1e5]),
    "Log1MExp": (log1mexp, positive),
    "LogExpM1": (lambda a: log(expm1(a)), positive + [1e5]),
    "LogExpM1OfExp": (lambda x: exp(x) + log1mexp(exp(x)), [x for x in signed if x < 20] + [-1e5]),
    "Log1MExpOfExp": (lambda x: log1mexp(exp(x)), [x for x in signed if x < 5] + [-1e5]),
    "LogNegLog1MExp": (lambda a: log(-log1mexp(a)), positive + [1e5]),
    "ExprelElasticity": (lambda u: -u / expm1(-u) - 1, positive[1:] + [1e5]),
    "LogGamma": (loggamma, positive + huge),
    "HarmonicOfExp": (lambda x: digamma(1 + exp(x)) + euler, [-100, -12.1, -11.9] + [x for x in signed if x > -20]),
}
write("functions.json", [{"name": name, "x": xs, "values": [float(f(mpf(x))) for x in xs]} for name, (f, xs) in functions.items()])


def gamma_tails(k, x):
    if x < k + 40 * k**0.5:
        with mp.workdps(500):
            lower = exp(k * log(x) - x - loggamma(k + 1)) * hyp1f1(1, k + 1, x, maxterms=10**7)
            return lower, 1 - lower
    upper = gammainc(k, x, regularized=True)
    return 1 - upper, upper


def logs(lower, upper):
    return (log(lower), log1p(-lower)) if lower < upper else (log1p(-upper), log(upper))


def law_row(name, shape, zs, tails, density):
    return {"law": name, "shape": shape, "points": [[z, *map(float, logs(*tails(mpf(z)))), float(log(density(mpf(z))))] for z in zs]}


zs = [-300, -45, -37, -8, -1, -1e-3, 0, 0.4, 2, 6]
laws = [
    law_row("normal", 1, zs + [30, 42, 1000], lambda z: (ncdf(z), ncdf(-z)), npdf),
    law_row("logistic", 1, zs + [40, 800], lambda z: (1 / (1 + exp(-z)), 1 / (1 + exp(z))), lambda z: exp(z) / (1 + exp(z)) ** 2),
    law_row("smallest", 1, zs + [20], lambda z: (-expm1(-exp(z)), exp(-exp(z))), lambda z: exp(z - exp(z))),
    law_row("largest", 1, [-z for z in zs], lambda z: (exp(-exp(-z)), -expm1(-exp(-z))), lambda z: exp(-z - exp(-z))),
]
for shape in [0.001, 0.05, 0.5, 1, 3.7, 40, 499, 501, 2e4, 1e6]:
    k = mpf(shape)
    if shape < 10:
        zs = [-200, -20, -3, -0.5, 0] + [float(log(1 + x / k)) for x in [0.5, 3.9, 4.5, 9, 40, 600]]
    else:
        zs = [s / shape**0.5 for s in [-30, -6, -5, -1, 0, 0.01, 1.9, 2.3, 5, 6, 12]]
    laws.append(law_row("gamma", shape, zs, lambda z: gamma_tails(k, k * exp(z)), lambda z: exp(k * (log(k) + z - exp(z)) - loggamma(k))))
write("laws.json", laws)

cdfs = {
    "weibull": lambda x, shape, scale: -expm1(-((x / scale) ** shape)),
    "exponential": lambda x, rate: -expm1(-rate * x),
    "lognormal": lambda x, mu, sigma: ncdf((log(x) - mu) / sigma),
    "normal": lambda x, mu, sigma: ncdf((x - mu) / sigma),
    "log-logistic": lambda x, mu, sigma: 1 / (1 + exp(-(log(x) - mu) / sigma)),
    "smallest-extreme-value": lambda x, mu, sigma: -expm1(-exp(min((x - mu) / sigma, 10))),
    "gamma": lambda x, shape, scale: gammainc(shape, 0, x / scale, regularized=True) if x / scale < 2000 else mpf(1),
    "gompertz": lambda x, eta, alpha: -expm1(-alpha * expm1(min(eta * x, 500)) / eta),
    "chen": lambda x, beta, theta: -expm1(-theta * expm1(min(x**beta, 500))),
    "generalized-inverted-exponential": lambda x, beta, **p: -expm1(beta * log1mexp(min(p["lambda"] / x, 1e4))),
    "inverse-weibull": lambda x, shape, scale: exp(-min((scale / x) ** shape, 1e4)),
    "generalized-exponential": lambda x, alpha, **p: (-expm1(-min(p["lambda"] * x, 1e4))) ** alpha,
    "generalized-logistic": lambda x, sigma, alpha: (1 + exp(-x / sigma)) ** -alpha,
    "unit-gompertz": lambda x, beta, alpha: exp(-min(alpha * (x**-beta - 1), 1e4)),
    "unit-gamma-gompertz": lambda x, alpha, beta, mu: (mu / (mu - 1 + x**-alpha)) ** beta,
}
members = [
    ("weibull", dict(shape=1.8, scale=120)), ("weibull", dict(shape=0.4, scale=1e-6)), ("weibull", dict(shape=60, scale=1e9)),
    ("exponential", dict(rate=0.02)),
    ("lognormal", dict(mu=3, sigma=0.8)), ("lognormal", dict(mu=-9, sigma=2.5)),
    ("normal", dict(mu=100, sigma=12)),
    ("log-logistic", dict(mu=2, sigma=0.35)), ("log-logistic", dict(mu=0, sigma=1.3)),
    ("smallest-extreme-value", dict(mu=50, sigma=7)),
    ("gamma", dict(shape=2.6, scale=30)), ("gamma", dict(shape=0.3, scale=2)), ("gamma", dict(shape=700, scale=0.01)),
    ("gompertz", dict(eta=0.05, alpha=0.004)), ("gompertz", dict(eta=1e-9, alpha=2)), ("gompertz", dict(eta=3, alpha=1e-14)),
    ("chen", dict(beta=0.6, theta=0.1)), ("chen", dict(beta=0.29, theta=0.009)), ("chen", dict(beta=3, theta=40)),
    ("generalized-inverted-exponential", {"lambda": 47.7, "beta": 3}), ("generalized-inverted-exponential", {"lambda": 2, "beta": 1.2}),
    ("generalized-inverted-exponential", {"lambda": 5, "beta": 0.7}), ("generalized-inverted-exponential", {"lambda": 90, "beta": 1e6}),
    ("inverse-weibull", dict(shape=2.5, scale=10)), ("inverse-weibull", dict(shape=0.8, scale=3)),
    ("generalized-exponential", {"lambda": 0.03, "alpha": 4}), ("generalized-exponential", {"lambda": 8, "alpha": 0.3}),
    ("generalized-logistic", dict(sigma=1.6, alpha=2.2)), ("generalized-logistic", dict(sigma=40, alpha=0.15)),
    ("unit-gompertz", dict(beta=2, alpha=0.3)), ("unit-gompertz", dict(beta=1e-6, alpha=2e6)), ("unit-gompertz", dict(beta=0.2, alpha=0.05)),
    ("unit-gamma-gompertz", dict(alpha=6, beta=0.8, mu=8)), ("unit-gamma-gompertz", dict(alpha=0.4, beta=3, mu=0.1)),
    ("unit-gamma-gompertz", dict(alpha=3, beta=2, mu=2), ("weibull", dict(shape=2, scale=5))),
    ("unit-gamma-gompertz", dict(alpha=1.5, beta=0.5, mu=0.5), ("normal", dict(mu=4, sigma=1))),
]
no_mean = [members[8], members[21], members[24]]


def family_row(member):
    name, parameters, *baseline = member
    inner = baseline[0][0] if baseline else name
    base = (lambda x: cdfs[inner](x, **baseline[0][1])) if baseline else (lambda x: x)
    cdf = lambda x: cdfs[name](base(x), **{key: mpf(value) for key, value in parameters.items()})
    real = inner in ("normal", "smallest-extreme-value", "generalized-logistic")
    place = mp.sinh if real else (lambda t: 1 / (1 + exp(-t))) if inner.startswith("unit") else exp

    def solve(p):
        low, high = (mpf(-12), mpf(12)) if real else (mpf(-250), mpf(120))
        for _ in range(50):
            low, high = ((low + high) / 2, high) if cdf(place((low + high) / 2)) < p else (low, (low + high) / 2)
        return low

    tails = [mpf(10) ** -30, mpf(10) ** -12, mpf(1e-3), mpf(0.3)]
    knots = [solve(p) for p in tails + [1 - p for p in reversed(tails)]]
    xs = [x for x in (float(place(t)) for t in knots) if x != 1]
    points = [[x, *map(float, logs(cdf(mpf(x)), 1 - cdf(mpf(x)))), float(log(diff(cdf, mpf(x), h=abs(mpf(x)) * 1e-40)))] for x in xs]
    mean = None
    if member not in no_mean:
        with mp.workdps(100):
            area = lambda f, ts: quad(lambda t: f(place(t)) * diff(place, t, h=mpf(1e-20)), ts, method="gauss-legendre", maxdegree=4)
            upper = knots[4:] + [knots[-1] + (knots[-1] - knots[4]) * step for step in (0.3, 1, 1.8)]
            mean = float(place(knots[4]) - area(cdf, knots[:5]) + area(lambda x: 1 - cdf(x), upper))
    model = {"family": name, "parameters": parameters}
    if baseline:
        model["baseline"] = {"family": inner, "parameters": baseline[0][1]}
    return {"model": model, "mean": mean, "points": points}


write("families.json", [family_row(member) for member in members])
