"""OpenDocument spreadsheets. Libraries spell out every repeated cell, and a sheet often ends with a billion of them."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from cokesim.files.tables.workbooks.cells import UNSTORED, Block, Tab, shown

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def _text(element: Element) -> str:
    if element.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)


def _value(cell: Element) -> str | float:
    kind = cell.get(f"{OFFICE}value-type")
    paragraphs = cell.findall(f"{TEXT}p")
    text = " ".join(map(_text, paragraphs))
    if re.match(r"#[A-Z]|Err:", text):  # a failed formula, which may be stored as 0
        return text
    if kind in ("float", "currency", "percentage") and (number := cell.get(f"{OFFICE}value")):
        return shown(float(number), "%" if kind == "percentage" else "")
    if date := cell.get(f"{OFFICE}date-value"):
        return str(datetime.datetime.fromisoformat(date))
    if time := _DURATION.fullmatch(cell.get(f"{OFFICE}time-value", "")):
        days = sum(float(part or 0) / per for part, per in zip(time.groups()[1:], (1, 24, 1440, 86400), strict=True))
        return shown(-days if time[1] else days, "h:mm")
    stored = cell.get(f"{OFFICE}string-value")
    if cell.get(f"{TABLE}formula") and not paragraphs and stored is None:
        return UNSTORED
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


def tabs(data: bytes) -> list[Tab]:
    found = []
    hidden_styles = set()
    top = 1
    blocks: list[Block] = []
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{STYLE}style" and any(part.get(f"{TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{STYLE}name"))
            elif element.tag == f"{TABLE}table-row":
                blocks += _blocks(element, top)
                top += _count(element, "rows-repeated")
                element.clear()
            elif element.tag == f"{TABLE}table":
                visible = element.get(f"{TABLE}style-name") not in hidden_styles
                found.append(Tab(element.get(f"{TABLE}name", ""), visible, blocks))
                blocks, top = [], 1
    return found
