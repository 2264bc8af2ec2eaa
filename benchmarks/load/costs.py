"""For heavy requests of every sort: the estimate that the Work limit uses, the real cost, and how soon a cancel acts."""
import json
import random
import re

from harness import Service, sqlite
from measuring import FITS, INTERVALS, STUDIES, show, until

ONE_CORE = {"Lifebound__Threads": "1", "Lifebound__WarmUp": "false"}
UNITS_PER_SECOND, MOST_SECONDS = 1e8, 20
STRESS_STRENGTH = "/v1/stress-strength/intervals"
chance = random.Random(3)


def failures(count, scale=100):
    return {"failures": [chance.weibullvariate(scale, 2) for _ in range(count)]}


def overlapping(count):
    lives = failures(count)["failures"]
    return {"intervals": [{"from": life * chance.random(), "to": life + 100 * chance.random()} for life in lives]}


def records(count):
    """Two temperatures and two modes, watched until the age of 120."""
    def record(celsius):
        life = chance.weibullvariate(8000 / celsius, 2)
        ending = {"time": life, "failed": True, "mode": chance.choice("ab")} if life < 120 else {"time": 120, "failed": False}
        return ending | {"at": {"celsius": celsius}}
    return {"records": [record(chance.choice([60, 100])) for _ in range(count)]}


def requests():
    weibull, gamma = {"family": "weibull"}, {"family": "gamma"}
    b10 = {"kind": "quantile", "probability": 0.1}
    heated = weibull | {"terms": [{"variable": "celsius", "relation": "arrhenius"}], "quantities": [b10 | {"at": {"celsius": 40}}]}
    study = weibull | {"parameters": {"shape": 2, "scale": 100}}
    return {
        "gamma, bayes, 200,000 intervals": (INTERVALS, gamma | {"sample": overlapping(200_000), "methods": ["bayes"]}),
        "gamma, wald, 200,000 intervals": (INTERVALS, gamma | {"sample": overlapping(200_000), "methods": ["wald"]}),
        "pivotal, 10 million draws": (INTERVALS, weibull | {"sample": failures(20), "draws": 10_000_000}),
        "bootstrap, 200 failures": (
            INTERVALS, weibull | {"sample": failures(200), "methods": ["bootstrap-t"], "resamples": 200_000}),
        "calibrated, 40 units": (INTERVALS, weibull | {"sample": records(40), "resamples": 50_000}),
        "calibrated, gamma": (INTERVALS, gamma | {"sample": records(40), "resamples": 5000}),
        "calibrated, accelerated test": (INTERVALS, heated | {"sample": records(40), "resamples": 50_000}),
        "posterior chain, accelerated test": (INTERVALS, heated | {"sample": records(2000), "methods": ["jeffreys"]}),
        "two modes": (INTERVALS, weibull | {"sample": records(40), "modes": {"a": {}, "b": {}}, "resamples": 10_000}),
        "mixture": (INTERVALS, weibull | {"sample": failures(60), "extension": "mixture", "quantities": [b10]}),
        "verify": (INTERVALS, weibull | {"sample": records(40), "verify": {"replications": 1000}}),
        "stress and strength": (STRESS_STRENGTH, {
            "strength": weibull | {"sample": records(40)}, "stress": weibull | {"sample": failures(20, 30)}, "resamples": 10_000}),
        "study, complete": (STUDIES, study | {"design": {"scheme": "complete", "units": 10}, "replications": 10_000}),
        "study, timed": (STUDIES, study | {"design": {"scheme": "type-i", "units": 20, "endTime": 80}, "replications": 300}),
        "fits, 200 failures": (FITS, {"sample": failures(200), "resamples": 3000}),
        "fits, gamma, 2,000 intervals": (FITS, {"sample": overlapping(2000), "candidates": [gamma] * 20, "resamples": 0}),
        "fits, 200 intervals, resampled": (FITS, {"sample": overlapping(200), "candidates": [weibull], "resamples": 2000}),
    }


def estimated_seconds(strict, path, body):
    status, problem = strict.client().call("POST", path, body)
    assert status == 422, problem
    return float(re.search(r"asks for (\S+) units of work", problem["detail"])[1]) / UNITS_PER_SECOND


def spend(service, path, body, seconds):
    """Runs the job for at most so much processor time, and cancels it. Gives the time used, and that used afterwards."""
    client = service.client()
    began = service.processor_seconds()
    job_id = client.submit(path, body)
    until(lambda: service.processor_seconds() - began > seconds or "finishedAt" in client.job(job_id, wait=0.1))
    status = client.call("POST", f"/v1/jobs/{job_id}/cancel")[1]["status"]
    assert status != "failed", client.job(job_id)
    canceled = service.processor_seconds()
    service.wait_until_idle()
    return canceled - began, service.processor_seconds() - canceled


def costs(program):
    with (sqlite() as settings, Service(program, **settings, **ONE_CORE) as service,
          sqlite() as others, Service(program, **others, **ONE_CORE, Lifebound__Limits__Work="1") as strict):
        for name, (path, request) in requests().items():
            body = json.dumps(request).encode()
            estimate = estimated_seconds(strict, path, body)
            _, after_cancel = spend(service, path, body, 0.5)  # Also compiles the code.
            used, _ = spend(service, path, body, MOST_SECONDS)
            took = f"over {MOST_SECONDS}" if used > MOST_SECONDS else f"{used:.2f}"
            show(name, f"estimated {estimate:.2f} s, took {took} s; {after_cancel:.2f} s more after a cancel")
