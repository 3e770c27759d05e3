"""The plain words that every report shares: the verdict, what holds it back, and what changed."""

from collections import Counter
from collections.abc import Iterator

from bomlife.enums import NOT_PASSING, Status
from bomlife.render import part_phrases
from bomlife.render.groups import capacitors_in, grouped
from bomlife.verdict.results import Audit, Board, Part
from bomlife.words import count, joined, listing, years

DISCLAIMER = "Lives are wear-out estimates from makers' formulas. They are not guarantees, and not failure rates."
CHECK_REPLACEMENTS = "A replacement's fit, its ESR in the control loop, and its stock remain to be checked."
# What one capacitor of a status does, and what several do
_VERBS = {
    Status.FAIL: ("fails", "fail"),
    Status.INCOMPLETE: ("cannot be judged yet", "cannot be judged yet"),
    Status.MARGINAL: ("is marginal", "are marginal"),
    Status.WAIVED: ("is waived", "are waived"),
}


def subject(audit: Audit) -> str:
    return count(len(audit.boards), "board") if len(audit.boards) > 1 else audit.boards[0].name


def tally(audit: Audit) -> dict[Status, int]:
    """How many capacitors have each status that occurs, worst first."""
    numbers = {status: sum(board.by_status[status] for board in audit.boards) for status in Status}
    return {status: number for status, number in numbers.items() if number}


def verdict(audit: Audit) -> str:
    return f"{headline(audit)} {not_fitted(audit)}".rstrip()


def headline(audit: Audit) -> str:
    """The audit in a sentence."""
    counts = tally(audit)
    troubles = [*_unread_files(audit), *_trouble_with_parts(counts), *_held_boards(audit)]
    clauses = [joined(troubles)] if troubles else []
    if not counts.keys() & _VERBS:
        clauses.append(_calm(counts, is_whole=not troubles))
    sentence = "; ".join(clauses) + _weakest(audit, counts)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _unread_files(audit: Audit) -> Iterator[str]:
    if number := sum(bool(board.error) for board in audit.boards):
        yield f"{count(number, 'file')} could not be used"


def _held_boards(audit: Audit) -> Iterator[str]:
    if number := sum(bool(board.unaccounted) for board in audit.boards):
        which = count(number, "board") if len(audit.boards) > 1 else "the board"
        yield f"{which} {'is' if number == 1 else 'are'} held back"


def _trouble_with_parts(counts: dict[Status, int]) -> list[str]:
    clauses: list[str] = []
    for status, (one, several) in _VERBS.items():
        if number := counts.get(status):
            how_many = f"{number:,}" if clauses else count(number, "capacitor")
            clauses.append(f"{how_many} {one if number == 1 else several}")
    return clauses


def _calm(counts: dict[Status, int], *, is_whole: bool) -> str:
    """Of an audit that is not whole, it speaks only for what was read."""
    if Status.PASS in counts:
        which = "capacitor that wears out" if is_whole else "wear-out capacitor that was read"
        return f"every {which} ({counts[Status.PASS]:,}) reaches its target life"
    if Status.EXEMPT in counts:
        return f"no capacitor {'here' if is_whole else 'that was read'} has a wear-out model"
    return "no fitted capacitor was found"


def _weakest(audit: Audit, counts: dict[Status, int]) -> str:
    """The part that every table and chart puts first."""
    if not audit.audited:
        return ""
    board, part = audit.audited[0]
    where = f"{part.ref} on {board.name}" if len(audit.boards) > 1 else part.ref
    among = " without a waiver" if Status.WAIVED in counts and not part.waiver else ""
    return f"; the weakest{among} is {where}, {_state(part)}"


def _state(part: Part) -> str:
    outcome = part.outcome
    if outcome.life_h is not None:
        return f"at {part_phrases.life(outcome)} against a target of {years(outcome.target_h)}"
    if outcome.is_overstressed:
        return "which is overstressed"
    return "whose life is not known" if part.ratings.may_wear_out else part_phrases.what(part)


