"""Tells the columns of a BOM that were meant as input, and not understood, from the user's own."""

import re
from itertools import islice

from bomlife.bom.lines import Listing
from bomlife.fields import CONDITIONS, FIELDS
from bomlife.findings import Finding, finding
from bomlife.headers import resembled_key
from bomlife.tables.table import Column
from bomlife.units import plain
from bomlife.vocabulary import folded, is_blank, words

_SAMPLED_CELLS = 500
_FIGURE = r"(?:(?:max|typ|approx|about|ca)\.? ?|[~≈<≤] ?)?[-+]?(\d[\d.,]*) ?"
_ASIDE = r"(?: ?[@(±;].*| (?:at|max|typ|nom)\b.*)?"
# For each condition: its unit, and the words that announce it in a header.
_CONDITIONS = {
    "ambient_c": (
        r"° ?[cf]|deg ?[cf]|c",
        r"temp(?!l|o)|\bamb\b|hot ?spot|thermocouple|^t ?(?:amb|env|air|case|can|op|max|hot)",
    ),
    "voltage_v": (
        r"k?v ?(?:dc|ac|rms|pk)?",
        r"\bvolt|^[vu] ?\(?(?:in|out|bus|dc|bat|cap|peak|rail|work)|\brail\b|\bbias\b",
    ),
    "ripple_a": (r"m?a ?(?:rms|pk|p-?p)?", r"\bcurrent(?:$| ?[(\[@])|\brms\b|^i ?(?:rip|rms|ac|cap)"),
}
_RATED_TEMPERATURES = frozenset({"85", "105", "125", "130", "135", "150"})


def unused_columns(listing: Listing) -> list[Finding]:
    """A finding for each unused column that looks like input and is filled on a capacitor's line."""
    findings: dict[str, list[Finding]] = {}
    for table in listing.tables:
        for index, column in enumerate(table.columns):
            if column.key or column.is_set_aside or column.label in findings:
                continue
            cells = (line.cells[index] for line in listing.lines if line.table is table and line.certain)
            if filled := list(islice((cell for cell in cells if not is_blank(cell)), _SAMPLED_CELLS)):
                findings[column.label] = _findings(table.place(max(table.header_row, 0), index), column, filled)
    return [found for of_column in findings.values() for found in of_column]


def _findings(place: str, column: Column, filled: list[str]) -> list[Finding]:
    label = folded(column.label)
    cells = [plain(cell[:100]).casefold() for cell in set(filled)]
    if not any(re.search(r"\d", cell) for cell in cells):
        return []
    is_of_the_part = words("columns", "of_the_part").search(label)
    near = resembled_key(column.label) if column.why == "header" else None
    key = near or (None if is_of_the_part else _condition_in(label, cells))
    if key is None:
        return []
    if not column.label:
        cause = f"{place}: this column has no header, and may hold the {FIELDS[key].name}"
        return [finding("unaccounted", f"{cause}; give it a header")]
    name = FIELDS[key].name
    remedy = f'if it is {name}, add --column "{column.label}={name}"'
    findings = [finding("unused-column", f"the column '{column.label}' is not used; {remedy}")] if near else []
    if key in CONDITIONS and not is_of_the_part:
        cause = f"{place}: the column '{column.label}' may state a condition, and is not used"
        findings.append(finding("unaccounted", f'{cause}; {remedy}, or else --column "{column.label}=ignore"'))
    return findings


def _condition_in(label: str, cells: list[str]) -> str | None:
    """The condition that a column's cells are figures of, by their own unit or that of the header."""
    for key, (unit, announcing) in _CONDITIONS.items():
        is_announced = re.search(rf"[(\[,/] ?(?:{unit})[)\]]?$|{announcing}", label)
        pattern = re.compile(rf"{_FIGURE}(?:{unit}){'?' if is_announced else ''}{_ASIDE}")
        figures = [found[1] for cell in cells if (found := pattern.fullmatch(cell))]
        if 2 * len(figures) < len(cells):
            continue
        if is_announced and key != "ambient_c":
            return key
        # 105 °C is a rating. So is a voltage under a header that says nothing of the circuit, and 2A is a bin.
        if key == "ambient_c" and not _RATED_TEMPERATURES.issuperset(figures):
            return key if is_announced or not all(re.fullmatch(r"\dc", cell) for cell in cells) else None
        if words("columns", "of_the_circuit").search(label):
            return key
        if key == "ripple_a" and not all(re.fullmatch(r"\d+a", cell) for cell in cells):
            return key
    return None
