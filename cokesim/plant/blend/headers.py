"""What a laboratory's column headers mean. An unknown word could change the basis, so it is asked about."""

import re

from cokesim.files.tables.headers import Column, Kind, Unclear, meanings, one_of, phrase, with_temperature_unit, words
from cokesim.files.tables.words import WORDS

BASES = ("daf", "dry", "ad", "ar")
HEAT_UNITS = {"mj": 1.0, "kj": 1e-3, "kcal": 4.1868e-3}
PLASTIC_RANGE = ("softening", "plasticity", "resolidification")

_BASIS = {"daf": WORDS["dry ash free"], "ad": WORDS["air dried"], "ar": WORDS["as received"], "dry": WORDS["dry"]}
_QUANTITY = {  # with their symbols
    "softening": WORDS["softening"] + "|tp",
    "plasticity": WORDS["plasticity"] + "|tm(?= [ckf]$)",
    "resolidification": WORDS["resolidification"] + "|tk",
    "heating_value": WORDS["heating value"] + "|q",
    "volatile": WORDS["volatile matter"] + "|^v",
    "ash": WORDS["ash"] + "|^a",
    "moisture": WORDS["moisture"] + "|tm|im|^[mw]",
    "hydrogen": WORDS["hydrogen"] + "|^h",
}
_SHARE = WORDS["share"] + "|(in )?blend(?= pct)"
_FILLER = (
    f"{WORDS['content']}|{WORDS['temperature']}|pct|percent|wt|weight|mass|m|w|basis|in|of|by|on|the|coal|blend|oven"
    "|charge|yield|matter|kg|g|per"
)
_HEAT_KIND = {"net": WORDS["net"] + "|qi|qnet", "gross": WORDS["gross"] + "|qs|qgr"}
# Symbols such as Vdaf: their letter, and what its index says.
_LETTERS = {"v": "vm", "vm": "vm", "a": "ash", "m": "moisture", "w": "moisture", "h": "hydrogen"}
_INDICES = {"a": "ad", "r": "ar", "t": "ar", "tr": "ar"}
_SYMBOL = phrase(r"(vm|[vamwh]|q(?:net|gr|i|s)?) ?(daf|adb|ad|ar|db|tr|[dart])|(q(?:net|gr|i|s))")


def _spelt_out(header: str) -> str:
    """The header's words, with symbols as words.

    >>> _spelt_out("Ad, %"), _spelt_out("Ash (ad)"), _spelt_out("Ash (Ad)")
    ('ash d pct', 'ash ad', 'ash ash d')
    """

    def spell(symbol: re.Match[str]) -> str:
        letter, index = symbol[1] or symbol[3], symbol[2] or ""
        # After another word, ad and ar are bases, unless Ad is written as the symbol of dry ash.
        is_basis = symbol[0] in ("ad", "ar", "adb", "waf", "maf", "at") and symbol.start() and not is_dry_ash(symbol[0])
        if is_basis or (symbol[0] == "wt" and (symbol.start() or re.match(r"(?i)wt[ .]*%$", header))):
            return symbol[0]
        return f"{_LETTERS.get(letter, f'q {letter}' if len(letter) > 1 else 'q')} {_INDICES.get(index, index)}".strip()

    def is_dry_ash(word: str) -> bool:
        return word == "ad" and bool(re.search("[AА]d(?![a-z])", header)) and meanings(_QUANTITY, text) == ["ash"]

    text = " ".join(words(header)).replace(" k j ", " kj ")
    return _SYMBOL.sub(spell, text)


def _is_lone_letter(header: str) -> bool:
    return len("".join(word for word in words(header) if word != "pct")) == 1


def _take(patterns: dict[str, str], text: str) -> tuple[list[str], str]:
    """The meanings that the text has, and the rest of it."""
    found = []
    for meaning, pattern in patterns.items():
        text, count = phrase(pattern).subn("", text)
        found += [meaning] * bool(count)
    return found, text


def _heating_value(text: str, bases: list[str]) -> str:
    kinds, units = meanings(_HEAT_KIND, text), meanings({unit: unit for unit in HEAT_UNITS}, text)
    choices = [
        f"heating_value_{k}_{b}_{u}_kg"
        for k in kinds or _HEAT_KIND
        for b in bases or BASES
        for u in units or ["mj", "kj"]
    ][:4]
    parts = [
        one_of(what, found, choices, "heating_value")
        for what, found in (("net or gross", kinds), ("the basis", bases), ("the unit", units))
    ]
    return "heating_value_{}_{}_{}_kg".format(*parts)


