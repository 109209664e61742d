"""`cokesim report`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from cokesim.cli.options import takes_settings
from cokesim.cli.output import Output, gives_report
from cokesim.files.cases import parse_cases
from cokesim.files.documents import MOST_BYTES
from cokesim.files.text import read_bytes
from cokesim.operating.cases import Overlays, compare_cases
from cokesim.operating.paper import Heading, paper
from cokesim.operating.per_day import Prices


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="SCENARIO...")
@takes_settings(Heading, keyword="heading")
@takes_settings(Prices, Overlays)
@gives_report
def report(files: Sequence[str], heading: dict[str, Any], settings: dict[str, Any], output: Output) -> None:
    """Compare one to four cases with the first. With --out FILE.html, as a report to print.

    A SCENARIO may also be a file of cases from the Cases tab, with its prices.
    """
    cases, prices = [], Prices.of({name: value for name, value in settings.items() if name in Prices.inputs()})
    warnings: list[str] = []
    for file in files:
        found, their_prices = parse_cases(read_bytes(file, MOST_BYTES))
        cases += [s if s.name else s.replace(name=Path(file).stem[:80]) for s in found]
        theirs = Prices.of(their_prices)
        if prices.of_quantities() and "currency" not in settings and not prices.currency:
            prices = prices.replace(currency=theirs.currency)  # a price given as an option is in the file's currency
        prices, refused = prices.filled_from(theirs)
        warnings += refused
    compared = compare_cases(cases, **settings | prices.values()).warning_first(warnings)
    output.give(compared, cases[0], lambda: paper(compared, cases, Heading.of(heading), output.display))
