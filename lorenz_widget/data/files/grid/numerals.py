"""Read one number as people write it, under either decimal mark.

The browser's `amounts.ts` must agree with this, which `tests/data/test_numerals.py` checks.
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple


class Numeral(NamedTuple):
    """A text's value if the decimal mark is a point, and if it is a comma; None where invalid."""

    point: float | None
    comma: float | None
    currency: str = ""


_CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|MX|[ACRS])?\$|[¢-¥֏৳฿₠-₿円元원]|zł|Kč|Ft|lei|руб\.?|(?:[Kk]r|Fr|Rs|Rp)\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|RUB|TRY"
    # Next to a digit, these are more likely part of a label, such as COP26.
    r"|\b(?:AED|ARS|BDT|BGN|CLP|COP|EGP|GHS|HKD|IDR|ILS|ISK|KES|MAD|MYR|NGN|PEN|PHP|PKR|RON|RSD|SAR"
    r"|SGD|THB|TWD|UAH|VND|KSh|RM|R|S/|TL|[Ee]uros?|EUROS?|eur|usd|gbp|[Dd]ollars?)(?![\w.,])"
)
_AFFIX = rf"(?:[-+() ]|{_CURRENCY}){{0,8}}"
_WRITTEN = re.compile(
    rf"({_AFFIX})([.,]?[0-9](?:[0-9.,' ]*[0-9])?[.,]?)([eE][-+]?[0-9]{{1,3}})?( ?%)?({_AFFIX})"
)
# What may stand before and after the digits, once spaces and the currency are gone.
_SIGNS = {("", ""): 1, ("+", ""): 1, ("-", ""): -1, ("", "-"): -1, ("(", ")"): -1}
_PLAIN = re.compile(r"-?[0-9]+(?:([.,])(?:[0-9]{1,2}|[0-9]{4,}))?")
_DOTTED, _BELOW_THOUSAND = re.compile(r"-?[1-9]\d{0,2}\.\d{3}"), re.compile(r"-?[1-9]\d{0,2}")
_ACCOUNTING_ZERO = re.compile(rf"({_CURRENCY}) *-|- *({_CURRENCY})")
_INFINITE = re.compile(r"[-+]?inf(?:inity)?", re.IGNORECASE | re.ASCII)
_CURRENCIES = re.compile(_CURRENCY)
_LOOKALIKES = str.maketrans("−–‐‑’", "----'", "\u200b\u200e\u200f\ufeff")
_LONGEST = 400
# As Gapminder writes them. Only under a year is 10k sure to be an amount, and not a race.
ABBREVIATED = re.compile(r"([-−]?\d+(?:\.\d+)?)(k|M|B|TR)")


def _digits(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands}' ])\d{{3}}(?:\1\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    return re.compile(rf"(?:\d*|{grouped}{lakhs})(?:[{mark}]\d*)?")


_WITH_POINT, _WITH_COMMA = _digits(".", ","), _digits(",", ".")
_POINT_TO_PLAIN, _COMMA_TO_PLAIN = str.maketrans("", "", ",' "), str.maketrans(",", ".", ".' ")


def parse_numeral(text: str) -> Numeral | None:
    """Read "1,234.5", "(1 234,50 €)", "12%" and the like. None if `text` is not a number."""
    if plain := _PLAIN.fullmatch(text):
        value = float(text.replace(",", "."))
        return Numeral(None if plain[1] == "," else value, None if plain[1] == "." else value)
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        # Superscripts and fractions would turn into plain digits: 12¹ is not 121.
        if any(unicodedata.category(character) == "No" for character in text):
            return None
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    text = " ".join(text.split())
    if written := _WRITTEN.fullmatch(text):
        return _evaluate(*written.groups(""))
    if zero := _ACCOUNTING_ZERO.fullmatch(text):
        return Numeral(0.0, 0.0, zero[1] or zero[2])
    return Numeral(float(text), float(text)) if _INFINITE.fullmatch(text) else None


def _evaluate(before: str, digits: str, exponent: str, percent: str, after: str) -> Numeral | None:
    currencies = _CURRENCIES.findall(f"{before} {after}") if before or after else []
    if currencies:
        before, after = _CURRENCIES.sub("", before), _CURRENCIES.sub("", after)
    before, after = before.replace(" ", ""), after.replace(" ", "")
    if after == "-" and digits[-1] in ".,":  # "12,-" is twelve and no cents
        after = ""
    sign = _SIGNS.get((before, after))
    if sign is None or len(currencies) > 1:
        return None
    point, comma = (
        sign * float(digits.translate(to_plain) + exponent) / (100 if percent else 1)
        if pattern.fullmatch(digits)
        else None
        for pattern, to_plain in ((_WITH_POINT, _POINT_TO_PLAIN), (_WITH_COMMA, _COMMA_TO_PLAIN))
    )
    if point is None and comma is None:
        return None
    return Numeral(point, comma, "".join(currencies))


def conventional_mark(text: str) -> str | None:
    """The decimal mark of an amount of money in the English or the continental style.

    "$1,234" and "1.234 €" are thousands. "$1.234" and "1,234 €" may well be prices of fuel.
    """
    numeral, text = parse_numeral(text), text.strip("()-−+ ")
    if numeral is None or not numeral.currency:
        return None
    if "," in text and text.startswith(("$", "US$", "£", "¥", "₹")):
        return "."
    return "," if "," not in text and text.endswith("€") else None


def look_grouped(texts: Iterable[object]) -> bool:
    """Whether points look like thousands separators, as in a column of 12.500 and 900.

    A program that pads one fraction with zeros would also have written 900.000.
    """
    entries = [text.strip() for text in texts if isinstance(text, str)]
    dotted = [entry for entry in entries if "." in entry.strip(".")]
    return (
        all(map(_DOTTED.fullmatch, dotted))
        and any(entry.endswith("0") for entry in dotted)
        and any(map(_BELOW_THOUSAND.fullmatch, entries))
    )


def is_code(text: str) -> bool:
    """Digits that a float would spoil: leading zeros, or more of them than it holds."""
    return text.isdigit() and (len(text) > 15 or (len(text) > 1 and text[0] == "0"))
