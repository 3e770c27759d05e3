"""Reads a condition that is written as a range, with a tolerance or as a limit: 40-60 °C, 24 V ±10 %, 2 A max."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from bomlife.errors import UnreadableError
from bomlife.fields import Field
from bomlife.patterns import deferred
from bomlife.units import NUMBER, plain, quantity

_AMOUNT = rf"{NUMBER} ?[^\d\s~.+±/()-]{{0,12}}?(?:/s|/min|\(rms\))?"
_SIGNED = rf"[-+]? ?{_AMOUNT}"
_RANGE = deferred(
    rf"(?:from )?({_SIGNED}) ?(~|\.{{2,3}}|to|bis|à|(?-i:a)(?= \d)|至|-|/|(?=\+)) ?({_SIGNED})", re.IGNORECASE
)
_TOLERANCE = deferred(rf"({_SIGNED}),? ?\(?(?:± ?({_AMOUNT})|\+ ?({_AMOUNT}) ?[/,]? ?- ?({_AMOUNT}))\)?")
_ONE_SIDED = deferred(rf"({_SIGNED}),? ?\(?\+ ?({NUMBER} ?%)\)?")
_WITH_NOMINAL = deferred(rf"({_SIGNED})(?: nom(?:inal)?\.?)? ?\((.+)\)", re.IGNORECASE)
_THREE = deferred(rf"({_SIGNED}) ?/ ?({_SIGNED}) ?/ ?({_SIGNED})")
_PLUS_MINUS = deferred(r"\+ ?/? ?-")
_AT_MOST = deferred(r"(?:max(?:imum|\.)?:?|<=?|≤|up to|bis) ?(.+)|(.+?),? ?\(?max(?:imum|\.)?\)?", re.IGNORECASE)
_AT_LEAST = deferred(r"(?:min(?:imum|\.)?:?|>=?|≥|at least) ?(.+)|(.+?),? ?\(?min(?:imum|\.)?\)?", re.IGNORECASE)
_ABOUT = deferred(r"(?:~|≈|ca\.?|approx\.?|about|nom\.?|typ\.?) ?(.+)|(.+?),? ?\(?(?:nom(?:inal)?|typ)\.?\)?", re.I)
_UNIT = deferred(rf"[-+]? ?{NUMBER} ?")
# Less air cools less, and ripple of a lower frequency heats more. Of every other condition, more is worse.
_WORST_AT_THE_FOOT = ("airflow_m_s", "frequency")
_PERCENT = Field("percent", "Tolerance", "", "", possible=(0, 100))


class Range(NamedTuple):
    """An end that the text leaves open is infinite."""

    low: float
    high: float


@lru_cache(maxsize=65536)
def worst_end(text: str, field: Field, bare: str | None = "", mark: str = "") -> float:
    """As `units.quantity`, but a range, a tolerance or a limit gives the end that is harder on the part."""
    low, high = read_range(text, field, bare, mark)
    worst = low if field.key in _WORST_AT_THE_FOOT else high
    if math.isinf(worst):
        raise UnreadableError(f"it does not say how {'low' if worst < 0 else 'high'} it may be")
    return worst


def read_range(text: str, field: Field, bare: str | None = "", mark: str = "") -> Range:
    try:
        value = quantity(text, field, bare, mark)
    except UnreadableError:
        if found := _worded(_PLUS_MINUS.sub("±", plain(text)), field, bare, mark):
            return found
        raise
    return Range(value, value)


def _worded(text: str, field: Field, bare: str | None, mark: str) -> Range | None:
    if found := _AT_MOST.fullmatch(text):
        return Range(-math.inf, _closed(found[1] or found[2], field, bare, mark).high)
    if found := _AT_LEAST.fullmatch(text):
        return Range(_closed(found[1] or found[2], field, bare, mark).low, math.inf)
    if found := _ABOUT.fullmatch(text):
        return _closed(found[1] or found[2], field, bare, mark)
    return _two_ended(text, field, bare, mark)


def _closed(text: str, field: Field, bare: str | None, mark: str) -> Range:
    if found := _two_ended(text, field, bare, mark):
        return found
    value = quantity(text, field, bare, mark)
    return Range(value, value)


def _two_ended(text: str, field: Field, bare: str | None, mark: str) -> Range | None:
    if found := _TOLERANCE.fullmatch(text):
        return _toleranced(found[1], found[2] or found[3], found[2] or found[4], field, bare, mark)
    if found := _ONE_SIDED.fullmatch(text):
        return _toleranced(found[1], found[2], "0 %", field, bare, mark)
    if around := _around_a_nominal(text, field, bare, mark):
        return around
    if text.startswith("±") and field.unit == "V":
        swing = quantity(text[1:], field, bare, mark)
        return Range(-swing, swing)
    if not (found := _RANGE.fullmatch(text)):
        return None
    first, between, second = found.groups()
    # 1/2 A may be a fraction, and 5 V +12 V a sum.
    if (between == "/" and field.unit not in ("V", "°C", "Hz")) or (not between and not first.startswith("-")):
        return None
    unit = _unit_of(second) or _unit_of(first) or bare
    return Range(*sorted(quantity(end, field, unit, mark) for end in (first, second)))


def _around_a_nominal(text: str, field: Field, bare: str | None, mark: str) -> Range | None:
    """24 V (18-36 V), or 18/24/36 V. The nominal figure must lie within the others."""
    if found := _WITH_NOMINAL.fullmatch(text):
        nominal, ends = found.groups()
    elif (found := _THREE.fullmatch(text)) and _unit_of(found[3]):  # else it may be a date
        nominal, ends = found[2], f"{found[1]} / {found[3]}"
    else:
        return None
    if "(" in ends or not (ranged := _RANGE.fullmatch(ends)):
        return None
    whole = _two_ended(ends, field, _unit_of(nominal) or bare, mark)
    middle = quantity(nominal, field, _unit_of(ranged[3]) or bare, mark)
    return whole if whole and whole.low <= middle <= whole.high else None


def _toleranced(nominal: str, plus: str, minus: str, field: Field, bare: str | None, mark: str) -> Range:
    last_unit = "" if minus.endswith("%") else _unit_of(minus)
    # A tolerance in kelvin says nothing of the scale that the temperature is on.
    unit = _unit_of(nominal) or (bare if last_unit == "K" else last_unit or bare)
    middle = quantity(nominal, field, unit, mark)
    difference = Field("tolerance", "Tolerance", "", "", unit="K" if field.unit == "°C" else field.unit)

    def amount(text: str) -> float:
        if (_unit_of(text) or _unit_of(minus)) == "%":
            return abs(middle) * quantity(text.removesuffix("%"), _PERCENT, "", mark) / 100
        return quantity(text, difference, last_unit or unit, mark)

    up, down = amount(plus), amount(minus)
    # On a negative rail, +10 % may mean either way.
    if middle < 0:
        up = down = max(up, down)
    low, high = (float(f"{end:.12g}") for end in (middle - down, middle + up))
    if low < field.possible[0] or high > field.possible[1]:
        raise UnreadableError(f"its tolerance takes it outside {field.possible[0]:g} to {field.possible[1]:g}")
    return Range(low, high)


def _unit_of(amount: str) -> str:
    return _UNIT.sub("", amount, count=1).strip()
