"""A BOM's capacitor lines, as the later stages get them."""

import re
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from bomlife.findings import Finding, finding
from bomlife.grids.grid import is_broken
from bomlife.tables.table import Cells, Table
from bomlife.vocabulary import is_blank
from bomlife.words import count

_COUNT = re.compile(r"(\d{1,9})(?:[.,]0*)?(?![.,\d])")


class Problem(NamedTuple):
    """A cell that cannot be read. `where` is a column of the part's own line, or a place in another file."""

    key: str
    where: int | str
    text: str
    why: str
    unusable_file: bool = False


@dataclass(slots=True, eq=False)
class Line:
    """A row that lists fitted capacitors. With no references it stands for `quantity` of them."""

    table: Table
    row: int
    cells: Cells  # shared by rows that differ only in their references, so that cell is empty
    refs: list[str]
    quantity: int | None
    listed: int  # how many references the row has, fitted or not
    section: str = ""
    certain: bool = True  # if not, it is a capacitor only if its part number says so
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
    further_sources: tuple["Line", ...] = ()  # the rows below it that name other approved parts
    variants: frozenset[str] = frozenset()  # those that fit it, where the BOM tells them apart

    @property
    def size(self) -> int:
        """How many capacitors it stands for. A reference that it repeats counts once, unless it is one such as C?."""
        if len(self.refs) < 2:
            return len(self.refs) or self.quantity or 1
        return sum(times if "?" in ref else 1 for ref, times in Counter(map(str.upper, self.refs)).items())

    def content(self) -> Hashable:
        """All that its parts' ratings and conditions depend on."""
        return self.table, self.cells, self.section, self.further_sources, self.problems, self.size

    def __reduce__(self) -> tuple[type["Line"], tuple[object, ...]]:
        """Lines come from other processes in their thousands, and pickle's own way with slots is slow."""
        return Line, _fields_of(self)


_fields_of = attrgetter(*Line.__slots__)

# Is shown a long table's distinct lines while it is still being read, so that work on them can start.
Preview = Callable[[list[Line]], object] | None


@dataclass
class Listing:
    tables: list[Table]
    lines: list[Line] = field(default_factory=list)
    not_fitted: list[str] = field(default_factory=list)
    unfitted_lines: list[Line] = field(default_factory=list)  # each with the references that it leaves off
    variants: set[str] = field(default_factory=set)
    findings: list[Finding] = field(default_factory=list)
    rows: int = 0

    def leave_off(self, line: Line, refs: list[str]) -> None:
        self.unfitted_lines.append(Line(line.table, line.row, line.cells, refs, line.quantity, line.listed))
        if line.certain:
            self.not_fitted += refs if line.table.indexes("ref") else [unlisted_name(line)]

    def references(self) -> set[str]:
        """Those of the lines that are certainly capacitors."""
        return {ref for line in self.lines if line.certain for ref in line.refs}


def combined(listings: list[Listing]) -> Listing:
    """One board's listing, from those of its sheets."""
    whole = Listing([])
    for listing in listings:
        whole.tables += listing.tables
        whole.lines += listing.lines
        whole.not_fitted += listing.not_fitted
        whole.unfitted_lines += listing.unfitted_lines
        whole.variants |= listing.variants
        whole.findings += listing.findings
        whole.rows += listing.rows
    return whole


@lru_cache(maxsize=1024)
def quantity_in(text: str) -> int | None:
    return int(found[1]) if (found := _COUNT.match(text)) else None


def unlisted_name(line: Line) -> str:
    """What stands for the reference of a line that has none."""
    number = line.table.first(line.cells, "mpn")
    return number if not is_blank(number) and not is_broken(number) else f"row {line.row + 1}"


def check_quantities(listing: Listing) -> None:
    """A BOM priced for a batch has every quantity multiplied alike, which is no disagreement."""
    lines = [line for line in listing.lines if line.refs and line.quantity is not None]
    ratios = Counter([(line.quantity or 0) / line.listed for line in lines])
    batch, times = ratios.most_common(1)[0] if ratios else (1, 0)
    if not (float(batch).is_integer() and times >= max(3, 0.8 * len(lines))):
        batch = 1
    for line in lines:
        if line.quantity != line.listed * batch and line.quantity != len(line.refs) * batch:
            place = line.table.place(line.row, line.table.indexes("quantity", "ref")[0])
            message = f"{place}: the quantity is {line.quantity}, but the line has {count(line.listed, 'reference')}"
            line.findings += (finding("quantity", f"{message}; the audit goes by the references"),)
