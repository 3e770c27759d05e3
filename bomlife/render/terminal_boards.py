"""Boards on the terminal: a few with their weakest parts, or many as a table that fits a screen."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from bomlife.enums import Status
from bomlife.render import basis, forecast_phrases, part_phrases, phrases, remedies
from bomlife.render.assumptions import columns_read
from bomlife.render.console import STYLES, Text
from bomlife.render.groups import Group, grouped
from bomlife.render.weakest import weakest
from bomlife.verdict.results import Board, Part
from bomlife.words import count, printable, years

_INDENT = " " * 13
_MOST_ROWS = 12
_LONGEST_NAME, _LONGEST_PART = 28, 44


def in_detail(board: Board, most: int | None) -> Iterator[Text]:
    """With `most` rows of its weakest parts; with None, with every part and how its columns were read."""
    head = [(f"{board.name}: ", "bold"), (board.status, STYLES[board.status])]
    if board.error:
        yield head
        return
    life = phrases.board_life(board)
    if not life.startswith("no "):
        life = f"life {life}, target {years(board.target_h)}"
    counts = ", ".join(f"{number} {status}" for status, number in board.by_status.items())
    yield [*head, (f", {life} ({counts or 'no capacitors'})", "")]
    if most is None:
        groups = grouped((board, part) for part in board.parts)
    else:
        groups = weakest((board, part) for part in board.audited)[:most]
    yield from _parts(groups)
    if (left := len(board.audited) - sum(len(group.parts) for group in groups)) > 0:
        yield [(f"  and {left:,} more, none weaker; --verbose lists all", "dim")]
    yield from ([(f"  {sentence}", "")] for sentence in forecast_phrases.sentences(board))
    if most is None:
        yield from ([(f"  {name}: {text}", "dim")] for name, text in columns_read(board))


def _parts(groups: Sequence[Group]) -> Iterator[Text]:
    """One cause, such as a stage's faulty cell, keeps unlike parts from being judged: it stands once, below them."""
    below = [list(_why_and_what_to_do(group.first)) for group in groups]
    for group, lines, next_lines in zip_longest(groups, below, below[1:]):
        yield _heading(group)
        if group.first.status is not Status.INCOMPLETE or lines != next_lines:
            yield from lines


def _heading(group: Group) -> Text:
    part, life = group.first, part_phrases.life(group.outcome)
    return [
        ("  ", ""),
        (f"{part.status:<11}", STYLES[part.status]),
        (f"{group.refs()}  ", "bold"),
        (part_phrases.what(part) + (f"  life {life}" if life else ""), ""),
    ]


def _why_and_what_to_do(part: Part) -> Iterator[Text]:
    if part.status is Status.EXEMPT:
        yield [(f"{_INDENT}checked for {basis.checked_for(part.outcome)}", "dim")]
    else:
        yield [(f"{_INDENT}{part_phrases.reason(part)}", "")]
    if remedy := remedies.remedy(part):
        yield [(f"{_INDENT}to do: {remedy}", "dim")]


def as_table(worst_first: Sequence[Board]) -> Iterator[Text]:
    shown = worst_first if len(worst_first) <= _MOST_ROWS + 1 else worst_first[:_MOST_ROWS]
    header = ("board", "status", "life", "target", "not passing", "weakest part")
    rows = [_row(board) for board in shown]
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]

    def padded(row: Sequence[str]) -> list[str]:
        return [f"{cell:{side}{width}}   " for cell, side, width in zip(row, "<<>>><", widths, strict=True)]

    yield [("".join(padded(header)).rstrip(), "dim")]
    for board, row in zip(shown, rows, strict=True):
        name, status, *rest = padded(row)
        yield [(name, "bold"), (status, STYLES[board.status]), ("".join(rest).rstrip(), "")]
    if left := Counter(board.status for board in worst_first[len(shown) :]):
        statuses = ", ".join(f"{number:,} {status}" for status, number in left.items())
        yield [(f"and {count(left.total(), 'more board')} ({statuses}); --verbose lists all", "dim")]
    for board in shown:
        if brief := forecast_phrases.in_brief(board):
            yield [(f"{board.name}: ", "bold"), (brief, "")]


def _row(board: Board) -> tuple[str, ...]:
    name = printable(board.name)
    if len(name) > _LONGEST_NAME:
        name = "..." + name[3 - _LONGEST_NAME :]
    if board.error:
        return name, board.status, "", "", "", ""
    weakest = "".join(f"{part.ref}  {part_phrases.what(part)}" for part in board.audited[:1])
    if len(weakest) > _LONGEST_PART:
        weakest = weakest[: _LONGEST_PART - 3] + "..."
    share = f"{phrases.not_passing(board):,} of {board.capacitors:,}"
    return name, board.status, phrases.board_life(board), years(board.target_h), share, weakest
