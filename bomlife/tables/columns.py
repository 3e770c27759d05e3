"""Decides what each column of a BOM is. Where a header is ambiguous or missing, the cells decide."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice, takewhile

from bomlife import headers
from bomlife.errors import BomlifeError, suggest
from bomlife.fields import FIELDS
from bomlife.grids.grid import Grid, is_broken, text_of
from bomlife.headers import Header, parse_header
from bomlife.life.registry import MODELS
from bomlife.tables.capacitor_clues import clues
from bomlife.tables.references import looks_like_references
from bomlife.tables.table import Column, filled_rows
from bomlife.vocabulary import folded, found_in, is_blank, words

Renames = tuple[tuple[str, str], ...]

_SAMPLE_ROWS = 60
_PART_NUMBER = re.compile(r"(?!C-|CPOL)(?=.*\d{3})[A-Z\d][A-Z\d\-./#+]{7,39}")
_CHIP_SIZE = re.compile(r"C?(?:0?(?:201|402|603|805)|1206|1210)")
_CAPACITANCE_CODE = re.compile(r"[1-9]\d[0-7][JKMZ]?")
_LCSC_CODE = re.compile(r"C\d{4,9}")
_DISTRIBUTOR_CODE = re.compile(rf"{_LCSC_CODE.pattern}|.*-ND")
_VOLTS = re.compile(r"(?i)\d\d|\d ?k?v|\d[.,]\d")  # not the 0 or 1 of a variant
_CAPACITOR_REF = re.compile(r"\W*[CС]\d")
_RATED_TEMPERATURES = ("85", "105", "125", "130", "135", "150")


def renamed(renames: Renames) -> dict[str, Header]:
    """The user's --column pairs, by their folded name. "ignore" leaves a column unused."""
    known = {}
    for theirs, ours in renames:
        header = Header() if ours.casefold() == "ignore" else parse_header(ours)
        if header.key not in FIELDS and header.key != headers.VOLTAGE and ours.casefold() != "ignore":
            names = [field.name for field in FIELDS.values() if field.group != "profile"]
            raise BomlifeError(f"--column '{theirs}={ours}': '{ours}' is no column of ours; {suggest(ours, names)}")
        # A unit in their header still holds unless ours names one.
        unit = header.unit or next(iter(re.findall(r"[(\[]([^()\[\]]+)[)\]]", theirs)), "")
        known[folded(theirs)] = header._replace(unit=unit)
    return known


def from_headers(labels: Sequence[str], renames: Renames, profile: bool = False) -> list[Column]:
    own = renamed(renames)
    columns = [
        Column(label, *own[folded(label)], "--column")
        if folded(label) in own
        else Column(label, *parse_header(label, profile))
        for label in labels
    ]
    return _without_annotations(_without_idle_frequencies(columns))


def _without_annotations(columns: list[Column]) -> list[Column]:
    """An annotated copy may become the BOM. Its lives are results, and no ratings."""
    names = tuple(column.label.removesuffix(headers.OURS) for column in columns)
    width = len(headers.ANNOTATIONS)
    starts = (first for first in range(len(names)) if names[first : first + width] == headers.ANNOTATIONS)
    ours = {index for first in starts for index in range(first, first + width)}
    return [Column(column.label, None) if index in ours else column for index, column in enumerate(columns)]


def _without_idle_frequencies(columns: list[Column]) -> list[Column]:
    """Without a ripple column, Frequency belongs to the crystals."""
    if any(column.key in ("ripple_a", "bank_ripple_a") for column in columns):
        return columns
    return [column._replace(key=None) if column.key == "frequency" else column for column in columns]


def _share(cells: Sequence[str], test: Callable[[str], object]) -> float:
    return sum(map(bool, map(test, cells))) / len(cells) if cells else 0.0


