"""The rules as the code sees them: one class for each section of rules/rules.toml, which explains every key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bomlife.enums import LifeBasis, Technology

Pairs = Sequence[Sequence[float]]
Share = float | Pairs  # of a rating: one figure, or a line through [°C, share] points


class LimitRules(NamedTuple):
    use_floor: bool
    floor_c: float
    cap_h: float
    wet_rise_k: float
    large_wet_rise_k: float
    tantalum_rating: Pairs


class VerdictRules(NamedTuple):
    target_h: float
    margin: float
    estimate_margin: float
    electrolytic_from_uf: float
    change_threshold: float
    waiver_warning_days: float
    weibull_beta: float


class ProfileRules(NamedTuple):
    off_ambient_c: float


class CoreRiseRules(NamedTuple):
    wet_hot: float
    wet: float
    hot_from_c: float
    polymer: float
    film: float
    supercap: float


class RippleRules(NamedTuple):
    rated_hz: float
    wet_factors: Pairs
    polymer_factors: Pairs


class HeatRules(NamedTuple):
    transfer_w_cm2_k: float
    dissipation_factor: float
    convection: float
    area_exponent: float
    speed_exponent: float
    core_to_surface: Pairs
    core_to_surface_beyond: float


class UsualImpedance(NamedTuple):
    esr_low: float
    esr_high: float
    esl_low_nh: float
    esl_high_nh: float


class SharingRules(NamedTuple):
    lowest_esr_share: float
    least_ceramic_share: float
    ceramic_bias: float
    series_allowance: float
    usual: Mapping[Technology, UsualImpedance]


class EsrTemperatureRules(NamedTuple):
    enabled: bool
    reference_c: float
    rs_per_k: float
    d_per_k: float


class VoltageExponentRules(NamedTuple):
    film: float
    other: float


class Derating(NamedTuple):
    voltage: Share = 1.0
    ripple: Share = 1.0
    temperature_margin_k: float = 0.0
    voltage_by_rating: Pairs = ()  # [rated up to this many volts, share], in place of the cool end of `voltage`
    up_to_c: float | None = None


@dataclass(frozen=True, eq=False)
class Rules:
    limits: LimitRules
    verdict: VerdictRules
    profile: ProfileRules
    rated_core_rise_k: CoreRiseRules
    life_basis: Mapping[Technology, LifeBasis]
    ripple: RippleRules
    heat: HeatRules
    sharing: SharingRules
    esr_temperature: EsrTemperatureRules
    models: Mapping[str, Mapping[str, float]]  # each model's constants, by the names of its function's parameters
    voltage_exponent: VoltageExponentRules
    applicable: Mapping[Technology, Sequence[str]]
    derating_preset: str
    derating_leaves_out: str  # of the standard that the preset is after, if any
    derating: Mapping[Technology, Derating]
    polymer_tantalum_derating: Mapping[Technology, Derating]  # such a part's technology is tantalum or polymer
    listed: Mapping[str, object]  # every rule by its dotted key, for the reports
