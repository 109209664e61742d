"""Each public function spells out the settings that its analysis declares, and tells of them in its docstring."""

import inspect
import re

import pytest

import cokesim
from cokesim.catalogue import ANALYSES
from cokesim.files.tables.sheet import Reading
from cokesim.operating.cases import Overlays
from cokesim.operating.per_day import Prices

FUNCTIONS = {name: each for name in cokesim.__all__ if inspect.isfunction(each := getattr(cokesim, name))}
DECLARED = {a.function.__name__: a for a in ANALYSES if a.function in FUNCTIONS.values()}
# Whether these are given matters, so their default is None; the second is the released name of pushing_order.
BESIDE = {"best_setting": {"coked", "soaking_time_h"}, "run_battery": {"order"}}


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_keyword_is_hidden_and_each_is_described(name):
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    assert [each.name for each in parameters if each.kind in (each.VAR_KEYWORD, each.VAR_POSITIONAL)] == []
    described = re.findall(r"\w+", " ".join(re.findall(r"^    ([\w, ]+):", inspect.getdoc(FUNCTIONS[name]), re.M)))
    assert [each.name for each in parameters if each.name not in described] == []


@pytest.mark.parametrize("name", [*DECLARED, "compare_cases"])
def test_the_keywords_are_the_declared_settings(name):
    a, found = DECLARED.get(name), keywords(FUNCTIONS[name])
    models, others = [Prices, Overlays], set()
    if a:
        models, others = list(a.settings), {"progress", *a.own_inputs}
        if a.file:
            models.append(Reading)
            others |= {"columns"} if "file" in a.needs else {"columns", a.file.name}
        if a.parallel:
            others.add("executor")
    assert found.keys() == others | BESIDE.get(name, set()) | {each for model in models for each in model.inputs()}
    for model in models:
        for each in model.inputs().keys() - BESIDE.get(name, set()):
            field = model.model_fields[each]
            if field.is_required():
                assert found[each] is inspect.Parameter.empty
            else:
                assert model.inputs()[each].check(each, found[each]) == field.default, each


def test_a_misspelt_or_missing_keyword_is_an_input_error():
    with pytest.raises(cokesim.InputError, match="Did you mean from_h"):
        cokesim.heating_chart(cokesim.Scenario(), from_hh=18)
    with pytest.raises(cokesim.InputError, match=r"chamber_length_m\) is missing"):
        cokesim.set_up()
