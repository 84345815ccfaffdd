"""A ward's place in the world: its public holidays and its time zone."""

import datetime
import re
from collections.abc import Mapping
from functools import cache

from nchange.roster._model.faults import InstanceError, nearest, quoted

_CODE_LENGTH = 3
"""The longest code of a region. Such a code is never offered without its country."""
_NAME_LIKENESS = 0.8
"""Among thousands of places, a name must be this like the typed one to be offered for it."""


def holidays_in(region: str, years: range) -> Mapping[datetime.date, str]:
    """The public holidays of a region that is known, with their names in English if it has any."""
    import holidays

    country, _, part = _regions()[region.casefold()].partition("-")
    default = holidays.country_holidays(country).default_language or "en"
    language = default if default.startswith("en") else "en_US"
    return dict(holidays.country_holidays(country, part or None, years, language=language))


def require_region(region: object, years: range) -> None:
    """Require a country or a part of one, whose holidays are known in these years."""
    import holidays

    if not isinstance(region, str) or region.casefold() not in _regions():
        cause = f"unknown country or region {quoted(region)}{_region_hint(str(region))}"
        raise InstanceError(("holidays",), cause)
    known = holidays.country_holidays(_regions()[region.casefold()].partition("-")[0])
    if years[0] < known.start_year or years[-1] > known.end_year:
        when = f"from {known.start_year} to {known.end_year}"
        raise InstanceError(("holidays",), f"the holidays of {region} are known only {when}")


def require_time_zone(zone: object) -> None:
    if not isinstance(zone, str) or zone not in _time_zones():
        raise InstanceError(("time_zone",), f"unknown time zone {quoted(zone)}; {_zone_hint(zone)}")


def _zone_hint(zone: object) -> str:
    """Only places are offered: `MST` is no slip for `BST`, and `Etc/GMT+1` is behind GMT."""
    places = sorted(z for z in _time_zones() if "/" in z and not z.startswith("Etc/"))
    names = {z.rpartition("/")[2]: z for z in places} | {z: z for z in (*places, "UTC")}
    near = nearest(zone, names, _NAME_LIKENESS)
    return f"is it {quoted(names[near])}?" if near else "write one such as 'Europe/London'"


@cache
def _time_zones() -> frozenset[str]:
    import zoneinfo

    return frozenset(zoneinfo.available_timezones() - {"localtime"})


@cache
def _regions() -> Mapping[str, str]:
    """Each code, such as `DE` or `DE-BY`, under its spelling in lower case."""
    import holidays

    countries = holidays.list_supported_countries()
    codes = [*countries, *(f"{c}-{part}" for c, parts in countries.items() for part in parts)]
    return {code.casefold(): code for code in codes}


def _region_hint(text: str) -> str:
    """The end of a message that offers the code for `DE-BAY`, `Germany` or `Bayern`."""
    import holidays

    country, *part = re.split("[-_ /]", text, maxsplit=1)
    if code := _regions().get(country.casefold()):
        parts = _parts_of(code)
        if near := nearest("".join(part), parts):
            return f"; is it {quoted(parts[near])}?"
        return f"; write one of {', '.join(dict.fromkeys([code, *parts.values()]))}"
    names = {code: code for code in _regions().values()}
    for name, code, *_ in holidays.registry.COUNTRIES.values():
        names |= {each: full for each, full in _parts_of(code).items() if len(each) > _CODE_LENGTH}
        names[name] = code
    near = nearest(text, names, _NAME_LIKENESS)
    return f"; is it {quoted(names[near])}?" if near else "; write a code such as GB-ENG or DE-BY"


def _parts_of(country: str) -> dict[str, str]:
    """The full code of each of a country's regions, under its own code and its names."""
    import holidays

    known = holidays.country_holidays(country)
    parts = {part: part for part in known.subdivisions} | known.subdivisions_aliases
    return {name: f"{country}-{part}" for name, part in parts.items()}
