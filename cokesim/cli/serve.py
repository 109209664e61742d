"""Serving the dashboard: the only place where the package loads it."""

import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from cokesim.server.serving import GUNICORN, run_server


def load_server() -> Any:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_web"
    sys.path.insert(0, str(installed if installed.is_dir() else package.parent))
    return import_module("app").server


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
