"""What an audit has found: outcomes, parts, boards and the whole."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from bomlife.bom.lines import Line, Problem
from bomlife.bom.reader import Bom
from bomlife.enums import NOT_PASSING, STATUS_RANK, Status
from bomlife.findings import Finding, by_severity, finding
from bomlife.nets.wiring import Wiring
from bomlife.parts.claims import Origin
from bomlife.parts.doubts import Reservation
from bomlife.parts.ratings import Ratings
from bomlife.parts.ripple import Term
from bomlife.parts.spec import Conditions, Spec
from bomlife.rates.estimates import BoardRate, NoRate, PartRate, Warranty
from bomlife.rule_types import Rules
from bomlife.settings import Settings
from bomlife.side_files.profile import Profile
from bomlife.verdict.advice import Replacement, Specification, ToPass
from bomlife.verdict.calculation import Calculation, Figures, Limits
from bomlife.verdict.checks import Check, checks_of
from bomlife.verdict.gaps import Gap
from bomlife.words import natural, quoted

if TYPE_CHECKING:
    from bomlife.circuit.board_stages import BoardStages

_NO_WAY = ToPass()


@dataclass(slots=True, eq=False)
class Outcome:
    """The verdict on a spec. `calculation` and `row` lead back to the numbers behind it."""

    spec: Spec
    figures: Figures
    calculation: Calculation
    row: int
    status: Status = Status.EXEMPT
    life_h: float | None = None
    uncapped_life_h: float | None = None
    findings: list[Finding] = field(default_factory=list)
    gaps: tuple[Gap, ...] = ()
    reservations: tuple[Reservation, ...] = ()  # why it is at best marginal, whatever its figures
    doubts: tuple[Finding, ...] = ()  # each of which would by itself make it marginal
    heat_left_out: bool = False  # it has no ripple rating, and fails even if its ripple makes no heat
    needed_ripple: Term | None = None  # the rating that it needs, if it has none
    limits: Limits | None = None  # for the bare target
    is_advised: bool = False  # whether `to_pass`, `specification` and `replacements` were looked for
    to_pass: ToPass = _NO_WAY
    specification: Specification | None = None
    lives_by_model: dict[str, float] = field(default_factory=dict)
    replacements: list[Replacement] = field(default_factory=list)
    sources: "tuple[Outcome, ...]" = ()  # where several parts are approved, each one's; all else here is the worst's

    @property
    def checked(self) -> frozenset[Check]:
        """What it was checked for; with several approved parts, what each of them was."""
        if self.sources:
            return frozenset.intersection(*(source.checked for source in self.sources))
        return checks_of(self.spec, self.figures, self.uncapped_life_h is not None)

    @property
    def as_listed(self) -> Ratings:
        """The first approved part."""
        return (self.sources[0] if self.sources else self).spec.ratings

    @property
    def target_h(self) -> float:
        return self.spec.conditions.target_h

    @property
    def held_back(self) -> bool:
        return bool(self.reservations)

    @property
    def objections(self) -> set[str]:
        """The codes of the warnings that keep it from passing."""
        return {found.code for found in self.doubts} | {reservation.finding.code for reservation in self.reservations}

    @property
    def is_overstressed(self) -> bool:
        return self.figures.over_voltage or self.figures.over_temperature or self.figures.overheated

    @property
    def rated_hz(self) -> float:
        """f_R, or the frequency that stands in for it."""
        return float(self.spec.ratings.rated_ripple_hz or self.calculation.rules.ripple.rated_hz)

    @property
    def is_known(self) -> bool:
        """Whether it has a life, or is known to have none."""
        return self.life_h is not None or self.is_overstressed

    @property
    def margin(self) -> float:
        """Uncapped life over target, by which parts are ranked."""
        if self.uncapped_life_h is not None:
            return self.uncapped_life_h / self.target_h
        return 0.0 if self.is_overstressed else math.inf

    @property
    def is_audited(self) -> bool:
        """Whether it wears out, may do so, or has something against it."""
        return self.status is not Status.EXEMPT


@dataclass(slots=True, eq=False)
class Part:
    ref: str
    quantity: int
    line: Line
    given: Spec  # its outcome's may be an alternative's, or have a stand-in
    outcome: Outcome
    status: Status
    own_findings: tuple[Finding, ...] = ()
    waiver: str | None = None  # its reason and last day
    change: str | None = None
    moved: tuple[str, ...] = ()  # what differs from the baseline
    is_regression: bool = False
    rate: PartRate | NoRate | None = None  # None unless failure rates are asked for

    @property
    def fit(self) -> float | None:
        return self.rate.rate.fit if isinstance(self.rate, PartRate) else None

    @property
    def ratings(self) -> Ratings:
        return self.outcome.spec.ratings

    @property
    def conditions(self) -> Conditions:
        return self.outcome.spec.conditions

    @property
    def mpn(self) -> str | None:
        return self.outcome.as_listed.mpn

    @property
    def findings(self) -> list[Finding]:
        """The gravest first."""
        ratings, conditions = spec = self.outcome.spec
        if not (self.own_findings or ratings.problems or conditions.problems):
            return self.outcome.findings
        found = [*self.outcome.findings, *map(self._unreadable, spec.problems), *self.own_findings]
        return by_severity(found)

    def _unreadable(self, problem: Problem) -> Finding:
        place = self.line.table.place(self.line.row, problem.where) if isinstance(problem.where, int) else problem.where
        message = f"{place}: cannot read {quoted(problem.text)}: {problem.why}" if place else problem.why
        return finding("unreadable", message, None if self.outcome.is_audited else "warning")

    def origin(self, origin: Origin) -> str:
        where = self.line.table.address(self.line.row, origin.where) if isinstance(origin.where, int) else origin.where
        return f"{origin.source}: {where}"

    def weakness(self) -> tuple[int, float, str]:
        return STATUS_RANK[self.status], self.outcome.margin, natural(self.ref)


@dataclass(eq=False)
class Board:
    source: str
    target_h: float
    name: str = ""
    bom: Bom | None = None
    error: str | None = None
    is_own_report: bool = False  # the cause of its error; unlike an input, it may be replaced
    profile: Profile | None = None
    parts: list[Part] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    not_fitted: list[str] = field(default_factory=list)
    life_h: float | None = None
    b10_h: float | None = None
    newly_unaccounted: list[Finding] = field(default_factory=list)  # since the baseline
    stages: "BoardStages | None" = None
    wiring: Wiring | None = None
    rate: BoardRate | None = None
    warranty: Warranty | None = None

    @cached_property
    def status(self) -> Status:
        if self.error:
            return Status.ERROR
        weakest = self.parts[0].status if self.parts and self.parts[0].status in NOT_PASSING else Status.PASS
        return weakest.at_best(Status.INCOMPLETE) if self.unaccounted else weakest

    @property
    def sheet(self) -> str | None:
        """The first one that was read."""
        return (self.bom.listing.tables[0].sheet or None) if self.bom else None

    @property
    def capacitors(self) -> int:
        return self.by_checks.total()

    @cached_property
    def by_status(self) -> Counter[Status]:
        """How many of its capacitors have each status, once any waivers are applied."""
        numbers = dict.fromkeys(Status, 0)
        for part in self.parts:
            numbers[part.status] += part.quantity
        return +Counter(numbers)

    @cached_property
    def by_checks(self) -> Counter[frozenset[Check]]:
        """How many of its capacitors were checked for just these things."""
        numbers: defaultdict[Outcome, int] = defaultdict(int)
        for part in self.parts:
            numbers[part.outcome] += part.quantity
        counted: Counter[frozenset[Check]] = Counter()
        for outcome, number in numbers.items():
            counted[outcome.checked] += number
        return counted

    @cached_property
    def checked(self) -> dict[Check, int]:
        """How many of its capacitors were checked for each thing."""
        return {check: sum(number for checks, number in self.by_checks.items() if check in checks) for check in Check}

    @property
    def unaccounted(self) -> list[Finding]:
        """Its own errors, each of which makes it at best incomplete: mostly, what was given and could not be used."""
        return [found for found in self.findings if found.severity == "error"]

    @property
    def life_is_upper_bound(self) -> bool:
        """Whether a part that could not be judged may be shorter-lived still."""
        return bool(self.unaccounted) or any(part.status is Status.INCOMPLETE for part in self.audited)

    @cached_property
    def audited(self) -> list[Part]:
        """Its parts that are not exempt. They come first."""
        return list(takewhile(lambda part: part.status is not Status.EXEMPT, self.parts))

    def weakness(self) -> tuple[int, float, str]:
        return STATUS_RANK[self.status], self.parts[0].outcome.margin if self.parts else 0, natural(self.name)


class Gone(NamedTuple):
    board: str
    ref: str | None  # None: the whole board
    status: str


@dataclass(eq=False)
class Audit:
    settings: Settings
    rules: Rules
    boards: list[Board]
    findings: list[Finding] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    inputs: dict[Path, str] = field(default_factory=dict)  # every file read, with its SHA-256
    gone: list[Gone] = field(default_factory=list)

    @property
    def status(self) -> Status:
        return min((board.status for board in self.boards), key=STATUS_RANK.__getitem__)

    @cached_property
    def worst_first(self) -> list[Board]:
        return sorted(self.boards, key=Board.weakness)

    @cached_property
    def audited(self) -> list[tuple[Board, Part]]:
        """Every part that is not exempt, weakest first."""
        pairs = ((board, part) for board in self.worst_first for part in board.audited)
        return sorted(pairs, key=lambda pair: (STATUS_RANK[pair[1].status], pair[1].outcome.margin))

    def parts(self) -> Iterator[tuple[Board, Part]]:
        return ((board, part) for board in self.boards for part in board.parts)
