"""What a column's header says: its field, and any unit, frequency or number that stands in it."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from bomlife import fields
from bomlife.fields import FIELDS
from bomlife.units import NUMBER, is_unit, plain
from bomlife.vocabulary import folded, words

HEADER_ROWS = 100
# Keys for headers that the cells, or the kind of file, must settle.
AMBIGUOUS, TEMPERATURE, OPERATING_TEMPERATURE, VOLTAGE, ORDER_QUANTITY = "?", "?T", "?opT", "?V", "?qty"
# Columns with this ending are there to be looked at, and are never read.
INFO = "(info)"
# The columns that --annotate adds, and their ending where the sheet has one of that name already.
ANNOTATIONS, OURS = ("Life (h)", "Life (years)", "Status", "Reason"), " (bomlife)"

_BRACKETED = re.compile(r"[(\[]((?:[^()\[\]]|\(rms\))*)[)\]]", re.IGNORECASE)
_FREQUENCY = re.compile(rf"(?:@|\bat\b|\bbei\b)?\s*({NUMBER} ?(?:[km] ?)?hz)(?![a-z])", re.IGNORECASE)
_TEMPERATURE = re.compile(r"(?:@|\bat\b|\bbei\b)\s*(\+?\d{2,3} ?°? ?C?)(?![a-z\d])", re.IGNORECASE)
_TRAILING_UNIT = re.compile(r"(.+?)(?:,? in |[ _,/]+)([^ _,]+(?: ?rms)?)", re.IGNORECASE)
# Bracketed words that say nothing about a column's scale.
_HARMLESS = re.compile(r"s|rms|dc|max\.?|min\.?|typ\.?|nom\.?|equivalent series resistance|per part|each|")
# Bracketed words that belong to the name, as in Voltage (applied).
_QUALIFIER = re.compile(r"op|operating|applied|actual|measured|rated|rating", re.IGNORECASE)


class Header(NamedTuple):
    key: str | None = None
    unit: str = ""
    at: str = ""  # the frequency or temperature for all of the column's cells
    number: str = ""  # pairs Ripple 1 with Frequency 1


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]+", "", folded(text).replace("#", "no"))


@cache
def _names() -> dict[str, str]:
    names = {
        _squashed(name): field.key
        for field in FIELDS.values()
        if field.group != "profile"
        for name in (field.name, field.key, *field.synonyms.split("|"))
    }
    for key, listed in (
        (AMBIGUOUS, fields.AMBIGUOUS),
        (TEMPERATURE, fields.TEMPERATURE),
        (OPERATING_TEMPERATURE, fields.OPERATING_TEMPERATURE),
        (VOLTAGE, fields.VOLTAGE),
        (ORDER_QUANTITY, fields.ORDER_QUANTITY),
    ):
        names |= dict.fromkeys(map(_squashed, listed.split("|")), key)
    names.pop("")
    return names


@cache
def _profile_names() -> dict[str, str]:
    own = [FIELDS[key] for key in ("phase", "time", "load", "powered", "ambient_c")]
    names = {_squashed(name): field.key for field in own for name in (field.name, *field.synonyms.split("|"))}
    return names | dict.fromkeys(map(_squashed, fields.TEMPERATURE.split("|")), "ambient_c")


def _compound(name: str) -> str | None:
    """The field of a header put together from words, such as "Mfg Part No." or "Código Mouser"."""
    numbered = re.search(fields.NUMBER_WORDS, re.sub(fields.MAKER_WORDS, "", name))
    if re.search("price|cost|url|link|stock|qty|quantity|total|preis|prix|precio|note", name):
        return None
    if re.search(fields.DISTRIBUTOR_WORDS, name) or (numbered and re.match(fields.SUPPLIER_WORDS, name)):
        return "sku"
    if re.match(fields.MAKER_WORDS, name) and numbered:
        return "mpn"
    return "mpn" if re.fullmatch(r"(?:alt|alternate|alternative|code)(?:mpn|partnumber)|mpnalt\w*", name) else None


@lru_cache(maxsize=8192)
def parse_header(text: str, profile: bool = False) -> Header:
    names = _profile_names() if profile else _names()
    text = plain(text[:200])
    if len(text) > 80 or text.casefold().endswith(INFO) or text.casefold() == "@ qty":  # Digi-Key's price break
        return Header()
    unit = at = ""
    if found := _FREQUENCY.search(text.replace("_", " ")) or _TEMPERATURE.search(text):
        at, text = found[1], text[: found.start()] + " " + text[found.end() :]
    for inside in (part.strip(" ,@/") for part in _BRACKETED.findall(text)):
        # A ripple rating is often given with its temperature: (105°C/100kHz).
        if not _HARMLESS.fullmatch(inside.casefold()) and not (at and re.fullmatch(r"\+?\d{2,3} ?°?C", inside)):
            unit = inside.removeprefix("in ")
    text = _BRACKETED.sub(" ", text).strip(" _,:*")
    candidates = [(text, unit)]
    if (split := _TRAILING_UNIT.fullmatch(text)) and is_unit(split[2]):
        candidates.insert(0, (split[1], split[2]))
    if _QUALIFIER.fullmatch(unit):
        candidates = [(f"{unit} {text}", ""), (f"{text} {unit}", ""), *candidates]
    for name, unit in candidates:
        name = _squashed(name)
        stem = name.rstrip("0123456789")
        key = names.get(stem) or names.get(stem.removesuffix("no") if stem != name else "")
        if key and (not at or key in ("ripple_a", "bank_ripple_a", "rated_ripple_a", "esr_ohm", "rated_life_h")):
            # An unknown word in brackets is kept as the unit, so that a bare number under it is refused.
            return Header(key, unit, at, name[len(stem) :])
    return Header(None if profile else _compound(_squashed(text)) or _either(text))


def _either(text: str) -> str | None:
    """The field of a header that offers two names, such as "Package/Footprint" or "Name/Value"."""
    keys = {_names().get(_squashed(name)) for name in text.split("/")} - {AMBIGUOUS}
    key = keys.pop() if len(keys) == 1 else None
    return key if key in FIELDS and FIELDS[key].group == "identity" else None


@lru_cache(maxsize=1024)
def is_about_the_past(label: str) -> bool:
    """Whether a header is one such as Replaces or Old P/N."""
    return bool(words("history", "columns").search(folded(label)))


def header_score(row: Sequence[object]) -> int:
    """How much a row looks like a header: 2 for each field that it names, 1 for each ambiguous name."""
    keys = [_any_key(cell) for cell in row[:400] if type(cell) is str and 0 < len(cell) < 200]
    return 2 * len(set(keys) - {None, AMBIGUOUS}) + min(keys.count(AMBIGUOUS), 3)


@lru_cache(maxsize=65536)
def _any_key(label: str) -> str | None:
    # Most cells are data. Those that start with a digit or hold several are no header.
    if label.lstrip()[:1].isdigit() or (re.search(r"\d\d\d|\d[,.]", label) and not re.search("(?i)hz|@| at ", label)):
        return None
    return parse_header(label).key or parse_header(label, True).key


@lru_cache(maxsize=1024)
def resembled_key(label: str) -> str | None:
    """The field, of the ratings and conditions, that an unknown header may have been meant for."""
    name = _squashed(_BRACKETED.sub("", label))
    if label.casefold().endswith(INFO):
        return None
    inputs = {known: key for known, key in _names().items() if key in (*fields.RATINGS, *fields.CONDITIONS)}
    near = get_close_matches(name, [known for known in inputs if len(known) > 5], n=1, cutoff=0.86)
    hinted = [key for word, key in (("ripple", "ripple_a"), ("ambient", "ambient_c")) if word in name]
    return next(iter([*(inputs[known] for known in near), *hinted]), None)
