"""The Class tab. The runs travel with each request; only the reference operator's are cached."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback

from callbacks.support.guards import NOT_UNDERSTOOD, uploaded
from callbacks.support.jobs import job
from callbacks.training import debriefed, run_of
from cokesim.base.progress import Progress
from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.report import Report
from cokesim.training.debrief.classroom import class_report, replay_class
from layouts.classroom import Linking
from layouts.forms import values_id
from layouts.results import report_id

clientside_callback(
    ClientsideFunction("classroom", "link"), Output("class-link", "children"), Input("class-query", "data")
)
clientside_callback(
    ClientsideFunction("classroom", "take"), Input("class-upload", "contents"), State("class-upload", "filename")
)
clientside_callback(ClientsideFunction("classroom", "offer"), Input(report_id("class"), "data"))


@callback(Output("class-query", "data"), Input(values_id("linking"), "data"))
def make_link(form: Any) -> dict[str, str]:
    """A refusal takes the link's place, lest the last good one be handed out."""
    try:
        return {"query": urlencode(Linking.of(form).values())}
    except InputError as error:
        return {"refusal": str(error)}


def _read(contents: object) -> bytes:
    if contents is None:  # the browser held it back
        raise InputError(f"The file is over {MOST_BYTES / 1e6:g} MB, which is the limit.")
    return uploaded(contents)


@job("class", State("class-files", "data"))
def show_class(progress: Progress, files: Any) -> Report:
    if not isinstance(files, list) or not all(isinstance(file, list) and len(file) == 2 for file in files):
        raise InputError(NOT_UNDERSTOOD)
    found = replay_class([(str(name)[:255], partial(_read, contents)) for name, contents in files], progress)
    report = class_report(found)
    # They go back with the report, so that its debriefs open even after a reload.
    saved = [{"label": member.label, "run": member.seen.run.document()} for member in found.members]
    return report.but(summary={**report.summary, "saved": saved})


@job("class-debrief", State("class-picked", "data"))
def show_one(progress: Progress, document: Any) -> Report:
    return debriefed(run_of(document), "Trainee", progress)
