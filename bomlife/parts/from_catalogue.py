"""The claims that follow from a part number, an order code or a series' name.

Each rating is claimed once, by the best source that has it, so the catalogue's sources never dispute each other.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from bomlife.catalogue.coding import Decoded, squashed
from bomlife.catalogue.extent import ANY, Extent, exactly
from bomlife.catalogue.floor import ripple_floor
from bomlife.catalogue.identify import Known
from bomlife.catalogue.listings import Listing
from bomlife.catalogue.rows import Row
from bomlife.catalogue.series import KnownFrom, Series, catalogue, endurance
from bomlife.enums import ELECTROLYTIC, Source, Technology
from bomlife.parts.claims import Claim, Origin, Value
from bomlife.parts.voltage_ratings import SAFETY_CLASS

# A rating is never higher at a lower frequency, so this is the cautious reading of one listed without any.
_UNSTATED_HZ = 100_000.0
# A polymer or hybrid can carries at least this many times its mains-frequency rating, by every table in the catalogue.
DRY_GAINS = ((1000.0, 2.4), (10_000.0, 4.2), (100_000.0, 5.6))
_MAINS_UP_TO_HZ = 120
_OF_AN_EXTENT = {"capacitance_f", "diameter_mm", "length_mm", "rated_voltage_v"}


def claims_of(part: Known, stated: Extent) -> list[Claim]:
    """`stated` is what the user says of the can, the voltage and the capacitance. The number's own word comes first."""
    series, listing = part.series, _credible_listing(part)
    own = _row_claims(series, part.row) if series and part.row else _coded_claims(part.coding, part.name)
    extent = _extent(own, part.coding, stated)
    listed = _listing_claims(listing, series) if listing else []
    if part.moulded:  # its listed length and width are no can's, and say nothing of its cooling
        listed = [claim for claim in listed if claim.key not in ("diameter_mm", "length_mm")]
    if series is None:
        maker = {"manufacturer": part.coding.manufacturer, "mounting": part.coding.mounting}
        claims = [*own, *listed, *_claims(_coding_origin(part.name), maker)]
    else:
        claims = [*own, *_series_and_listing(part, series, extent, listing, listed)]
    claims = _first_of_each([*_traits(part), *claims])
    if part.technology not in ELECTROLYTIC:
        # Buyers swap in ceramics of a higher voltage all the time, and the line's own figure is the safe one.
        claims = [c for c in claims if c.key != "rated_voltage_v" or c.number <= stated.voltage_v.most]
    return claims


def extent_of(claims: Sequence[Claim]) -> Extent:
    """The quantities that a series' rules go by, each from the first claim that has it."""
    figures = {claim.key: claim.number for claim in reversed(claims) if claim.key in _OF_AN_EXTENT}
    microfarads = round(figures["capacitance_f"] * 1e6, 6) if "capacitance_f" in figures else None
    sizes = (figures.get("diameter_mm"), figures.get("length_mm"), figures.get("rated_voltage_v"), microfarads)
    return Extent(*map(exactly, sizes))


def _first_of_each(claims: Iterable[Claim]) -> list[Claim]:
    first: dict[str, Claim] = {}
    for claim in claims:
        first.setdefault(claim.key, claim)
    return list(first.values())


def _claims(origin: Origin, values: Mapping[str, Value | None]) -> list[Claim]:
    return [Claim(key, value, origin) for key, value in values.items() if value is not None]


def _farads(microfarads: float | None) -> float | None:
    return None if microfarads is None else float(f"{microfarads * 1e-6:.6g}")


def _traits(part: Known) -> list[Claim]:
    if part.series and (part.series.has_sheet or not part.listing):
        origin = _series_origin(part.series)
    elif part.listing:
        origin = Origin(Source.LISTING, part.listing.title)
    else:
        origin = _coding_origin(part.name)
    traits: dict[str, Value | None] = {"technology": part.technology, "dielectric": part.dielectric}
    return _claims(origin, traits | {"moulded": part.moulded or None, "bipolar": part.bipolar or None})


def _coding_origin(number: str) -> Origin:
    return Origin(Source.TEXT, f"the coding of {number}")


def _coded_claims(coding: Decoded, number: str) -> list[Claim]:
    diameter = coding.diameter_mm
    values = {
        "capacitance_f": coding.capacitance_f,
        "rated_voltage_v": coding.rated_voltage_v,
        "diameter_mm": float(diameter.least) if diameter.least == diameter.most else None,
        "length_mm": coding.length_mm,
    }
    return _claims(_coding_origin(number), values)


def _extent(own: list[Claim], coding: Decoded, stated: Extent) -> Extent:
    """A coding may give only a range of diameters, which the user's figure narrows if it lies within."""
    extent = extent_of(own).filled_from(stated)
    if extent.diameter_mm.is_within(coding.diameter_mm) or extent_of(own).diameter_mm != ANY:
        return extent
    return extent._replace(diameter_mm=coding.diameter_mm)


