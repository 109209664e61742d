"""A chart as PNG or SVG, without a browser. A chart with frames shows its first-shown one."""

import io
import logging
import textwrap
import threading
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from cokesim.report.figure import IN_TRACES
from cokesim.report.fonts import families_for
from cokesim.report.items import Chart, Surface
from cokesim.report.palette import COLOURS, GREY, SCALES, series_colours
from cokesim.wording.languages import width
from cokesim.wording.numbers import significant

SETTINGS: Any = {"text.parse_math": False, "svg.fonttype": "none"}  # a $ in a name is text
_drawing = threading.Lock()  # those settings are the whole process's
warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from", UserWarning)  # set once: it is the whole process's
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # of a Chinese font that has no bold
LINES = {"dashed": "--", "dotted": ":"}


class _Numbers(ScalarFormatter):
    """An axis's numbers, with the decimal mark of the chart's language."""

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart = chart

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.chart.number(super().__call__(x, pos))


def _wrapped(text: str, letters: int) -> str:
    return textwrap.fill(text, max(letters * len(text) // max(width(text), 1), 1))


def _draw_surface(axes: Axes, chart: Chart, surface: Surface) -> None:
    z = surface.z
    low, high = surface.axis.range or (None, None)
    style: dict[str, Any] = {
        "cmap": LinearSegmentedColormap.from_list("", SCALES[surface.scale]),
        "vmin": low,
        "vmax": high,
    }
    shading: Any = "gouraud" if surface.style in ("smooth", "contours") else "nearest"
    mesh = axes.pcolormesh(surface.x, surface.y, z, shading=shading, **style)
    axes.figure.colorbar(mesh, label=surface.axis.heading, format=_Numbers(chart))
    if surface.style == "contours" and np.isfinite(z).any():
        axes.clabel(axes.contour(surface.x, surface.y, z, colors="#44505A", linewidths=0.6), fontsize=8)
    if surface.style == "numbers":
        for (row, column), value in np.ndenumerate(z):
            axes.text(
                surface.x[column], surface.y[row], chart.number(f"{value:.2f}"), ha="center", va="center", fontsize=8
            )


def _draw_series(axes: Axes, chart: Chart) -> None:
    for series, colour in zip(chart.series, series_colours(chart), strict=True):
        x, y = series.x, series.y
        style: dict[str, Any] = {
            "color": colour,
            "label": f" {series.name}" if series.in_legend and not series.baseline else None,  # _name would be hidden
        }
        if series.style == "area":
            axes.fill_between(x, y, linewidth=0, **style)
        elif series.style == "bars" and chart.y.categories:
            axes.barh(y, x, **style)
        elif series.style == "bars":
            axes.bar(x, y, 0.8 * (np.diff(np.unique(x)).min() if len(x) > 1 else 1), **style)
        elif series.style in ("points", "crosses"):
            axes.plot(x, y, "o" if series.style == "points" else "x", markersize=4 if len(x) < 100 else 2, **style)
        else:
            line = ":" if series.baseline else LINES.get(series.style, "-")
            axes.plot(x, y, line, drawstyle="steps-post" if series.style == "steps" else "default", **style)


def _draw_flows(axes: Axes, chart: Chart) -> None:
    """A Sankey diagram of a tree-like balance: each node stands one column right of its sources."""
    size = chart.node_totals()
    names = list(size)
    column = dict.fromkeys(names, 0)
    for _ in names:
        for flow in chart.flows:
            column[flow.target] = max(column[flow.target], column[flow.source] + 1)
    for name in names:  # a pure source stands just before what it feeds
        if not any(flow.target == name for flow in chart.flows):
            column[name] = min(column[flow.target] for flow in chart.flows if flow.source == name) - 1
    gap, filled, top = 0.07 * max(size.values()), dict.fromkeys(column.values(), 0.0), {}
    for name in names:
        top[name] = filled[column[name]]
        filled[column[name]] += size[name] + gap
        axes.bar(column[name], size[name], 0.04, top[name], color=GREY)
        axes.text(
            column[name] + 0.04,
            top[name] + size[name] / 2,
            f"{name} {chart.number(significant(size[name], 3))} {chart.y.unit}",
            va="center",
            fontsize=8,
        )
    leaving, arriving, way = dict(top), dict(top), np.linspace(0, 1, 40)
    for flow in chart.flows:
        edge = leaving[flow.source] + (arriving[flow.target] - leaving[flow.source]) * way**2 * (3 - 2 * way)
        x = column[flow.source] + way * (column[flow.target] - column[flow.source])
        axes.fill_between(x, edge, edge + flow.value, color=COLOURS[flow.colour or "loss"], alpha=0.4, linewidth=0)
        leaving[flow.source] += flow.value
        arriving[flow.target] += flow.value
    axes.set_xlim(-0.05, max(column.values()) + 0.9)
    axes.invert_yaxis()
    axes.set_axis_off()


def _draw_axes(axes: Axes, chart: Chart) -> None:
    for letter, axis, line in (("x", chart.x, axes.axvline), ("y", chart.y, axes.axhline)):
        axes.set(**{f"{letter}label": axis.heading, f"{letter}scale": "log" if axis.log else "linear"})
        if axis.categories:
            labels = [_wrapped(name, 14 if letter == "x" else 40) for name in axis.categories]
            getattr(axes, f"set_{letter}ticks")(range(len(labels)), labels, fontsize=8)
        if axis.range:
            axes.set(**{f"{letter}lim": axis.range})
        for mark in chart.marks:
            if mark.axis == letter:
                line(
                    mark.value,
                    color=COLOURS["alarm"] if mark.alarm else GREY,
                    linewidth=0.9,
                    linestyle="--",
                    label=mark.label,
                )
    if chart.surface is None:
        axes.set_axisbelow(True)
        axes.grid(color="#E8ECEF")
    if chart.series:
        inches, height = np.divide(axes.figure.bbox.size, axes.figure.dpi)
        columns = int(np.clip(13 * inches / (max(width(series.name) for series in chart.series) + 8), 1, 4))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.72 / height), ncols=columns, frameon=False, fontsize=9)


