"""A real server on loopback and clients for it. The tests use these too."""

import gzip
import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

ROOT = Path(__file__).resolve().parents[1]
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
BROWSER_FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def running(command: Sequence[object], port: int, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    """Runs a program for the length of a block, which begins once the program listens on the port."""
    with subprocess.Popen([str(part) for part in command], **options) as process:
        try:
            for _ in range(3000):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                if process.poll() is not None:
                    raise RuntimeError(f"{command} ended with {process.returncode}")
                time.sleep(0.05)
            yield process
        finally:
            process.terminate()


def fetch(url: str, body: object = None, **headers: str) -> Any:
    """The open response to a GET, or with a body to a POST. A body that is not bytes is sent as JSON."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    return _direct.open(urllib.request.Request(url, data, {"Content-Type": "application/json", **headers}), timeout=60)


class Server:
    """A running dashboard, and the requests that a browser would send it."""

    def __init__(self, url: str, process: subprocess.Popen[bytes]) -> None:
        self.url, self.process = url, process
        with fetch(url + "_dash-dependencies") as response:
            self._callbacks = json.load(response)

    def workers(self) -> list[psutil.Process]:
        return list(psutil.Process(self.process.pid).children())

    def call(self, wanted: str, trigger: str, **values: object) -> dict[str, Any]:
        """Calls the server callback whose description mentions `wanted`. Values go by component id, with _ for -."""
        callback = next(c for c in self._callbacks if wanted in json.dumps(c) and not c.get("clientside_function"))

        def part(declared: dict[str, str]) -> object:
            name = declared["id"]
            identity = json.loads(name) if name.startswith("{") else name
            return [] if "ALL" in name else {**declared, "id": identity, "value": values.get(name.replace("-", "_"))}

        def given(parts: list[dict[str, str]]) -> list[object]:
            return list(map(part, parts))

        names = [] if callback.get("no_output") else callback["output"].strip(".").split("...")
        outputs = given([dict(zip(("id", "property"), name.rsplit(".", 1), strict=True)) for name in names])
        body = {"output": callback["output"], "outputs": outputs, "changedPropIds": [trigger]}
        body |= {"inputs": given(callback["inputs"]), "state": given(callback["state"])}
        if len(outputs) == 1:
            body["outputs"] = outputs[0]
        with fetch(self.url + "_dash-update-component", body) as response:
            answer = json.loads(response.read() or "{}")
        return {**answer.get("response", {}), **answer.get("sideUpdate", {})}

    def send_slider(self, **entries: object) -> bytes:
        """The compressed answer to the request that a slider causes on the Oven page."""
        body = [{"entries": entries, "baseline": None}, None, ["temperature-map", "cross-section"]]
        with fetch(self.url + "calls/solve", body, **{"Accept-Encoding": "gzip"}) as response:
            return bytes(response.read())

    def move_slider(self, **entries: object) -> dict[str, Any]:
        return unpacked(self.send_slider(**entries))


def unpacked(answer: bytes) -> dict[str, Any]:
    """What `Server.send_slider` got, as data."""
    return dict(json.loads(gzip.decompress(answer))["answer"])


@contextmanager
def serving(
    command: Sequence[object] = (), cwd: Path = ROOT, port: int = 0, stderr: Any = None, **environment: object
) -> Iterator[Server]:
    """A dashboard for the length of a block, with these environment variables. "{port}" in a command is filled."""
    port = port or free_port()
    command = [
        str(part).format(port=port)
        for part in command or (sys.executable, "-m", "cokesim", "serve", "--port", "{port}")
    ]
    variables = {**os.environ, "PORT": str(port), **{name: str(value) for name, value in environment.items()}}
    with running(command, port, cwd=cwd, env=variables, stderr=stderr) as process:
        yield Server(f"http://127.0.0.1:{port}{environment.get('COKESIM_URL_PREFIX', '')}/", process)