def _row_claims(series: Series, row: Row) -> list[Claim]:
    origin = Origin(Source.DATASHEET, f"{series.titles[row.source]}, {row.mpn}")
    values = {
        "capacitance_f": _farads(row.capacitance_uf),
        "rated_voltage_v": row.rated_voltage_v,
        "max_temp_c": row.rated_temp_c,
        "diameter_mm": row.diameter_mm,
        "length_mm": row.length_mm,
    }
    claims = _claims(origin, values)
    if row.rated_life_h and not series.life_is_minimum:
        claims.append(Claim("rated_life_h", row.rated_life_h, origin, row.rated_temp_c))
    if row.rated_ripple_a:
        claims.append(Claim("rated_ripple_a", row.rated_ripple_a, origin, row.rated_ripple_hz))
    if row.esr_ohm:
        claims.append(Claim("esr_ohm", row.esr_ohm, origin, row.esr_hz))
    return claims


def _credible_listing(part: Known) -> Listing | None:
    """A listing at another temperature than its series' is wrong, unless that is an estimate and this has a life."""
    series, listing = part.series, part.listing
    if series is None or listing is None or listing.rated_temp_c in (None, _rated_temp_c(series, part.row)):
        return listing
    return listing if listing.life and not series.has_sheet else None


def _rated_temp_c(series: Series, row: Row | None) -> float:
    return (row.rated_temp_c if row else None) or series.rated_temp_c


def _listing_claims(listing: Listing, series: Series | None) -> list[Claim]:
    origin = Origin(Source.LISTING, listing.title)
    values = {
        "manufacturer": listing.manufacturer,
        "series": listing.series,
        "mounting": listing.mounting,
        "capacitance_f": _farads(listing.capacitance_uf),
        "rated_voltage_v": listing.rated_voltage_v,
        "diameter_mm": listing.diameter_mm,
        "length_mm": listing.length_mm,
    }
    claims = _claims(origin, values)
    if listing.safety_class:
        claims.append(Claim(SAFETY_CLASS, True, origin))
    if listing.rated_temp_c:
        # It is the temperature of the life, which for a tantalum polymer is often below the upper limit.
        claims.append(Claim("max_temp_c", listing.rated_temp_c, origin, at_least=listing.tantalum_anode))
    if life := listing.life:
        # Of listings that differ the shortest counts, so a longer life that the user types is no contradiction.
        claims.append(Claim("rated_life_h", life.hours, origin, life.temp_c, at_least=True))
    if esr := listing.esr:
        claims.append(Claim("esr_ohm", esr.value, origin, esr.hz))
    if ripple := listing.ripple:
        hz = ripple.hz or (series.rated_ripple_hz if series else None) or _UNSTATED_HZ
        claims.append(Claim("rated_ripple_a", ripple.value, origin, hz))
        if (low := listing.low_frequency_ripple) and low.hz:
            claims.append(Claim("frequency_factors", ((low.hz, low.value / ripple.value), (hz, 1.0)), origin))
        elif hz <= _MAINS_UP_TO_HZ and _is_a_dry_mains_rating(listing, ripple.value):
            least = Origin(Source.ESTIMATE, "the least gain with frequency of any polymer or hybrid series")
            claims.append(Claim("frequency_factors", ((hz, 1.0), *DRY_GAINS), least))
    return claims


def _is_a_dry_mains_rating(listing: Listing, amperes: float) -> bool:
    """Some listings give the figure for 100 kHz under a mains frequency. One below the floor for 100 kHz cannot be."""
    technology, farads, volts = listing.technology, _farads(listing.capacitance_uf), listing.rated_voltage_v
    if technology not in (Technology.POLYMER, Technology.HYBRID) or not (farads and volts):
        return False
    floor = ripple_floor(technology, listing.mounting, farads, volts, listing.rated_temp_c)
    return floor is not None and amperes < floor.at_100_khz_a


def _series_and_listing(
    part: Known, series: Series, extent: Extent, listing: Listing | None, listed: list[Claim]
) -> list[Claim]:
    """A datasheet comes before the listing, and the listing before an estimate for the whole series."""
    temp_c = _rated_temp_c(series, part.row)
    sized = extent.filled_from(listing.extent) if listing else extent
    of_series = _series_claims(series, sized, temp_c)
    if part.row and part.row.rated_ripple_a:
        listed = [claim for claim in listed if claim.key != "frequency_factors"]
    elif listing and listing.ripple and listing.ripple.hz and listing.ripple.hz < (series.rated_ripple_hz or 0):
        # The series' factors would raise this rating, and may not be meant for it.
        of_series = [claim for claim in of_series if claim.key != "frequency_factors"]

    listed_life = next((claim for claim in listed if claim.key == "rated_life_h"), None)
    life = _series_life(series, sized, temp_c)
    if life and listed_life and listed_life.number < life.number:
        life = _series_life(series, extent, temp_c)  # a listing that disputes the life is not trusted for the size
    if life is None or (series.has_sheet and life.origin.source is Source.ESTIMATE):
        life = _estimated_life(part.name, sized)
    life = _better_life(life, listed_life)
    ordered = [*of_series, *listed] if series.has_sheet else [*listed, *of_series]
    return [life, *ordered] if life else ordered


