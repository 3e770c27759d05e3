"""A part under its conditions: all that its verdict depends on. Equal parts have one spec and one calculation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bomlife.bom.lines import Line, Problem
from bomlife.enums import Evidence
from bomlife.findings import Finding
from bomlife.parts.claims import Origin
from bomlife.parts.doubts import Reservation, Trial
from bomlife.parts.ratings import Ratings
from bomlife.parts.ripple import Ripple
from bomlife.records import unchanging
from bomlife.side_files.profile import Profile
from bomlife.voltages import Voltage


class Misplaced(NamedTuple):
    """A conditions row that was typed for another part than the one that now has its reference."""

    place: str
    typed_for: str


@unchanging
class Conditions:
    """What a part is used at. Unknown is None. `origins` goes by the glossary's keys, where `ripple` is ripple_a."""

    target_h: float
    ambient_c: float | None = None
    case_temp_c: float | None = None
    local_rise_k: float | None = None
    voltage_v: float | None = None  # the highest peak
    ac_rms_v: float = 0.0  # the AC that is part of it
    ripple: Ripple | None = None
    airflow_m_s: float | None = None
    profile: Profile | None = None

    # What else is known, by which a changed figure would be doubted
    air_c: float | None = None  # the ambient that a Case Temperature has replaced
    circuit_v: float | None = None  # the highest voltage that its stage or its nets give it
    is_on_a_stage: bool = False

    origins: Mapping[str, Origin]
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
    misplaced: Misplaced | None = None
    reservations: tuple[Reservation, ...] = ()
    trials: "tuple[Trial[Conditions], ...]" = ()

    @property
    def profile_hottest_c(self) -> float | None:
        """The ambient of the profile's hottest powered phase, if it states one."""
        return self.profile.hottest.ambient_c if self.profile else None

    @property
    def temperature_origin(self) -> Origin | None:
        return self.origins.get("case_temp_c") or self.origins.get("ambient_c")

    @property
    def has_own_temperature(self) -> bool:
        """Whether its ambient or case temperature is stated for this part, and not by a default."""
        return self.temperature_origin is not None and self.temperature_origin.evidence is not Evidence.DEFAULT

    @property
    def has_own_target(self) -> bool:
        return self.origins["target_h"].evidence is not Evidence.DEFAULT


class VoltageStress(NamedTuple):
    """An operating voltage beside the rating that it is held against."""

    used_v: float
    rated_v: float
    is_rms: bool = False

    @property
    def share(self) -> float:
        return self.used_v / self.rated_v


class Spec(NamedTuple):
    ratings: Ratings
    conditions: Conditions

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.ratings.problems + self.conditions.problems

    @property
    def voltage_stress(self) -> VoltageStress | None:
        """The peak against a DC rating, the RMS against an AC one. Of two ratings, the one that is used up more."""
        peak, ac, rated = self.conditions.voltage_v, self.conditions.ac_rms_v, self.ratings.rated_voltage_v
        if peak is None or rated is None:
            return None
        if self.ratings.rated_voltage_is_ac:
            level = peak - math.sqrt(2) * ac
            return VoltageStress(Voltage(level, level, ac).rms_v, rated, is_rms=True)
        if self.ratings.rated_ac_v and ac / self.ratings.rated_ac_v > peak / rated:
            return VoltageStress(ac, self.ratings.rated_ac_v, is_rms=True)
        return VoltageStress(peak, rated)

    @property
    def origins(self) -> dict[str, Origin]:
        return {**self.ratings.origins, **self.conditions.origins}


@dataclass(slots=True, eq=False)
class Placed:
    """One fitted capacitor."""

    ref: str
    quantity: int
    line: Line
    spec: Spec
    findings: tuple[Finding, ...]