def not_fitted(audit: Audit) -> str:
    number = sum(len(board.not_fitted) for board in audit.boards)
    if not number:
        return ""
    which = f" ({listing(audit.boards[0].not_fitted, 4)})" if len(audit.boards) == 1 else ""
    return f"{count(number, 'capacitor')} {'was' if number == 1 else 'were'} left out as not fitted{which}."


def held_back(audit: Audit, most: int) -> list[str]:
    """What holds boards back, whatever their parts do. It stands beside the verdict in every report."""
    boards: dict[str, list[str]] = {}
    for board in audit.worst_first:
        for found in board.unaccounted:
            boards.setdefault(f"{found.code}: {found.message}", []).append(board.name)
    several = len(audit.boards) > 1
    lines = [f"{message} [{listing(names, 3)}]" if several else message for message, names in boards.items()]
    if len(lines) > most + 1:
        lines[most:] = [f"and {len(lines) - most:,} more, among the findings"]
    return lines


def unread(audit: Audit, most: int) -> list[str]:
    """Why files could not be used."""
    lines = [board.error for board in audit.worst_first if board.error]
    if len(lines) > most + 1:
        lines[most:] = [f"and {len(lines) - most:,} more files"]
    return lines


def board_life(board: Board) -> str:
    if board.life_h is not None:
        shortest = (part.outcome for part in board.audited if part.outcome.life_h == board.life_h)
        life = part_phrases.life(min(shortest, key=lambda outcome: outcome.uncapped_life_h or 0))
        return f"at most {years(board.life_h)}" if board.life_is_upper_bound else life
    if any(part.outcome.is_overstressed for part in board.audited):
        return "overstressed"
    may_wear_out = any(part.ratings.may_wear_out for part in board.audited)
    return "unknown" if may_wear_out or board.error or board.unaccounted else "no wear-out parts"


def b10(board: Board) -> str:
    """Empty if it has none. It is cut off at the lowest cap, which is then the life of some part too."""
    if not board.b10_h:
        return ""
    is_capped = any(board.b10_h == part.outcome.life_h != part.outcome.uncapped_life_h for part in board.audited)
    return years(board.b10_h) + (" (capped)" if is_capped else "")


def not_passing(board: Board) -> int:
    return capacitors_in(part for part in board.audited if part.status in NOT_PASSING)


def changes(audit: Audit, most: int) -> tuple[str, list[tuple[str, str, str]]]:
    """A sentence, and up to `most` rows of (change, where, what moved), the worst first. Empty without a baseline."""
    if not audit.settings.baseline:
        return "", []
    counts = Counter(part.change for _, part in audit.parts())
    exempt = [pair for pair in audit.parts() if pair[1].status is Status.EXEMPT and pair[1].change != "same"]
    unaccounted = [("worse", board.name, found.message) for board in audit.boards for found in board.newly_unaccounted]
    rows = list(unaccounted)
    for change in ("worse", "new", "gone", "better"):
        if change == "gone":
            gone: dict[str, list[str]] = {}
            for board, ref, status in audit.gone:
                gone.setdefault(board, []).append(f"{ref or 'the whole board'} (was {status})")
            rows += [(change, board, listing(refs)) for board, refs in gone.items()]
        for group in grouped((pair for pair in (*audit.audited, *exempt) if pair[1].change == change), most):
            rows.append(
                (change, f"{group.board.name} {group.refs()}", ", ".join(group.first.moved) or group.first.status)
            )
    moved = [f"{number:,} {word}" for word in ("worse", "new", "better") if (number := counts[word])]
    if unaccounted:
        moved.append(f"{len(unaccounted):,} newly unaccounted")
    if audit.gone:
        moved.append(f"{len(audit.gone):,} gone")
    sentence = f"Since the baseline: {', '.join(moved) or 'no change'}; {count(counts['same'], 'part')} the same."
    if len(rows) > most:
        sentence += f" The first {most} changes follow; audit.json has all."
    return sentence, rows[:most]
