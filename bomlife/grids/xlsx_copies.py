"""Bare copies of a workbook for calamine: surveyed cells and texts, and nothing else that it might stumble over.

A large workbook makes several copies, each with some of its rows, so that they can be read side by side.
A copy is not packed, which saves calamine as much time as the copying takes.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_LEAST_BYTES = 6_000_000  # of rows in one copy
_ROWS_PER_STRINGS = 3  # each copy holds all the shared strings, which must not be most of its work
_PACKED_FROM_BYTES = 150_000_000
# Writers misstate a sheet's size, and calamine refuses some such statements ("1:55").
_DIMENSION = re.compile(rb"""(<(?:\w+:)?dimension ref=["'])[^"'<>]*""")
_HEAD_BYTES = 8192
_DECLARATION = re.compile(rb"<\?xml [^<>]*>")  # it names the encoding
_NUMBERED_ROW = re.compile(rb'\s*<row r="')
_ROOT = re.compile(rb"<(?:\w+:)?worksheet\b[^<>]*(?<!/)>")
# calamine reads a sheet a second time, as far as its first list of merged cells. The survey has those already.
_NO_MERGES = b"<mergeCells></mergeCells>"
_OPENING, _CLOSING = b"<worksheet>%s<sheetData>" % _NO_MERGES, b"</sheetData></worksheet>"
_DATE_FORMAT = 14
_FAR_NEGATIVE = re.compile(rb"-(?<=<v>-)(?:\d{11}|[\d.]+[eE]\+?\d)")  # as a date, it makes calamine panic
_SCHEMAS = "http://schemas.openxmlformats.org"
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"


class _Piece(NamedTuple):
    """Some or all of a sheet's rows. In a copy, each piece is a sheet."""

    sheet: int
    xml: list[bytes]


class BareCopy(NamedTuple):
    data: bytes
    sheets: list[int]  # the workbook's sheet that each of its own is a piece of
    is_last: bool


def bare_copies(sheets: Sequence[Iterator[bytes]], strings: bytes, dates: set[int]) -> Iterator[BareCopy]:
    """`sheets` give their XML in chunks of whole rows. `dates` are the styles that calamine is to convert."""
    full = max(_LEAST_BYTES, _ROWS_PER_STRINGS * len(strings))
    pieces: list[_Piece] = []
    size = 0
    for sheet, chunks in enumerate(sheets):
        if size >= full:
            yield _copy(pieces, strings, dates, is_last=False)
            pieces, size = [], 0
        first = next(chunks)
        head = _DIMENSION.sub(rb"\1A1", first[:_HEAD_BYTES], count=1)
        head = _ROOT.sub(rb"\g<0>" + _NO_MERGES, head, count=1)
        pieces.append(_Piece(sheet, [head, first[_HEAD_BYTES:]]))
        size += len(first)
        for chunk in chunks:
            if size >= full and _NUMBERED_ROW.match(chunk):
                pieces[-1].xml.append(_CLOSING)
                yield _copy(pieces, strings, dates, is_last=False)
                pieces, size = [_Piece(sheet, [*_DECLARATION.findall(head), _OPENING])], 0
            pieces[-1].xml.append(chunk)
            size += len(chunk)
    yield _copy(pieces, strings, dates, is_last=True)


def _copy(pieces: list[_Piece], strings: bytes, dates: set[int], *, is_last: bool) -> BareCopy:
    chunks = [chunk for piece in pieces for chunk in piece.xml]
    size = len(strings) + sum(map(len, chunks))
    method = zipfile.ZIP_DEFLATED if size > _PACKED_FROM_BYTES else zipfile.ZIP_STORED
    if dates and any(map(_FAR_NEGATIVE.search, chunks)):
        dates = set()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method, compresslevel=1) as archive:
        for number, piece in enumerate(pieces):
            with archive.open(f"xl/worksheets/{number}.xml", "w") as member:
                member.writelines(piece.xml)
        if strings:
            archive.writestr("xl/sharedStrings.xml", strings)
        _add_index(archive, len(pieces), dates)
    return BareCopy(stream.getvalue(), [piece.sheet for piece in pieces], is_last)


def _add_index(archive: zipfile.ZipFile, sheets: int, dates: set[int]) -> None:
    """Names each sheet by its number, and says which styles are dates."""
    formats = (_DATE_FORMAT if index in dates else 0 for index in range(max(dates, default=0) + 1))
    listed = "".join(f'<xf numFmtId="{number}"/>' for number in formats)
    archive.writestr("xl/styles.xml", f"<styleSheet><cellXfs>{listed}</cellXfs></styleSheet>")
    entries = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="s{n}"/>' for n in range(sheets))
    book = f'<workbook xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_LINKS}"><sheets>{entries}</sheets>'
    archive.writestr("xl/workbook.xml", f"{book}</workbook>")
    links = [(f"s{n}", "worksheet", f"worksheets/{n}.xml") for n in range(sheets)]
    archive.writestr("xl/_rels/workbook.xml.rels", _relationships(links))
    archive.writestr("_rels/.rels", _relationships([("book", "officeDocument", "xl/workbook.xml")]))


def _relationships(links: list[tuple[str, str, str]]) -> str:
    listed = "".join(f'<Relationship Id="{key}" Type="{_LINKS}/{kind}" Target="{to}"/>' for key, kind, to in links)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
