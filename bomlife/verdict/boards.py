"""From outcomes to boards: one part to a reference, weakest first, with the board's life and B10."""

from collections import Counter
from collections.abc import Sequence

from bomlife.bom.lines import Line
from bomlife.enums import Status
from bomlife.findings import finding
from bomlife.life.engine import board_b10
from bomlife.life.expression import floats
from bomlife.parts.spec import Placed, Spec
from bomlife.rule_types import Rules
from bomlife.settings import aliases
from bomlife.verdict.results import Board, Outcome, Part
from bomlife.verdict.status import cap_h
from bomlife.words import listing, natural


def fill_board(board: Board, placed: list[Placed], outcomes: dict[Spec, Outcome], rules: Rules, strict: bool) -> None:
    parts = [
        Part(one.ref, one.quantity, one.line, one.spec, (outcome := outcomes[one.spec]), outcome.status, one.findings)
        for one in placed
    ]
    parts.sort(key=Part.weakness)
    refs = [one.ref for one in placed]
    board.parts = _once_each(parts, Counter(refs), board.not_fitted)
    board.not_fitted = sorted(set(board.not_fitted).difference(refs), key=natural)
    if strict and not parts:
        message = "no fitted capacitor was found, which --strict does not allow; check that this is the whole BOM"
        board.findings.append(finding("no-capacitors", message, "error"))
    elif not parts:
        board.findings.append(finding("no-capacitors", "no fitted capacitor was found, so nothing was audited"))

    # An overstressed part has no life, and so neither has its board.
    known = [part for part in board.parts if part.outcome.life_h is not None]
    if known and not any(part.outcome.is_overstressed for part in parts if part.status is Status.FAIL):
        board.life_h = min(part.outcome.life_h or 0 for part in known)
        beta = rules.verdict.weibull_beta
        lives = floats([(part.outcome.uncapped_life_h or 0) * part.quantity ** (-1 / beta) for part in known])
        cap = min(cap_h(part.ratings.technology, rules) for part in known)
        board.b10_h = min(board_b10(lives, beta), cap)


def _once_each(parts: list[Part], counts: Counter[str], not_fitted: list[str]) -> list[Part]:
    """Of a reference that is listed twice the weaker stays, which comes first. `counts` are those of the references."""
    counts.update(ref for ref in not_fitted if ref in counts)
    if counts.total() == len(counts):
        return parts
    lines: dict[str, list[Line]] = {}
    for part in parts:
        lines.setdefault(part.ref, []).append(part.line)
    kept = []
    for part in parts:
        if (times := counts.pop(part.ref, 0)) > 1 and not _differ_by_variant(lines[part.ref]):
            where = listing(map(str, sorted({line.row + 1 for line in lines[part.ref]})))
            message = f"it is listed {times} times (fitted in row {where}); it counts once, at its weakest"
            part.own_findings += (finding("duplicate-reference", message),)
        if times:
            kept.append(part)
    return kept


def _differ_by_variant(lines: list[Line]) -> bool:
    """Whether each of a reference's lines is for other variants, so that no build has it twice."""
    variants = [name for line in lines for name in line.variants]
    return all(line.variants for line in lines) and len(variants) == len(set(variants))


def names_of(boards: Sequence[Board]) -> list[frozenset[str]]:
    """What conditions and waivers may call each board, in lower case: any alias that no other board shares."""
    files = {board.source: {name.casefold() for name in aliases(board.source)} for board in boards}
    uses = Counter(name for names in files.values() for name in names)
    # Where each sheet is a board, the file's name means all of them, and the sheet's name one.
    sheets = [board.bom.board_sheet.casefold() if board.bom else "" for board in boards]
    uses.update(filter(None, sheets))
    return [
        frozenset({board.name.casefold(), *(name for name in (*files[board.source], sheet) if uses[name] == 1)})
        for board, sheet in zip(boards, sheets, strict=True)
    ]
