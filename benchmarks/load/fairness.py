"""How long health and one key's small jobs take while another key loads a service that has one core."""
import json
import random
import time

from harness import Service, postgres, sqlite
from measuring import DEFAULT, FITS, INTERVALS, show, timed

SETTINGS = {"Lifebound__Threads": "1", "Lifebound__ApiKeys__heavy": "heavy", "Lifebound__ApiKeys__light": "light"}
PROBE_SECONDS, PATIENCE = 3, 3


def long_jobs(service):
    """Fifty fits of 200 failures with a million resamples."""
    times = random.Random(1)
    request = {"sample": {"failures": [times.weibullvariate(100, 2) for _ in range(200)]}, "resamples": 1_000_000}
    client = service.client(key="heavy")
    for _ in range(50):
        client.submit(FITS, request)
    return [client]


def heavy_checks(service):
    """24 requests at once, each of 100 gamma candidates on 2,000 overlapping intervals."""
    times = random.Random(2)
    starts = [times.uniform(1, 100) for _ in range(2000)]
    intervals = [{"from": start, "to": start + times.uniform(100, 300)} for start in starts]
    request = {"sample": {"intervals": intervals}, "candidates": [{"family": "gamma"}] * 100}
    body = json.dumps(request).encode()
    clients = [service.client(key="heavy") for _ in range(24)]
    for client in clients:
        client.send("POST", FITS, body)
    return clients


def health(client):
    assert client.call("GET", "/health/live")[0] == 200


def small_at_once(client):
    client.run(INTERVALS, DEFAULT)


def small_queued(client):
    assert client.job(client.submit(INTERVALS, DEFAULT), wait=60)["status"] == "succeeded"


PROBES = {"health": health, "small job": small_at_once, "queued small job": small_queued}


def longest_times(service):
    longest = dict.fromkeys(PROBES, 0)
    deadline = time.monotonic() + PROBE_SECONDS
    while time.monotonic() < deadline:
        for name, probe in PROBES.items():
            client = service.client(key="light", patience=PATIENCE)
            try:
                longest[name] = max(longest[name], timed(lambda: probe(client)))
            except TimeoutError:
                longest[name] = float("inf")
            client.hang_up()
        time.sleep(0.05)
    return ", ".join(f"{name} {1000 * seconds:.0f} ms" if seconds < float("inf") else f"{name} over {PATIENCE} s"
                     for name, seconds in longest.items())


def fairness(builds):
    for load in long_jobs, heavy_checks:
        for store in sqlite, postgres:
            for name, program in builds.items():
                with store() as settings, Service(program, **settings, **SETTINGS) as service:
                    for probe in PROBES.values():
                        probe(service.client(key="light"))
                    callers = load(service)
                    show(f"beside {load.__name__.replace('_', ' ')}, {store.__name__}, {name}", longest_times(service))
                    for caller in callers:
                        caller.hang_up()
