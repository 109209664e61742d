"""A battery's history of flue surveys, which the browser keeps in the store of the latest file.

That store holds the file's `id`, `name` and `contents`, and under `earlier` the files before it, as `survey.kept`
writes them. It has no contents once the latest file was removed. The synthetic example never joins the history.
"""

from collections.abc import Callable
from typing import Any, cast
from uuid import uuid4

from cokesim.analysis import NamedFile
from cokesim.errors import InputError
from cokesim.files.tables.sheet import Sheet
from cokesim.plant.survey.history import SurveyFile
from cokesim.plant.survey.kept import from_kept, to_kept, with_file
from cokesim.plant.survey.reading import SurveySheet, surveys_of

Store = dict[str, Any]


def earlier_files(store: Any) -> list[SurveyFile]:
    return from_kept(store.get("earlier")) if isinstance(store, dict) else []


def has_latest(store: Any) -> bool:
    return isinstance(store, dict) and "contents" in store


def with_new_file(store: Any, new: Store, read_latest: Callable[[], Sheet] | None) -> Store:
    """The store with a new latest file. The one before it joins the history, as `read_latest` reads it."""
    files = earlier_files(store)
    if read_latest and has_latest(store) and store["contents"] != new["contents"]:
        try:
            surveys = surveys_of(cast(SurveySheet, read_latest()))
        except InputError:  # the page has said why it cannot be read, and the new file takes its place
            pass
        else:
            files = with_file(files, SurveyFile(str(store["name"]), surveys))
    return {**new, "earlier": to_kept(files)}


def without_file(store: Any, place: int | None) -> Store | None:
    """The store without the earlier file at this place, or with None without the latest. None if nothing is left."""
    files = [file for at, file in enumerate(earlier_files(store)) if at != place]
    latest = store if place is not None and has_latest(store) else {"name": files[-1].name if files else ""}
    if not files and not has_latest(latest):
        return None
    return {**latest, "id": uuid4().hex, "earlier": to_kept(files)}  # the browser keeps a store when its id is new


def all_files(store: Any, read_latest: Callable[[], Sheet]) -> list[NamedFile]:
    """The whole history, oldest first, for the analysis."""
    files = [NamedFile(*file) for file in earlier_files(store)]
    if files and not has_latest(store):
        return files
    latest = read_latest()
    return [*files, NamedFile(str(store["name"]), latest)]
