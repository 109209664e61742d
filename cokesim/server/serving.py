"""Running a web application on gunicorn, or on waitress under Windows."""

import os
import socket
import sys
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
