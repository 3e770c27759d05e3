"""audit.csv: one row per part, in UTF-8 with a byte-order mark so that Excel opens it rightly."""

import re
from collections.abc import Hashable, Iterable
from functools import lru_cache

from bomlife.render.user_columns import Carried
from bomlife.verdict.public_keys import RATED_KEYS, LaterRecord, Record, later_record, record
from bomlife.verdict.results import Audit, Part
from bomlife.words import printable

HEADERS = ("board", "ref", "quantity", *Record._fields, "status", "change", "findings", *LaterRecord._fields)

_FORMULA = re.compile(r"(?![+-]\d+(?:[.,]\d+)?$)\s*[=+\-@＝＋－＠]")
# Opened with semicolons between cells, as in much of Europe, a new cell starts after each, whatever the quotes.
_INNER_FORMULA = re.compile(r""";(?=[\s"]*[=+\-@＝＋－＠])""")
_NEEDS_QUOTES = re.compile(r'[",;]')


def finding_codes(part: Part) -> str:
    return " ".join(dict.fromkeys([found.code for found in part.findings]))


def _text(text: str) -> str:
    return text if text.isalnum() else _guarded(text)


@lru_cache(maxsize=65536)
def _guarded(text: str) -> str:
    text = _INNER_FORMULA.sub(";'", printable(text))
    if _FORMULA.match(text):
        text = "'" + text  # keeps a spreadsheet from running it as a formula
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _joined(cells: Iterable[str | float | None]) -> str:
    # Adding 0 turns -0.0 into 0.0.
    return ",".join(["" if c is None else _guarded(c) if isinstance(c, str) else f"{c + 0:.10g}" for c in cells])


@lru_cache(maxsize=4096)
def _joined_ratings(cells: tuple[str | float | None, ...]) -> str:
    return _joined(cells)


def _unrounded(value: float | None) -> float | None:
    """A figure is cut to its ten digits as it is written."""
    return value


def _after_ref(part: Part) -> str:
    values, rated = record(part.outcome, _unrounded), len(RATED_KEYS)
    verdict = f"{part.status},{part.change or ''},{finding_codes(part)}"
    figures, later = _joined(values[rated:]), _joined(later_record(part, _unrounded))
    return f"{part.quantity},{_joined_ratings(values[:rated])},{figures},{verdict},{later}"


def render(audit: Audit) -> bytes:
    # Rows are joined here and not by the csv module, so that the many parts with one result share its text.
    carried = Carried(audit, HEADERS)
    shared: dict[Hashable, str] = {}
    rows = [_joined([*HEADERS, *carried.headers])]
    for board in audit.boards:
        name = _text(board.name)
        for part in board.parts:
            result = (part.outcome, part.quantity, part.status, part.change, part.own_findings, part.rate)
            if (text := shared.get(result)) is None:
                text = shared[result] = _after_ref(part)
            own = "," + _joined(carried.cells(part.line)) if carried.headers else ""
            rows.append(f"{name},{_text(part.ref)},{text}{own}")
    return ("\r\n".join(rows) + "\r\n").encode("utf-8-sig")
