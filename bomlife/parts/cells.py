"""Reads one cell of a rating or condition column."""

import re
from functools import lru_cache

from bomlife.enums import LifeBasis, Mounting, Technology
from bomlife.errors import UnreadableError, suggest
from bomlife.fields import FIELDS, Field
from bomlife.grids.grid import NO_RESULT, is_broken
from bomlife.life.registry import MODELS
from bomlife.parts.claims import Claim, Origin, Value, voltage_claim
from bomlife.parts.ripple import Term
from bomlife.parts.voltage_ratings import RATED, SAFETY_CLASS, keys_for, names_a_safety_class
from bomlife.patterns import deferred
from bomlife.ranges import worst_end
from bomlife.tables.table import Column
from bomlife.units import NUMBER, plain, quantity
from bomlife.vocabulary import folded, found_in
from bomlife.voltages import Form, read_voltage, split_form

_LONGEST = 4000
_AT = re.compile(r" ?@ ?| (?:at|bei|à|(?-i:a)) (?=[+\d])|(?<=[^\dkK]) ?/ ?(?=[+\d])| ?\((?=[+\d])", re.IGNORECASE)
_BESIDE = deferred(r"(?<=[a-zA-ZΩ])(?<!\bto)(?<!\b[mM]ax)(?<!\bbis),? (?=\+?\d)|(?<=[aA] max),? (?=\d)")
_LIST = re.compile(r"(?<=[A-Za-z)])(?<!\d[Ee]) ?[,+] ?(?=[\d.])| and ")
_RANGE = re.compile(
    rf"([-+]? ?{NUMBER})(?![\d.,]*[Ee][-+]\d) ?([^\d~.]{{0,4}}?) ?(?:~|\.{{2,3}}|to|bis|à|-|/|(?=\+)) ?(\+? ?\d.*)",
    re.IGNORECASE,
)
# No range starts at one of these, so "85/105" offers two ratings.
_UPPER_LIMIT_C = deferred(r"\+? ?(?:85|1[0-7][05])")
_QUALIFIER = re.compile(
    r"^(?:min|max|typ)\.? ?|^[<>≤≥]=? ?|,? \(?(?:min|max|typ|or (?:more|higher|greater))\.?\)?$", re.I
)
_AT_LEAST = deferred(r"(?i)\bmin\b|[>≥]|or (?:more|higher|greater)")
_TEMPERATURE_ASIDE = re.compile(r"(?:[,@/]| at) ?\+?\d{2,3} ?°?C\b", re.IGNORECASE)
_PAIR = deferred(rf"((?:\d+/)?{NUMBER} ?[a-zA-Z]{{0,3}}) ?[:=] ?x?(\d+(?:[.,]\d+)?|\.\d+) ?[;,|]? ?")
# Between the two ratings of 310 VAC / 630 VDC
_SECOND_RATING = deferred(r"(?i)(?:(?<=[v )][ad]c)|(?<=v~))[ ,;/(]+(?=(?:[ad]c ?)?\d.*(?:[ad]c|~))")
_CLASS_ASIDE = deferred(r"\(?\b(?:X[12]|Y[124])\b[):]?")
_NO_MOUNTING = deferred(r"th[td]?|pth|thr(?:ough|u)[ -]?hole|leaded|chassis mount|holder required|pc pins?")


def _text(cell: str) -> str:
    if is_broken(cell):
        stored = "a formula with no stored result; open and save the workbook, or type the value"
        raise UnreadableError(f"it is {stored if cell == NO_RESULT else 'a spreadsheet error'}")
    if len(cell) > _LONGEST:
        raise UnreadableError("it is too long")
    return plain(cell)


@lru_cache(maxsize=65536)
def read_currents(cell: str, column: Column, mark: str) -> tuple[Term, ...]:
    """A cell of ripple currents, rated or carried."""
    text = _text(cell.replace("\n", ";"))
    if column.key == "rated_ripple_a":
        text = _TEMPERATURE_ASIDE.sub("", text)
    terms: tuple[Term, ...] = ()
    for piece in text.replace("|", ";").split(";"):
        terms += _terms(piece.strip(), column, mark)
    if not terms:
        raise UnreadableError("it holds no current")
    return terms


def read_frequency(cell: str, column: Column, mark: str) -> float:
    return worst_end(_text(cell), FIELDS["frequency"], column.unit, mark)


def _read_cell(cell: str, column: Column, mark: str) -> tuple[Value | None, float | None]:
    """Any other cell's value, and the temperature or frequency that it holds at. None for one that says nothing."""
    key = column.key or ""
    field = FIELDS[key]
    text = _text(cell.replace("\n", ";") if key == "frequency_factors" else cell)
    if key == "rated_life_h":
        return _with_condition(text, column, mark, FIELDS["max_temp_c"])
    if key == "esr_ohm":
        return _with_condition(_TEMPERATURE_ASIDE.sub("", text), column, mark, FIELDS["frequency"])
    if key == "handbook_style":
        return text, None
    if key == "frequency_factors":
        return _factors(text, mark), None
    if key in ("technology", "mounting", "life_basis", "model"):
        return _name(key, folded(text)), None
    if key == "target_h":
        return worst_end(text, field, column.unit or None, mark), None
    return _measure(text, field, column.unit, mark), None


