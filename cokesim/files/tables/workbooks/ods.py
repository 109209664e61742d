"""OpenDocument spreadsheets. Libraries spell out every repeated cell, and a sheet often ends with a billion of them."""

import datetime
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from cokesim.files.tables.workbooks.archive import Archive
from cokesim.files.tables.workbooks.cells import UNSTORED, Block, Tab, shown

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
NESTED = "(table within a cell)"  # stands in such a cell, so that it cannot pass for empty
# Dates and times are those of XML Schema: a zone may follow a date that has no time, and a day may end at 24:00.
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(?:T(\d\d):(\d\d):([\d.]+))?(Z|[+-]\d\d:\d\d)?")
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def _text(element: Element) -> str:
    if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _moment(text: str) -> str:
    """A date with its time and zone. A day alone has no zone, since a clock in another column would not share it."""
    if not (parts := _DATE.fullmatch(text)):
        return str(datetime.datetime.fromisoformat(text))
    day, hours, minutes, seconds, zone = parts.groups()
    if hours is None:
        return str(datetime.datetime.fromisoformat(day))
    midnight = datetime.datetime.fromisoformat(f"{day}T00:00{zone or ''}")
    return str(midnight + datetime.timedelta(hours=int(hours), minutes=int(minutes), seconds=float(seconds)))


def _value(cell: Element) -> str | float:
    kind = cell.get(f"{OFFICE}value-type")
    paragraphs = cell.findall(f"{TEXT}p")
    text = " ".join(map(_text, paragraphs))
    if re.match(r"#[A-Z]|Err:", text):  # a failed formula, which may be stored as 0
        return text
    if kind in ("float", "currency", "percentage") and (number := cell.get(f"{OFFICE}value")):
        return shown(float(number), "%" if kind == "percentage" else "")
    if date := cell.get(f"{OFFICE}date-value"):
        return _moment(date)
    if time := _DURATION.fullmatch(cell.get(f"{OFFICE}time-value", "")):
        days = sum(float(part or 0) / per for part, per in zip(time.groups()[1:], (1, 24, 1440, 86400), strict=True))
        return shown(-days if time[1] else days, "h:mm")
    stored = cell.get(f"{OFFICE}string-value")
    if cell.get(f"{TABLE}formula") and not paragraphs and stored is None:
        return UNSTORED
    if not text and cell.find(f"{TABLE}table") is not None:
        return NESTED
    return text or stored or ""


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{TABLE}number-{what}", 1)), 1)


def _blocks(row: Element, top: int) -> Iterator[Block]:
    left, bottom = 1, top + _count(row, "rows-repeated") - 1
    for cell in row:
        right = left + _count(cell, "columns-repeated") - 1
        if (value := _value(cell)) != "":
            yield Block(top, left, bottom, right, value)
        height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if height > 1 or width > 1:
            yield Block(top, left, top + height - 1, left + width - 1)
        left = right + 1


def tabs(archive: Archive) -> list[Tab]:
    """The tables directly under the spreadsheet. Others lie within a cell or a drawing, or are a link's cache."""
    found = []
    hidden_styles = set()
    top = 1
    blocks: list[Block] = []
    around: list[str] = []  # the tags of the elements that are open
    with archive.open("content.xml") as content:
        for event, element in iterparse(content, events=("start", "end")):
            if event == "start":
                around.append(element.tag)
                continue
            around.pop()
            if element.tag == f"{STYLE}style" and any(part.get(f"{TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{STYLE}name"))
            elif element.tag == f"{TABLE}table-row":
                if around.count(f"{TABLE}table") == 1 and f"{TABLE}dde-link" not in around:
                    blocks += _blocks(element, top)
                    top += _count(element, "rows-repeated")
                element.clear()
            elif element.tag == f"{TABLE}table" and around[-1] == f"{OFFICE}spreadsheet":
                visible = element.get(f"{TABLE}style-name") not in hidden_styles
                found.append(Tab(element.get(f"{TABLE}name", ""), visible, blocks))
                blocks, top = [], 1
    return found
