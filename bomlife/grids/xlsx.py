"""XLSX and XLSM to grids. calamine reads the values, once a survey has shown that they fit in memory.

It is handed a bare copy of the workbook: the surveyed cells and texts under the usual names, and nothing else that it
might stumble over. The copy is not packed, which saves calamine as much time as the copying takes.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator

from python_calamine import CalamineWorkbook

from bomlife.grids.grid import Grid, check_extent, damaged
from bomlife.grids.number_formats import EPOCH_1900
from bomlife.grids.styles import PLAIN, Style, put_styled
from bomlife.grids.xlsx_package import Package
from bomlife.grids.xlsx_styles import RUN_MARKS, mark_runs, marked_runs, read_styles
from bomlife.grids.xlsx_survey import Survey, checked_strings, signs

_PACKED_FROM_BYTES = 150_000_000
# Writers misstate a sheet's size, and calamine refuses some such statements ("1:55").
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension ref=["'])[^"'<>]*""")
_ROOT = re.compile(rb"<(?:\w+:)?worksheet\b[^<>]*(?<!/)>")
# calamine reads a sheet a second time, as far as its first list of merged cells. The survey has those already.
_NO_MERGES = b"<mergeCells></mergeCells>"
_STRIKE = re.compile(rb"k(?<=<strik)")
_HEAD_BYTES = 8192
_DATE_FORMAT = 14
_FAR_NEGATIVE = re.compile(rb"-(?<=<v>-)(?:\d{11}|[\d.]+[eE]\+?\d)")  # as a date, it makes calamine panic
_SCHEMAS = "http://schemas.openxmlformats.org"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"


class _BareCopy:
    def __init__(self, package: Package, styles: dict[int, Style], dates: set[int]) -> None:
        self.dates = dates  # the styles that calamine is to convert
        self.stream = io.BytesIO()
        size = sum(member.file_size for member in package.archive.infolist())
        method = zipfile.ZIP_DEFLATED if size > _PACKED_FROM_BYTES else zipfile.ZIP_STORED
        self.archive = zipfile.ZipFile(self.stream, "w", method, compresslevel=1)
        self.has_struck_styles = any(style.struck for style in styles.values())
        self.has_marks = False

    def add(self, member: str, chunks: Iterable[bytes]) -> None:
        with self.archive.open(member, "w") as target:
            for chunk in chunks:
                if self.has_struck_styles or any(signs(_STRIKE, chunk)):
                    chunk, marks = mark_runs(chunk)
                    self.has_marks |= marks > 0
                if self.dates and any(signs(_FAR_NEGATIVE, chunk)):
                    self.dates = set()
                target.write(chunk)

    def finish(self, sheets: int) -> io.BytesIO:
        """Adds the index, in which each sheet is named by its number, and says which styles are dates."""
        formats = (_DATE_FORMAT if index in self.dates else 0 for index in range(max(self.dates, default=0) + 1))
        listed = "".join(f'<xf numFmtId="{number}"/>' for number in formats)
        self.archive.writestr("xl/styles.xml", f"<styleSheet><cellXfs>{listed}</cellXfs></styleSheet>")
        entries = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="s{n}"/>' for n in range(sheets))
        book = f'<workbook xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_LINKS}"><sheets>{entries}</sheets>'
        self.archive.writestr("xl/workbook.xml", f"{book}</workbook>")
        links = [(f"s{n}", "worksheet", f"worksheets/{n}.xml") for n in range(sheets)]
        self.archive.writestr("xl/_rels/workbook.xml.rels", _relationships(links))
        self.archive.writestr("_rels/.rels", _relationships([("book", "officeDocument", "xl/workbook.xml")]))
        self.archive.close()
        self.stream.seek(0)
        return self.stream


def _relationships(links: list[tuple[str, str, str]]) -> str:
    listed = "".join(f'<Relationship Id="{key}" Type="{_LINKS}/{kind}" Target="{to}"/>' for key, kind, to in links)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _with_head_mended(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks)
    head = _DIMENSION.sub(rb"\1A1", first[:_HEAD_BYTES], count=1)
    yield _ROOT.sub(rb"\g<0>" + _NO_MERGES, head, count=1) + first[_HEAD_BYTES:]
    yield from chunks


def _is_plain_date(style: Style) -> bool:
    shown = style.number_format
    return shown is not None and shown.is_date and shown.epoch == EPOCH_1900 and not style.struck


def read_xlsx(package: Package) -> list[Grid]:
    styles = read_styles(package)
    # A column of dates is common, and calamine converts it several times quicker.
    dates = {index for index, style in styles.items() if _is_plain_date(style)}
    styles = {index: style for index, style in styles.items() if index not in dates}
    surveys = [Survey(package, sheet, styles) for sheet in package.sheets]
    copy = _BareCopy(package, styles, dates)
    with copy.archive:
        for number, survey in enumerate(surveys):
            copy.add(f"xl/worksheets/{number}.xml", _with_head_mended(survey.checked_chunks()))
        if package.strings:
            copy.add("xl/sharedStrings.xml", checked_strings(package, package.strings))
        stream = copy.finish(len(surveys))

    grids, cells = [], 0
    try:
        with stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        for number, (sheet, survey) in enumerate(zip(package.sheets, surveys, strict=True)):
            values = workbook.get_sheet_by_index(number)
            last_row, last_column = values.end or (-1, -1)
            cells = check_extent(package.file, sheet.name, last_row + 1, last_column + 1, cells)
            rows = values.to_python(skip_empty_area=False)
            grid = Grid(package.file, rows, sheet.name, "XLSX", sheet.hidden, survey.merged)
            _amend(grid, survey, copy.has_marks)
            grids.append(grid)
    except BaseException as error:
        # A panic in calamine arrives as a BaseException of a class that cannot be imported.
        if type(error).__module__.startswith(("python_calamine", "pyo3")):
            raise damaged(package.file, error) from None
        raise
    return grids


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
