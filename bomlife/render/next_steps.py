"""What to do about a whole run. A step appears only while it applies."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bomlife.bom.discovery import template_beside
from bomlife.enums import Source, Status
from bomlife.render import remedies
from bomlife.render.groups import capacitors_in
from bomlife.resources import SAMPLES
from bomlife.terminals import command_line
from bomlife.verdict.gaps import Gap
from bomlife.verdict.results import Audit, Board, Part
from bomlife.words import count, joined

_MOST_GAPS = 2


class Step(NamedTuple):
    what: str
    first: str = ""  # the weakest part that it concerns, with its remedy


class Hint(NamedTuple):
    words: str
    what: str  # a command to run, or a file to open


def steps(audit: Audit) -> list[Step]:
    """For many boards, where there is no room for each part's own remedy. The most urgent comes first."""
    by_status: defaultdict[Status, list[tuple[Board, Part]]] = defaultdict(list)
    for board, part in audit.audited:
        by_status[part.status].append((board, part))
    listed = []
    if failing := by_status[Status.FAIL]:
        listed.append(Step(f"Mend what fails: {_extent(failing)}.", _first(failing)))
    listed += _supplies(by_status[Status.INCOMPLETE])
    if marginal := by_status[Status.MARGINAL]:
        listed.append(Step(f"Review what is marginal: {_extent(marginal)}.", _first(marginal)))
    return listed


def _extent(pairs: Sequence[tuple[Board, Part]]) -> str:
    boards = {board for board, _ in pairs}
    where = count(len(boards), "board") if len(boards) > 1 else pairs[0][0].name
    return f"{count(capacitors_in(part for _, part in pairs), 'capacitor')} on {where}"


def _first(pairs: Sequence[tuple[Board, Part]]) -> str:
    board, part = pairs[0]
    return f"First {part.ref} on {board.name}: {remedies.remedy(part)}."


def _supplies(incomplete: Sequence[tuple[Board, Part]]) -> Iterator[Step]:
    """The commonest gaps, and then whatever else keeps parts from being judged."""
    keys = Counter(gap.key for _, part in incomplete for gap in part.outcome.gaps)
    commonest = [key for key, _ in keys.most_common(_MOST_GAPS)]
    for key in commonest:
        lacking = [(board, part) for board, part in incomplete if _gap(part, key)]
        if gap := _gap(lacking[0][1], key):
            yield Step(f"Supply {gap.name} for {_extent(lacking)}: {gap.ask}.")
    if others := [(board, part) for board, part in incomplete if not any(_gap(part, key) for key in commonest)]:
        yield Step(f"Settle what else cannot be judged: {_extent(others)}.", _first(others))


def _gap(part: Part, key: str) -> Gap | None:
    return next((gap for gap in part.outcome.gaps if gap.key == key), None)


def template_hint(audit: Audit, options: Sequence[str] = ()) -> Hint | None:
    """For the weakest board whose template is not there or not filled in. `options` are those to repeat."""
    for board in audit.worst_first:
        lacking = [part for part in board.audited if _lacks(part) and not _is_typed(part)]
        if not lacking or Path(board.source).parent == SAMPLES:
            continue
        template, is_begun = _template(audit, board), bool(board.stages) or any(map(_is_typed, board.parts))
        if is_begun and not any(part.outcome.gaps for part in lacking):
            continue
        wanted = list(dict.fromkeys(name for part in lacking for name in _lacks(part)))
        aim = f"To state {joined(wanted)}, {'by part or by converter stage' if 'ripple' in wanted else 'part by part'}"
        if template and not is_begun:
            return Hint(f"{aim}, fill in", str(template))
        return Hint(f"{aim}:", command_line("template", board.source, *options))
    return None


def _lacks(part: Part) -> list[str]:
    """Nothing while a cell of its own is unreadable: that cell is to be mended, wherever it is."""
    if not part.ratings.may_wear_out or part.outcome.spec.problems:
        return []
    # A voltage left out only forgoes credit, which alone is not worth a hint.
    if not part.outcome.gaps and part.conditions.ripple is not None:
        return []
    keys = {gap.key for gap in part.outcome.gaps}
    is_lacking = {
        "ambient": "ambient_c" in keys,
        "voltage": part.conditions.voltage_v is None,
        "ripple": part.conditions.ripple is None,
        "ratings": bool(keys - {"ambient_c", "voltage_v", "ripple_a"}),
    }
    return [name for name in is_lacking if is_lacking[name]]


def _is_typed(part: Part) -> bool:
    return any(origin.source in (Source.CONDITIONS, Source.STAGE) for origin in part.outcome.spec.origins.values())


def _template(audit: Audit, board: Board) -> Path | None:
    """The board's template, if this run read it."""
    path = template_beside(Path(board.source))
    return path if path in audit.inputs else None