def png_bytes(chart: Chart, caption: str) -> bytes:
    return _picture(chart.still(), caption, "png", (10, 6))


def svg_bytes(chart: Chart) -> bytes:
    """For half the width of a page. Its text stays text, so that the reader's fonts can show any script."""
    return _picture(chart.still(), "", "svg", (5.6, 3.3))


def _picture(chart: Chart, caption: str, form: str, inches: tuple[float, float]) -> bytes:
    texts = chart.model_dump_json(exclude=IN_TRACES) + caption
    with _drawing, rc_context(SETTINGS | {"font.family": [*families_for(texts), "sans-serif"]}):
        figure = Figure(figsize=inches, dpi=150, layout="constrained")
        axes = figure.add_subplot()
        axes.set_title(chart.title, loc="left", fontweight="bold")
        if chart.flows:
            _draw_flows(axes, chart)
        else:
            if chart.surface:
                _draw_surface(axes, chart, chart.surface)
            _draw_series(axes, chart)
            _draw_axes(axes, chart)
            for axis, declared in ((axes.xaxis, chart.x), (axes.yaxis, chart.y)):
                if declared.log:  # the default labels are typeset as mathematics
                    axis.set_major_formatter(lambda value, _: chart.number(f"{value:g}"))
                    axis.set_minor_formatter("")
                elif not declared.categories:
                    axis.set_major_formatter(_Numbers(chart))
        if caption:
            figure.supxlabel(_wrapped(caption, 160), fontsize=7, color="#55616C", x=0.01, ha="left")
        file = io.BytesIO()
        figure.savefig(file, format=form)
    return file.getvalue()
