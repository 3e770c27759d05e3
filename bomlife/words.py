"""Figures and lists as people write them, the same under every locale."""

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

HOURS_PER_YEAR = 8760.0

# Control characters, direction overrides, lone surrogates and the code points that XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DIGITS = re.compile(r"([0-9]{1,18})")


def printable(text: str) -> str:
    """Users' text on one line, with nothing in it that a terminal or a parser would act on."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 80 else f"'{text[:77]}...'"


def figure(value: float, digits: int = 4) -> str:
    """A number to some significant digits, with no exponent in the usual range."""
    if abs(value) >= 1e12 or abs(value) < min(1000, 10**digits - 1):
        return f"{value:.{digits}g}"
    return f"{value:,.0f}"


def rounded_up(value: float, digits: int) -> float:
    """To some significant digits, for a rating that must be no less."""
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(f"{math.ceil(value / step - 1e-6) * step:.{digits}g}")


def hours(value: float) -> str:
    return f"{value:,.0f} h" if value < 1e12 else f"{value:.3g} h"


def in_years(life_h: float) -> float:
    """A life as reports show it: rounded down, so that a part just short of its target never seems to reach it."""
    value = life_h / HOURS_PER_YEAR
    if value >= 100:
        return math.floor(value + 1e-9)
    scale = 100 if value < 1 else 10
    return math.floor(value * scale + 1e-9) / scale


def years(life_h: float) -> str:
    return _written_years(in_years(life_h))


@lru_cache(maxsize=4096)
def _written_years(number: float) -> str:
    return f"{figure(number)} y"


def hertz(value: float) -> str:
    scale, prefix = (1e6, "M") if value >= 1e6 else (1e3, "k") if value >= 1e3 else (1, "")
    return f"{value / scale:.4g} {prefix}Hz"


def farads(value: float) -> str:
    steps = ((0.0999, 1, ""), (0.999e-6, 1e-6, "µ"), (0.999e-9, 1e-9, "n"), (-1, 1e-12, "p"))
    return next(f"{value / scale:.5g} {prefix}F" for least, scale, prefix in steps if value > least)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def listing(items: Iterable[str], most: int = 8) -> str:
    names = list(items)
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"


def joined(items: Sequence[str]) -> str:
    """a, b and c"""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def natural(text: str) -> str:
    """A sort key that puts C2 before C10."""
    if (head := text.rstrip("0123456789")).isalpha() and head != text:
        return head + text[len(head) :].zfill(18)
    pieces = _DIGITS.split(text)
    pieces[1::2] = [digits.zfill(18) for digits in pieces[1::2]]
    return "".join(pieces)
