"""Prints SciPy's seconds for one three-parameter Weibull fit, then each sample's log-likelihood, shape and threshold."""
import sys
import time
import warnings

import numpy as np
from scipy.stats import weibull_min

warnings.simplefilter("ignore")
with open(sys.argv[1]) as lines:
    samples = [np.array(line.split(), dtype=float) for line in lines]
start = time.perf_counter()
fits = [weibull_min.fit(sample) for sample in samples]
print((time.perf_counter() - start) / len(samples))
for sample, (shape, threshold, scale) in zip(samples, fits):
    print(max(weibull_min.logpdf(sample, shape, threshold, scale).sum(), -1e300), shape, threshold)
