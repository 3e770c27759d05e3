"""Tells a part's AC voltage rating from its DC one.

Besides its claims on rated_voltage_v, a source may make three: RATED_AC, for a figure marked AC; MARKED_DC, beside
a figure marked DC; and SAFETY_CLASS, for an X or Y part, whose rating is AC unless it says otherwise.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bomlife.parts.claims import Claim
from bomlife.voltages import Form

RATED, RATED_AC, MARKED_DC, SAFETY_CLASS = "rated_voltage_v", "rated_ac_v", "marked_dc", "safety_class"

_KEYS = {Form.AC: (RATED_AC,), Form.DC: (RATED, MARKED_DC)}

# Capitals only, since "x2" is two of them; and not X2Y, Y5V or a size such as 5X11.
_CLASS = re.compile(
    r"(?:(?<![A-Za-z\d.])|(?<=MKP)|(?<=VAC))(?:X[12]|Y[124]|X1Y[12])(?![A-Za-z\d]|\.\d)|(?i:class [xy]\b)"
)
_LEAST_MAINS_V = 110  # below this, X2 or Y1 is a count or a crystal's reference


class SortedOut(NamedTuple):
    """`claims` have the DC rating under rated_voltage_v, or the AC one where there is no other."""

    claims: list[Claim]
    only_ac: bool


def keys_for(form: Form) -> tuple[str, ...]:
    """The claims that a rated voltage with this mark makes."""
    return _KEYS.get(form, (RATED,))


def names_a_safety_class(text: str) -> bool:
    return bool(_CLASS.search(text))


def sort_out(claims: list[Claim], polarised: bool) -> SortedOut:
    """A polarised part is no X or Y part, whatever its text says."""
    if not any(claim.key in (RATED_AC, MARKED_DC, SAFETY_CLASS) for claim in claims):
        return SortedOut(claims, only_ac=False)
    is_safety = not polarised and any(claim.key == SAFETY_CLASS for claim in claims)
    found = list(_rekeyed(claims, is_safety))
    if not any(claim.key == RATED for claim in found):
        found += [claim._replace(key=RATED) for claim in claims if claim.key == MARKED_DC]
    if any(claim.key == RATED for claim in found):
        return SortedOut(found, only_ac=False)
    only_ac = any(claim.key == RATED_AC for claim in found)
    return SortedOut([claim._replace(key=RATED) if claim.key == RATED_AC else claim for claim in found], only_ac)


def _rekeyed(claims: list[Claim], is_safety: bool) -> Iterator[Claim]:
    marked_ac, marked_dc = ([claim.number for claim in claims if claim.key == key] for key in (RATED_AC, MARKED_DC))
    for claim in claims:
        if claim.key == RATED and claim.number not in marked_dc and _is_ac(claim.number, marked_ac, is_safety):
            yield claim._replace(key=RATED_AC)
        elif claim.key not in (MARKED_DC, SAFETY_CLASS):
            yield claim


def _is_ac(unmarked: float, marked_ac: Sequence[float], is_safety: bool) -> bool:
    """A figure that repeats the AC rating is that rating. One above the AC rating's peak is the DC one."""
    if unmarked in marked_ac:
        return True
    return is_safety and _LEAST_MAINS_V <= unmarked < math.sqrt(2) * max(marked_ac, default=math.inf)
