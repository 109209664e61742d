"""Fonts for pictures. matplotlib brings one for Latin, Greek and Cyrillic; Chinese needs one that is installed."""

import re
from functools import cache

from cokesim.wording import say

OWN = "DejaVu Sans"
# The files of the usual Chinese fonts on Linux, Windows and macOS, the best first.
CHINESE_FILES = (
    *("NotoSansCJK.*Regular", "NotoSansSC", "SourceHanSans.*Regular", "wqy-", "DroidSansFallback"),
    *("msyh.tt", "simhei", "simsun.tt", "PingFang", "Hiragino Sans GB", "STHeiti", "Arial Unicode"),
)
LACKS_CHINESE = say(
    "No font for Chinese is installed, so pictures show boxes in its place. Install Noto Sans CJK or WenQuanYi; on "
    "Debian or Ubuntu that is the package fonts-noto-cjk or fonts-wqy-microhei."
)


def has_chinese(text: str) -> bool:
    return re.search("[\u3000-\u9fff\uff00-\uffef]", text) is not None


@cache
def chinese_font() -> str | None:
    """The family of an installed font. Its file is looked for, since matplotlib's own list is made only once."""
    from matplotlib import font_manager

    paths = sorted(font_manager.findSystemFonts())
    for pattern in CHINESE_FILES:
        for path in paths:
            if re.search(pattern, path, re.IGNORECASE):
                font_manager.fontManager.addfont(path)
                return str(font_manager.get_font(path).family_name)
    return None


def families_for(text: str) -> list[str]:
    """The fonts that a picture of this text needs, as far as there are any."""
    chinese = chinese_font() if has_chinese(text) else None
    return [OWN, chinese] if chinese else [OWN]
