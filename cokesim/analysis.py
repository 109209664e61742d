"""How an analysis is declared, once, for its command, its tab and its job. `catalogue` lists them."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

from cokesim.files.tables.headers import Kind
from cokesim.files.tables.sheet import Sheet
from cokesim.inputs import Settings
from cokesim.report import Report
from cokesim.scenario import Scenario


class Upload(NamedTuple):
    """A kind of file, as users meet it."""

    name: str  # of its example, and of its option and keyword where it may be left out
    noun: str  # as in "Upload a log"
    kind: Kind
    example: Callable[[], str]


class Apply(NamedTuple):
    what: str  # as in "Apply the factors to the scenario"
    changes: Callable[[Report, Scenario], Mapping[str, Any]]
    as_case: bool = False  # it is a whole new scenario, which the page keeps as a case and pins as the baseline


class Trial(NamedTuple):
    """A change to try, for an analysis that has nothing to say without one. Until there is one, the page shows this."""

    label: str
    change: Callable[[Scenario], Scenario]
    wanted: Callable[[Scenario, Scenario], bool]  # of the scenario and the baseline: whether they give nothing to ask
    hint: str  # how to ask one's own question


@dataclass(frozen=True, eq=False)
class Analysis:
    """`function` takes what it `needs`, in that order; then, by keyword, any optional file, `progress` and settings."""

    name: str  # of the command and the job
    title: str  # of the tab
    question: str
    function: Callable[..., Report]
    _: KW_ONLY
    page: str
    needs: tuple[Literal["file", "baseline", "scenario"], ...] = ("scenario",)
    file: Upload | None = None  # optional, unless it is among the needs
    settings: tuple[type[Settings], ...] = ()
    own_inputs: tuple[str, ...] = ()  # of the scenario, offered beside the settings: see `Scenario.taking`
    apply: Apply | None = None
    parallel: bool = False  # the function takes an `executor`
    # On the page:
    button: str = ""  # starts the job; without one, the answer follows every change at once
    eager: bool = False  # the job starts when it comes into view
    folded: bool = False  # its settings are seldom needed
    printed: bool = False  # its answer is meant for paper, and gets a button for that
    trial: Trial | None = None
    page_defaults: Mapping[str, Any] = field(default_factory=dict)
    grids: Callable[[Mapping[str, Any]], float] = lambda settings: 1  # its load, in grids that a server answers quickly

    def run(self, scenario: Scenario | None, baseline: Scenario | None, sheet: Sheet | None, **keywords: Any) -> Report:
        given = {"file": sheet, "baseline": baseline, "scenario": scenario}
        if self.file and "file" not in self.needs:
            keywords[self.file.name] = sheet
        return self.function(*(given[need] for need in self.needs), **keywords)
