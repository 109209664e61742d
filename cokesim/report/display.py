"""A chart or a table as one reader is to see it: in their units, and with all of its words written out."""

from typing import Any, TypeVar, cast

from cokesim.report.items import Axis, Cell, Chart, Table
from cokesim.wording import Display, Flagged, render
from cokesim.wording.units import Conversion
from cokesim.wording.words import shown_unit

Item = TypeVar("Item", bound=Chart | Table)


def _decimals(metric: int | None, shown: Conversion) -> int | None:
    return None if metric is None else shown.decimals(metric)


def _axis(axis: Axis, display: Display) -> Axis:
    shown = shown_unit(axis.unit, display)
    return axis.but(
        label=render(axis.label, display),
        unit=shown.full_unit,
        range=axis.range and tuple(map(shown.shown, axis.range)),
        categories=[render(name, display) for name in axis.categories],
        decimals=_decimals(axis.decimals, shown),
    )


def _chart(chart: Chart, display: Display) -> dict[str, Any]:
    along = {"x": shown_unit(chart.x.unit, display), "y": shown_unit(chart.y.unit, display)}

    def placed(data: Any, **changes: Any) -> Any:
        return data.but(x=along["x"].shown(data.x), y=along["y"].shown(data.y), **changes)

    changes = {
        "x": _axis(chart.x, display),
        "y": _axis(chart.y, display),
        "series": [placed(series, name=render(series.name, display)) for series in chart.series],
        "marks": [m.but(label=render(m.label, display), value=along[m.axis].shown(m.value)) for m in chart.marks],
        "flows": [
            f.but(source=render(f.source, display), target=render(f.target, display), value=along["y"].shown(f.value))
            for f in chart.flows
        ],
    }
    if surface := chart.surface:
        z = shown_unit(surface.axis.unit, display).shown(surface.z)
        changes["surface"] = placed(surface, axis=_axis(surface.axis, display), z=z)
    if chart.frames:
        changes["frames"] = chart.frames.but(axis=_axis(chart.frames.axis, display))
    return changes


def _table(table: Table, display: Display) -> dict[str, Any]:
    in_column = [shown_unit(column.unit, display) for column in table.columns]
    in_row = [shown_unit(unit, display) for unit in table.units]

    def cell(value: Cell, row: int, column: int) -> Cell:
        if isinstance(value, Flagged):
            return Flagged(render(value, display))
        if value is None or isinstance(value, str):
            return value and render(value, display)
        per_row = table.columns[column].per_row
        shown = shown_unit(table.units[row], display, per_row == "difference") if per_row else in_column[column]
        decimals = _decimals(table.decimals_at(row, column), shown)
        return shown.shown(value) if decimals is None else round(shown.shown(value), decimals) + 0.0

    return {
        "columns": [_axis(column, display) for column in table.columns],
        "units": [shown.full_unit for shown in in_row],
        "decimals": [_decimals(decimals, shown) for decimals, shown in zip(table.decimals, in_row, strict=False)],
        "rows": [[cell(value, i, j) for j, value in enumerate(row)] for i, row in enumerate(table.rows)],
    }


def for_display(item: Item, display: Display) -> Item:
    """Every writer and the page take an item only after this. Never apply it twice."""
    changes = _chart(item, display) if isinstance(item, Chart) else _table(item, display)
    words = {name: render(getattr(item, name), display) for name in ("title", "reading", "hint")}
    return cast(Item, item.but(**words, **changes, language=display.language))
