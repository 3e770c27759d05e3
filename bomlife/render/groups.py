"""Says a thing once: equal parts as one row, and one finding for all the parts that have it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field

from bomlife.findings import SEVERITIES, Finding
from bomlife.verdict.results import Audit, Board, Outcome, Part
from bomlife.words import listing


@dataclass
class Group:
    """Parts of one board that differ in nothing but their references."""

    board: Board
    parts: list[Part]

    @property
    def first(self) -> Part:
        return self.parts[0]

    @property
    def outcome(self) -> Outcome:
        return self.first.outcome

    @property
    def capacitors(self) -> int:
        return capacitors_in(self.parts)

    def refs(self, most: int = 4) -> str:
        names = (f"{part.quantity} × {part.ref}" if part.quantity > 1 else part.ref for part in self.parts)
        return listing(names, most)


def capacitors_in(parts: Iterable[Part]) -> int:
    """A line without references is one part, which may stand for several capacitors."""
    return sum(part.quantity for part in parts)


def grouped(pairs: Iterable[tuple[Board, Part]], most: int | None = None) -> list[Group]:
    """In the order of their first parts. With `most`, only that many groups are started."""
    groups: dict[Hashable, Group] = {}
    for board, part in pairs:
        line = part.line if part.outcome.spec.problems else None
        key = (board, part.outcome, part.status, part.own_findings, part.change, part.moved, line)
        if key in groups:
            groups[key].parts.append(part)
        elif most is None or len(groups) < most:
            groups[key] = Group(board, [part])
    return list(groups.values())


@dataclass
class Said:
    finding: Finding
    refs: dict[str, list[str]] = field(default_factory=dict)  # by the board's name; none for a finding about a board

    @property
    def size(self) -> int:
        return sum(map(len, self.refs.values()))

    def where(self, several_boards: bool, most: int = 8) -> str:
        if not several_boards:
            return listing((ref for refs in self.refs.values() for ref in refs), most)
        places = [f"{name} ({listing(refs, most)})" if refs else name for name, refs in list(self.refs.items())[:most]]
        more = len(self.refs) - len(places)
        return "; ".join(places) + (f"; and {more:,} more boards" if more else "")

    def after_message(self, several_boards: bool, most: int) -> str:
        """Where it is found, unless the message ends by saying so."""
        where = self.where(several_boards, most)
        return "" if self.finding.message.endswith(f"({where})") else where


def said_once(
    audit: Audit, boards: Iterable[Board] | None = None, wanted: Callable[[Finding], bool] = bool
) -> list[Said]:
    """The findings of some boards, or of all and of the run itself. The gravest come first."""
    said = {found: Said(found) for found in filter(wanted, audit.findings if boards is None else ())}
    for board in audit.worst_first if boards is None else boards:
        for found in filter(wanted, board.findings):
            said.setdefault(found, Said(found)).refs.setdefault(board.name, [])
        for part in board.parts:
            for found in part.findings:
                if not wanted(found):
                    continue
                if found not in said:
                    said[found] = Said(found)
                said[found].refs.setdefault(board.name, []).append(part.ref)
    return sorted(said.values(), key=lambda one: SEVERITIES.index(one.finding.severity))
