"""The requests and helpers that the parts of the load run share."""
import time

INTERVALS, STUDIES, FITS = "/v1/lifetime/intervals", "/v1/lifetime/studies", "/v1/lifetime/fits"
CALLERS = 8
DEFAULT = {"family": "weibull", "sample": {"failures": [31, 58, 77, 90, 124, 139, 151, 178, 203, 260]}}
SMALL = DEFAULT | {"methods": ["wald"]}


def show(name, text):
    print(f"{name:<52}{text}", flush=True)


def timed(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def until(condition, pause=0.02, patience=300):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(pause)
