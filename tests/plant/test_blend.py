import json

import pytest

from cokesim import InputError, load_scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.blend.editing import edited, headings, in_typed_unit, typed_sheet, with_problem
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.wording import Display, render


def blend(text):
    return read_blend(read_sheet(text.encode(), BLEND)).summary


def test_each_property_is_weighted_on_its_own_basis(cli_json, tmp_path):
    (tmp_path / "blend.csv").write_text(
        "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct\nA,50,0,0,20\nB,50,20,20,38\n"
    )
    # By hand, for 1 t of dry coal: 0.5 + 0.625 t wet hold 0.125 t of water;
    # 0.5 + 0.4 t daf hold 0.1 + 0.152 t of volatiles.
    expected = {"moisture_pct": 100 / 9, "ash_pct": 10, "volatile_matter_pct": 28}
    assert cli_json("blend", tmp_path / "blend.csv", "--save", tmp_path / "s.toml")["summary"] == pytest.approx(
        expected
    )
    assert load_scenario(tmp_path / "s.toml").volatile_matter_pct == pytest.approx(28)
    assert blend("Coal,Share (wet),Mt,Ad,Vdaf\nA,44.44444,0,0,20\nB,55.55556,20,20,38\n") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Ad,VM db,NCV daf MJ/kg", "10,27,34"),
        ("Mad,Aad,Vad,Qnet ad (kJ/kg)", "2,9.8,26.46,29939.14"),
        ("Ash ar,Volatile matter (as received),LHV ar MJ/kg", "9.2,24.84,27.95656"),
        ("Ad,Vdaf,Hdaf,GCV daf MJ/kg", "10,30,5,35.09153"),
    ],
)
def test_one_coal_on_every_basis(header, row):
    # By hand from 8 % moisture, 10 % dry ash, 30 % and 34 MJ/kg daf; water takes 2.443 MJ/kg to evaporate.
    expected = {"moisture_pct": 8, "ash_pct": 10, "volatile_matter_pct": 30, "heating_value_mj_kg": 34}
    assert blend(f"Share,Mt,{header}\n100,8,{row}\n") == pytest.approx(expected)


HEAT = "heating_value_net_daf_mj_kg"
COAL = {"name": "A", "share_pct": "100", "moisture_pct": "8", "ash_dry_pct": "9", "volatile_daf_pct": "25"}


def typed(unit, **cells):
    return {"unit": unit, "rows": [COAL | cells]}


# By definition, 1 Btu/lb is 2.326 kJ/kg and 1 kcal is 4.1868 kJ.
@pytest.mark.parametrize(
    ("unit", "heat", "softening", "mj_kg", "heading"),
    [
        ("c", "34,89", "400", 34.89, "MJ/kg"),
        ("k", "34.89", "673.15", 34.89, "MJ/kg"),
        ("f", "34.89", "752 °F", 34.89, "MJ/kg"),
        ("kcal", "8000", "400", 33.4944, "kcal/kg"),
        ("us", "15,000", "752", 34.89, "Btu/lb"),
    ],
)
def test_coals_are_typed_in_the_page_s_unit(unit, heat, softening, mj_kg, heading):
    kept = typed(unit, **{HEAT: heat, "softening_c": softening})  # also the form that release 0.2.0 kept
    summary = read_blend(typed_sheet(kept)).summary
    assert (summary["heating_value_mj_kg"], summary["softening_temperature_c"]) == pytest.approx((mj_kg, 400))
    assert headings(unit)[HEAT] == f"Net heating value, daf ({heading})"
    in_metric = in_typed_unit(kept, "c")[0]
    assert (float(in_metric[HEAT].replace(",", ".")), in_metric["softening_c"]) == (mj_kg, "400")


def test_editing_in_another_unit_leaves_the_other_cells_as_they_were_typed():
    kept = typed("c", **{HEAT: "35.2", "softening_c": "401.23", "plasticity_c": "soft"})
    for unit in ("us", "kcal", "k"):
        rows = in_typed_unit(kept, unit)
        rows[0]["moisture_pct"] = "7"
        kept = json.loads(json.dumps(edited(kept, rows, unit)))
    back = in_typed_unit(kept, "c")[0]
    assert back == COAL | {HEAT: "35.2", "softening_c": "401.23", "plasticity_c": "soft", "moisture_pct": "7"}
    rows = in_typed_unit(kept, "us")
    rows[0][HEAT] = "15000"
    assert in_typed_unit(edited(kept, rows, "us"), "c")[0][HEAT] == "34.89"


def test_a_typed_value_is_refused_in_the_page_s_unit_also_after_its_way_through_the_browser():
    with pytest.raises(InputError) as refused:
        read_blend(typed_sheet(typed("us", **{HEAT: "35"})))
    with pytest.raises(InputError) as kept:
        typed_sheet(json.loads(json.dumps(with_problem(typed("us"), refused.value))))
    # 15 and 42 MJ/kg are 6448.8 and 18056.7 Btu/lb.
    assert render(kept.value.message, Display.of("us")) == (
        "The file is not in the table yet. Row 1, column 6 ('Net heating value, daf (Btu/lb)') is '35': that makes "
        "35 Btu/lb net, daf; allowed: 6449 to 18056."
    )


def test_a_problem_kept_by_release_0_2_is_still_shown():
    with pytest.raises(InputError, match="not in the table yet"):
        typed_sheet(typed("f") | {"problem": "The file is not in the table yet. No header was found."})


def test_no_file_is_an_input_error():
    with pytest.raises(InputError, match="allowed: a path or a DataFrame"):
        read_blend(None)
