"""Serving the dashboard: the only place where the package loads it."""

import os
import socket
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from cokesim.errors import InputError

# Threads keep the sliders answering while a long job streams its progress.
GUNICORN = {
    "workers": 2,
    "threads": 8,
    "preload_app": True,
    "control_socket_disable": True,
    "limit_request_line": 8190,
    "graceful_timeout": 5,
}


def url_prefix() -> str:
    """The dashboard's path, with a slash at each end."""
    return f"/{os.environ.get('COKESIM_URL_PREFIX', '').strip('/')}/".replace("//", "/")


def load_server() -> Any:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_web"
    sys.path.insert(0, str(installed if installed.is_dir() else package.parent))
    return import_module("app").server


def run_server(server: Any, host: str, port: int, workers: int) -> None:
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(f"Cannot listen on {address}: {error.strerror}. Try another --port or --host.") from None
    click.echo(f"cokesim is at http://{address}{url_prefix()} (Ctrl+C stops it)", err=True)
    if sys.platform == "win32":
        import waitress

        waitress.serve(server, listen=address, threads=GUNICORN["threads"])
        return

    from gunicorn.app.base import BaseApplication

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in {**GUNICORN, "bind": address, "workers": workers, "loglevel": "warning"}.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Application().run()


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="There is no sign-in: open it to others through a proxy."
)
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
@click.option(
    "--workers",
    default=GUNICORN["workers"],
    show_default=True,
    type=click.IntRange(1, 64),
    help="Processes; always one on Windows.",
)
def serve(host: str, port: int, workers: int) -> None:
    """Start the dashboard."""
    run_server(load_server(), host, port, workers)
