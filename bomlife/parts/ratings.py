"""What a part is, whatever it is used for."""

from collections.abc import Mapping
from dataclasses import field

from bomlife.bom.lines import Problem
from bomlife.enums import ELECTROLYTIC, Evidence, LifeBasis, Mounting, Source, Technology
from bomlife.findings import Finding
from bomlife.parts.claims import FrequencyFactors, Origin
from bomlife.parts.doubts import Reservation, Trial
from bomlife.records import unchanging

# A part of unknown rating is told the life that it needs at this temperature.
ASSUMED_RATED_C = 105.0


@unchanging
class Ratings:
    """Unknown is None. A claim reaches the field that has its key's name, and `origins` goes by the same names."""

    mpn: str | None = None
    manufacturer: str | None = None
    series: str | None = None
    technology: Technology = Technology.UNKNOWN
    mounting: Mounting | None = None
    dielectric: str | None = None  # a ceramic's EIA name, or a tantalum's cathode: see catalogue.dielectrics
    bipolar: bool = False
    moulded: bool = False  # a polymer chip, not a can
    capacitance_f: float | None = None
    rated_voltage_v: float | None = None  # DC, unless `rated_voltage_is_ac`
    rated_ac_v: float | None = None  # of a part that has a DC rating too
    rated_life_h: float | None = None
    rated_temp_c: float | None = None  # T0, at which the rated life holds
    max_temp_c: float | None = None
    life_basis: LifeBasis | None = None
    rated_ripple_a: float | None = None
    rated_ripple_hz: float | None = None
    frequency_factors: FrequencyFactors | None = None
    rated_core_rise_k: float | None = None
    esr_ohm: float | None = None
    esr_hz: float | None = None
    esl_h: float | None = None  # henries
    effective_capacitance_f: float | None = None
    diameter_mm: float | None = None
    length_mm: float | None = None
    thermal_resistance_k_w: float | None = None
    voltage_exponent: float | None = None
    model: str | None = None  # set for every part that wears out or may do so
    handbook_style: str | None = None  # as typed: it is read with the failure rates, so that it decides no verdict

    origins: Mapping[str, Origin] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
    reservations: tuple[Reservation, ...] = ()
    trials: "tuple[Trial[Ratings], ...]" = ()
    rated_voltage_is_ac: bool = False
    alternatives: "tuple[Ratings, ...]" = ()  # the other parts that are approved for its place
    wears_out: bool = False
    doubt: str = ""  # why it may be electrolytic, if nothing tells

    @property
    def may_wear_out(self) -> bool:
        return self.wears_out or bool(self.doubt)

    @property
    def life_origin(self) -> Origin | None:
        return self.origins.get("rated_life_h")

    @property
    def is_estimate(self) -> bool:
        """Whether its rated life is one."""
        origin = self.life_origin
        return origin is not None and origin.evidence is Evidence.ESTIMATED

    @property
    def ripple_is_listed(self) -> bool:
        """Whether its rated ripple is a distributor's figure."""
        return "rated_ripple_a" in self.origins and self.origins["rated_ripple_a"].source is Source.LISTING

    @property
    def modelled_as(self) -> Technology:
        """The technology that the models take. One in doubt is taken as aluminium, to say what it would need."""
        if self.technology in (*ELECTROLYTIC, Technology.FILM, Technology.SUPERCAP):
            return self.technology
        return Technology.ALUMINIUM
