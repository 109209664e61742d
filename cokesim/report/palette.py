"""One colour per quantity, on every page. Built on Okabe and Ito's set for colour-blind readers."""

from cokesim.report.items import Chart

ORANGE, SKY, GREEN, SLATE, BLUE, PINK = "#E69F00", "#56B4E9", "#009E73", "#5F6B76", "#0072B2", "#CC79A7"
INK, GREY, BROWN, VIOLET, SAND = "#22303C", "#8A949E", "#8C6239", "#6A51A3", "#D9C7A3"
CYCLE = (BLUE, ORANGE, GREEN, PINK, SKY, VIOLET, BROWN, INK)

# fmt: off
COLOURS = {
    "alarm": "#C62828", "before": GREY, "neutral": INK, "white": "#FFFFFF",
    "flue": ORANGE, "fuel": ORANGE, "wall": BROWN, "wall_inner": SLATE, "surface": PINK, "charge": GREEN, "axis": BLUE,
    "coke": INK, "plastic": VIOLET, "softening": PINK, "coal": SAND, "water": SKY, "drying": BLUE,
    "volatiles": GREEN, "gas": ORANGE, "tar": BROWN, "condensate": PINK, "ash": GREY,
    "h2": BLUE, "ch4": ORANGE, "co": GREEN, "co2": PINK, "o2": SKY, "n2": GREY, "cmhn": VIOLET,
    "heat": GREEN, "reaction": VIOLET, "sensible": BLUE, "loss": GREY,
}
SCALES = {  # from low to high
    "heat": ("#10265C", "#3B4A8C", "#7A6A9A", "#C08F72", "#EDBB4A", "#FFF3B0"),
    "plain": ("#F3F8FB", "#BFDDEE", "#8FC3E0", "#62A8D1"),
    "signed": ("#5AA3D0", "#FAFAFA", "#E8A93C"),
}
# fmt: on


def series_colours(chart: Chart) -> list[str]:
    """Series that name no quantity take the next colour; those with the same name share one."""
    unnamed = list(dict.fromkeys(series.name for series in chart.series if not series.colour))
    taken = {COLOURS[series.colour] for series in chart.series if series.colour}
    free = [colour for colour in CYCLE if colour not in taken] or list(CYCLE)
    return [COLOURS[s.colour] if s.colour else free[unnamed.index(s.name) % len(free)] for s in chart.series]
