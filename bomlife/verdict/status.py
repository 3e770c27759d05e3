"""The status of one spec, and the findings that justify it."""

from collections.abc import Iterator

from bomlife.bom.lines import Problem
from bomlife.enums import Status, Technology
from bomlife.findings import Finding, finding
from bomlife.life.engine import SLACK
from bomlife.parts.spec import Spec
from bomlife.rule_types import Rules
from bomlife.verdict import stress
from bomlife.verdict.derating import derating, not_covered
from bomlife.verdict.gaps import gaps_of, stale_row
from bomlife.verdict.results import Outcome
from bomlife.words import figure, hours, years


def cap_h(technology: Technology, rules: Rules) -> float:
    return float("inf") if technology is Technology.FILM else float(rules.limits.cap_h)


def least_to_reach_h(target_h: float) -> float:
    return target_h * (1 - SLACK)


def falls_short(life_h: float, target_h: float) -> bool:
    return life_h < least_to_reach_h(target_h)


def margin_of(is_estimate: bool, rules: Rules) -> float:
    return float(rules.verdict.estimate_margin if is_estimate else rules.verdict.margin)


def judge(outcome: Outcome, rules: Rules, strict: bool) -> None:
    """Sets the status, the lives and the findings behind them."""
    spec, life = outcome.spec, outcome.figures.life_h
    ratings, conditions = spec
    outcome.reservations = ratings.reservations + conditions.reservations
    failures = list(stress.overstress(outcome, rules))
    doubts = [reservation.finding for reservation in outcome.reservations]
    if ratings.may_wear_out:
        outcome.gaps = tuple(gaps_of(spec, outcome.figures, strict))
    if conditions.misplaced:  # another part's conditions show neither a pass nor a fail
        outcome.gaps, failures = (stale_row(conditions.misplaced), *outcome.gaps), []
    elif ratings.wears_out and life is not None and not spec.problems:
        outcome.uncapped_life_h = life
        outcome.life_h = None if failures else min(life, cap_h(ratings.technology, rules))
        failures = failures or list(_short(life, outcome.target_h))
        if not failures:
            doubts += _thin(outcome, life, rules)
    doubts += stress.over_ripple(outcome)
    doubts += derating(spec, outcome.figures, rules)

    outcome.doubts = tuple(doubts)
    outcome.status = _status(outcome, failures, doubts)
    missing = [gap.finding for gap in outcome.gaps]
    outcome.findings = [
        *failures,
        *missing,
        *doubts,
        *ratings.findings,
        *conditions.findings,
        *stress.reversal(spec),
        *not_covered(ratings, rules),
    ]


def _status(outcome: Outcome, failures: list[Finding], doubts: list[Finding]) -> Status:
    """The first rule that applies wins."""
    if failures:
        return Status.FAIL
    problems = outcome.spec.problems
    if outcome.gaps or (problems and any(_matters(problem, outcome.spec) for problem in problems)):
        return Status.INCOMPLETE
    if doubts:
        return Status.MARGINAL
    return Status.PASS if outcome.spec.ratings.wears_out else Status.EXEMPT


def _matters(problem: Problem, spec: Spec) -> bool:
    """Of a part that does not wear out, an unreadable rating matters only if a condition is to be held against it."""
    ratings, conditions = spec
    if ratings.may_wear_out or problem.key == "ref" or problem in conditions.problems:
        return True
    if problem.key == "rated_voltage_v":
        return conditions.voltage_v is not None
    return problem.key == "rated_ripple_a" and conditions.ripple is not None


def _short(life_h: float, target_h: float) -> Iterator[Finding]:
    if falls_short(life_h, target_h):
        yield finding("short-life", f"{years(life_h)} ({hours(life_h)}) is short of the target of {years(target_h)}")


def _thin(outcome: Outcome, life: float, rules: Rules) -> Iterator[Finding]:
    (ratings, conditions), target = outcome.spec, outcome.target_h
    if falls_short(life, (margin := margin_of(ratings.is_estimate, rules)) * target):
        asked = f"the {figure(margin)} × that {'an estimated rating needs' if ratings.is_estimate else 'a pass needs'}"
        times = int(life / target * 100 + SLACK) / 100
        yield finding("thin-margin", f"{years(life)} is {times:.2f} × the target, under {asked}")
    loaded = outcome.figures.life_at_rated_rise_h
    if conditions.ripple is None and loaded is not None and falls_short(loaded, target):
        message = f"ripple is not stated, and at rated ripple it would last only {years(loaded)}; state the Ripple"
        yield finding("thin-margin", message)
    if target > (cap := cap_h(ratings.technology, rules)):
        message = f"the target of {years(target)} is above the {years(cap)} that seals are trusted for"
        yield finding("beyond-cap", message)
