"""How an analysis is declared, once, for its command, its tab and its job. `catalogue` lists them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

from cokesim.errors import InputError
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.sheet import Sheet
from cokesim.inputs import Settings
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.wording import say

# On this page an analysis is about the battery and not the sliders, and what it applies is applied at once.
BATTERY_PAGE = "my-battery"


class Upload(NamedTuple):
    """A kind of file that an analysis reads, with what the page and the command say of it."""

    name: str  # names its example file; for an optional file, also the command's option and the function's keyword
    noun: str  # such as "a log", for the command's help, which stays English
    button: str  # Words such as "Upload a log"
    kind: Kind
    example: Callable[[], str]  # gives the text of an example file
    several: bool = False  # the command takes several files, and the page keeps the earlier ones


class NamedFile(NamedTuple):
    """One of several files that an analysis is given."""

    name: str
    table: Any  # a `File`, or what the analysis has made of one before

    @contextmanager
    def named_in_errors(self, wanted: bool = True) -> Iterator[None]:
        """Puts the file's name before any error about it, which one among several needs."""
        try:
            yield
        except InputError as error:
            if not wanted:
                raise
            raise InputError(say("{file}: {problem}", file=self.name, problem=error.message)) from None


class Apply(NamedTuple):
    """How an analysis's answer changes the scenario, for the page's button and the command's option."""

    what: str  # such as "the blend", for the command's help, which stays English
    changes: Callable[[Report, Scenario], Mapping[str, Any]]  # gives the new inputs by name
    button: str = ""  # Words such as "Apply the blend to the scenario"; none is needed on BATTERY_PAGE


class Trial(NamedTuple):
    """An example change that the page shows until the user has made one, for an analysis that needs a change."""

    label: str
    change: Callable[[Scenario], Scenario]
    # Of the scenario, the baseline and the settings: whether they give nothing to ask.
    wanted: Callable[[Scenario, Scenario, Mapping[str, Any]], bool]
    hint: str  # tells the user how to make a change of their own


@dataclass(frozen=True, eq=False)
class Analysis:
    """One question that cokesim answers, and the function that answers it.

    The function's positional arguments are those that `needs` names, in that order. Its keywords are the inputs of
    `settings`, the `own_inputs`, any optional file, and `progress`.
    """

    name: str  # of the command and the job
    title: str  # of the tab
    question: str
    function: Callable[..., Report]
    _: KW_ONLY
    page: str | None  # None for one that is only a command and a function
    needs: tuple[Literal["file", "baseline", "scenario"], ...] = ("scenario",)
    file: Upload | None = None  # optional, unless it is among the needs
    settings: tuple[type[Settings], ...] = ()
    own_inputs: tuple[str, ...] = ()  # inputs of the scenario that are also keywords: see `Scenario.overridden`
    apply: Apply | None = None
    parallel: bool = False  # the function takes an `executor`
    # On the page:
    button: str = ""  # starts the job; without one, the answer follows every change at once
    eager: bool = False  # the job starts when it comes into view
    folded: bool = False  # its settings are seldom needed
    printed: bool = False  # its answer is meant for paper, and gets a button for that
    trial: Trial | None = None
    page_defaults: Mapping[str, Any] = field(default_factory=dict)  # settings whose default differs on the page
    # From the settings: how many single runs' work it takes. The page divides the grid that it allows by this.
    grids: Callable[[Mapping[str, Any]], float] = lambda settings: 1

    def run(
        self,
        scenario: Scenario | None,
        baseline: Scenario | None,
        sheet: Sheet | list[NamedFile] | None,
        **keywords: Any,
    ) -> Report:
        """Calls the function with those of the scenario, the baseline and the file that it takes."""
        given = {"file": sheet, "baseline": baseline, "scenario": scenario}
        if self.file and "file" not in self.needs:
            keywords[self.file.name] = sheet
        return self.function(*(given[need] for need in self.needs), **keywords)
