"""What a laboratory's column headers mean."""

import re

from cokesim.files.tables.sheet import Column, Kind, Unclear, words

BASES = ("daf", "dry", "ad", "ar")
_BASIS = {
    "daf": r"daf|waf|maf|dry (and )?ash free|干燥无灰基",
    "ad": r"adb?|a|air dr(y|ied)|as determined|analytical|inherent|空干基|空气干燥基",
    "ar": r"arb?|r|t|as received|received|total|wet|收到基",
    "dry": r"db?|dry|dried|mf|wf|干基|干燥基",
}
_QUANTITY = {
    "softening": r"softening|tp",
    "plasticity": r"plasticity|fluidity|tm(?= [ckf]$)",
    "resolidification": r"resolidification|solidification|tk",
    "share": r"shares?|proportion|portion|fraction|percent(age)?|ratio|weight|parts?"
    r"|udzia[lł]|pod[ií]l|anteil|доля|участие|配比|比例",
    "heating_value": r"heating value|calorific|[ng]?cv|[lh]hv|q|qi|qs|qnet|qgr|q net|теплота|发热量",
    "volatile": r"volatiles?|vm?|lotne|летучи[ех]|挥发分",
    "ash": r"ash(?! free)|a|popi[oó][lł]|popel|asche|зола|зольность|灰分",
    "moisture": r"moisture|water|tm|im|m|w|wilgo[cć]|vlhkost|wasser|влага|влажность|水分|全水分",
    "hydrogen": r"hydrogen|h",
    "name": r"names?|coals?|component|grade|mine|sample|w[eę]giel|nazwa|uhl[ií]|kohle|уголь|марка|название|煤种|名称",
}
_SYMBOL = re.compile(r"^(vm|v|a|m|w|h|qnet|qgr|qi|qs|q)(daf|adb|ad|ar|db|d|a|r|t)\b")
HEAT_UNITS = {"mj": 1.0, "kj": 1e-3, "kcal": 4.1868e-3}


def _has(pattern: str, text: str) -> bool:
    return re.search(rf"(?<!\S)({pattern})(?!\S)", text) is not None


def _ask(what: str, choices: list[str]) -> Unclear:
    return Unclear(f"{what} is not given. Is it {' or '.join(choices)}?")


def _heating_value(text: str, basis: str) -> str:
    kind = (
        "net"
        if _has("net|ncv|lhv|lower|qi|qnet", text)
        else "gross"
        if _has("gross|gr|gcv|hhv|higher|qs|qgr", text)
        else ""
    )
    unit = next((unit for unit in HEAT_UNITS if _has(unit, text)), "")
    if not (kind and basis and unit):
        choices = [
            f"heating_value_{k}_{b}_{unit or 'mj'}_kg"
            for k in ([kind] if kind else ["net", "gross"])
            for b in ([basis] if basis else BASES)
        ]
        raise _ask("the basis" if not basis else "net or gross" if not kind else "the unit", choices)
    return f"heating_value_{kind}_{basis}_{unit}_kg"


def recognise(header: str) -> str:
    """
    >>> [recognise(header) for header in ("Ad", "Vad", "VM db", "Mt, %")]
    ['ash_dry_pct', 'volatile_ad_pct', 'volatile_dry_pct', 'moisture_pct']
    """
    text = _SYMBOL.sub(r"\1 \2", " ".join(words(header)).replace(" k j ", " kj "))  # Vdaf is V and daf
    parts = text.split()
    # A single letter is a symbol only at the start: "Vitrinite A" is no ash.
    named = " ".join(part for i, part in enumerate(parts) if i == 0 or len(part) > 1 or part in "ckf")
    quantity = next((name for name, pattern in _QUANTITY.items() if _has(pattern, named)), "")
    if quantity == "share":  # "Ash, weight %" is ash
        quantity = next((name for name in ("volatile", "ash", "moisture") if _has(_QUANTITY[name], named)), quantity)
    rest = text if len(parts[0] if parts else "") > 1 else " ".join(parts[1:])
    basis = "ad" if _has("im", text) else next((name for name, pattern in _BASIS.items() if _has(pattern, rest)), "")
    if quantity in ("", "name"):
        return quantity
    if quantity == "share":
        return "share_wet_pct" if _has("wet|ar|as received", text) else "share_pct"
    if quantity == "moisture":
        if basis in ("dry", "daf"):
            raise Unclear("moisture is given per dry coal; allowed: a share of the wet mass, as moisture_pct.")
        return "moisture_ad_pct" if basis == "ad" else "moisture_pct"
    if quantity == "heating_value":
        return _heating_value(text, basis)
    if quantity in ("ash", "volatile", "hydrogen"):
        allowed = BASES[1:] if quantity == "ash" else BASES
        if basis not in allowed:
            raise _ask("the basis", [f"{quantity}_{each}_pct" for each in allowed])
        return f"{quantity}_{basis}_pct"
    if parts[-1] not in ("c", "k", "f"):
        if quantity == "plasticity" and _has("ddpm|log", text):
            return ""
        raise _ask("the unit", [f"{quantity}_{unit}" for unit in "ckf"])
    return f"{quantity}_{parts[-1]}"


def settle(columns: list[Column]) -> None:
    """A plain "Ash" is dry if the rest of the analysis is free of moisture, since ash has no daf basis."""
    roles = {column.role for column in columns}
    moist = any(re.search("_(ad|ar)_", role) for role in roles)
    for column in columns:
        if "ash_dry_pct" in column.question and not moist and roles & {"volatile_daf_pct", "volatile_dry_pct"}:
            column.role, column.question = "ash_dry_pct", ""
            column.remark = (
                f"The ash in {column} is read as dry, like the rest of this analysis. Correct it if it is not."
            )


ROLES = (
    *("name", "share_pct", "moisture_pct", "ash_dry_pct", "volatile_daf_pct", "share_wet_pct", "moisture_ad_pct"),
    *("ash_ad_pct", "ash_ar_pct", "volatile_dry_pct", "volatile_ad_pct", "volatile_ar_pct"),
    *(f"heating_value_{kind}_{basis}_{unit}_kg" for unit in HEAT_UNITS for kind in ("net", "gross") for basis in BASES),
    *(f"hydrogen_{basis}_pct" for basis in BASES),
    *(f"{name}_{unit}" for name in ("softening", "plasticity", "resolidification") for unit in "ckf"),
)
BLEND = Kind(recognise, ROLES, settle)