def recognise(header: str) -> str:
    """
    >>> [recognise(header) for header in ("Ad", "Vad", "VM db", "Mt, %")]
    ['ash_dry_pct', 'volatile_ad_pct', 'volatile_dry_pct', 'moisture_pct']
    """
    text = _spelt_out(header)
    bases, rest = _take(_BASIS, text)
    quantities, rest = _take(_QUANTITY, rest)
    if not quantities:
        quantities, rest = _take({"share": _SHARE}, rest)
    if not quantities:
        return "name" if phrase(WORDS["coal"]).search(text) else ""
    quantity = one_of("the quantity", quantities, quantities, quantities[0])
    if quantity in PLASTIC_RANGE:
        return with_temperature_unit(quantity, text)
    if quantity == "heating_value":
        return _heating_value(text, bases)
    roles = {
        "share": {"dry": "share_pct", "ar": "share_wet_pct"},
        "moisture": {"ar": "moisture_pct", "ad": "moisture_ad_pct"},
    }.get(quantity) or {basis: f"{quantity}_{basis}_pct" for basis in BASES if (quantity, basis) != ("ash", "daf")}
    asking = f"Is it {' or '.join(roles.values())}?"
    if _is_lone_letter(header):
        raise Unclear(f"a lone letter may stand for other things, such as a maceral. {asking}", quantity)
    if strange := phrase(_FILLER).sub("", rest).split():
        raise Unclear(f"the word {strange[0]!r} is not understood. {asking}", quantity)
    if re.match(r"(?i:ash)[ _]Ad\b", header):
        raise Unclear(f"Ad may be the symbol of dry ash, or mean air-dried. {asking}", quantity)
    usual = {"share": ["dry"], "moisture": ["ad" if phrase("im").search(text) else "ar"]}.get(quantity, [])
    if (basis := one_of("the basis", bases or usual, list(roles.values()), quantity)) not in roles:
        raise Unclear(f"that basis cannot be used. {asking}", quantity)
    return roles[basis]


def settle(columns: list[Column], title: str) -> None:
    """What a plain "Ash" or "Moisture" is depends on the rest of the file."""
    roles, announced = {column.role for column in columns}, _take(_BASIS, " ".join(words(title)))[0]
    moist = any(re.search("_(ad|ar)_", role) for role in roles) or {"ad", "ar"} & set(announced)
    for column in (column for column in columns if not _is_lone_letter(column.header)):
        bases, rest = _take(_BASIS, _spelt_out(column.header))
        plain = [] if bases or phrase(_FILLER).sub("", _take(_QUANTITY, rest)[1]).split() else meanings(_QUANTITY, rest)
        # Ash has no daf basis, so in an analysis that is free of moisture it is dry.
        if plain == ["ash"] and not moist and roles & {"volatile_daf_pct", "volatile_dry_pct"}:
            column.role, column.question = "ash_dry_pct", None
            column.remark = (
                f"The ash in {column} is read as dry, like the rest of this analysis. Correct it if it is not."
            )
        if plain == ["moisture"] and "ad" in announced and column.header.lower() not in ("moisture_pct", "tm", "im"):
            asking = "the title speaks of air-dried coal. Is it moisture_pct, the total, or moisture_ad_pct?"
            column.role, column.question = "", Unclear(asking, "moisture")


ROLES = (
    *("name", "share_pct", "moisture_pct", "ash_dry_pct", "volatile_daf_pct", "share_wet_pct", "moisture_ad_pct"),
    *("ash_ad_pct", "ash_ar_pct", "volatile_dry_pct", "volatile_ad_pct", "volatile_ar_pct"),
    *(f"heating_value_{kind}_{basis}_{unit}_kg" for unit in HEAT_UNITS for kind in _HEAT_KIND for basis in BASES),
    *(f"hydrogen_{basis}_pct" for basis in BASES),
    *(f"{name}_{unit}" for name in PLASTIC_RANGE for unit in "ckf"),
)
BLEND = Kind(recognise, ROLES, settle)
