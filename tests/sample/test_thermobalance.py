import pytest

from cokesim import InputError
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


def measured(text, columns=None):
    """The last point of a synthetic curve, whose lines are parted by bars."""
    curve = measured_release(read_sheet(text.replace("|", "\n").encode() + b"\n", THERMOBALANCE, None, columns), 0)
    return curve.x[-1], curve.y[-1]


HEAT_FLOW = "Ts;Value|[°C];[mW]|30;9|130;8|400;7|600;6|900;5"
WEIGHT = "Ts;Value|[°C];[mg]|30;21|130;20|900;15"


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        (WEIGHT, {"Value": "mass"}),
        ("Температура, К;Масса, мг|303.15;21|403.15;20|1173.15;15", None),
        ("Temp;TG|Cel;ug|30;21000|130;20000|900;15000", None),
        ("Temp;Mass|30 grd C;21|130 st.C;20|900 °C;15", None),
        ("T (°C);Mass (mg)|30;21|130;20|500;17|900;15|900;0", None),
        (f"{HEAT_FLOW}|{WEIGHT}", None),
        (f"{WEIGHT}||{HEAT_FLOW}", {"2": "mass"}),
        (f"{HEAT_FLOW}|{WEIGHT}".replace("Ts;Value|[°C];", "Ts [°C];Value "), None),
        (f"{HEAT_FLOW.replace('mW', '%/min')}|{WEIGHT}", None),
        ("Ts;Value;Value|°C;mW;mg|30;9;21|130;8;20|900;1;15", {"Value": "mass"}),
        ("T (°F);Signal (µg)|86;21000|266;20000|1652;15000", {"1": "temperature_c"}),
        ("Temp;Mass|30 °C;0.021 g|130 °C;20 mg|900 °C;15000 µg", None),
        ("T (°C);T (K);Mass (g);TG (%)|30;303;0.02;0|130;403;0.02;0|900;1173;0.015;-25", None),
        ("T (°C);Weight (mg);Weight (%);Weight (mg/min)|30;20;100;0|130;20;100;1|900;15;75;0", {"Weight": "mass"}),
        ("T (°C);Mass (mg)|28,125;20,500|130,000;20,000|900,000;15,000", None),
        ("T (°C);Mass (mg)|30;20.500|130;20.000|900;15.000", None),
        ("T (°C);Mass (mg)|30;21|130;20|0;19|-270;19|500;0|900;15", None),
        ("T (°C);Mass (mg)|30;21|130;20|925;17|910;16|901;16|900;15.5|900;15|700;14|300;14", None),
        ("T (°C);Mass (mg)|30;21|130;20|900;17|900;16|900;15", None),
        ("T (°C);Mass (mg)|900;15|900;16|903;17|130;20|30;21", None),
        ("T (°C);Mass (mg)|30;21|130;20|900;15|" + "|".join(f"{900 - k};14" for k in range(1, 80)), None),
        ("T (°C);Mass (mg)|30;21|130;20|900;15|890;14|880;14", None),
    ],
)
def test_a_quarter_is_lost_at_900(text, columns):
    assert measured(text, columns) == pytest.approx((900, 25))


@pytest.mark.parametrize("unit", ["mg", "%"])
def test_a_balance_may_drift_below_zero(unit):
    assert measured(f"T (°C);Weight ({unit})|30;100|130;100|600;0|800;-0.03") == (800, 100)


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        (HEAT_FLOW, {"2": "mass"}, "column 2 .* is in mW"),
        ("T (°C);Weight (µV)|30;21|130;20|900;15", None, "µV is a unit of another quantity"),
        ("T (°C);Weight (mg);Weight (%)|30;20;100|130;20;100|900;15;60", None, "Both column 2"),
        ("T (°C);Weight (mg)|30;0|130;-1|900;-5", None, "cannot be negative"),
    ],
)
def test_what_is_no_mass_is_named(text, columns, words):
    with pytest.raises(InputError, match=words):
        measured(text, columns)


@pytest.mark.parametrize("unit", ["mJ/s", "Wg^-1", "mgs^-1", "mg min-1"])
def test_a_rate_is_no_mass_however_it_is_spelt(unit):
    with pytest.raises(InputError, match="cannot be mass"):
        measured(WEIGHT.replace("mg", unit), {"Value": "mass"})


def test_a_mass_in_per_cent_far_below_zero_is_no_loss():
    with pytest.raises(InputError, match=r"Row 4.*cannot be negative"):
        measured("T (°C);Weight (%)|30;100|130;98|900;-5")
