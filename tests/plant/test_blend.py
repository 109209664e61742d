import pytest

from cokesim import load_scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend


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
