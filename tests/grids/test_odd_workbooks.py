"""Workbooks as other writers than today's Excel make them."""

import struct
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
from spreadsheets import ROWS, repacked, xlsx
from support import assert_refused, audit, write

from bomlife.grids.containers import read_grids

BOOK = xlsx({"BOM": ROWS})
STRICT = {
    b"spreadsheetml/2006/": b"spreadsheetml/",
    b"officeDocument/2006/": b"officeDocument/",
    b"schemas.openxmlformats.org/spreadsheetml": b"purl.oclc.org/ooxml/spreadsheetml",
    b"schemas.openxmlformats.org/officeDocument": b"purl.oclc.org/ooxml/officeDocument",
}
CHANGES = {
    "main part": {b"workbook.xml": b"book2.xml"},
    "folder": {b"xl/": b"parts/"},
    "module": {b"</sheets>": b'<sheet xmlns:r="urn:r" name="Module1" sheetId="2" r:id=""/></sheets>'},
    "strict": STRICT,
}


def changed(replacements):
    def replace(data):
        for old, new in replacements.items():
            data = data.replace(old, new)
        return data

    book = repacked(BOOK, lambda name, data: (replace(name.encode()).decode(), replace(data)))
    assert book != repacked(BOOK, lambda name, data: (name, data))
    return book


def rows_of(data):
    [grid] = read_grids(Path("board"), data)
    return grid.rows


@pytest.mark.parametrize("kind", CHANGES)
def test_an_unusual_package(kind):
    assert rows_of(changed(CHANGES[kind])) == ROWS


@pytest.mark.parametrize("chunk", [700, 500_000])
def test_what_is_rare_is_found_in_any_chunk(chunk, monkeypatch):
    monkeypatch.setattr("bomlife.grids.xlsx_survey._CHUNK", chunk)
    rows = [[float(number), 2.0] for number in range(200)]
    rows[90][1], rows[150][0] = "=1+1", "#REF!"
    book = xlsx({"BOM": rows}, lambda workbook: workbook["BOM"].merge_cells("C3:D4"))
    [grid] = read_grids(Path("board"), book)
    rows[90][1] = "#NO RESULT"
    assert (grid.rows, grid.merged) == (rows, [(2, 2, 3, 3)])


def test_a_merged_range_in_single_quotes():
    book = xlsx({"BOM": ROWS}, lambda workbook: workbook["BOM"].merge_cells("E3:E4"))
    book = repacked(book, lambda name, data: (name, data.replace(b'ref="E3:E4"', b" ref = 'E3:E4'")))
    assert read_grids(Path("board"), book)[0].merged == [(2, 4, 3, 4)]


def test_shared_strings_under_another_name():
    with xlsxwriter.Workbook("shared.xlsx") as workbook:
        sheet = workbook.add_worksheet("BOM")
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
    book = Path("shared.xlsx").read_bytes()
    old, new = "sharedStrings.xml", "texts.xml"
    renamed = repacked(book, lambda name, data: (name.replace(old, new), data.replace(old.encode(), new.encode())))
    assert new.encode() in renamed
    assert read_grids(Path("board"), renamed) == read_grids(Path("board"), book)


def test_another_kind_of_office_document():
    document = changed({b"<workbook": b"<document", b"</workbook>": b"</document>"})
    assert_refused(audit(write("board.xlsx", document)), "no XLSX or ODS workbook")


def test_a_duration_longer_than_any_calendar():
    book = xlsx({"BOM": [[4.8e12]]}, lambda workbook: setattr(workbook["BOM"]["A1"], "number_format", "[h]:mm"))
    assert rows_of(book) == [["115200000000000 h"]]


@pytest.mark.parametrize(("days", "meant"), [(45_292, date(2024, 1, 1)), (4.8e12, 4.8e12), (-1e12, -1e12)])
def test_a_date_column(days, meant):
    book = xlsx({"BOM": [[days]]}, lambda workbook: setattr(workbook["BOM"]["A1"], "number_format", "d-mmm-yy"))
    assert rows_of(book) == [[meant]]


def test_escapes_and_newer_errors():
    book = changed({b"10k": b"10k_x000D_1%", b'<c r="E3" t="n"><v>60': b'<c r="E3" t="e"><v>#SPILL!'})
    rows = rows_of(book)
    assert (rows[1][1], rows[2][4]) == ("10k\r1%", "#SPILL!")


@pytest.mark.parametrize(("text", "encoding"), [("47µF", "cp1252"), ("47 мкФ", "cp1251"), ("电解电容", "gbk")])
def test_a_bare_biff_stream_that_names_no_code_page(text, encoding):
    def record(kind, body):
        return struct.pack("<HH", kind, len(body)) + body

    def label(column, data):
        return record(0x0204, struct.pack("<HHHH", 0, column, 0, len(data)) + data)

    stream = record(0x0409, struct.pack("<HHH", 0, 0x10, 0)) + label(0, b"C1") + label(1, text.encode(encoding))
    assert rows_of(stream + record(0x000A, b"")) == [["C1", text]]
