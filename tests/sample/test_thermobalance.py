import pytest

from cokesim.files.tables.sheet import read_sheet
from cokesim.sample.thermobalance import THERMOBALANCE, measured_release


def test_a_thermobalance_curve_becomes_a_daf_release():
    sheet = read_sheet(b"Temp (K);Mass loss (%)\n300;0\n390;2\n420;2\n1200;24,05\n", THERMOBALANCE)
    assert measured_release(sheet, ash_pct=10).y[-1] == pytest.approx(25)  # 22.05 of 98 × 0.9


@pytest.mark.parametrize(
    "text",
    [
        "Mass (mg)\n30,20\n120,19.6\n140,19.6\n900,14.7\n140,14.7",
        "TG (%)\n30,0\n120,-2\n140,-2\n900,-26.5",
        "Weight change (%)\n30,0\n120,2\n140,2\n900,26.5",
    ],
)
def test_a_thermobalance_s_cooling_and_sign_do_not_matter(text):
    assert measured_release(read_sheet(f"T (°C),{text}".encode(), THERMOBALANCE), ash_pct=0).y[-1] == pytest.approx(25)
