"""Walks a BOM's rows and keeps the capacitor lines. What a row says is worked out once for each distinct row."""

import re
from dataclasses import dataclass
from itertools import compress, pairwise
from typing import NamedTuple

from bomlife.bom import not_fitted
from bomlife.bom.continuations import Continuations
from bomlife.bom.further_rows import FurtherRows
from bomlife.bom.lines import Line, Listing, Preview, Problem, check_quantities
from bomlife.bom.not_fitted_columns import Marking, Marks
from bomlife.errors import BomlifeError, UnreadableError
from bomlife.fields import CONDITIONS
from bomlife.findings import finding
from bomlife.grids.grid import MAX_PARTS, Grid, Row, text_of, too_large
from bomlife.headers import header_score
from bomlife.tables.capacitor_clues import (
    Evidence,
    ReferenceForm,
    capacitors_among,
    clues,
    evidence,
    is_ratings,
    reference_form,
    states_a_capacitor,
)
from bomlife.tables.columns import Renames, bom_columns
from bomlife.tables.references import split_references, without_numbers
from bomlife.tables.table import Cells, Table, fill_merged, gather_references, make_table, picker
from bomlife.vocabulary import folded, is_blank, words
from bomlife.words import quoted

_REFERENCE_IN_PROSE = re.compile(r"[a-z:] C\d{1,3}\b")
_SHOWN_AT_ONCE = 100


@dataclass(slots=True)
class _Identity:
    """Which part a row names and whether it is fitted: all but its references and its conditions."""

    evidence: Evidence
    marking: Marking
    is_shown: bool = False


class _Statement(NamedTuple):
    """What a row says apart from its references. Rows that say the same share one."""

    cells: Cells
    identity: _Identity


def read_lines(grid: Grid, table: Table, renames: Renames, variant: str | None, preview: Preview) -> Listing:
    listing = _Walk(grid, table, renames, variant, preview).run()
    check_quantities(listing)
    return listing


