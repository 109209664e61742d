"""The earlier files of a battery's history, as the browser keeps them: their surveys, as they were read."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, ValidationError

from cokesim.errors import InputError
from cokesim.plant.survey.history import SurveyFile, files_in_use
from cokesim.plant.survey.layout import MOST_WALLS
from cokesim.plant.survey.reading import UNNAMED_SHEET, Surveys
from cokesim.wording import say

VERSION = 1  # tests/stored has a sample
MOST_FILES = 400
MOST_READINGS = 250_000  # a year of 56 walls, read on both sides six times a day


class _File(BaseModel):
    name: str
    walls: list[int] = Field(min_length=1, max_length=MOST_WALLS + 1)
    sheets: list[str]  # "" stands for a sheet or a day without a name
    days: list[str]
    readings_c: list[tuple[list[FiniteFloat | None], list[FiniteFloat | None]]] = Field(min_length=1)
    set_values_c: list[tuple[FiniteFloat | None, FiniteFloat | None]]


class _History(BaseModel):
    version: Literal[1]
    files: list[_File] = Field(max_length=MOST_FILES)


def to_kept(files: Sequence[SurveyFile]) -> dict[str, Any]:
    """The files as plain JSON."""

    def numbers(values: Any) -> Any:
        return np.where(np.isnan(values), np.array(None), values.round(2)).tolist()

    def names(texts: list[str]) -> list[str]:
        return ["" if text == UNNAMED_SHEET else text for text in texts]

    kept = [
        {
            "name": name,
            "walls": found.walls.tolist(),
            "sheets": names(found.sheets),
            "days": names(found.days),
            "readings_c": numbers(found.readings),
            "set_values_c": numbers(found.set_values),
        }
        for name, found in files
    ]
    return {"version": VERSION, "files": kept}


def _surveys(file: _File) -> Surveys:
    readings, set_values = np.array(file.readings_c, float), np.array(file.set_values_c, float)
    counts = {len(readings), len(set_values), len(file.sheets), len(file.days)}
    if len(counts) > 1 or readings.shape[-1] != len(file.walls) or np.isnan(readings).all():
        raise ValueError("the parts do not fit together")
    sheets, days = ([name or UNNAMED_SHEET for name in names] for names in (file.sheets, file.days))
    return Surveys(np.array(file.walls), sheets, days, readings, set_values)


def from_kept(kept: Any) -> list[SurveyFile]:
    """The files that `to_kept` gave. None, which is what a release without histories kept, gives none."""
    if kept is None:
        return []
    try:
        return [SurveyFile(file.name, _surveys(file)) for file in _History.model_validate(kept).files]
    except (ValidationError, ValueError):
        raise InputError(
            say("The kept surveys are damaged, or of a newer release. Start afresh, and upload the files again.")
        ) from None


def with_file(files: Sequence[SurveyFile], new: SurveyFile) -> list[SurveyFile]:
    """The files and a further one, without those whose days all stand in another. Too many are an error."""
    together = [*files, new]
    together = [together[place] for place in files_in_use(together)]
    if len(together) > MOST_FILES or sum(file.surveys.readings.size for file in together) > MOST_READINGS:
        raise InputError(
            say(
                "The history is full: it holds {files} earlier files or {readings:,} readings. Remove a file, or start "
                "afresh.",
                files=MOST_FILES,
                readings=MOST_READINGS,
            )
        )
    return together
