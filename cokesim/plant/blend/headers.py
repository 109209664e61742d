"""What a laboratory's column headers mean. An unknown word could change the basis, so it is asked about."""

import re
from itertools import product

from cokesim.errors import quote
from cokesim.files.tables.headers import (
    NO_UNIT,
    Column,
    Kind,
    Unclear,
    meanings,
    one_of,
    phrase,
    with_temperature_unit,
    words,
)
from cokesim.files.tables.units import Unit, units_by_ending
from cokesim.files.tables.words import WORDS
from cokesim.wording import listing, say

BASES = ("daf", "dry", "ad", "ar")
HEAT_UNITS = {"mj": 1.0, "kj": 1e-3, "kcal": 4.1868e-3}  # in MJ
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

    text = " ".join(words(header)).replace(" k j ", " kj ")

    def is_symbol(found: re.Match[str]) -> bool:
        """After another word, ad and ar are bases and wt is weight. But Ad, so written, is the symbol of dry ash."""
        word, is_first = found[0], found.start() == 0
        if word == "wt":
            return is_first and not re.match(r"(?i)wt[ .]*%$", header)
        if is_first or word not in ("ad", "ar", "adb", "waf", "maf", "at"):
            return True
        return word == "ad" and bool(re.search("[AА]d(?![a-z])", header)) and meanings(_QUANTITY, text) == ["ash"]

    def spell(found: re.Match[str]) -> str:
        if not is_symbol(found):
            return found[0]
        letter, index = found[1] or found[3], found[2] or ""
        heating_value = "q" if letter == "q" else f"q {letter}"  # such as qnet, which also tells net from gross
        return f"{_LETTERS.get(letter, heating_value)} {_INDICES.get(index, index)}".strip()

    return _SYMBOL.sub(spell, text)


def _is_lone_letter(header: str) -> bool:
    return len("".join(word for word in words(header) if word != "pct")) == 1


def _take(patterns: dict[str, str], text: str) -> tuple[list[str], str]:
    """The meanings that the text has, and the rest of it."""
    found = []
    for meaning, pattern in patterns.items():
        text, count = phrase(pattern).subn("", text)
        if count:
            found.append(meaning)
    return found, text


def _unknown_words(rest: str) -> list[str]:
    """The words that are left of a header once its quantity and basis are taken, other than harmless ones."""
    return phrase(_FILLER).sub("", rest).split()


def _heating_value(text: str, bases: list[str]) -> str:
    """The role of a heating value, whose header must give net or gross, the basis and the unit."""
    kinds = meanings(_HEAT_KIND, text)
    # No role is in Btu/lb: such a column is converted to the role's unit, as any other is.
    units = meanings({unit: unit for unit in HEAT_UNITS} | {"mj": "mj|btu lb"}, text)
    possible = product(kinds or _HEAT_KIND, bases or BASES, units or ["mj", "kj"])
    choices = [f"heating_value_{kind}_{basis}_{unit}_kg" for kind, basis, unit in possible][:4]
    kind = one_of(kinds, choices, "heating_value", say("Net or gross is not given."))
    basis = one_of(bases, choices, "heating_value", say("The basis is not given."))
    unit = one_of(units, choices, "heating_value", NO_UNIT)
    return f"heating_value_{kind}_{basis}_{unit}_kg"


def _roles_by_basis(quantity: str) -> dict[str, str]:
    if quantity == "share":
        return {"dry": "share_pct", "ar": "share_wet_pct"}
    if quantity == "moisture":
        return {"ar": "moisture_pct", "ad": "moisture_ad_pct"}
    return {basis: f"{quantity}_{basis}_pct" for basis in BASES if (quantity, basis) != ("ash", "daf")}


def _usual_bases(quantity: str, text: str) -> list[str]:
    """The basis that goes without saying, if there is one. IM is inherent moisture, that of the air-dried coal."""
    if quantity == "share":
        return ["dry"]
    if quantity == "moisture":
        return ["ad"] if phrase("im").search(text) else ["ar"]
    return []


def recognise(header: str) -> str:
    """The role that a header gives its column, or "" for none. Raises Unclear where it could be several.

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
    quantity = one_of(quantities, quantities, quantities[0])
    if quantity in PLASTIC_RANGE:
        return with_temperature_unit(quantity, text)
    if quantity == "heating_value":
        return _heating_value(text, bases)
    roles = _roles_by_basis(quantity)
    choices = list(roles.values())

    def unclear(doubt: str) -> Unclear:
        return Unclear(listing([doubt, say("Is it {choices}?", choices=listing(choices, "or"))], " "), quantity)

    if _is_lone_letter(header):
        raise unclear(say("A lone letter may stand for other things, such as a maceral."))
    if strange := _unknown_words(rest):
        raise unclear(say("The word {word} is not understood.", word=quote(strange[0])))
    if re.match(r"(?i:ash)[ _]Ad\b", header):
        raise unclear(say("The letters Ad may be the symbol of dry ash, or mean air-dried."))
    basis = one_of(bases or _usual_bases(quantity, text), choices, quantity, say("The basis is not given."))
    if basis not in roles:
        raise unclear(say("That basis cannot be used."))
    return roles[basis]


def _bare_quantities(header: str) -> list[str]:
    """The quantities that a header names, if it says nothing else, not even a basis."""
    bases, rest = _take(_BASIS, _spelt_out(header))
    if bases or _is_lone_letter(header) or _unknown_words(_take(_QUANTITY, rest)[1]):
        return []
    return meanings(_QUANTITY, rest)


def settle(columns: list[Column], title: str) -> None:
    """Decides what a bare "Ash" or "Moisture" is, by the other headers and the file's title."""
    roles = {column.role for column in columns}
    bases_in_title, _ = _take(_BASIS, " ".join(words(title)))
    has_moist_basis = any(re.search("_(ad|ar)_", role) for role in roles) or {"ad", "ar"} & set(bases_in_title)
    is_dry_analysis = not has_moist_basis and roles & {"volatile_daf_pct", "volatile_dry_pct"}
    for column in columns:
        quantities = _bare_quantities(column.header)
        # Ash has no daf basis, so in an analysis that is free of moisture it is dry.
        if quantities == ["ash"] and is_dry_analysis:
            column.role = "ash_dry_pct"
            column.question = None
            column.remark = say(
                "The ash in {column} is read as dry, like the rest of this analysis. Correct it if it is not.",
                column=column.label,
            )
        says_which = column.header.lower() in ("moisture_pct", "tm", "im")
        if quantities == ["moisture"] and "ad" in bases_in_title and not says_which:
            question = say("The title speaks of air-dried coal. Is it moisture_pct, the total, or moisture_ad_pct?")
            column.ask(question, "moisture")


ROLES = (
    *("name", "share_pct", "moisture_pct", "ash_dry_pct", "volatile_daf_pct", "share_wet_pct", "moisture_ad_pct"),
    *("ash_ad_pct", "ash_ar_pct", "volatile_dry_pct", "volatile_ad_pct", "volatile_ar_pct"),
    *(f"heating_value_{kind}_{basis}_{unit}_kg" for unit in HEAT_UNITS for kind in _HEAT_KIND for basis in BASES),
    *(f"hydrogen_{basis}_pct" for basis in BASES),
    *(f"{name}_{unit}" for name in PLASTIC_RANGE for unit in "ckf"),
)


def _units(role: str) -> tuple[Unit, ...]:
    """Shares have none: they may be parts or tonnes, and are checked by their sum."""
    return () if role.startswith("share") else units_by_ending(role)


BLEND = Kind(recognise, ROLES, settle, units=_units)