def _better_life(of_series: Claim | None, listed: Claim | None) -> Claim | None:
    """A datasheet's life wins, unless it is only a lower bound and the part's own listing gives more."""
    if of_series is None or listed is None:
        return of_series or listed
    if of_series.origin.source is not Source.DATASHEET or (of_series.at_least and listed.number > of_series.number):
        return listed
    return of_series


def _estimated_life(number: str, extent: Extent) -> Claim | None:
    """Where a datasheet does not give a part's life, the shortest of the estimates for its series."""
    lives = (_series_life(series, extent, series.rated_temp_c) for series in catalogue().matching(squashed(number)))
    return min(filter(None, lives), key=lambda life: endurance(life.number, life.at or 0), default=None)


def _series_origin(series: Series) -> Origin:
    if series.has_sheet:
        return Origin(Source.DATASHEET, series.title)
    return Origin(Source.ESTIMATE, f"series {series.name}, from distributors' listings ({series.title})")


def _series_claims(series: Series, extent: Extent, rated_temp_c: float) -> list[Claim]:
    """All but the life."""
    values = {
        "series": series.name.partition(" (")[0],
        "manufacturer": series.sole_maker,
        "technology": series.technology,
        "mounting": series.mounting,
        "bipolar": series.bipolar or None,
        "max_temp_c": rated_temp_c,
        "life_basis": series.life_basis,
        "rated_ripple_hz": series.rated_ripple_hz,
        "frequency_factors": series.frequency_factors(extent),
    }
    return _claims(_series_origin(series), values)


def _series_life(series: Series, extent: Extent, rated_temp_c: float) -> Claim | None:
    life = series.life(extent)
    if life is None:
        return None
    origin = _series_origin(series)
    if series.known_from is KnownFrom.SOME_PARTS:
        origin = Origin(Source.ESTIMATE, f"series {series.name}, from another part's sheet ({series.title})")
    elif series.has_sheet and not life.is_covered:
        origin = Origin(Source.ESTIMATE, f"series {series.name}, whose sheet leaves out this size ({series.title})")
    if life.is_shortest:
        origin = origin._replace(where=f"{origin.where}; the shortest for the sizes that it may have")
    at_least = life.is_shortest or origin.source is Source.ESTIMATE
    return Claim("rated_life_h", life.hours, origin, rated_temp_c, at_least)


class _Named(NamedTuple):
    series: Series
    life: Claim


def named_series_claims(
    name: str, manufacturer: str | None, technology: str | None, mounting: str | None, extent: Extent
) -> list[Claim]:
    """Ratings from a Series column. Of several series that go by the name, the shortest-lived counts."""
    named = catalogue().named(name, manufacturer)
    if technology not in (None, Technology.ALUMINIUM):  # polymer parts are called aluminium too
        named = [series for series in named if series.technology == technology]
    named = [series for series in named if series.mounting == mounting] or named
    # A datasheet beats the estimate for the same series, not that for another maker's or another mounting's.
    sheets = {(series.manufacturer, series.mounting) for series in named if series.has_sheet}
    named = [series for series in named if series.has_sheet or (series.manufacturer, series.mounting) not in sheets]
    found = [_Named(series, life) for series in named if (life := _series_life(series, extent, series.rated_temp_c))]
    if not found:
        return []
    weakest, life = min(found, key=lambda one: endurance(one.life.number, one.series.rated_temp_c))
    claims = [*_series_claims(weakest, extent, weakest.rated_temp_c), life]
    if len(found) == 1:
        return claims

    in_doubt = set()
    if len({one.series.mounting for one in found}) > 1:
        in_doubt |= {"mounting", "frequency_factors", "rated_ripple_hz"}
    if len({one.series.manufacturer for one in found}) > 1:
        in_doubt |= {"manufacturer", "frequency_factors", "rated_ripple_hz"}
        where = f"the shortest-lived of several makers' series {name}: {weakest.manufacturer}'s"
        claims = [claim._replace(origin=Origin(Source.ESTIMATE, where)) for claim in claims]
    return [claim._replace(at_least=True) for claim in claims if claim.key not in in_doubt]
