"""What to do about a part that does not pass. Each way that is named gives a `pass`, unless it says otherwise."""

from collections.abc import Iterator

from bomlife.circuit.currents import in_parallel
from bomlife.enums import NOT_PASSING, Status
from bomlife.verdict.advice import Replacement, Specification
from bomlife.verdict.notes import rated_temp_c
from bomlife.verdict.results import Outcome, Part
from bomlife.verdict.status import cap_h
from bomlife.verdict.unrated_ripple import in_words
from bomlife.words import farads, figure, hours, years

_LARGER = {"fits": "", "larger": ", a larger can", "unknown": ", check the size"}


def remedy(part: Part) -> str:
    outcome = part.outcome
    if outcome.status not in NOT_PASSING:
        return ""
    first = list(_first_steps(part))
    if outcome.status is Status.INCOMPLETE:
        return "; ".join([*first, *_needs(outcome)])
    doubts = [one.remedy for one in outcome.reservations if one not in part.conditions.reservations]
    if not _has_faults(outcome):
        return " and ".join(dict.fromkeys([*first, *doubts]))
    if not outcome.is_advised:
        return ", and then ".join([*first, "run bomlife explain to see what gives a pass"])
    ways = ", or ".join(_ways(outcome)) or _short_of_a_pass(outcome)
    return ", and then ".join([*first, ways])


def _first_steps(part: Part) -> Iterator[str]:
    """What no change of the part or its place can make good."""
    if part.outcome.spec.problems:
        yield "mend the unreadable cell"
    gaps = part.outcome.gaps
    if part.outcome.status is not Status.INCOMPLETE and part.outcome.specification:
        gaps = tuple(gap for gap in gaps if not gap.is_rating)  # the part that is asked for brings those
    if gaps:
        yield f"supply {' and '.join(dict.fromkeys(gap.name for gap in gaps))}"
    yield from dict.fromkeys(reservation.remedy for reservation in part.conditions.reservations)


def _has_faults(outcome: Outcome) -> bool:
    """Whether its own figures fall short, apart from any doubt about them."""
    doubts = {reservation.finding for reservation in outcome.reservations}
    faults = ("thin-margin", "over-ripple", "derating", "beyond-cap")
    return outcome.status is Status.FAIL or any(f.code in faults and f not in doubts for f in outcome.findings)


def _needs(outcome: Outcome) -> Iterator[str]:
    """What a part that cannot be judged would have to be."""
    ratings, wanted = outcome.spec.ratings, outcome.specification
    if wanted is None or not any(gap.is_rating for gap in outcome.gaps):
        return
    condition = "if electrolytic, " if ratings.doubt else ""
    if ratings.mpn is None:
        yield f"or {condition}buy {to_buy(outcome, wanted)}"
    elif changes := _changes(outcome, wanted):
        yield f"{condition}to pass it needs at least {changes}"


def to_buy(outcome: Outcome, wanted: Specification) -> str:
    """As in "470 µF 25 V, at least 3,900 h at 105 °C and 1.2 A at 100 kHz", with parts that meet it."""
    capacitance = outcome.spec.ratings.capacitance_f
    size = [farads(capacitance)] if capacitance else []
    if wanted.rated_voltage_v:
        size.append(f"{figure(wanted.rated_voltage_v)} V")
    least = [_life(wanted)] if wanted.rated_life_h else []
    if wanted.ripple:
        least.append(in_words(wanted.ripple))
    text = f"{' '.join(size) or 'a part'}, at least {' and '.join(least)}"
    passing = [
        f"{found.mpn} (a larger can)" if found.size == "larger" else found.mpn
        for found in outcome.replacements
        if found.status is Status.PASS
    ]
    return f"{text}, such as {' or '.join(passing)}" if passing else text


def _life(wanted: Specification) -> str:
    return f"{hours(wanted.rated_life_h or 0)} at {figure(wanted.rated_temp_c or 0)} °C"


