"""Looks through a workbook's XML before calamine does.

Out of memory, calamine aborts the whole process, and it allocates the full rectangle of a sheet's filled cells.
It also returns formulas without a result as blanks. The survey works on bytes, since an XML parser would take
longer than calamine itself; in an ordinary stretch of a sheet, a few searches find the cells that need a look.
"""

import re
from collections.abc import Iterable, Iterator

from bomlife.grids.grid import (
    MAX_CELL_CHARACTERS,
    MAX_CELLS,
    MAX_TEXT_BYTES,
    NO_RESULT,
    Position,
    check_extent,
    damaged,
    too_large,
)
from bomlife.grids.styles import Style
from bomlife.grids.xlsx_package import Package, SheetPart

_CHUNK = 500_000  # small enough for the processor's cache
_LONGEST_ROW = 30_000_000
_COUNTED_FROM_BYTES = 60_000_000
# An ordinary stretch ends by column Z and row 199,999, so it fits the limits whatever it holds.
_NEAR_ROWS, _NEAR_COLUMNS = 199_999, 26
_UNUSUAL_CELL = re.compile(rb'<c(?! r="[A-Z](?:\d{1,5}|1\d{5})")[\s>/]')
_NEAR_CELL = re.compile(rb'<c r="([A-Z])(\d+)"[^<>/]*>')
_PREFIX = re.compile(rb"<(/?)\w+:(?=[A-Za-z])")
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_ROW_OR_CELL = re.compile(rb"<(row|c)(?=[\s>/])([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""\s([rst])\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"\$?([A-Za-z]{0,7})\$?(\d{1,12})")
_STORED = re.compile(rb"<v(?: [^<>]*)?>([^<]+)")
# A search is quicker from a rare letter than from "<", and most stretches lack that letter altogether.
_FORMULA = re.compile(rb"f(?<=<f)[ >/]")
_ERROR = re.compile(rb"""e(?<=t=["']e)["']""")
_MERGED = re.compile(rb"""geCell(?<=<mergeCell)\s+ref\s*=\s*["']([A-Z]{1,3}\d{1,7}):([A-Z]{1,3}\d{1,7})["']""")
_LONG_STRING = 200


def _chunks(package: Package, member: str, tag: bytes) -> Iterator[bytes]:
    """A member in pieces that end with a whole `tag` element, and without namespace prefixes."""
    rest, ending = b"", tag + b">"
    with package.archive.open(member) as stream:
        while True:
            block = stream.read(_CHUNK)
            chunk = rest + block
            if b"<!DOCTYPE" in chunk[:4096]:
                raise damaged(package.file, "it declares XML entities, which are not expanded")
            if len(block) == _CHUNK:
                closed, opened = chunk.rfind(ending), chunk.rfind(b"<" + tag + b" ")
                cut = max(closed + len(ending) if closed >= 0 else 0, opened)
                chunk, rest = chunk[:cut], chunk[cut:]
                if len(rest) > _LONGEST_ROW:
                    raise too_large(package.file, "the size in bytes of one row or text", _LONGEST_ROW)
            yield _PREFIX.sub(rb"<\1", chunk) if re.search(b":(?:%s|c )" % tag, chunk) else chunk
            if len(block) < _CHUNK:
                return


def _signs(pattern: re.Pattern[bytes], chunk: bytes) -> Iterable[re.Match[bytes]]:
    """The matches of a pattern that starts with a plain letter."""
    return pattern.finditer(chunk) if pattern.pattern[:1] in chunk else ()


def _position(address: bytes) -> Position:
    found = _ADDRESS.fullmatch(address)
    if not found:
        raise ValueError("a cell has no valid address")
    column = 0
    for letter in found[1].upper():
        column = column * 26 + letter - 64
    return int(found[2]) - 1, column - 1


class Survey:
    """One sheet's extent, merged ranges, errors, and cells whose style changes their meaning."""

    def __init__(self, package: Package, sheet: SheetPart, styles: dict[int, Style]) -> None:
        self.package, self.sheet, self.styles = package, sheet, styles
        self.rows = self.columns = 0
        self.errors: dict[Position, str] = {}
        self.styled: dict[Position, Style] = {}
        self.merged: list[tuple[int, int, int, int]] = []
        self._row = -1  # the last one seen, since rows and cells need not state their place
        indexes = b"|".join(b"%d" % index for index in styles)
        self._style_sign = re.compile(rb""" s=["'](%s)["']""" % indexes)

    def checked_chunks(self) -> Iterator[bytes]:
        """The sheet's XML, surveyed on the way."""
        if self.package.archive.getinfo(self.sheet.member).file_size > _COUNTED_FROM_BYTES:
            self._count_cells()
        is_measured = False
        for chunk in self._chunks():
            self.merged += [(*_position(found[1]), *_position(found[2])) for found in _signs(_MERGED, chunk)]
            if _UNUSUAL_CELL.search(chunk):
                self._walk(chunk)
            else:
                self._search(chunk)
            self._check_extent()
            # Ordinary stretches are not measured, so a far cell elsewhere is paired with the most that they can span.
            if not is_measured and max(self.rows, _NEAR_ROWS) * max(self.columns, _NEAR_COLUMNS) > 2 * MAX_CELLS:
                self._measure_ordinary_cells()
                is_measured = True
            yield chunk

    def _measure_ordinary_cells(self) -> None:
        for chunk in self._chunks():
            for address in re.findall(rb'<c r="([A-Z]\d+)"[^<>/]*><[vi]', chunk):
                self._reach(_position(address))
        self._check_extent()

    def _chunks(self) -> Iterator[bytes]:
        return _chunks(self.package, self.sheet.member, b"row")

    def _check_extent(self) -> None:
        check_extent(self.package.file, self.sheet.name, self.rows, self.columns)

    def _reach(self, at: Position) -> None:
        self.rows, self.columns = max(self.rows, at[0] + 1), max(self.columns, at[1] + 1)

    def _count_cells(self) -> None:
        """Refuses too many cells in a moment, where walking up to the limit would be slow."""
        filled = unplaced = 0
        for chunk in self._chunks():
            filled += chunk.count(b"</v>") + chunk.count(b"</is>")
            unplaced += chunk.count(b"<c") - chunk.count(b'<c r="')
            if max(filled, unplaced) > MAX_CELLS:
                raise too_large(self.package.file, f"the number of cells of sheet '{self.sheet.name}'", MAX_CELLS)

    def _search(self, chunk: bytes) -> None:
        """Takes in an ordinary stretch, where each cell starts with its address."""
        for sign in (*_signs(_FORMULA, chunk), *_signs(_ERROR, chunk)):
            if (start := chunk.rfind(b'<c r="', 0, sign.start())) >= 0:
                self._walk_tags(chunk, filter(None, [_ROW_OR_CELL.match(chunk, start)]))
        for sign in self._style_sign.finditer(chunk) if self.styles else ():
            if cell := _NEAR_CELL.match(chunk, chunk.rfind(b"<", 0, sign.start())):
                self.styled[int(cell[2]) - 1, ord(cell[1]) - ord("A")] = self.styles[int(sign[1])]
        if (last := chunk.rfind(b"</v>")) >= 0 or (last := chunk.rfind(b"</is>")) >= 0:
            start = chunk.rfind(b'<c r="', 0, last) + 6
            self._row = _position(chunk[start : chunk.index(b'"', start)])[0]
            self._reach((self._row, 0))

    def _walk(self, chunk: bytes) -> None:
        """Takes in any other stretch, cell by cell."""
        if chunk.count(b"<c ") + chunk.count(b"<c>") == chunk.count(b'<c r="'):
            chunk = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk))
        self._walk_tags(chunk, _ROW_OR_CELL.finditer(chunk))

    def _walk_tags(self, chunk: bytes, tags: Iterable[re.Match[bytes]]) -> None:
        row, column = self._row, -1
        for tag in tags:
            attributes = dict(_ATTRIBUTE.findall(tag[2]))
            if tag[1] == b"row":
                row, column = int(attributes.get(b"r", row + 2)) - 1, -1
                continue
            row, column = _position(attributes[b"r"]) if b"r" in attributes else (row, column + 1)
            if tag[2].endswith(b"/") or not (body := chunk[tag.end() : chunk.index(b"</c", tag.end())]):
                continue
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            kind = attributes.get(b"t")
            if (kind == b"e" or _FORMULA.search(body)) and (error := _error(kind, body, self.package.stale)):
                self.errors[row, column] = error
            if style := self.styles.get(int(attributes.get(b"s", 0))):
                self.styled[row, column] = style
        self._row = row