def bom_columns(grid: Grid, header_row: int, labels: list[str], renames: Renames) -> list[Column]:
    sample = [list(map(text_of, row)) for _, row in islice(filled_rows(grid, header_row + 1), _SAMPLE_ROWS)]
    if not grid.delimited or header_row < 0:
        labels = labels + [""] * (max(map(len, sample), default=0) - len(labels))
    columns = from_headers(labels, renames)
    # Rows of one cell are headings and footers.
    sample = [row for row in sample if sum(map(bool, row)) > 1] or sample

    def under(index: int, rows: list[list[str]]) -> list[str]:
        return list(filter(_is_filled, [row[index] for row in rows if index < len(row)]))

    reference = _reference_column(columns, lambda index: under(index, sample))
    if reference is not None and columns[reference].why == "header" and sample and not under(reference, sample):
        rest = (row[reference] for row in islice(grid.rows, header_row + 1, None) if reference < len(row))
        reference = reference if any(map(text_of, rest)) else None  # a cart's empty column
    capacitors = sample
    if reference is not None:
        listed = (row for row in islice(grid.rows, header_row + 1, None) if reference < len(row))
        found = islice((row for row in listed if _CAPACITOR_REF.match(str(row[reference]))), _SAMPLE_ROWS // 2)
        capacitors = [list(map(text_of, row)) for row in found] or sample

    taken = {column.key for column in columns} - {"ref"} | ({"ref"} if reference is not None else set())
    references = [] if reference is None else _one_for_each_board(columns, reference, lambda i: under(i, sample))
    for index, column in enumerate(columns):
        key = "ref" if index in references else _settled(column, under(index, capacitors), taken)
        taken.add(key)
        if key != column.key:
            by_cells = column.why == "header" and column.key != headers.VOLTAGE
            columns[index] = column._replace(key=key, why="cells" if by_cells else column.why)
    # Of two part numbers, one may be the distributor's.
    numbers = [index for index, column in enumerate(columns) if column.key == "mpn"]
    for index in numbers[:-1]:
        if columns[index].why == "header" and _share(under(index, capacitors), _DISTRIBUTOR_CODE.fullmatch) > 0.5:
            columns[index] = columns[index]._replace(key="sku", why="cells")
    return columns


@lru_cache(maxsize=16384)
def _is_filled(text: str) -> bool:
    return not is_blank(text) and not is_broken(text)


def _reference_column(columns: list[Column], cells: Callable[[int], list[str]]) -> int | None:
    named = [index for index, column in enumerate(columns) if column.key == "ref"]
    if chosen := [index for index in named if columns[index].why == "--column"]:
        return chosen[0]
    # A column called Ref may hold LCSC's codes. It counts only if no other holds references.
    coded = [index for index in named if len(texts := cells(index)) > 2 and all(map(_LCSC_CODE.fullmatch, texts))]
    shares = {index: _share(cells(index), looks_like_references) for index in named if index not in coded}
    if shares and max(shares.values()) >= 0.5:
        return max(shares, key=lambda index: shares[index])
    for index, column in enumerate(columns):
        if column.key in (None, headers.AMBIGUOUS) and column.why == "header" and (texts := cells(index)):
            # Distributors' codes (C14663) and footprints (C0805) look alike, but repeat or are long.
            usable = [text for text in texts if not re.fullmatch(r"C\d{5,}|[A-Z]+(?:0[2468]0\d|12[01][06])", text)]
            share = _share(usable, looks_like_references) * len(set(usable)) / len(texts)
            if share >= 0.6 and (column.key or any(_CAPACITOR_REF.match(text) for text in usable)):
                shares[index] = share
    best = max(shares, key=lambda index: shares[index], default=None)
    if best is not None and shares[best] >= 0.5:
        return best
    if coded:
        return coded[0]
    # In French and Spanish, Reference may as well be the part number.
    return None if best is None or _share(cells(best), _PART_NUMBER.fullmatch) > 0.5 else best


def _one_for_each_board(columns: list[Column], chosen: int, cells: Callable[[int], list[str]]) -> list[int]:
    """The column of references and its like beside it, as in "Designator power, Designator control"."""

    def is_alike(index: int) -> bool:
        label = columns[index].label
        named = columns[index].why == "header" and words("rows", "references").search(folded(label))
        return bool(named) and not headers.is_about_the_past(label) and _share(cells(index), _is_designators) > 0.8

    before = takewhile(is_alike, range(chosen - 1, -1, -1))
    return [*before, chosen, *takewhile(is_alike, range(chosen + 1, len(columns)))]


def _is_designators(text: str) -> bool:
    return looks_like_references(text) and not _LCSC_CODE.fullmatch(text)


def _settled(column: Column, cells: list[str], taken: set[str | None]) -> str | None:
    """The field of a column other than the references, given the cells of its capacitor rows."""
    key = column.key
    if key == headers.VOLTAGE:
        # Voltage (peak) is no rating, and not surely the part's own voltage either.
        is_stress = column.why == "header" and words("columns", "of_a_stress").search(folded(column.unit))
        return None if is_stress else "rated_voltage_v"
    if column.why != "header":
        return key
    if key in (headers.TEMPERATURE, headers.OPERATING_TEMPERATURE):
        return _temperature(cells, _RATED_TEMPERATURES[key == headers.OPERATING_TEMPERATURE :])
    if key == headers.ORDER_QUANTITY:
        return None if "ref" in taken else "quantity"
    if key == "model" and not any(folded(cell) in MODELS for cell in cells) and _share(cells, _has_digit) > 0.5:
        return "mpn"
    if key == "technology" and cells and not any(found_in("technology", cell) for cell in cells):
        return "footprint" if _share(cells, lambda cell: re.search(r"(?i)sm[dt]|th|hole", cell)) > 0.5 else key
    if key in ("board", "for_mpn"):
        return None
    if key not in (None, "ref", headers.AMBIGUOUS) or not cells or column.is_set_aside:
        return None if key in ("ref", headers.AMBIGUOUS) else key
    valued = _share(cells, lambda cell: clues(cell).leading)
    coded = _share(cells, _CAPACITANCE_CODE.fullmatch)
    if valued > 0.5 or (key and valued > 0.25) or (key and valued and valued + coded > 0.5):
        return "description" if "value" in taken else "value"
    if _share(cells, _is_distributor_code) > 0.5 and not words("rows", "second_source").search(folded(column.label)):
        return "sku"
    if key is None:
        label = folded(column.label)
        if label in ("v", "vdc") and "rated_voltage_v" not in taken and any(map(_VOLTS.search, cells)):
            return "rated_voltage_v"
        if label in ("rating", "ratings") and any(re.search(r"(?i)\d ?k?v", cell) for cell in cells):
            return "description"
        if "footprint" not in taken and _share(cells, _CHIP_SIZE.fullmatch) > 0.5:
            return "footprint"
        described = _share(cells, lambda cell: clues(cell).capacitance or _names_a_kind(cell))
        return "description" if described > 0.5 else None
    if _share(cells, lambda cell: not re.search("[^\\d.-]", cell) and len(cell) < 10) > 0.8:
        return None  # item numbers
    return "mpn" if "mpn" not in taken and _share(cells, _PART_NUMBER.fullmatch) > 0.5 else "description"


def _names_a_kind(cell: str) -> bool:
    """Such as "electrolytic capacitor", which a link or a library's name is not."""
    return (
        len(cell) < 40
        and not re.search("[/:_]", cell)
        and clues(cell).said == "capacitor"
        and bool(found_in("technology", cell))
    )


def _is_distributor_code(cell: str) -> bool:
    return bool(_DISTRIBUTOR_CODE.fullmatch(cell)) and "chip" not in found_in("shape", cell)


def _has_digit(cell: str) -> bool:
    return any(char.isdigit() for char in cell)


def _temperature(cells: list[str], ratings: Sequence[str]) -> str:
    """Ranges and the usual upper limits are ratings; any other temperature is where the part works."""
    numbers = [re.findall(r"\d+(?:[.,]\d+)?", cell) for cell in cells]
    rating = _share([found[0] if len(found) == 1 else "105" for found in numbers if found], ratings.__contains__)
    return "max_temp_c" if rating > 0.9 or not any(numbers) else "ambient_c"
