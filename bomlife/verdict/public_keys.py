"""A part's results under the public keys of audit.json and audit.csv."""

from collections.abc import Callable
from typing import NamedTuple

from bomlife.enums import LifeBasis, Mounting, Technology
from bomlife.verdict.results import Outcome, Part


class Record(NamedTuple):
    """The names and their order are frozen: scripts rely on both."""

    mpn: str | None
    manufacturer: str | None
    series: str | None
    technology: Technology
    mounting: Mounting | None
    capacitance_f: float | None
    rated_voltage_v: float | None
    rated_temp_c: float | None
    rated_life_h: float | None
    life_basis: LifeBasis | None
    rated_ripple_a: float | None
    rated_ripple_hz: float | None
    ambient_c: float | None
    voltage_v: float | None
    ripple_a: float | None
    core_rise_k: float | None
    model: str | None
    life_h: float | None
    uncapped_life_h: float | None
    target_h: float


class LaterRecord(NamedTuple):
    """The figures that were added later. In audit.csv they follow the released columns."""

    ripple_rms_a: float | None
    fit: float | None


Rounding = Callable[[float | None], float | None]
RATED_KEYS = Record._fields[: Record._fields.index("ambient_c")]


def rounded(value: float | None) -> float | None:
    """Ten digits: the last bits of a power differ between processors, and reports must not."""
    return None if value is None else float(f"{value:.10g}")


def record(outcome: Outcome, rounded: Rounding = rounded) -> Record:
    """A writer that rounds by itself may pass another `rounded`."""
    (ratings, conditions), figures = outcome.spec, outcome.figures
    wears_out, listed = ratings.wears_out, outcome.as_listed
    is_ambient_unread = "ambient_c" in [problem.key for problem in conditions.problems]
    return Record(
        mpn=listed.mpn,
        manufacturer=listed.manufacturer,
        series=listed.series,
        technology=ratings.technology,
        mounting=ratings.mounting,
        capacitance_f=ratings.capacitance_f,
        rated_voltage_v=ratings.rated_voltage_v,
        rated_temp_c=ratings.rated_temp_c,
        rated_life_h=ratings.rated_life_h,
        life_basis=ratings.life_basis if wears_out else None,
        rated_ripple_a=ratings.rated_ripple_a,
        rated_ripple_hz=ratings.rated_ripple_hz,
        ambient_c=None if is_ambient_unread else rounded(figures.ambient_c),
        voltage_v=conditions.voltage_v,
        ripple_a=rounded(figures.ripple_a) if wears_out else None,
        core_rise_k=rounded(figures.core_rise_k) if wears_out and not outcome.spec.problems else None,
        model=ratings.model if wears_out else None,
        life_h=rounded(outcome.life_h),
        uncapped_life_h=rounded(outcome.uncapped_life_h),
        target_h=conditions.target_h,
    )


def later_record(part: Part, rounded: Rounding = rounded) -> LaterRecord:
    return LaterRecord(ripple_rms_a=rounded(part.outcome.figures.ripple_rms_a), fit=rounded(part.fit))