def _error(kind: bytes | None, body: bytes, stale: bool) -> str | None:
    """What stands for an error, or for a formula with no result."""
    stored = found[1] if (found := _STORED.search(body)) else b""
    if kind == b"e":
        return stored.decode("ascii", "replace") or NO_RESULT
    # The empty text that a formula returns is a result.
    if (not stored and (kind != b"str" or stale or b"<v" not in body)) or (stale and stored == b"0"):
        return NO_RESULT
    return None


def checked_strings(package: Package, member: str) -> Iterator[bytes]:
    """The shared strings' XML, unless they would fill the memory: calamine copies one into each cell that uses it."""
    file, sheets = package.file, [sheet.member for sheet in package.sheets]
    lengths: list[int] = []
    for chunk in _chunks(package, member, b"si"):
        claimed = re.search(rb"""uniqueCount=["'](\d{1,30})""", chunk[:2000])
        lengths += map(len, chunk.split(b"<si")[1:])
        if max(len(lengths), int(claimed[1]) if claimed else 0) > MAX_CELLS:
            raise too_large(file, "the number of texts", MAX_CELLS)
        yield chunk
    longest = max(lengths, default=0)
    if longest > 4 * MAX_CELL_CHARACTERS:
        raise too_large(file, "the length of a cell", MAX_CELL_CHARACTERS)
    most_cells = sum(package.archive.getinfo(sheet).file_size for sheet in sheets) // 20
    if longest > _LONG_STRING and longest * most_cells > MAX_TEXT_BYTES:
        total = 0
        for sheet in sheets:
            for chunk in _chunks(package, sheet, b"row"):
                used = map(int, re.findall(rb"""t=["']s["'][^<>]*>\s*<v[^<>]*>\s*(\d{1,9})""", chunk))
                total += sum(lengths[index] for index in used if index < len(lengths))
                if total > MAX_TEXT_BYTES:
                    raise too_large(file, "the size in bytes of its cells' text", MAX_TEXT_BYTES)
