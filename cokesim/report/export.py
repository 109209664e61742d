"""A report as files in a folder."""

from pathlib import Path

from cokesim.disk import write_folder
from cokesim.report.answer import Report
from cokesim.report.display import for_display
from cokesim.report.figure import IN_TRACES
from cokesim.report.fonts import LACKS_CHINESE, chinese_font, has_chinese
from cokesim.report.items import Chart
from cokesim.report.tabulate import as_table
from cokesim.report.writer import csv_bytes
from cokesim.wording import METRIC, Display, render


def write_report(
    report: Report, folder: Path, caption: str, display: Display = METRIC, semicolon: bool = False
) -> list[str]:
    """Writes every chart and table as CSV, and every chart as PNG. Gives any warning about the pictures."""
    files, texts = {}, ""
    for item in report.items:
        shown = for_display(item, display)
        files[f"{item.name}.csv"] = csv_bytes(as_table(shown), semicolon)
        if isinstance(shown, Chart):
            from cokesim.report.picture import png_bytes  # here, since matplotlib takes a second to load

            files[f"{item.name}.png"] = png_bytes(shown, render(caption, display))
            texts += shown.model_dump_json(exclude=IN_TRACES) + render(caption, display)
    write_folder(folder, files)
    return [LACKS_CHINESE] if has_chinese(texts) and not chinese_font() else []
