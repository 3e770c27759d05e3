"""Findings that decide no status: what was assumed, what the model leaves out, and what other models would say."""

import math
from bisect import bisect
from collections.abc import Iterator

from bomlife.circuit.currents import spectrum_of
from bomlife.enums import ELECTROLYTIC, Status, Technology
from bomlife.findings import Finding, finding
from bomlife.life.engine import SLACK, Route
from bomlife.life.registry import MODELS
from bomlife.parts.ratings import Ratings
from bomlife.parts.ripple import Ripple
from bomlife.rule_types import Rules
from bomlife.verdict.results import Outcome
from bomlife.verdict.status import falls_short, least_to_reach_h, margin_of
from bomlife.words import figure, hertz, hours, years

_NO_VOLTAGE = finding("assumed", "voltage is not stated, so it is neither checked nor credited")
_NO_RATED_VOLTAGE = finding("assumed", "the rated voltage is not known, so the voltage cannot be checked", "warning")
_AT_RATED_RIPPLE = finding("assumed", "ripple is not stated; the life is that at rated ripple")
_WITHOUT_RIPPLE = finding("assumed", "ripple is not stated; the life is that without ripple")
_CAUTIOUS = finding("assumed", "it has no frequency factors; below the rated frequency a cautious table stands in")
_CAPPING = frozenset({"over-ripple", "derating", "beyond-cap"})  # whatever its life, such a part is at best marginal
_BY_STEPS_REACHED = (Status.FAIL, Status.MARGINAL, Status.PASS)


def profile_conflict(outcome: Outcome) -> Iterator[Finding]:
    conditions, own = outcome.spec.conditions, outcome.figures.own_ambient_c
    hottest = conditions.profile_hottest_c
    if hottest is not None and own is not None and own < hottest - SLACK and conditions.has_own_temperature:
        message = f"its ambient of {figure(own)} °C is below the profile's hottest powered phase, {figure(hottest)} °C"
        yield finding("conflict", f"{message}; the profile is used")


def assumptions(outcome: Outcome) -> Iterator[Finding]:
    (ratings, conditions), figures = outcome.spec, outcome.figures
    has_life = outcome.uncapped_life_h is not None
    if conditions.ripple:
        yield from _about_ripple(conditions.ripple.typed, outcome.rated_hz)
        if figures.cautious_table and figures.route is Route.BY_RATING:
            yield _CAUTIOUS
        if ratings.ripple_is_listed:
            rating = f"{figure(ratings.rated_ripple_a or 0)} A at {hertz(outcome.rated_hz)}"
            message = f"the rated ripple ({rating}) is a distributor's: {ratings.origins['rated_ripple_a'].where}"
            yield finding("estimated", f"{message}; confirm it in the datasheet")
    elif has_life:
        yield _AT_RATED_RIPPLE if figures.core_rise_k else _WITHOUT_RIPPLE
    if conditions.voltage_v is None:
        if has_life:
            yield _NO_VOLTAGE
    elif ratings.rated_voltage_v is None:
        yield _NO_RATED_VOLTAGE


def unchecked(outcome: Outcome) -> Iterator[Finding]:
    """Of a part that does not wear out: the conditions that it has, and no rating for."""
    ratings, conditions = outcome.spec
    if conditions.voltage_v and ratings.rated_voltage_v is None:
        yield finding("assumed", _NO_RATED_VOLTAGE.message)
    if conditions.ripple and ratings.rated_ripple_a is None:
        yield finding("assumed", "the rated ripple is not known, so the ripple cannot be checked")


