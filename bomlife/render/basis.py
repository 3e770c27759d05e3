"""What a verdict rests on, as a signer needs it: the conditions, what was checked and what was assumed."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from bomlife.render.groups import capacitors_in
from bomlife.verdict.checks import Check
from bomlife.verdict.results import Audit, Outcome, Part
from bomlife.words import count, figure, joined, listing, years

_MOST_NAMED = 4


class Coverage(NamedTuple):
    """One check, over all fitted capacitors."""

    check: Check
    checked: int
    capacitors: int
    unchecked: str  # which were not; empty if all were


class Assumption(NamedTuple):
    what: str
    parts: int
    of: int


def conditions(audit: Audit) -> str:
    """Such as "ambient 55 °C (board-wide), always on, target 10 y"."""
    outcomes = {part.outcome for _, part in audit.audited if part.ratings.may_wear_out}
    targets = {outcome.target_h for outcome in outcomes} or {board.target_h for board in audit.boards}
    # Where nothing wears out, the ambient is still held against the parts' limits.
    heated = outcomes or {part.outcome for _, part in audit.parts()}
    clauses = [*_temperatures(heated), *_duty(audit, outcomes), f"target {_span(targets, years)}"]
    if stages := [stage for board in audit.boards if board.stages for stage in board.stages.stages if stage.working]:
        clauses.append(count(len(stages), "converter stage"))
    if variants := sorted(filter(None, {audit.settings.for_board(board.source).variant for board in audit.boards})):
        clauses.append(f"variant {listing(variants, 2)}")
    if audit.settings.model:
        clauses.append(f"model {audit.settings.model}")
    if audit.settings.rules:
        clauses.append(f"rules from {audit.settings.rules.name}")
    return ", ".join(clauses)


def _span(values: Collection[float], write: Callable[[float], str]) -> str:
    lowest, highest = write(min(values)), write(max(values))
    return lowest if lowest == highest else f"{lowest} to {highest}"


def _celsius(value: float) -> str:
    return f"{figure(value)} °C"


def _temperatures(outcomes: Collection[Outcome]) -> Iterator[str]:
    in_air = [outcome for outcome in outcomes if outcome.spec.conditions.case_temp_c is None]
    if ambients := {outcome.figures.ambient_c for outcome in in_air if outcome.figures.ambient_c is not None}:
        yield f"ambient {_span(ambients, _celsius)}{_about_ambient(in_air)}"
    elif in_air:
        yield "no ambient given"
    if cases := {case for outcome in outcomes if (case := outcome.spec.conditions.case_temp_c) is not None}:
        yield f"case temperature {_span(cases, _celsius)}"


def _about_ambient(outcomes: Collection[Outcome]) -> str:
    used = [outcome.spec.conditions for outcome in outcomes]
    if any(one.profile_hottest_c is not None for one in used):
        return " in the hottest phase"
    return "" if any(one.has_own_temperature for one in used) else " (board-wide)"


def _duty(audit: Audit, outcomes: Collection[Outcome]) -> Iterator[str]:
    profiles = dict.fromkeys(board.profile.name for board in audit.boards if board.profile)
    if profiles:
        on_some = "" if all(board.profile or board.error for board in audit.boards) else " on some boards"
        yield f"profile {listing(profiles, 2)}{on_some}"
    elif outcomes:
        yield "always on"


def coverage(audit: Audit) -> list[Coverage]:
    """Empty if there is no capacitor."""
    capacitors, made = _capacitors(audit), _checks_made(audit)
    rows = []
    for check in Check if capacitors else ():
        number = _checked(audit, check)
        lacking = {outcome for outcome, checks in made.items() if check not in checks}
        if check is Check.LIFE:
            others = _without_life(audit, lacking)
        else:
            others = _which(audit, lacking) if number else "none was checked"
        rows.append(Coverage(check, number, capacitors, others))
    return rows


def _capacitors(audit: Audit) -> int:
    return sum(board.capacitors for board in audit.boards)


def _checked(audit: Audit, check: Check) -> int:
    return sum(board.checked[check] for board in audit.boards)


def _checks_made(audit: Audit) -> dict[Outcome, frozenset[Check]]:
    return {outcome: outcome.checked for outcome in {part.outcome for _, part in audit.parts()}}


def _without_life(audit: Audit, lacking: set[Outcome]) -> str:
    ageless = {outcome for outcome in lacking if not outcome.spec.ratings.may_wear_out}
    clauses = [_which(audit, lacking - ageless)]
    if number := capacitors_in(part for _, part in audit.parts() if part.outcome in ageless):
        clauses.append(f"no wear-out model applies to {number:,}")
    return "; ".join(filter(None, clauses))


def _which(audit: Audit, unchecked: set[Outcome]) -> str:
    if not unchecked:
        return ""
    if len(audit.boards) == 1:
        return f"not {listing((part.ref for part in audit.boards[0].parts if part.outcome in unchecked), _MOST_NAMED)}"
    boards = (board for board in audit.worst_first if any(part.outcome in unchecked for part in board.parts))
    return f"not all on {listing((board.name for board in boards), 2)}"


def checked(audit: Audit) -> str:
    """The coverage in a line. Empty if there is no capacitor."""
    if not (capacitors := _capacitors(audit)):
        return ""
    counts = joined([f"{_checked(audit, check):,} for {check}" for check in Check])
    sentence = f"of {count(capacitors, 'capacitor')}, {counts}"
    if unchecked := sum(board.by_checks[frozenset()] for board in audit.boards):
        sentence += f"; {unchecked:,} for nothing"
    return sentence


def checked_for(outcome: Outcome) -> str:
    return ", ".join(check for check in Check if check in outcome.checked) or "nothing"


def assumed(audit: Audit) -> list[Assumption]:
    """How much of the result rests on assumptions. Those that no part needs are left out."""
    wearing = [part for _, part in audit.audited if part.ratings.may_wear_out]
    tests: dict[str, Callable[[Part], bool]] = {
        "Rating estimated, not from a datasheet": _has("estimated"),
        "Ambient is the board's, not the part's own": _has_default_ambient,
        "Ripple not stated": lambda part: part.conditions.ripple is None,
        "Voltage not stated": lambda part: part.conditions.voltage_v is None,
        "Sources conflict": _has("conflict"),
        "Verdict depends on the model": _has("model-sensitive"),
    }
    numbers = {what: capacitors_in(filter(applies, wearing)) for what, applies in tests.items()}
    return [Assumption(what, number, capacitors_in(wearing)) for what, number in numbers.items() if number]


def _has(code: str) -> Callable[[Part], bool]:
    return lambda part: any(found.code == code for found in part.outcome.findings)


def _has_default_ambient(part: Part) -> bool:
    used = part.conditions
    return used.ambient_c is not None and not used.has_own_temperature and used.profile_hottest_c is None
