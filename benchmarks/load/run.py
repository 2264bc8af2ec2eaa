#!/usr/bin/env python3
"""Measures the service over loopback HTTP, on Linux. Every loop is bounded.

usage: run.py PATH/Lifebound.Api.dll [--beside OTHER/Lifebound.Api.dll] [PART]...

The parts are throughput, fairness, latency, study, takeover, size and costs. The first two also
measure the other build.
"""
import argparse
import json
import random
import signal
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from costs import costs
from fairness import fairness
from harness import Service, postgres, sqlite
from measuring import CALLERS, DEFAULT, INTERVALS, SMALL, STUDIES, show, timed, until
from throughput import throughput

STUDY = {"family": "weibull", "parameters": {"shape": 2, "scale": 100}, "design": {"scheme": "complete", "units": 10},
         "methods": ["pivotal"], "draws": 5000, "replications": 200_000}


def latency(program):
    for store in sqlite, postgres:
        with store() as settings, Service(program, **settings) as service:
            client = service.client()
            time.sleep(5)
            times = [1000 * timed(lambda: client.run(INTERVALS, DEFAULT)) for _ in range(300)]
            show(f"default request, {store.__name__}",
                 f"first {times[0]:.0f} ms, next nine {statistics.median(times[1:10]):.1f} ms, "
                 f"later {statistics.median(times[100:]):.1f} ms; ready after {service.startup_seconds:.1f} s")
            # A whole request with next to no computation bounds what HTTP, the store and the queue add.
            times = [1000 * timed(lambda: client.run(INTERVALS, SMALL)) for _ in range(300)]
            show("  with next to no computation",
                 f"median {statistics.median(times):.1f} ms, 99th percentile {sorted(times)[-4]:.1f} ms")


def study(program):
    seconds = {}
    for threads in "1", "2":
        options = {"Lifebound__Threads": threads, "Lifebound__WarmUp": "false"}
        with sqlite() as settings, Service(program, **options, **settings) as service:
            client = service.client()
            client.run(STUDIES, STUDY | {"replications": 10_000})
            seconds[threads] = min(timed(lambda: client.run(STUDIES, STUDY | {"replications": 5000})) for _ in range(5))
    show("study of 5,000 by 5,000",
         f"{seconds['1']:.2f} s on one core, {seconds['2']:.2f} s on two: {seconds['1'] / seconds['2']:.2f} times")

    with sqlite() as settings, Service(program, **settings) as service:
        client = service.client()
        client.run(INTERVALS, DEFAULT)
        studies = [client.submit(STUDIES, STUDY) for _ in range(3)]
        time.sleep(5)
        times = [1000 * timed(lambda: client.run(INTERVALS, DEFAULT)) for _ in range(100)]
        show("default request beside three studies",
             f"median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")

        def cancel():
            for job_id in studies:
                assert client.call("POST", f"/v1/jobs/{job_id}/cancel")[1]["status"] == "canceled"
            service.wait_until_idle()
        show("from cancel to idle cores", f"{timed(cancel):.2f} s")
        client.run(STUDIES, STUDY | {"replications": 100_000})
        show("peak memory, with a study of 100,000", f"{service.peak_megabytes():.0f} MB")


def takeover(program):
    with postgres() as settings, Service(program, Lifebound__Role="api", **settings) as api:
        client = api.client()
        request = STUDY | {"replications": 20_000}
        with Service(program, Lifebound__Role="worker", **settings):
            with Service(program, Lifebound__Role="worker", **settings) as doomed:
                job_id = client.submit(STUDIES, request)
                until(lambda: client.job(job_id)["progress"]["completed"] > 10_000)
                doomed.kill()
            seconds = timed(lambda: client.job(job_id, wait=120))
        result = client.job(job_id)["result"]
    with sqlite() as settings, Service(program, **settings) as alone:
        same = alone.client().run(STUDIES, request)["result"] == result
    show("from kill -9 of a worker to the study's end", f"{seconds:.0f} s; same result as one process: {same}")


def size(program):
    """The heap limit is the one that .NET gives itself in a container of 512 MB."""
    times = random.Random(1)
    for count in 100_000, 1_000_000:
        failures = [times.weibullvariate(100, 2) for _ in range(count)]
        body = json.dumps(DEFAULT | {"sample": {"failures": failures}}).encode()
        with sqlite() as settings, Service(program, DOTNET_GCHeapHardLimit=hex(384 << 20), **settings) as service:
            client = service.client()
            client.run(INTERVALS, DEFAULT)
            seconds = min(timed(lambda: client.run(INTERVALS, body)) for _ in range(3))
            alone = service.peak_megabytes()
            with ThreadPoolExecutor(CALLERS) as callers:
                list(callers.map(lambda _: service.client().run(INTERVALS, body), range(CALLERS)))
            show(f"{count:,} failures, {len(body) >> 20} MB",
                 f"{seconds:.2f} s, {alone:.0f} MB; {CALLERS} at once {service.peak_megabytes():.0f} MB")


if __name__ == "__main__":
    compared = {run.__name__: run for run in (throughput, fairness)}
    single = {run.__name__: run for run in (latency, study, takeover, size, costs)}
    parser = argparse.ArgumentParser(usage=__doc__.split("usage: ")[1])
    parser.add_argument("program")
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--beside")
    given = parser.parse_intermixed_args()
    if unknown := set(given.parts) - set(compared | single):
        parser.error(f"no such part: {', '.join(unknown)}")
    builds = {"this build": given.program} | ({"other build": given.beside} if given.beside else {})
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # Unwinds, and so stops the servers.
    for name in given.parts or compared | single:
        if name in compared:
            compared[name](builds)
        else:
            single[name](given.program)