def not_modelled(outcome: Outcome, name: str) -> Iterator[Finding]:
    """What the model of that name leaves out for this part."""
    (ratings, conditions), model = outcome.spec, MODELS[name]
    if conditions.ripple and not model.has_ripple_term:
        is_electrolytic = ratings.technology in ELECTROLYTIC
        effect = ", so ripple does not shorten this life" if is_electrolytic else "; its heat is added to the ambient"
        yield finding("not-modelled", f"the {name} model has no ripple term{effect}")
    if ratings.technology is Technology.SUPERCAP and not model.has_voltage_term:
        yield finding("not-modelled", "voltage matters greatly to a supercapacitor's life and is not credited")
    if conditions.airflow_m_s and not model.credits_airflow:
        those = " and ".join(other for other in MODELS if MODELS[other].credits_airflow)
        yield finding("not-modelled", f"the {name} model does not credit airflow; only {those} does")
    elif conditions.airflow_m_s and (
        outcome.figures.route is Route.BY_RESISTANCE or not (ratings.diameter_mm and ratings.length_mm)
    ):
        yield finding("not-modelled", "airflow is credited only with the can's size, and no stated Thermal Resistance")


def _about_ripple(ripple: Ripple, rated_hz: float) -> Iterator[Finding]:
    if any(hz is None and current for current, hz in ripple.terms):
        yield finding("assumed", f"its ripple has no frequency, so it is taken at the rated one, {hertz(rated_hz)}")
    for waveform in ripple.waveforms:
        found, name = spectrum_of(waveform), waveform.path.name
        if found.too_short:
            yield finding(
                "waveform", f"{name} is too short: it holds under two periods of its slowest ripple; capture more"
            )
        if found.too_coarse:
            yield finding("waveform", f"{name} is too coarse: it has under 8 points to a period; sample faster")
        if found.used_share < 0.995:
            yield finding(
                "assumed", f"{name} is cut to whole periods: its first {found.used_share * 100:.0f} % is used"
            )


def rests_on_limits(outcome: Outcome) -> bool:
    """Whether `from_limits` may have something to say."""
    return _lacks_a_life(outcome.spec.ratings) or outcome.spec.conditions.profile is not None


def _lacks_a_life(ratings: Ratings) -> bool:
    return ratings.rated_temp_c is None or ratings.rated_life_h is None


def from_limits(outcome: Outcome) -> Iterator[Finding]:
    """Also withdraws a highest ambient that only a cooler profile could give."""
    limits, spec = outcome.limits, outcome.spec
    if limits is None:
        return
    if limits.required_life_h and _lacks_a_life(spec.ratings):
        rating = f"{hours(limits.required_life_h)} at {figure(rated_temp_c(outcome))} °C"
        need = f"needs at least {rating} for the bare target"
        yield finding("required-life", f"if electrolytic, it {need}" if spec.ratings.doubt else f"it {need}")
    hottest = spec.conditions.profile_hottest_c
    if hottest is not None and limits.max_ambient_c is not None and limits.max_ambient_c < hottest:
        outcome.limits = limits._replace(max_ambient_c=None)
        cooler = figure(round(hottest - limits.max_ambient_c, 6))
        yield finding(
            "cooler-profile", f"to reach the target, every powered phase of the profile must be {cooler} K cooler"
        )


def rated_temp_c(outcome: Outcome) -> float:
    """T0, or the temperature that stands in for it."""
    return float(outcome.calculation.parts.rated_temp_c[outcome.row])


def model_sensitivity(outcome: Outcome, rules: Rules) -> Iterator[Finding]:
    life, target = outcome.uncapped_life_h, outcome.target_h
    if life is None or outcome.is_overstressed:
        return
    comfortable = margin_of(outcome.spec.ratings.is_estimate, rules) * target
    lives = outcome.lives_by_model.values()
    if min(lives) >= max(target, comfortable) or falls_short(max(lives), target):
        return
    capped = outcome.held_back or not _CAPPING.isdisjoint([found.code for found in outcome.findings])
    steps = (least_to_reach_h(target), math.inf if capped else least_to_reach_h(max(target, comfortable)))
    own = bisect(steps, life)
    others: dict[Status, list[str]] = {}
    for name, other in outcome.lives_by_model.items():
        if (reached := bisect(steps, other)) != own:
            others.setdefault(_BY_STEPS_REACHED[reached], []).append(f"{name} ({years(other)})")
    if others:
        would = "; ".join(f"{status} under {', '.join(names)}" for status, names in sorted(others.items()))
        yield finding("model-sensitive", f"the verdict depends on the model: it would be {would}")
