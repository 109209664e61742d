"""Every number box in every system of units: typed through the page's own script, and then checked by the server."""

import json
import subprocess
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import pytest

from callbacks.scenario import gas_slider
from callbacks.support.guards import explain
from cokesim import InputError, Scenario
from cokesim.inputs import Number, Points, Settings, Several
from cokesim.operating.per_day import Prices
from cokesim.studies.plan import Plan
from cokesim.wording import quantity, render
from cokesim.wording.units import conversion
from layouts.forms import describe
from layouts.pages import PAGES, layout
from layouts.reader import page_display
from layouts.shell import shell
from layouts.units import UNITS

from support import ROOT


class Box(NamedTuple):
    model: type[Settings]
    name: str

    @property
    def declared(self):
        return self.model.inputs()[self.name]

    def request(self, unit, number):
        """For the script: the number typed into this box, which may hold a list."""
        typed = f"0:{number}" if isinstance(self.declared, Points) else str(number)
        return {"field": describe(self.name, self.declared), "unit": unit, "typed": typed}


def models_below(model):
    return [found for child in model.__subclasses__() for found in (child, *models_below(child))]


BOXES = [
    Box(model, name)
    for model in models_below(Settings)
    if model.__module__.startswith(("cokesim", "layouts"))
    for name, declared in model.inputs().items()
    if isinstance(declared, Number | Several | Points)
]


@pytest.fixture(scope="module")
def in_page(program):
    """Gives the script's answers to a list of requests."""
    command = [program("node"), ROOT / "tests/scripts/boxes.mjs"]

    def run(requests):
        return json.loads(
            subprocess.run(command, input=json.dumps(requests).encode(), capture_output=True, check=True).stdout
        )

    return run


def stated_limits(declared, display):
    """As a refusal gives them."""
    ends = {"up": declared.low, "down": declared.high}
    return [render(quantity(end, declared.unit, inward, named=False), display) for inward, end in ends.items()]


def test_every_number_box_of_the_pages_is_among_those_tested():
    tested = [json.loads(json.dumps(describe(box.name, box.declared))) for box in BOXES]
    parts = [part for root in (shell(), *map(layout, PAGES)) for part in root._traverse()]
    shown = [field for part in parts for field in json.loads(getattr(part, "data-fields", "[]")) if "measure" in field]
    assert len(shown) > 100
    assert [field["name"] for field in shown if field not in tested] == []


@pytest.mark.parametrize("unit", UNITS)
def test_each_limit_that_a_message_states_is_accepted(in_page, unit):
    typed = [(box, limit) for box in BOXES for limit in stated_limits(box.declared, page_display(unit))]
    answers = in_page([box.request(unit, limit) for box, limit in typed])
    for (box, _), answer in zip(typed, answers, strict=True):
        box.declared.check(box.name, answer["entry"])
        with suppress(InputError):  # it need not fit the form's other entries, but must cause no other error
            box.model.of({**box.model.defaults(), box.name: answer["entry"]})


@pytest.mark.parametrize("unit", UNITS)
def test_just_past_a_limit_is_refused_in_the_unit_shown(in_page, unit):
    display = page_display(unit)
    typed = []
    for box in BOXES:
        shown = conversion(box.declared.unit, display)
        for limit, outward in ((box.declared.low, -1), (box.declared.high, 1)):
            exact = shown.shown(limit)
            past = exact + outward * max(abs(exact), 1) * 2e-4
            typed.append((box, quantity(float(f"{past:.6g}"), "", ".6g")))
    answers = in_page([box.request(unit, number) for box, number in typed])
    for (box, number), answer in zip(typed, answers, strict=True):
        with pytest.raises(InputError) as refusal:
            box.declared.check(box.name, answer["entry"])
        message = explain(refusal.value, display)
        low, high = stated_limits(box.declared, display)
        assert refusal.value.inputs == [box.name]
        assert number in message
        assert f"from {low} to {high} {conversion(box.declared.unit, display).unit}".strip() in message
        assert f"({box.name})" not in message


@pytest.mark.parametrize("unit", UNITS)
def test_the_server_accepts_no_text_that_the_page_left_unconverted(in_page, unit):
    texts = ("1,330", "1,050", "2,400", "8,125", "−5", "1,234.5", "+1,000", "9,", ",5", "1e2", "1,300; 900", "5, 7")
    typed = list(product([box for box in BOXES if isinstance(box.declared, Number)], texts))
    answers = in_page([box.request(unit, text) for box, text in typed])
    for (box, _), answer in zip(typed, answers, strict=True):
        if isinstance(answer["entry"], str):
            with pytest.raises(InputError):
                box.declared.check(box.name, answer["entry"])


@pytest.mark.parametrize("unit", UNITS)
def test_an_unclear_price_is_asked_about_and_refused(in_page, unit):
    (answer,) = in_page([Box(Prices, "coke_price").request(unit, "1,330")])
    assert (answer["text"], len(answer["choices"])) == ("1,330", 2)
    with pytest.raises(InputError, match="unclear"):
        Prices(coke_price=answer["entry"])


def test_the_ends_of_a_sweep_take_the_unit_of_what_is_swept(in_page):
    typed = {"half_width_mm": "9", "flue_temperature_c": "2,372", "flue_reading_offset_k": "18", "ash_pct": "9"}
    box = Box(Plan, "first_from")
    answers = in_page([box.request("us", text) | {"entries": {"first": name}} for name, text in typed.items()])
    assert [answer["entry"] for answer in answers] == [228.6, 1300, 10, 9]  # 25.4 mm an inch; 1.8 °F a kelvin


def is_multiple(number, step):
    return number / step == pytest.approx(round(number / step), abs=1e-9)


@pytest.mark.parametrize("unit", UNITS)
def test_sliders_have_round_steps_and_ends_inside_their_limits(in_page, unit):
    sliders = [(name, each.slider) for name, each in Scenario.inputs().items() if getattr(each, "slider", None)]
    declared_count = len(sliders)
    for fuel, length in product(("natural_gas", "coke_oven", "blast_furnace"), (0.3, 1, 2, 4, 8, 14.6, 25)):
        for height in (0.3, 1.5, 10):
            oven = Scenario(fuel=fuel, chamber_length_m=length, chamber_height_m=height)
            sliders.append(("gas_flow_mol_s", gas_slider(oven)))
    answers = in_page([Box(Scenario, name).request(unit, "") | {"slider": slider} for name, slider in sliders])
    for (name, _), shown in zip(sliders, answers, strict=True):
        step = shown["step"]
        assert f"{step:e}".startswith(("1.000000", "2.000000", "2.500000", "5.000000"))
        assert is_multiple(shown["min"], step) and is_multiple(shown["max"], step)
        assert shown["max"] - shown["min"] > 50 * step
        for end in shown["metricEnds"]:
            Scenario.inputs()[name].check(name, end)
    if unit == "c":
        as_shown = [(shown["min"], shown["max"], shown["step"]) for shown in answers]
        assert as_shown[:declared_count] == [slider for _, slider in sliders[:declared_count]]
