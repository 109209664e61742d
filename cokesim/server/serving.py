"""Running a web application on gunicorn, or on waitress under Windows."""

import os
import socket
import sys
from typing import Any

import click

from cokesim.errors import InputError
from cokesim.wording import say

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
    """Serves a WSGI application until it is stopped."""
    is_ipv6 = ":" in host
    address = f"[{host}]:{port}" if is_ipv6 else f"{host}:{port}"
    try:  # a trial first, so that a port in use gives one plain message
        socket.create_server((host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET).close()
    except OSError as error:
        cause = str(error.strerror)  # the system's own words
        raise InputError(
            say("Cannot listen on {address}: {cause}. Try another --port or --host.", address=address, cause=cause)
        ) from None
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
