"""A chart as a Plotly figure. Plain dicts with packed arrays: plotly's own classes take 20 times as long."""

import base64
import html
from typing import Any

import numpy as np

from cokesim.base.arrays import Array
from cokesim.report.items import Axis, Chart, Mark, Series, Surface
from cokesim.report.palette import COLOURS, GREY, INK, SCALES, series_colours
from cokesim.wording.languages import width
from cokesim.wording.numbers import significant

Figure = dict[str, Any]
FONT = {"family": "system-ui, 'Segoe UI', 'DejaVu Sans', sans-serif", "size": 12, "color": INK}
NARROWEST_LEGEND = 385  # pixels
MARKERS = {"points": "circle", "crosses": "x"}
IN_TRACES: dict[str, Any] = {"series": {"__all__": {"x", "y", "cases"}}, "surface": {"x", "y", "z", "cases"}}
DASHES = {"dashed": "dash", "dotted": "dot"}


def plain(text: str) -> str:
    """Plotly reads tags, and templates like %{x}, in its labels; names from files must stay text."""
    return html.escape(text, quote=False).replace("%{", "%&#123;")


def packed(values: Array) -> dict[str, str]:
    data = base64.b64encode(np.ascontiguousarray(values, "<f4").tobytes()).decode()
    return {"dtype": "f4", "bdata": data, "shape": ",".join(map(str, values.shape))}


def _axis(axis: Axis, grid: bool) -> Figure:
    layout: Figure = {
        "title": {"text": plain(axis.heading), "standoff": 6},
        "showgrid": grid and not axis.categories,
        "gridcolor": "#E8ECEF",
        "zeroline": grid and not axis.categories,
        "zerolinecolor": "#B9C1C8",
        "showline": True,
        "linecolor": GREY,
        "ticks": "outside",
        "automargin": bool(axis.categories),
        "exponentformat": "power" if axis.log else "none",
        "type": "log" if axis.log else "linear",
    }
    if axis.range:
        layout["range"] = np.log10(axis.range).tolist() if axis.log else list(axis.range)
    if axis.categories:
        layout |= {"tickvals": list(range(len(axis.categories))), "ticktext": list(map(plain, axis.categories))}
        layout["ticklabeloverflow"] = "allow"
    if axis.log:
        layout["dtick"] = 1
    return layout


def _hover(axis: Axis, letter: str) -> str:
    return "" if axis.categories else f"{plain(axis.label)}: %{{{letter}:.5~g}} {plain(axis.unit)}<br>"


def _series(chart: Chart, series: Series, colour: str) -> Figure:
    trace: Figure = {
        "type": "scatter",
        "name": plain(chart.words(series.full_name)),
        "legendgroup": series.name,
        "x": packed(series.x),
        "y": packed(series.y),
        "mode": "markers" if series.style in MARKERS else "lines",
        "line": {"color": colour, "width": 2, "dash": "dot" if series.baseline else DASHES.get(series.style, "solid")},
        "marker": {
            "color": colour,
            "size": 7 if series.x.shape[-1] < 200 else 4,
            "symbol": MARKERS.get(series.style, "circle"),
        },
        "opacity": 0.65 if series.baseline else 1,
        "hovertemplate": _hover(chart.x, "x") + _hover(chart.y, "y"),
        "meta": {"framed": [letter for letter in "xy" if getattr(series, letter).ndim == 2]},
    }
    if series.style == "steps":
        trace["line"]["shape"] = "hv"
    elif series.style == "area":
        trace |= {"fill": "tozeroy", "fillcolor": colour, "line": {"width": 0, "color": colour}}
    elif series.style == "bars":
        del trace["mode"], trace["line"]
        trace |= {"type": "bar", "orientation": "h" if chart.y.categories else "v", "marker": {"color": colour}}
    elif series.cases and series.style not in MARKERS:
        trace["mode"] = "lines+markers"
    if series.cases:
        trace["customdata"] = series.cases
    return trace


