"""Small jobs a second, with the builds taking turns so that each meets the same machine."""
import contextlib
import http.client
import json
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from harness import Service, postgres, sqlite
from measuring import CALLERS, INTERVALS, SMALL, show, timed, until

ROUNDS, ROUND_SECONDS, WARM_SECONDS = 5, 2, 12
NO_RATE_LIMIT = {"Lifebound__Limits__RequestsPerSecond": "1000000"}


def waiting(client):
    return client.run(INTERVALS, SMALL)["id"]


def not_waiting(client):
    return client.submit(INTERVALS, SMALL)


def flood(service, calls, seconds, may_die=False):
    """Gives the ids that the callers were told, each making one of the calls over and over."""
    ids = []
    deadline = time.monotonic() + seconds
    cut_off = (OSError, http.client.HTTPException, json.JSONDecodeError) if may_die else ()

    def caller(index):
        client = service.client()
        with contextlib.suppress(*cut_off):
            while time.monotonic() < deadline:
                ids.append(calls[index % len(calls)](client))

    with ThreadPoolExecutor(CALLERS) as callers:
        list(callers.map(caller, range(CALLERS)))
    return ids


def drain(service):
    client = service.client()

    def has_any(status):
        return client.call("GET", f"/v1/jobs?limit=1&status={status}")[1]["jobs"]

    until(lambda: not has_any("queued") and not has_any("running"), 0.05)


def rate(service, call, seconds):
    """Jobs a second, from the first submission to the last job's end."""
    ids = []
    elapsed = timed(lambda: ids.extend(flood(service, [call], seconds))) + timed(lambda: drain(service))
    return len(ids) / elapsed


def compare(services, call, title):
    rates = {name: [] for name in services}
    for _ in range(ROUNDS):
        for name, service in services.items():
            rates[name].append(rate(service, call, ROUND_SECONDS))
    medians = [statistics.median(each) for each in rates.values()]
    text = "; ".join(f"{name} {statistics.median(each):.0f} a second ({min(each):.0f} to {max(each):.0f})"
                     for name, each in rates.items())
    show(title, text + (f": {medians[0] / medians[1]:.1f} times" if len(medians) > 1 else ""))


def lost_to_a_kill(program, service, settings):
    threading.Timer(1.5, service.kill).start()
    ids = flood(service, [waiting, not_waiting], 10, may_die=True)
    with Service(program, **settings, **NO_RATE_LIMIT) as restarted:
        drain(restarted)
        client = restarted.client()
        lost = sum(client.job(job_id).get("status") != "succeeded" for job_id in ids)
    show("  this build, with kill -9 in mid-run", f"{lost} of {len(ids)} lost")


def throughput(builds):
    for store in sqlite, postgres:
        with contextlib.ExitStack() as stack:
            settings = {name: stack.enter_context(store()) for name in builds}
            services = {name: stack.enter_context(Service(program, **settings[name], **NO_RATE_LIMIT))
                        for name, program in builds.items()}
            for service in services.values():
                rate(service, waiting, WARM_SECONDS)
            compare(services, waiting, f"small jobs whose callers wait, {store.__name__}")
            compare(services, not_waiting, "  whose callers do not wait")
            lost_to_a_kill(builds["this build"], services["this build"], settings["this build"])
