"""Starts Lifebound and PostgreSQL on loopback, and calls them."""
import contextlib
import glob
import http.client
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import until


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Client:
    """One kept-alive connection."""

    def __init__(self, port, key=None, patience=180):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=patience)
        self.headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {key}"} if key else {})

    def send(self, method, path, body=None, wait=0):
        text = json.dumps(body).encode() if isinstance(body, dict) else body
        self.connection.request(method, path, text, self.headers | {"Prefer": f"wait={wait}"})

    def call(self, method, path, body=None, wait=0):
        self.send(method, path, body, wait)
        reply = self.connection.getresponse()
        return reply.status, json.loads(reply.read() or "null")

    def hang_up(self):
        self.connection.close()

    def submit(self, path, body):
        status, job = self.call("POST", path, body)
        assert status == 202, job
        return job["id"]

    def run(self, path, body):
        status, job = self.call("POST", path, body, wait=120)
        assert status == 200 and job["status"] == "succeeded", job
        return job

    def job(self, job_id, wait=0):
        return self.call("GET", f"/v1/jobs/{job_id}", wait=wait)[1]


class Service:
    """One process. Settings are environment variables."""

    def __init__(self, program, **settings):
        self.port = free_port()
        began = time.perf_counter()
        command = ["dotnet", program, "--urls", f"http://127.0.0.1:{self.port}"]
        self.process = subprocess.Popen(command, env=os.environ | settings, stdout=subprocess.DEVNULL)
        while not self.is_ready():
            if self.process.poll() is not None or time.perf_counter() - began > 60:
                self.kill()
                raise RuntimeError("The service did not start.")
            time.sleep(0.02)
        self.startup_seconds = time.perf_counter() - began

    def is_ready(self):
        with contextlib.suppress(OSError):
            return self.client().call("GET", "/health/ready")[0] == 200

    def client(self, **options):
        return Client(self.port, **options)

    def peak_megabytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    def processor_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def wait_until_idle(self):
        def is_idle():
            before = self.processor_seconds()
            time.sleep(0.1)
            return self.processor_seconds() - before < 0.015 and not self.is_computing()
        until(is_idle, 0)

    def is_computing(self):
        """Whether a thread waits for a core, as it may on a busy machine."""
        for thread in Path(f"/proc/{self.process.pid}/task").iterdir():
            with contextlib.suppress(OSError):
                if "(compute) R" in (thread / "stat").read_text():
                    return True
        return False

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()


@contextlib.contextmanager
def sqlite():
    with tempfile.TemporaryDirectory() as folder:
        yield {"Lifebound__DataDirectory": folder}


@contextlib.contextmanager
def postgres():
    """A new server with PostgreSQL's default durability."""
    programs = Path(shutil.which("initdb") or max(glob.glob("/usr/lib/postgresql/*/bin/initdb"))).parent
    user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [programs / program, "-D", "data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-U", "postgres", "-A", "trust", "--no-locale", "-E", "UTF8")
        options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        run("pg_ctl", "start", "-l", "log", "-o", options)
        try:
            yield {"ConnectionStrings__Postgres": f"Host=127.0.0.1;Port={port};Username=postgres"}
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