def _changes(outcome: Outcome, wanted: Specification) -> str:
    """The ratings in which the wanted part must be better than this one."""
    ratings, changes = outcome.spec.ratings, []
    if wanted.rated_voltage_v and wanted.rated_voltage_v != ratings.rated_voltage_v:
        changes.append(f"{figure(wanted.rated_voltage_v)} V")
    is_hotter = wanted.rated_temp_c not in (ratings.rated_temp_c, ratings.max_temp_c)
    is_own_life_firm = ratings.rated_life_h and not ratings.is_estimate and not outcome.reservations
    if wanted.rated_life_h:
        if is_hotter or not is_own_life_firm or wanted.rated_life_h > (ratings.rated_life_h or 0):
            changes.append(_life(wanted))
    elif is_hotter and wanted.rated_temp_c:
        changes.append(f"{figure(wanted.rated_temp_c)} °C")
    if wanted.ripple and wanted.ripple.current_a != ratings.rated_ripple_a:
        changes.append(in_words(wanted.ripple))
    return " and ".join(changes)


def _ways(outcome: Outcome) -> Iterator[str]:
    (ratings, conditions), to_pass = outcome.spec, outcome.to_pass
    if ratings.is_estimate and to_pass.required_life_h and to_pass.required_life_h <= (ratings.rated_life_h or 0):
        least = f"{hours(to_pass.required_life_h)} at {figure(rated_temp_c(outcome))} °C"
        yield f"type in its datasheet's Rated Life, which passes from {least}"
        return
    if to_pass.max_ripple_a and conditions.ripple is None:
        yield f"state its ripple, which passes up to {figure(to_pass.max_ripple_a)} A"
    if to_pass.max_ambient_c is not None:
        yield f"cool it to {to_pass.max_ambient_c:g} °C"
    if to_pass.parts_in_parallel:
        yield f"fit {to_pass.parts_in_parallel} in parallel instead of {in_parallel(outcome.spec.conditions)}"
    if to_pass.max_ripple_a and conditions.ripple:
        yield f"cut its ripple to {figure(to_pass.max_ripple_a)} A"
    if outcome.specification and (changes := _changes(outcome, outcome.specification)):
        yield f"fit a part rated at least {changes}"
    for best in outcome.replacements[:1]:
        if best.status is Status.PASS:
            yield f"try {best.mpn} ({years(best.life_h)}{_LARGER['larger'] if best.size == 'larger' else ''})"


def _short_of_a_pass(outcome: Outcome) -> str:
    codes = {found.code: found for found in outcome.findings}
    if outcome.spec.ratings.wears_out and outcome.target_h > cap_h(
        outcome.spec.ratings.technology, outcome.calculation.rules
    ):
        bare = ", or ".join(f"{name.lower()} {amount}" for name, amount in to_the_target(outcome))
        confirm = "ask the maker to confirm so long a life"
        return f"no part passes so long a target: {confirm}" + (f" ({bare})" if outcome.status is Status.FAIL else "")
    if "cooler-profile" in codes:
        return f"no single change gives a pass; {codes['cooler-profile'].message}"
    if not outcome.spec.ratings.wears_out:
        return "fit a part of a higher rating"
    return "no single change gives a pass: lower both heat and ripple, or add parts"


def replacement(found: Replacement) -> str:
    can = f"{figure(found.diameter_mm)} × {figure(found.length_mm)} mm"
    status = "" if found.status is Status.PASS else f", {found.status}"
    return f"{found.mpn} ({figure(found.rated_voltage_v)} V, {can}{_LARGER[found.size]}): {years(found.life_h)}{status}"


def to_the_target(outcome: Outcome) -> Iterator[tuple[str, str]]:
    """Each change that by itself just reaches the target."""
    if found := outcome.limits:
        yield from _named(outcome, found.max_ambient_c, found.max_ripple_a, found.required_life_h)


def to_a_pass(outcome: Outcome) -> Iterator[tuple[str, str]]:
    """Each change that by itself gives a pass, and the part to buy."""
    found = outcome.to_pass
    yield from _named(outcome, found.max_ambient_c, found.max_ripple_a, found.required_life_h)
    if found.parts_in_parallel:
        yield "Parts in parallel", f"{found.parts_in_parallel} instead of {in_parallel(outcome.spec.conditions)}"
    if outcome.specification and outcome.specification.rated_life_h:
        yield "A part to buy", to_buy(outcome, outcome.specification)


def _named(
    outcome: Outcome, ambient_c: float | None, ripple_a: float | None, life_h: float | None
) -> Iterator[tuple[str, str]]:
    if ambient_c is not None:
        yield "Highest ambient", f"{ambient_c:g} °C"
    if ripple_a is not None:
        yield "Highest ripple", f"{figure(ripple_a)} A"
    if life_h is not None:
        yield "Rated life needed", f"{hours(life_h)} at {figure(rated_temp_c(outcome))} °C"