def _surface(chart: Chart, surface: Surface) -> Figure:
    colours, limits = SCALES[surface.scale], surface.axis.range
    trace: Figure = {
        "type": "heatmap",
        **{letter: packed(getattr(surface, letter)) for letter in "xyz"},
        "colorscale": [[i / (len(colours) - 1), colour] for i, colour in enumerate(colours)],
        "colorbar": {
            "title": {"text": plain(surface.axis.heading), "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
        },
        "hovertemplate": _hover(chart.x, "x") + _hover(chart.y, "y") + _hover(surface.axis, "z") + "<extra></extra>",
        "meta": {"framed": ["z"] if surface.z.ndim == 3 else []},
    }
    if limits:
        trace |= {"zmin": limits[0], "zmax": limits[1]}
    if surface.style == "smooth":
        even = all(np.ptp(np.diff(values)) < 1e-6 * np.ptp(values) for values in (surface.x, surface.y))
        trace["zsmooth"] = "fast" if even else "best"
    elif surface.style == "contours":
        trace |= {
            "type": "contour",
            "contours": {
                "showlabels": sum(series.x.size for series in chart.series) < 10,
                "labelfont": {"color": "black", "size": 12},
            },
            "line": {"color": GREY, "width": 0.7},
        }
    elif surface.style == "numbers":
        trace |= {"texttemplate": "%{z:.2f}", "xgap": 2, "ygap": 2, "showscale": False}
    if surface.cases:
        trace["customdata"] = surface.cases
    return trace


def _sankey(chart: Chart) -> Figure:
    totals = chart.node_totals()
    nodes = list(totals)
    return {
        "type": "sankey",
        "arrangement": "snap",
        "valueformat": ".4~r",
        "valuesuffix": f" {chart.y.unit}",
        "node": {
            "label": [plain(f"{node} {chart.number(significant(totals[node], 3))} {chart.y.unit}") for node in nodes],
            "color": GREY,
            "pad": 18,
            "thickness": 12,
            "line": {"width": 0},
        },
        "link": {
            "source": [nodes.index(flow.source) for flow in chart.flows],
            "target": [nodes.index(flow.target) for flow in chart.flows],
            "value": [flow.value for flow in chart.flows],
            "color": [COLOURS[flow.colour or "loss"] + "66" for flow in chart.flows],
        },
    }


def _mark_colour(mark: Mark) -> str:
    return COLOURS["alarm"] if mark.alarm else "#66727D"


def _mark_line(mark: Mark) -> Figure:
    along, across = mark.axis, "y" if mark.axis == "x" else "x"
    ends = {f"{along}0": mark.value, f"{along}1": mark.value, f"{across}ref": "paper", f"{across}0": 0, f"{across}1": 1}
    return {"type": "line", **ends, "line": {"color": _mark_colour(mark), "width": 1, "dash": "dash"}}


def _mark_label(mark: Mark) -> Figure:
    """An annotation, since a line's own label is cut off at the edge of the plot."""
    above = {"x": mark.value, "y": 1, "yref": "paper"}
    left = {"x": 0, "xref": "paper", "xanchor": "left", "y": mark.value}
    look = {"yanchor": "bottom", "showarrow": False, "font": {"size": 11, "color": _mark_colour(mark)}}
    return {"text": plain(mark.label), **(above if mark.axis == "x" else left), **look}


def _mark_labels(chart: Chart) -> list[Figure]:
    """Where two upright lines stand close together, their labels turn away from each other."""
    labels = [_mark_label(mark) for mark in chart.marks if mark.label]
    upright = sorted((label for label in labels if "yref" in label), key=lambda label: label["x"])
    if len(upright) == 2 and chart.series and chart.series[0].x.size:
        left, right = upright
        if right["x"] - left["x"] < 0.3 * np.ptp(chart.series[0].x):
            left["xanchor"], right["xanchor"] = "right", "left"
    return labels


def _legend(chart: Chart) -> list[str]:
    names = list(dict.fromkeys(series.name for series in chart.series if series.in_legend))
    return names if len(names) > 1 or chart.surface else []


def _margins(chart: Chart) -> Figure:
    """Worked out here where possible, because Plotly draws a chart once more to fit its own."""
    if chart.flows:
        return dict.fromkeys("lrtb", 12)
    rows, room = 0, 0.0
    for name in _legend(chart):
        taken = 46 + 6.2 * width(name)
        rows, room = (rows, room - taken) if taken < room else (rows + 1, NARROWEST_LEGEND - taken)
    upright = any(mark.axis == "x" and mark.label for mark in chart.marks)
    top = 22 + 19 * rows if rows else 12
    if upright:
        top += 10
    fitted = bool(chart.x.categories or chart.y.categories)
    largest = max((np.fmax.reduce(np.abs(series.y), axis=None, initial=0) for series in chart.series), default=0)
    left = 62 + 14 * int(np.searchsorted([9e3, 9e5], largest))  # room for longer numbers
    right = 50 if upright else 14
    if chart.surface and not fitted:
        right = 90
    return {"l": left, "r": right, "t": top, "b": 46, "autoexpand": fitted}


def to_figure(chart: Chart) -> Figure:
    """`layout.meta.item` is the chart less the traces' arrays. The page's CSV button puts the two together."""
    data = [_surface(chart, chart.surface)] if chart.surface else []
    listed = set()
    for series, colour in zip(chart.series, series_colours(chart), strict=True):
        in_legend = series.in_legend and not series.baseline and series.name not in listed
        data.append(_series(chart, series, colour) | {"showlegend": in_legend})
        listed.add(series.name)
    if chart.flows:
        data.append(_sankey(chart))
    frames = chart.frames and {
        "labels": [
            f"{chart.number(f'{value:.1f}')} {chart.frames.axis.unit}" for value in chart.frames.values.tolist()
        ],
        "start": chart.frames.start,
    }
    return {
        "data": data,
        "layout": {
            "font": FONT,
            "separators": chart.number(".,"),
            "margin": _margins(chart),
            "xaxis": _axis(chart.x, chart.surface is None),
            "yaxis": _axis(chart.y, chart.surface is None),
            "showlegend": bool(_legend(chart)),
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yref": "container",
                "yanchor": "top",
                "tracegroupgap": 0,
                "font": {"size": 11},
            },
            "shapes": [_mark_line(mark) for mark in chart.marks],
            "annotations": _mark_labels(chart),
            "barmode": "overlay",
            "hovermode": "closest",
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "meta": {"item": chart.model_dump_json(exclude=IN_TRACES), "frames": frames},
        },
    }


def to_plotly(chart: Chart) -> Any:
    """For Python's users: plotly's own class, with plain arrays and a title."""
    from plotly.graph_objects import Figure

    chart = chart.still()
    figure = to_figure(chart)
    for trace, data in zip(figure["data"], filter(None, [chart.surface, *chart.series]), strict=False):
        trace |= {letter: getattr(data, letter) for letter in "xyz" if letter in trace}
    return Figure(
        figure["data"], figure["layout"] | {"title": plain(chart.title), "meta": {}, "margin": {}, "legend": {}}
    )
