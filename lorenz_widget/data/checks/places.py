"""Tell regions, income groups and the world from the countries that they sum up.

A label must both be absent from ISO 3166 and read like a group of countries. So a real place that
the standard lacks or spells otherwise, such as Kosovo or the Channel Islands, stays.
"""

import gettext
import re
import unicodedata
from functools import cache

import numpy as np

from ...arrays import Mask

_FEWEST_PARTS = 5
_WORLD = re.compile(r"(the |whole )?(world|global|welt|monde|mundo|wld|1w|wrl)( total| average)?")
_GROUP = re.compile(
    r"\b(income|countries|economies|world|members|dividend|small states|arab states|regions?"
    r"|euro ?(area|zone)|european union|african union|(least|less|more) developed|developing"
    r"|fragile|not classified"
    r"|europaische union|union europe\w+|euroraum|zon[ae] euro|ocde"
    r"|offshoots|oecd|ida|ibrd|asean|brics|opec|efta|nafta|mercosur|benelux|g ?(7|20))\b"
)
_CONTINENT = (
    r"africa|asia|europe|americas?|oceania|pacific|caribbean|middle east|eurasia|australasia"
    r"|europa|afrika|afrique|asien?"
    r"|melanesia|polynesia|scandinavia|baltics|balkans|australia (and )?new zealand"
)
_BEARING = r"(north|south)?(east|west)?(ern)?|central|middle|latin|sub ?saharan|and|the|other|total"
_REGION = re.compile(
    rf"(({_BEARING}) )*({_CONTINENT})( ({_BEARING}|{_CONTINENT}|afghanistan|pakistan))*"
)
# The World Bank's codes of three and two letters, and Eurostat's.
_CODE = re.compile(
    r"af[ew]|arb|ceb|css|ea[prs]|ec[as]|emu|euu|fcs|hic|hpc|ib[dt]|id[abx]|inx|lac|lcn|ldc|lic"
    r"|lm[cy]|lte|mea|mic|mna|nac|oed|oss|pre|ps[st]|sas|ss[aft]|te[ac]|tla|tmn|ts[as]|umc"
    r"|x[c-fh-jl-quy]|z[47fghijqt]|[14678][aesw]|b8|f1|oe|s[1-4]|t[2-7]|v[1-4]"
    r"|(eu|ea|eea) ?(\d\d.*)?|afr|asi|eur|oce|sam"
)


def words(label: str) -> str:
    plain = unicodedata.normalize("NFKD", label.removeprefix("OWID_")).encode("ascii", "ignore")
    return " ".join(re.findall(r"[a-z0-9]+", plain.decode().lower()))


def aggregates(labels: list[str]) -> Mask:
    """Which of a column's distinct labels sum up places that stand beside them."""
    names = [words(label) for label in labels]
    is_group = np.array([_is_group(label) for label in labels])
    if not is_group.any() and len(labels) < _FEWEST_PARTS:
        return is_group
    countries = _countries()
    is_country = np.array([name in countries for name in names])
    is_group &= ~is_country
    if is_group.any() and is_country.sum() >= max(1, (~is_group).sum() / 3):
        return is_group
    if is_group.mean() > 0.5:
        return np.array([is_world(label) for label in labels])
    # A country above its own states or provinces.
    if 0 < is_country.sum() <= 3 and len(names) >= _FEWEST_PARTS:
        for at in np.flatnonzero(is_country):
            if 2 * len(_parts(countries[names[at]]).intersection(names)) > len(names):
                return np.arange(len(names)) == at
    return np.zeros(len(names), dtype=bool)


def is_world(label: str) -> bool:
    return _WORLD.fullmatch(words(label)) is not None


def _is_group(label: str) -> bool:
    name = words(label)
    bare = words(re.split(r"\(|\b(?:excl|without)", label)[0])
    return bool(
        is_world(label)
        or _GROUP.search(name)
        or (_REGION.fullmatch(bare) and name != "america")
        or (_CODE.fullmatch(name) and label.isupper())
    )


@cache
def _countries() -> dict[str, str]:
    """Each name and code of a country, with its code of two letters."""
    import pycountry

    tongues = [
        gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        for language in ("en", "de", "es", "fr")
    ]
    keys = ("alpha_2", "alpha_3", "name", "common_name", "official_name")
    return {
        words(spelling): country["alpha_2"]
        for country in map(dict, pycountry.countries)
        for key in keys
        if (name := country.get(key))
        for spelling in (name.partition(",")[0], *(tongue.gettext(name) for tongue in tongues))
    }


def _parts(country: str) -> set[str]:
    import pycountry

    return {words(part.name) for part in pycountry.subdivisions if part.country_code == country}
