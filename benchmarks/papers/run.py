#!/usr/bin/env python3
"""Runs the studies in examples/papers, and prints each figure beside the one that its paper prints (printed/*.csv)."""

import argparse
import contextlib
import csv
import json
import math
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from collections import defaultdict
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# The replications behind each paper's figures, which set their simulation error.
PRINTED_REPLICATIONS = {"wang-jiang": 5000, "wijekularathna": 10000, "pakdaman": 1000, "li": 1000, "ma": 2000}
SHARES = ("coverage", "rejectionRate")

# Two shares are apart when they differ by more than this many standard errors of their difference.
APART = 3


@contextlib.contextmanager
def own_service(port):
    """Builds the service and runs it on loopback, with none of the caller's settings or stored jobs."""
    with tempfile.TemporaryDirectory(prefix="lifebound-papers-") as scratch:
        build = ["dotnet", "build", str(ROOT / "src/Api"), "-c", "Release", "-o", f"{scratch}/bin", "--nologo", "-v", "quiet"]
        subprocess.run(build, check=True, stdout=sys.stderr)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", port))
            url = f"http://127.0.0.1:{probe.getsockname()[1]}"
        command = ["dotnet", f"{scratch}/bin/Lifebound.Api.dll", "--urls", url, "--Lifebound:DataDirectory", f"{scratch}/data"]
        settings = {name: value for name, value in os.environ.items() if not name.lower().startswith(("lifebound_", "connectionstrings_"))}
        with subprocess.Popen(command, env=settings, stdout=subprocess.DEVNULL) as service:
            try:
                wait_until_ready(service, url)
                yield url
            finally:
                service.terminate()


def wait_until_ready(service, url):
    deadline = time.monotonic() + 120
    while service.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), urllib.request.urlopen(f"{url}/health/ready", timeout=5):
            return
        time.sleep(0.2)
    sys.exit("The service did not start.")


def call(url, key, body=None):
    headers = {"Content-Type": "application/json", "Prefer": "wait=60"} | ({"Authorization": f"Bearer {key}"} if key else {})
    try:
        with urllib.request.urlopen(urllib.request.Request(url, body, headers), timeout=300) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(f"{url} answered {error.code}: {error.read().decode()}")
    except OSError as error:
        sys.exit(f"{url} did not answer: {error}")


def run_study(url, key, path, share):
    """Gives the study's rows, each with the number of replications that gave an interval."""
    request = json.loads(path.read_bytes())
    request["replications"] = math.ceil(request["replications"] * share)
    body = json.dumps(request).encode()
    job = call(f"{url}/v1/{'stress-strength' if 'stress' in request else 'lifetime'}/studies", key, body)
    while job["status"] in ("queued", "running"):
        job = call(f"{url}/v1/jobs/{job['id']}", key)
    if job["status"] != "succeeded":
        sys.exit(f"{path} ended as {job['status']}: {job.get('error')}")
    return [row | {"usable": request["replications"] - row["unusable"]} for row in job["result"]["rows"]]


def row_of(figure, rows):
    """A figure names its quantity by the parameter's name, by its kind, or by its kind and time."""
    def names(quantity):
        return quantity.get("name"), quantity["kind"], f"{quantity['kind']} {quantity.get('time')}"

    (row,) = (
        row for row in rows
        if figure["quantity"] in names(row["quantity"]) and (row["method"], row["level"]) == (figure["method"], float(figure["level"])))
    return row


def standard_errors_apart(ours, our_count, printed, printed_count):
    pooled = (ours * our_count + printed * printed_count) / (our_count + printed_count)
    error = math.sqrt(pooled * (1 - pooled) * (1 / our_count + 1 / printed_count))
    return (ours - printed) / error if error > 0 else 0


def compare(paper, url, key, share):
    """Gives each of the paper's figures with ours. `printed` is None where the paper has no such figure."""
    with open(HERE / "printed" / f"{paper}.csv", newline="", encoding="utf-8") as file:
        figures = list(csv.DictReader(file))
    studies = {}
    for path in sorted((ROOT / "examples/papers" / paper).glob("*.json")):
        print(f"{paper}/{path.name}", file=sys.stderr, flush=True)
        studies[path.stem] = run_study(url, key, path, share)
    for figure in figures:
        row = row_of(figure, studies[figure["file"]])
        ours = row.get(figure["column"])
        printed = float(figure["printed"]) if figure["printed"] else None
        comparable = figure["column"] in SHARES and None not in (ours, printed)
        z = standard_errors_apart(ours, row["usable"], printed, PRINTED_REPLICATIONS[paper]) if comparable else None
        figure.update(printed=printed, ours=ours, z=None if z is None else round(z, 1), unusable=row["unusable"])
    return figures


def summarize(figures):
    """One line for each table, method, level and column: the mean and range of both sides, and how many shares are apart."""
    def spread(values):
        values = [value for value in values if value is not None]
        return f"{statistics.mean(values):.4g} ({min(values):.4g} to {max(values):.4g})" if values else None

    groups = defaultdict(list)
    for figure in figures:
        groups[figure["table"], figure["column"], figure["method"], figure["level"]].append(figure)
    for (table, column, method, level), group in sorted(groups.items()):
        scores = [figure["z"] for figure in group if figure["z"] is not None]
        yield {
            "table": table, "column": column, "method": method, "level": level, "cells": len(group),
            "printed": spread(figure["printed"] for figure in group), "ours": spread(figure["ours"] for figure in group),
            "apart": f"{sum(abs(z) > APART for z in scores)} of {len(scores)}" if scores else None}


def print_table(title, records):
    def text(value):
        return "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)

    lines = [list(records[0]), *([text(value) for value in record.values()] for record in records)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    print(f"\n## {title}\n")
    for line in lines:
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(line, widths)), "|", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("papers", nargs="*", metavar="paper", help=f"any of {', '.join(PRINTED_REPLICATIONS)}; default: all")
    parser.add_argument("--url", help="a running service; default: build and start one")
    parser.add_argument("--key", help="its API key, if it needs one")
    parser.add_argument("--port", type=int, default=0, help="the port of the service that is started; default: a free one")
    parser.add_argument("--share", type=float, default=1, help="the share of each study's replications to run")
    arguments = parser.parse_args()
    if not 0 < arguments.share < math.inf:
        parser.error("--share must be above 0. For a quarter of the replications, give 0.25.")
    if unknown := [paper for paper in arguments.papers if paper not in PRINTED_REPLICATIONS]:
        parser.error(f"{unknown[0]} is not a paper. Use any of: {', '.join(PRINTED_REPLICATIONS)}.")

    summaries = {}
    with contextlib.nullcontext(arguments.url.rstrip("/")) if arguments.url else own_service(arguments.port) as url:
        for paper in arguments.papers or PRINTED_REPLICATIONS:
            figures = compare(paper, url, arguments.key, arguments.share)
            print_table(paper, figures)
            summaries[paper] = list(summarize(figures))
    for paper, summary in summaries.items():
        print_table(f"{paper}: summary", summary)


if __name__ == "__main__":
    main()
