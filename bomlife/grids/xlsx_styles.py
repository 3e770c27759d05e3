"""Number formats and struck-out text in XLSX, neither of which calamine tells."""

import re
from xml.etree.ElementTree import Element

from bomlife.grids.number_formats import EPOCH_1900, EPOCH_1904, parse_format
from bomlife.grids.styles import PLAIN, Run, Style, style_of
from bomlife.grids.xlsx_package import Package, read_index

# The built-in formats that change what a number means. All dates and times are alike here.
_DATES = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59))
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%", 46: "[h]:mm:ss"} | dict.fromkeys(_DATES, "yyyy-mm-dd")

# calamine joins the runs of a text, so each is handed to it with a mark in front. These code points are no characters.
_STRUCK, _UPRIGHT, _AS_CELL = "\ufdd0", "\ufdd1", "\ufdd2"
RUN_MARKS = (_STRUCK, _UPRIGHT, _AS_CELL)
_MARKED_RUN = re.compile("([\ufdd0-\ufdd2])([^\ufdd0-\ufdd2]*)")
_RUN_START = re.compile(rb"<r>\s*(<rPr\b[^<>]*>(?:\s*</?(?!t[\s>])[^<>]*>){0,40}?)?\s*<t(?:\s[^<>]*)?(?<!/)>")
_STRIKE = re.compile(rb"""<strike(?!\s+val=["'](?:0|false))""")


def read_styles(package: Package) -> dict[int, Style]:
    """The cell styles that change a cell's meaning, by their index."""
    if package.styles is None:
        return {}
    root = read_index(package.file, package.archive, package.styles)
    epoch = EPOCH_1904 if package.counts_from_1904 else EPOCH_1900
    codes = {str(key): code for key, code in BUILT_IN_FORMATS.items()}
    codes |= {own.get("numFmtId", ""): own.get("formatCode", "") for own in root.iterfind("{*}numFmts/{*}numFmt")}
    struck = {str(index) for index, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    styles = [
        style_of(parse_format(codes.get(style.get("numFmtId", ""), "General"), epoch), style.get("fontId") in struck)
        for style in root.iterfind("{*}cellXfs/{*}xf")
    ]
    return {index: style for index, style in enumerate(styles) if style != PLAIN}


def _is_struck(font: Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))


class RunMarker:
    """Puts a mark before the text of each run, wherever some may be struck out."""

    def __init__(self, has_struck_styles: bool) -> None:
        self.has_struck_styles = has_struck_styles
        self.has_marked = False

    def marked(self, xml: bytes) -> bytes:
        if self.has_struck_styles or (b"k" in xml and b"<strike" in xml):
            xml, marks = _RUN_START.subn(_with_mark, xml)
            self.has_marked |= marks > 0
        return xml


def _with_mark(start: re.Match[bytes]) -> bytes:
    font = start[1]
    if font is None:
        return start[0] + _AS_CELL.encode()
    return start[0] + (_STRUCK if _STRIKE.search(font) else _UPRIGHT).encode()


def marked_runs(text: str, style: Style) -> list[Run]:
    """The runs of a text that a `RunMarker` has marked."""
    return [
        Run(run, struck=mark == _STRUCK or (mark == _AS_CELL and style.struck))
        for mark, run in _MARKED_RUN.findall(_AS_CELL + text)
    ]
