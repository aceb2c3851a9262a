"""What a column's name or label says that it holds.

Each pattern is searched in a name's words, in lower case and parted by single spaces. Where there
is a list, the better sign comes first.
"""

import re
from functools import lru_cache

from .columns import fold


def _any_word(pattern: str) -> str:
    return rf"\b(?:{pattern})\d*\b"


INCOME = [
    r"^(inctot|hincp|dhi|di2000|hy020)$",
    r"income|einkommen|\brevenus?\b|ingreso|\brenda\b|\brenta\b|reddito|inkomen|所得|收入|収入|年収",
    r"^(pincp|hitotal|pitotal|hy010|py010[gn]|ptotval|htotval)$",
    r"\b(?!zinc|adjinc)[a-z]{0,6}inc(p|tot|wage)?\d*\b|\binc(tot|wage|earn)",
    r"(gdp|gni) ?(per|pc|cap)|gdp.*(capita|head)",
    r"earn(ing|s|ed|\b)|wage|salar|\bpay\b|gehalt|lohn|\bgdp|\bgni\b",
]
WEALTH = [
    r"\bassets?\b|^(dnw|dn3001)$",
    r"wealth|net ?worth|verm(ö|oe)gen|patrimoine|patrimonio|riqueza|ricchezza|資産|资产|財富|财富",
    r"assets?\b|^(anw|inw|da3001|valueh|valp|hpropval)$",
    r"savings?\b|^sav$|(home|house|housing|property) ?val|value of .*(home|house)|貯蓄|储蓄",
]
SPENDING = [r"consumption|expenditure|spending|konsum|ausgaben|dépense|gasto|消費|消费|支出"]
MONEY = INCOME + WEALTH + SPENDING
WEIGHT = [
    # A table that has a person's weight has a row for each person, whatever else it holds.
    r"^(asecwt|perwt|pwgtp|marsupwt|pwgt|ppopwgt|rb050|pb040|phrf)$|person(al)? ?(weight|wgt)",
    r"(final|sampl\w+|survey|household|hh|design|cross sectional) ?(weight|wgt|wt)",
    r"weights?\d*\b|wgt|wght|(?<!gro)wt[hp]?\d*\b|\bwt(fin|s|int|mec|fa)|gewicht|\bpoids\b",
    r"\bpond(ér|er|i[hi])|(vikt|vekt|vægt|paino)\b|\b(waga|váha|вес|súly)\b|weegfactor|ağırlık"
    r"|가중치|ウェイト|乗率|权重|權重",
    r"^(hw0010|db090|x42001|h?v005|hhrf|[hp]?w|mult(iplier)?)$",
    r"^(fexp?( \w+)*|fac(tor)? ?(exp|hog|per|viv|tri)|factor|peso|pesofit|v1028|v1032)$",
    r"(expansion|grossing( up)?|raising|inflation|weighting) factor|hochrechn|di riporto|elevador"
    r"|fac?tor (de )?(expans|elevac)|facteur d (extrapolation|expansion)|inverse .*probability"
    r"|\bpeso (amostral|muestral|campionario|d[oa] (domicílio|pessoa|morador)|del hogar)",
]
_PEOPLE = (
    "population|pop|inhabitants|residents|adults|households?|families|persons|people|tax units"
    "|returns|filers|taxpayers|citizens|bevölkerung(santeil)?|einwohner(zahl)?|haushalte|personen"
    "|poblaci[oó]n|população|popolazione|h?abitant[ei]?s?|hogares|ménages|famiglie|inwoners"
    "|bevolking|befolkning|folkmängd|ludność|население|人口|世帯数"
)
# How many people a row of a table of places or groups stands for.
POPULATION = [
    rf"^(?!(household|adults|returns)$)"
    rf"((total|resident|(number|no|num|n|share|percent|pct)( of)?) )*({_PEOPLE})"
    r"( ?(total|tot|est|historical|estimates?|in|millions?|thousands?|yr\d+|\d+s?|[mk]|mn"
    r"|count|share|percent|pct))*$|^pop(ulation)? ?size$",
    r"^(sp pop totl|freq(uency)?|group size)$",
]
# These may give that number too, if the amounts bear it out.
COUNT = (
    rf"\b(?!household )({_PEOPLE})\d*\b|^(n|number|size|members|employees|workers|staff|fraction"
    r"|(head|hh )?count)$"
)
TOTAL = r"\b(totals?|aggregate|sum|gdp|gni|gva|bip|pib|gesamt\w*|[mb]illions?|bn)\b"
AVERAGE = (
    r"\b(per(?! (cent|year|annum|month))|pro|par|por|mean|average|avg|median|rate|ratio|index"
    r"|threshold|durchschnitt\w*)\b|(pc|cap|capita|gdpper|deflator)\b|^pc"
)
REPLICATE_FAMILY = r"^(wr|rw|bsw?|jk|brr|rep) ?\d+$"
REPLICATE = r"\brep|rep(wt|wgt|w)|replicate|boot|\b(bsw?|jk|brr|wr)\d*\b|^wt\d+b\d+$"
BODILY = (
    r"\b(kgs?|kilos?|(kilo)?gramm?[eo]?s?|lbs?|pounds|libras|oz|ounces|tons?|carats?)\b|body|birth"
    r"|(over|under)weight|\bl?bwght|körper|geburt|corpor[aeé]|naissance|nacer|体重"
    r"|^[bl]wt\b|\b(loss(?! to)|gain|weigh|shoes|self reported|measured|кг|ciała)\b"
)
# Beside one of these, a plain "weight" is what a scale shows.
PHYSICAL = _any_word(
    "height|ht|hgt|bmi|imc|mpg|horsepower|hp|length|diet|waist|(körper)?gr(ö|oe)sse|taille|altura"
    "|estatura|talla|altezza|lengte|blood ?pressure"
)
PLAIN_WEIGHT = r"^((current|respondent( s)?|r s) )?(weight|wt|gewicht|poids|peso|w)[ \d]*$"
IMPLICATE = r"^(implicates?|imputations?|imp|impnum|inum|im0100)( (id|no|nr|num\w*))?$|^(mi m|mj)$"
_WHOSE = "((survey|income|ref|reference|fiscal|calendar|tax|census|data|interview|s) ?)?"
_WHICH = "( (id|ref|end(ing|ed)?))?"
YEAR = (
    rf"^{_WHOSE}(year|yr|yy|fy|century|decade|jahr|jaar|år|vuosi|rok|год|yıl|année|annee|año|ano4?"
    rf"|anio|anno|年|年份|年度){_WHICH}$"
)
QUARTER = rf"^{_WHOSE}(quarter|qtr|quartal|trimestre){_WHICH}$"
PERIOD = (
    rf"{YEAR}|{QUARTER}|^{_WHOSE}((observation |[qm])?date|datum|fecha|stichtag|month|mes|mois"
    rf"|monat|week|semester|y(ear)?[qm]|as of( date)?){_WHICH}$"
    r"|^(t|time|period[eo]?n?|time period|[rhdp]b010|sa0200)$"
)
UNIT = r"id\b|^(nr|no|code|firm|state|county|country|city|unit|subject|person|household)$"
WAVE = r"^(survey )?(wave|welle|vague|round)$"
INDICATOR = r"^(indicator|series)( name| code)?$|^(na item|indic \w+|unit)$"
GROUP = [_any_word(word) for word in ("group", "country", "region", "continent")]
NO_AMOUNT = _any_word(
    "(hh|p|h|case|person|household|row|response)?id|key|serial(no)?|cbserial|code|zip|postcode"
    "|fips?|statefip|puma|psu|strat(um|a)|cluster|unnamed|flag|pernum|sporder|latitude|longitude"
    "|lat|lon|phone|timestamp|adj(inc|hsg)|margin of error|moe|std err|standard error"
) + (
    r"|^(no|nr|index|row|obs|rownames|yy?1|xx?1|month|day|quarter|week|date|progress|status"
    r"|finished|duration in seconds|sample|cpsidp?|[rhdp]b030|sa0010|mi miss)$|\byear (of|built)"
    r"|birth ?(year|yr)|year ?born|^yrblt$|^(log|ln)\b|sq$|\bsquared\b"
)
LOGARITHM = re.compile(r"(?:log|ln|l)[ _.]?(.+)", re.IGNORECASE)
# Even beside "income", these words name no amount.
RANK = _any_word("rank|(dec|quint|quart|percent)ile|bracket|band|group|class|cat(egory)?|score")
CATEGORY = _any_word(
    r"\w{2,}(?<![ap]a)id|\w+code|agep?|sex|gender|race|state|st|county|district|tract|region|country"
    "|type|isco|nace|naics|sic|occ|ind|occupation|industry|educ|np|size|sector|marital|municip\\w+"
)


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", fold(spaced)))


def says(name: object, pattern: str) -> bool:
    return re.search(pattern, words(str(name))) is not None


def strength(name: object, label: str, patterns: list[str]) -> int | None:
    """The position of the first pattern that fits the name or, after all of those, the label."""
    fits = (says(text, pattern) for text in (name, label) for pattern in patterns)
    return next((at for at, fit in enumerate(fits) if fit), None)