class _Walk:
    def __init__(self, grid: Grid, table: Table, renames: Renames, variant: str | None, preview: Preview) -> None:
        self.grid, self.renames, self.variant, self.preview = grid, renames, variant, preview
        self.unshown: list[Line] = []  # to the preview
        self.listing = Listing([])
        self.section, self.section_start, self.parts = "", 0, 0
        self.above: Line | None = None  # the last capacitor line, fitted or not
        self.above_end = 0  # the last row that belongs to it
        self.last_blank = -1
        self._use(table)

    def _use(self, table: Table) -> None:
        self.table, self.above = table, None
        self.listing.tables.append(table)
        fill_merged(self.grid, table)
        gather_references(self.grid, table)
        self.width = len(table.columns)
        self.ref = next(iter(table.indexes("ref")), None)
        self.values, self.numbers = table.indexes("value"), table.indexes("mpn")
        self.describing = picker(table.indexes("description", "technology", "symbol", "footprint"))
        self.telling = picker(table.indexes("value", "description")[:2])
        self.beside_ref = picker([index for index in range(self.width) if index != self.ref])
        self.marks = Marks(self.grid, table, self.variant)
        self.listing.variants |= self.marks.variants.names
        self.continuations = Continuations(self.grid, table)
        self.further_rows = FurtherRows(self.grid, table, self.listing)
        conditions = set(table.indexes(*CONDITIONS)).difference(self.marks.variants.indexes)
        self.beside_conditions = picker([index for index in range(self.width) if index not in conditions])
        self.identities: dict[Cells, _Identity] = {}
        self.statements: dict[tuple[object, ...], _Statement] = {}

    def run(self) -> Listing:
        rows, last = self.grid.rows, self.table.header_row
        for number, (row, following) in enumerate(pairwise([*rows, []])):
            if number <= last:
                continue
            overflows, last = False, number
            if len(row) != self.width:
                row, overflows = self._fitted_to_header(row)
            written = "" if self.ref is None else text_of(row[self.ref])
            try:
                form = reference_form(without_numbers(written))
                if not form.usual and self._is_layout(number, self.table.cells(row)):
                    continue
                if self.continuations.may_continue(following):
                    row, written, last = self.continuations.joined(number, row, written, self.section)
                    form = reference_form(without_numbers(written))
                self.listing.rows += 1
                if not form.other_parts or states_a_capacitor(self.telling(row)):
                    self._read(number, last, self._statement(row), written, form, overflows)
            except UnreadableError as error:
                raise BomlifeError(f"{self.table.place(number, self.ref or 0)}: {error}; correct or split it") from None
        return self.listing

    def _fitted_to_header(self, row: Row) -> tuple[Row, bool]:
        """Mends references that an unquoted separator has split. Says whether cells still run past the header."""
        if not self.grid.delimited or len(row) < self.width:
            return row + [""] * (self.width - len(row)), False
        cells = list(map(str, row))
        if (at := self.ref) is not None:
            end = at + 1
            while end - at <= len(row) - self.width and re.fullmatch(r" ?[A-Za-z]+[1-9]\d{0,3} ?", cells[end]):
                end += 1
            cells[at:end] = [",".join(cells[at:end])]
        return list(cells), any(cell.strip() for cell in cells[self.width :])

    def _is_layout(self, number: int, cells: Cells) -> bool:
        """Takes in a blank row, a section's heading or a further header."""
        filled = [cell for cell in cells if cell]
        if not filled:
            self.last_blank = number
            self._end_section()
            return True
        if len(set(filled)) == 1 and self.width > 1 and self._is_heading(cells.index(filled[0]), filled[0]):
            self._start_section(cells.index(filled[0]), filled[0])
            return True
        if self.ref is not None and header_score(cells) >= 4:
            labels = [text_of(cell) for cell in self.grid.rows[number]]
            columns = bom_columns(self.grid, number, labels, self.renames)
            if any(column.key == "ref" and column.label for column in columns):
                if tuple(columns) != self.table.columns:
                    self._use(make_table(self.grid, number, columns))
                self._end_section()
                return True
        return False

    def _is_heading(self, column: int, text: str) -> bool:
        """Whether a cell that stands alone in its row is a heading or a note, and not a part's value or number."""
        key = self.table.columns[column].key
        if key == "ref":
            return True
        if clues(text).capacitance or (key in CONDITIONS and text[0].isdigit()):
            return self.ref is not None and _is_sentence(text)
        return not (
            (self.ref is None or key in ("mpn", "sku")) and re.search(r"\d{3}", text) and not _is_sentence(text)
        )

    def _start_section(self, column: int, heading: str) -> None:
        """A word under Remarks or DNP is about one line, and must not take out all those below it."""
        is_misplaced = column > 0 and self.table.columns[column].key in ("remarks", "dnp", "fitted", "variant")
        if not is_misplaced:
            self.section, self.section_start, self.above = heading, self.listing.rows, None
            self.continuations.heading_columns.add(column)

    def _end_section(self) -> None:
        if self.listing.rows > self.section_start:
            self.section = ""

    def _statement(self, row: Row) -> _Statement:
        key = self.beside_ref(row)
        if bool in map(type, key):  # as a key, True is 1
            key = tuple(map(repr, key)), None
        if (statement := self.statements.get(key)) is None:
            cells = self._with_reference(self.table.cells(row), "")
            statement = self.statements[key] = _Statement(cells, self._identity(cells))
        return statement

    def _identity(self, cells: Cells) -> _Identity:
        key = self.beside_conditions(cells)
        if (identity := self.identities.get(key)) is None:
            value = cells[self.values[0]] if self.values else ""
            shown = value or next((cells[index] for index in self.numbers if is_ratings(cells[index])), "")
            seen = evidence(shown, self.describing(cells))
            identity = self.identities[key] = _Identity(seen, self.marks.marking(cells, value))
        return identity

    def _with_reference(self, cells: Cells, written: str) -> Cells:
        return cells if self.ref is None else (*cells[: self.ref], written, *cells[self.ref + 1 :])

    def _read(
        self, number: int, last: int, statement: _Statement, written: str, form: ReferenceForm, overflows: bool
    ) -> None:
        cells, identity = statement
        seen, marking = identity.evidence, identity.marking
        if form.names:
            chosen, certain = capacitors_among(form.names, seen)
            if True not in chosen:
                return
            refs = [written] if form.single else list(compress(split_references(written), chosen))
        elif seen.other:
            return
        elif self._belongs_above(number, statement, written, form):
            self.above_end = last
            return
        else:
            refs, certain = [], self._is_certain_unlisted(seen, form, cells)
        if not certain:  # what it has for a reference may be its part number
            cells = self._with_reference(cells, written)

        line = Line(self.table, number, cells, refs, marking.quantity, len(form.names), self.section, certain)
        line.variants = marking.variants
        self.above, self.above_end = line, last
        left_off = marking.left_off
        if self.section and not_fitted.is_heading(self.section):
            left_off = not_fitted.ALL
        elif "(" in written and left_off is not not_fitted.ALL:
            left_off |= not_fitted.by_asides(written)
        if left_off and not self._keeps_some(line, left_off):
            return
        if marking.unclear or overflows or form.broken:
            self._add_doubts(line, marking, written, form, overflows)
        self.parts += len(line.refs) or 1
        if self.parts > MAX_PARTS:
            raise too_large(self.table.file, "the number of capacitors", MAX_PARTS)
        self.listing.lines.append(line)
        if self.preview and certain and not identity.is_shown:
            identity.is_shown = True
            self.unshown.append(line)
            if len(self.unshown) == _SHOWN_AT_ONCE:
                self.preview(self.unshown)
                self.unshown = []

    def _belongs_above(self, number: int, statement: _Statement, written: str, form: ReferenceForm) -> bool:
        above = self.above
        if above is None or not above.listed or form.broken:
            return False
        cells = self._with_reference(statement.cells, written)
        is_past_a_gap = number - 1 == self.last_blank == self.above_end + 1
        if number == self.above_end + 1 or (is_past_a_gap and self.further_rows.is_same_item(above.cells, cells)):
            return self.further_rows.take(above, number, cells, statement.identity.marking)
        return False

    def _keeps_some(self, line: Line, left_off: frozenset[str]) -> bool:
        """Takes out of a line the parts that are not fitted, and says whether any stay."""
        if left_off is not_fitted.ALL:
            self.listing.leave_off(line, line.refs)
            return False
        if unfitted := [ref for ref in line.refs if ref.upper() in left_off]:
            self.listing.leave_off(line, unfitted)
            line.refs = [ref for ref in line.refs if ref.upper() not in left_off]
            return bool(line.refs)
        return True

    def _add_doubts(self, line: Line, marking: Marking, written: str, form: ReferenceForm, overflows: bool) -> None:
        for index in marking.unclear:
            unclear = f"{self.table.place(line.row, index)}: {quoted(line.cells[index])} is not clearly yes or no"
            line.findings += (finding("assumed", f"{unclear}; taken as fitted", "warning"),)
        if overflows:
            why = "the row has more cells than the header, so they may be shifted; quote cells that hold a separator"
            line.problems += (Problem("ref", self.width - 1, self._with_reference(line.cells, written)[-1], why),)
        if form.broken:
            line.problems += (Problem("ref", self.ref or 0, written, "it holds no value; type the references in"),)

    def _is_certain_unlisted(self, seen: Evidence, form: ReferenceForm, cells: Cells) -> bool:
        """Whether a row without references is certainly a capacitor."""
        if self.ref is not None:
            return seen.plain or (form.broken and (seen.valued or seen.named))
        is_rated = not is_blank(self.table.first(cells, "rated_life_h"))
        # A shop sells caps for switches too.
        is_for_other = any(words("kind", "other").search(folded(text)) for text in self.describing(cells))
        is_numbered = self.table.first(cells, "mpn") or (self.table.first(cells, "sku") and not is_for_other)
        return seen.plain or (seen.named and bool(is_numbered)) or is_rated


def _is_sentence(text: str) -> bool:
    """Prose about some reference, such as "Glue C1 (680uF) to the board"."""
    return bool(_REFERENCE_IN_PROSE.search(text))
