"""Western or Central European? The two code pages give the same bytes other letters, so only spelling tells."""

import re

# For each code page: the accented letters of each of its languages, and a pattern of spellings that none of them has.
_SPELLING = {
    "cp1250": (
        ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß"),
        r"mł\b|ş[cf]\b|\bnş|[ńś][aeiou]|ăo|ăes|őes\b|\b(?:o|pi)ů|č(?:[rmvgdl]e|que|s)s?\b|ę(?:tre|me|ch|nci)"
        r"|ć[dgklnrst]|ř[bdgjlnrs]|\bř\b",
    ),
    "cp1252": (
        ("àâçèéêëîïôùûœ", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åæøé", "åäöé", "äöüß"),
        r"(?<!m)³|³\w|[¹£¥¿¯¼¾]\w|\w[¹£¥¿¯¼¾]|œ(?![ui])|[ìò]\w|[æê]\b|ê[bdgkpz]|ñ(?![aeiouáéíó])|è[aeiouáí]"
        r"|ø[eiáí]|õ(?!e)|ã(?![oes]|\b)|\wº\w",
    ),
}


def _oddities(sample: bytes, encoding: str) -> int:
    """How many things look misspelt if the bytes are read in this code page."""
    alphabets, misplaced = _SPELLING[encoding]
    text = sample.decode(encoding, "replace").lower()
    letters = {each for each in text if not each.isascii() and (each.isalpha() or each in "\ufffd˛˝")} - set("µºª")
    # Names of coals and makers come from anywhere, so a letter of another language counts only once.
    foreign = min(len(letters - set(alphabet)) for alphabet in alphabets)
    return foreign + len(set(re.findall(misplaced, text)))


def latin_code_page(sample: bytes) -> str:
    """The code page, cp1250 or cp1252, in which the sample looks better spelt.

    >>> latin_code_page("m³/h".encode("cp1252")), latin_code_page("Udział".encode("cp1250"))
    ('cp1252', 'cp1250')
    """
    return min(_SPELLING, key=lambda encoding: _oddities(sample, encoding))
