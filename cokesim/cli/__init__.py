"""The `cokesim` command."""

import sys
from collections.abc import Sequence

import click

from cokesim.catalogue import ANALYSES
from cokesim.cli import analyses, cases, classroom, oven, serve, sweep, training
from cokesim.cli.output import Asked
from cokesim.cli.streams import spell_out_missing_signs
from cokesim.disk import guarding_inputs
from cokesim.errors import InputError
from cokesim.version import __version__

_BY_HAND = [
    serve.serve,
    oven.run,
    oven.share,
    cases.report,
    sweep.sweep,
    training.exercise,
    classroom.classroom,
    analyses.example,
]


@click.group(commands=[*map(analyses.command_of, ANALYSES), *_BY_HAND])  # of two with one name, the later counts
@click.version_option(__version__)
def commands() -> None:
    """See what happens inside a coke oven."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Bad input ends with one plain message on standard error and exit code 2."""
    spell_out_missing_signs()
    asked = Asked()
    try:
        with guarding_inputs():
            sys.exit(commands.main(arguments, prog_name="cokesim", standalone_mode=False, obj=asked))
    except click.ClickException as error:
        message = error.format_message()
    except InputError as error:
        message = asked.worded(error.message)
    except OSError as error:
        message = f"{error.strerror or error}: {error.filename}" if error.filename else str(error)
    except click.Abort:
        click.echo("Interrupted.", err=True)
        sys.exit(130)
    click.echo(message, err=True)
    sys.exit(2)
