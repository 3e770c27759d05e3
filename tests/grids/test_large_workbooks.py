"""A large workbook is read in several copies, side by side. Here a few kilobytes count as large."""

from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
from spreadsheets import repacked, xlsx

from bomlife.errors import BomlifeError
from bomlife.grids import xlsx as reader
from bomlife.grids.containers import read_grids


@pytest.fixture(autouse=True)
def copies(monkeypatch):
    """The sheets of each copy that is read."""
    monkeypatch.setattr("bomlife.grids.xlsx_survey._CHUNK", 700)
    monkeypatch.setattr("bomlife.grids.xlsx_copies._LEAST_BYTES", 2000)
    monkeypatch.setattr("bomlife.grids.xlsx_copies._ROWS_PER_STRINGS", 0)
    seen, read = [], reader._read
    monkeypatch.setattr(reader, "_read", lambda package, copy: seen.append(copy.sheets) or read(package, copy))
    return seen


def with_rows(rows):
    book = xlsx({"BOM": [[1.0]]})
    return repacked(book, lambda name, data: (name, data.replace(b"</sheetData>", rows + b"</sheetData>")))


def numbered(numbers):
    return b"".join(b'<row r="%d"><c r="A%d"><v>%d</v></c></row>' % (n, n, n) for n in numbers)


def test_every_cell_keeps_its_place(copies):
    wanted = [["", "", "", ""] for _ in range(300)]
    with xlsxwriter.Workbook("board.xlsx") as workbook:
        sheet, other = workbook.add_worksheet("BOM"), workbook.add_worksheet("Other")
        # The filled columns move, and some rows are empty.
        for row in (*range(3, 120), *range(180, 300)):
            wanted[row][row // 75] = f"µ{row}" if row % 2 else row
            sheet.write(row, row // 75, wanted[row][row // 75])
        wanted[250][0] = date(2026, 1, 2)
        sheet.write(250, 0, wanted[250][0], workbook.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write(260, 0, "gone", workbook.add_format({"font_strikeout": True}))
        other.write("B2", "last")
    first, second = read_grids(Path("board"), Path("board.xlsx").read_bytes())
    assert len(copies) > 3
    assert (first.rows, first.struck) == (wanted, {(260, 0): "gone"})
    assert second.rows == [["", ""], ["", "last"]]


def test_rows_without_numbers_stay_together():
    [grid] = read_grids(Path("board"), with_rows(b"".join(b"<row><c><v>%d</v></c></row>" % n for n in range(2, 301))))
    assert grid.rows == [[number] for number in range(1, 301)]


def test_rows_far_out_of_order_are_refused_and_not_lost():
    with pytest.raises(BomlifeError, match=r"row 2 of sheet 'BOM' is out of order"):
        read_grids(Path("board"), with_rows(numbered([*range(3, 300), 2])))


def test_the_limit_holds_across_copies():
    wide = b'<row r="2"><c r="ZZ2"><v>1</v></c></row>'
    with pytest.raises(BomlifeError, match="too large"):
        read_grids(Path("board"), with_rows(wide + numbered([*range(3, 300), 12_000])))