@lru_cache(maxsize=65536)
def read_claims(cell: str, column: Column, mark: str, origin: Origin) -> tuple[Claim, ...]:
    """What any cell but one of currents claims."""
    if column.key == "voltage_v":
        return (voltage_claim(read_voltage(_text(cell), column.unit, mark), origin),)
    if column.key == RATED:
        at_least = bool(_AT_LEAST.search(cell))
        return tuple(Claim(key, volts, origin, at_least=at_least) for key, volts in _rated_voltages(cell, column, mark))
    value, at = _read_cell(cell, column, mark)
    return () if value is None else (Claim(column.key or "", value, origin, at),)


def _rated_voltages(cell: str, column: Column, mark: str) -> tuple[tuple[str, float], ...]:
    """A figure that is not marked AC or DC is what its header says. Of two of one kind, the lower counts."""
    text, found = _text(cell), list[tuple[str, float]]()
    if names_a_safety_class(text):
        found.append((SAFETY_CLASS, 1))
        text = plain(_CLASS_ASIDE.sub(" ", text)).strip("/, ")
    pieces = _SECOND_RATING.split(text)
    for piece in pieces if len(pieces) == 1 else (piece.rstrip(")") for piece in pieces):
        figure, form = split_form(piece, column.label)
        if form is Form.PEAK_TO_PEAK:
            raise UnreadableError("peak to peak is no rating")
        volts = _measure(figure, FIELDS[RATED], split_form(column.unit)[0], mark)
        found += [(key, volts) for key in keys_for(form)]
    return tuple(dict(sorted(found, reverse=True)).items())


def _measure(text: str, field: Field, unit: str, mark: str) -> float:
    """A rating may be qualified (min. 25 V) or a range. Of a range a temperature takes the top, all else the foot.

    A condition counts at its worst end.
    """
    if field.group != "ratings":
        return worst_end(text, field, unit, mark)
    text = _QUALIFIER.sub("", text)
    if field.key in ("diameter_mm", "length_mm"):
        text = re.sub(r"^[øØφΦ⌀] ?|^[\d.]+\" ?\((.*mm)\)$", lambda found: found[1] or "", text)
    if field.key == "max_temp_c":
        text = re.sub(r" ?\(T[A-Z]\)$", "", text)
    if field.key in ("max_temp_c", "rated_life_h", "rated_voltage_v") and (span := _RANGE.fullmatch(text)):
        top = quantity(span[3], field, span[2].strip() or unit, mark)
        if field.key == "max_temp_c" and not _UPPER_LIMIT_C.fullmatch(span[1]):
            return top
        return min(top, quantity(span[1] + (span[2].strip() or re.sub(r"^[\d.,+ ]*", "", span[3])), field, unit, mark))
    return quantity(text, field, unit, mark)


def _with_condition(text: str, column: Column, mark: str, condition: Field) -> tuple[float, float | None]:
    field = FIELDS[column.key or ""]
    is_rating = field.group == "ratings"
    amount, *rest = _AT.split(text, maxsplit=1)
    if not rest:
        amount, *rest = _BESIDE.split(_QUALIFIER.sub("", text) if is_rating else text, maxsplit=1)
    at = rest[0].rstrip(")") if rest else column.at
    value = _measure(amount.strip(), field, column.unit, mark)
    read = quantity if is_rating else worst_end
    return value, read(at, condition, "", mark) if at else None


@lru_cache(maxsize=65536)
def _terms(text: str, column: Column, mark: str) -> tuple[Term, ...]:
    pieces = filter(None, _LIST.split(text))
    return tuple([Term(*_with_condition(piece, column, mark, FIELDS["frequency"])) for piece in pieces])


def _factors(text: str, mark: str) -> tuple[tuple[float, float], ...]:
    if _PAIR.sub("", text) or not text:
        raise UnreadableError("it is not a list of frequency: factor")
    table: dict[float, float] = {}
    for frequencies, written in _PAIR.findall(text):
        # No factor runs into thousands, so any mark in one is the decimal mark.
        factor = quantity(written.replace(",", "."), FIELDS["frequency_factors"], "", ".")
        for frequency in frequencies.split("/"):
            if table.setdefault(quantity(frequency, FIELDS["frequency"], "", mark), factor) != factor:
                raise UnreadableError(f"it gives two factors for {frequency}")
    return tuple(sorted(table.items()))


def _name(key: str, text: str) -> str | None:
    if key == "model":
        name = next((name for name in MODELS if re.sub(r"\W", "", name) == re.sub(r"\W", "", text)), None)
        if name is None:
            raise UnreadableError(f"there is no such model ({suggest(text, MODELS)})")
        return name
    if key == "life_basis":
        if text in ("ripple", "rated ripple", "with ripple", "dc", "dc only"):
            return LifeBasis.RIPPLE if "ripple" in text else LifeBasis.DC
    elif text in list(Technology if key == "technology" else Mounting):
        return None if text == "unknown" else text
    elif found := found_in(key, text):
        return found[0]
    elif text == "wet":
        return Technology.ALUMINIUM
    elif key == "mounting" and _NO_MOUNTING.fullmatch(text):
        return None
    raise UnreadableError("it is no word that is known here")
