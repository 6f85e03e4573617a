"""Units of length, as files spell them."""

import re

_US_FOOT = 1200 / 3937
_LENGTHS = {
    "m|meter|metre|metro|mtr": 1.0,
    "km|kilometer|kilometre": 1000.0,
    "dm|decimeter|decimetre": 0.1,
    "cm|centimeter|centimetre": 0.01,
    "mm|millimeter|millimetre": 0.001,
    "um|micron|micrometer|micrometre": 1e-6,
    "f|ft|foot|ift|fti": 0.3048,
    "sft|usft|ftus|usfoot|footus|usf|ussurveyft|ussurveyfoot|surveyfoot|surveyft|footussurvey|ftussurvey|"
    "footsurvey|footsurveyus|ftsurvey|ussft|americanfoot|usstatutefoot": _US_FOOT,
    "clarkefoot|clarkesfoot|footclarke|ftcla": 0.3047972654,
    "britishfoot1936|footbritish1936|ftbr36": 0.3048007491,
    "in|inch|inche": 0.0254,
    "yd|yard": 0.9144,
    "fath|fathom|fm|ftm": 1.8288,
    "mi|mile|statutemile": 1609.344,
}
_METRES = {name: length for names, length in _LENGTHS.items() for name in names.split("|")}
_DATUM = re.compile(r"\b(above|below|relative|wrt|[am]?\.?m?\.?s\.?l\.?$|a\.?o\.?d|navd|ngvd|egm|ahd|nap|nhn).*")
_UNSTATED = {"", "unknown", "unspecified", "none", "no", "undefined", "na", "unit", "1"}


def is_stated(unit: str) -> bool:
    return re.sub(r"[\W_]", "", unit.lower()) not in _UNSTATED


def metres_in(unit: str) -> float | None:
    """The length of a unit such as "Foot_US", "ftUS", "international feet" or "m above sea level", if it is known."""
    words = (
        unit.lower()
        .replace("_", " ")
        .replace("\N{MICRO SIGN}", "u")
        .replace("\N{LATIN SMALL LETTER E WITH GRAVE}", "e")
    )
    for text in (words, _DATUM.sub("", words), re.sub(r"a?m?sl$", "", words)):
        name = re.sub(r"[\W_]|international|\bintl?\b", "", text).replace("feet", "foot")
        if length := _METRES.get(name) or _METRES.get(name.removesuffix("s") if len(name) > 3 else name):
            return length
    return None
