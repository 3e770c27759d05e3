"""XLSX and XLSM to grids. calamine reads the values, once a survey has shown that they fit in memory."""

import io
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from python_calamine import CalamineWorkbook

from bomlife.grids.grid import Grid, Row, check_extent, damaged
from bomlife.grids.number_formats import EPOCH_1900
from bomlife.grids.styles import PLAIN, Style, put_styled
from bomlife.grids.xlsx_copies import BareCopy, bare_copies
from bomlife.grids.xlsx_package import Package
from bomlife.grids.xlsx_styles import RUN_MARKS, RunMarker, marked_runs, read_styles
from bomlife.grids.xlsx_survey import Survey, checked_strings

_THREADS = 2


class _Block(NamedTuple):
    """A rectangle of a sheet's values."""

    sheet: int
    top: int
    left: int
    rows: list[Row]


def _is_plain_date(style: Style) -> bool:
    shown = style.number_format
    return shown is not None and shown.is_date and shown.epoch == EPOCH_1900 and not style.struck


def read_xlsx(package: Package) -> list[Grid]:
    styles = read_styles(package)
    # A column of dates is common, and calamine converts it several times quicker.
    dates = {index for index, style in styles.items() if _is_plain_date(style)}
    styles = {index: style for index, style in styles.items() if index not in dates}
    surveys = [Survey(package, sheet, styles) for sheet in package.sheets]
    marker = RunMarker(has_struck_styles=any(style.struck for style in styles.values()))
    strings = b"".join(map(marker.marked, checked_strings(package, package.strings))) if package.strings else b""
    copies = bare_copies([map(marker.marked, survey.checked_chunks()) for survey in surveys], strings, dates)

    grids = [Grid(package.file, [], sheet.name, "XLSX", sheet.hidden) for sheet in package.sheets]
    cells = [0] * len(grids)
    for block in _read_side_by_side(package, copies):
        grid = grids[block.sheet]
        height = block.top + len(block.rows)
        width = max(block.left + len(block.rows[0]), len(grid.rows[0]) if grid.rows else 0)
        check_extent(grid.file, grid.sheet, height, width, sum(cells[: block.sheet]))
        cells[block.sheet] = height * width
        _extend(grid, block, width)
    for grid, survey in zip(grids, surveys, strict=True):
        grid.merged = survey.merged
        _amend(grid, survey, marker.has_marked)
    return grids


def _read_side_by_side(package: Package, copies: Iterator[BareCopy]) -> Iterator[_Block]:
    """calamine lets other threads run, so a copy is read while the next is made. The blocks come in order."""
    copy = next(copies)
    if copy.is_last:
        yield from _read(package, copy)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(_THREADS) as pool:
        underway = deque([pool.submit(_read, package, copy)])
        for copy in copies:
            underway.append(pool.submit(_read, package, copy))
            if len(underway) > _THREADS:
                yield from underway.popleft().result()
        for reading in underway:
            yield from reading.result()


def _read(package: Package, copy: BareCopy) -> list[_Block]:
    blocks, cells = [], 0
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(copy.data))
        for number, sheet in enumerate(copy.sheets):
            values = workbook.get_sheet_by_index(number)
            if values.start and values.end:
                (top, left), (bottom, right) = values.start, values.end
                cells = check_extent(package.file, package.sheets[sheet].name, bottom + 1, right + 1, cells)
                blocks.append(_Block(sheet, top, left, values.to_python(skip_empty_area=True)))
    except BaseException as error:
        # A panic in calamine arrives as a BaseException of a class that cannot be imported.
        if type(error).__module__.startswith(("python_calamine", "pyo3")):
            raise damaged(package.file, error) from None
        raise
    return blocks


def _extend(grid: Grid, block: _Block, width: int) -> None:
    """Puts a block below the rows so far, and fills them all out to one width."""
    rows = grid.rows
    if block.top < len(rows):
        raise damaged(grid.file, f"row {block.top + 1} of sheet '{grid.sheet}' is out of order")
    if rows and len(rows[0]) < width:
        _pad(rows, 0, width)
    rows.extend([""] * width for _ in range(block.top - len(rows)))
    if len(block.rows[0]) < width:
        _pad(block.rows, block.left, width)
    rows += block.rows


def _pad(rows: list[Row], left: int, width: int) -> None:
    before, after = [""] * left, [""] * (width - left - len(rows[0]))
    rows[:] = [[*before, *row, *after] for row in rows]


def _amend(grid: Grid, survey: Survey, has_marks: bool) -> None:
    """Puts in what calamine passes over: it returns errors as blanks, and knows no styles but dates."""
    rows, styled = grid.rows, survey.styled
    for (row, column), text in survey.errors.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    for row, cells in enumerate(rows if has_marks else ()):
        for column, cell in enumerate(cells):
            if type(cell) is str and not cell.isascii() and any(mark in cell for mark in RUN_MARKS):
                style = styled.pop((row, column), PLAIN)
                put_styled(grid, (row, column), style, marked_runs(cell, style))
    for (row, column), style in styled.items():
        if row < len(rows) and column < len(rows[row]):
            put_styled(grid, (row, column), style)
