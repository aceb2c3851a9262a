"""Find the row that names the columns, or the rows that do so together."""

import re
from itertools import pairwise
from math import inf

from ...names import MONEY, says
from .numerals import parse_numeral
from .rows import Row

_MOST_ROWS = 4
_PERIOD = re.compile(r"(1[5-9]|2[01])\d\d([-/–: Q].{1,4})?")
_UNIT = re.compile(
    r"[(\[{].*[)\]}]|.*[$€£¥%].*|(in|per) .*|[a-z]{1,2}|usd|eur|euros?|gbp|chf|dollars?|years?|"
    r"units?|count|number|persons?|thousands?|millions?|gross|net|total|annual|"
    r"yearly|monthly|weekly|numeric|float|int|integer|double|text|string",
    re.IGNORECASE,
)
_UNIT_OF_ROWS = re.compile(
    r"(country|nation|economy|geo|entity|region|state|province|county|area|location|place|town|city"
    r"|name|id|household|person|land|pays|país)( name| code)?|.*\\.*",
    re.IGNORECASE,
)


def find_header(rows: list[Row], numeric: set[int]) -> int | None:
    """The best row of names above the data. `numeric` are the columns that hold numbers."""
    candidates = _candidates(rows, numeric)
    below = [row for at, row in enumerate(rows) if row.numbers and at not in candidates]
    used = {at for row in below or rows for at in row.filled}

    def merit(at: int) -> tuple[float, int, float, int]:
        """Most distinct names; then below the last gap; then terser than a title above or
        descriptions below; then above any row of units."""
        row = rows[at]
        names = len({text for column, text in row.filled.items() if column in used})
        split_prose = row.is_spaced and not any(below.is_spaced for below in rows[at + 1 : at + 2])
        gaps_above = sum(not above.filled for above in rows[:at])
        previous = max((k for k in range(at) if rows[k].filled), default=0)
        if around := _names_around(rows, previous, numeric):
            upper, lower = (says(str(other.entries), "|".join(MONEY)) for other in around)
            gaps_above += lower >= upper
        prose = split_prose or row.opens_like_remark
        # A lone year, as in "Year, 2022", is more often in a title than a name.
        words = len(" ".join(row.filled.values()).split()) + (len(row.numbers) == 1)
        is_units = at - 1 in candidates and _gives_units(row, numeric)
        return names - prose / 2, gaps_above, -inf if is_units else -words, -at

    best = max(candidates, key=merit, default=None)
    if best is None:
        return None
    # One cell over several columns is a title, unless the other column is an unnamed index.
    is_title = len(rows[best].filled) == 1 and len(used) > 1 + (min(used) not in rows[best].filled)
    return None if is_title else best


def _gives_units(row: Row, numeric: set[int]) -> bool:
    texts = [row.filled[at] for at in row.words & numeric]
    return bool(texts) and all(map(_UNIT.fullmatch, texts))


def _candidates(rows: list[Row], numeric: set[int]) -> list[int]:
    candidates: list[int] = []
    first_data = None
    for at, row in enumerate(rows):
        if first_data is not None and not _starts_table(rows, first_data, at, numeric):
            continue
        widest = max((len(rows[above].filled) for above in candidates), default=0)
        if _could_name(row, numeric) or (len(row.filled) > widest and _is_numbered(rows, at)):
            candidates.append(at)
            first_data = None
        elif numeric <= row.values or len(row.numbers) > 1:
            first_data = None if _names_around(rows, at, numeric) else at
    return candidates


def _names_around(rows: list[Row], at: int, numeric: set[int]) -> list[Row]:
    """The rows above and below a row of years, if both could name the columns."""
    years = {k: text for k, text in rows[at].filled.items() if k in numeric and text[0].isdigit()}
    if not years or not all(map(_PERIOD.fullmatch, years.values())):
        return []
    above, below = ([row for row in part if row.filled] for part in (rows[:at], rows[at + 1 :]))
    around = above[-1:] + below[:1]
    fits = len(around) == 2 and years.keys() <= around[1].words
    return around if fits and all(_could_name(row, numeric) for row in around) else []


def _could_name(row: Row, numeric: set[int]) -> bool:
    """Words where the data have numbers. A name may be a year, but no other number, nor JSON."""
    years = all(is_year(row.filled[at]) for at in row.numbers)
    named = 0 if row.first.startswith('{"') else len(row.words & numeric)
    return years and named > 0 and (named >= len(row.numbers) or len(row.numbers) > 1)


def is_year(text: str) -> bool:
    return re.fullmatch(r"(19|20)\d\d", text) is not None


def _is_numbered(rows: list[Row], at: int) -> bool:
    """Names that are numbers: a run of years over other values, or pandas' own 0, 1, 2."""
    row = rows[at]
    columns = sorted(row.numbers)
    texts = [row.filled[column] for column in columns]
    if len(texts) < 2:
        return heads_amounts(rows, at) and _UNIT_OF_ROWS.fullmatch(row.first) is not None
    if texts == [str(count) for count in range(len(texts))] and not row.words:
        return len(texts) > 2 or columns[0] == 1
    if heads_amounts(rows, at):
        return len(set(texts)) == len(texts) or not may_be_amounts(rows, at)
    # Long series begin before 1900, and projections end in 2100.
    if not all(re.fullmatch(r"1[5-9]\d\d|2[01]\d\d", text) for text in texts):
        return False
    steps = {int(later) - int(earlier) for earlier, later in pairwise(texts)}
    below = _below(rows, at)
    if not below or all(map(is_year, below)) or min(steps) <= 0:
        return False
    return (len(texts) > 2 and len(steps) == 1) or _UNIT_OF_ROWS.fullmatch(row.first) is not None


def _below(rows: list[Row], at: int) -> list[str]:
    columns = rows[at].numbers
    return [row.filled.get(column, "") for row in rows[at + 1 : at + 9] for column in columns]


def heads_amounts(rows: list[Row], at: int) -> bool:
    """Whether a row's numbers are all years, over values that mostly are not."""
    row, below = rows[at], _below(rows, at)
    years = all(is_year(row.filled[column]) for column in row.numbers)
    if not below:
        return years and _UNIT_OF_ROWS.fullmatch(row.first) is not None
    return years and 2 * sum(map(is_year, below)) < len(below)


def may_be_amounts(rows: list[Row], at: int) -> bool:
    """Whether a row of years could as well be amounts, among those below it."""
    row = rows[at]
    if not 1 < len(row.numbers) < 4 or _UNIT_OF_ROWS.fullmatch(row.first):
        return False
    below = [parse_numeral(text) for text in _below(rows, at)]
    sizes = [numeral.point or numeral.comma or 0 for numeral in below if numeral]
    is_like_data = bool(row.words) == bool(rows[at + 1].words) if sizes else False
    return is_like_data and min(sizes) < 4000 and max(sizes) > 1000


def _starts_table(rows: list[Row], first_data: int, at: int, numeric: set[int]) -> bool:
    """Whether what looked like data above row `at` was a few "Year, 2022" lines and a gap."""
    return (
        not rows[at - 1].filled
        and not rows[at].numbers
        and numeric <= rows[at].words
        and all(len(row.filled) <= 2 and len(row.numbers) <= 1 for row in rows[:at])
        and sum(bool(row.numbers) for row in rows[at:]) >= at - first_data
        and all(row.filled != rows[at].filled for row in rows[:at])
    )


def describes_columns(rows: list[Row], at: int, numeric: set[int]) -> bool:
    """Whether a row just below the header gives units, descriptions or years."""
    row = rows[at]
    if row.filled and all(set(text) <= set("-:=+") for text in row.filled.values()):
        # A rule, or dashes for no unit. With nothing but numeric columns, they are missing values.
        return len(row.entries) > len(numeric) or len(row.first) > 2
    texts = [row.filled[column] for column in row.words & numeric]
    if row.numbers or not texts:
        return bool(_names_around(rows, at, numeric))
    is_telling = len(set(texts)) == len(texts) or any(map(_UNIT.fullmatch, texts))
    return _gives_units(row, numeric) or (len(texts) == len(numeric) > 1 and is_telling)


def header_rows(rows: list[Row], header: int, numeric: set[int]) -> range:
    """The rows around `header` that it takes to tell the columns of numbers apart."""
    block = range(header, header + 1)
    while len(block) < _MOST_ROWS:
        above, below = range(block.start - 1, block.stop), range(block.start, block.stop + 1)
        if below.stop < len(rows) and _adds_below(rows, block, numeric):
            block = below
        elif above.start >= 0 and _adds_above(rows, block, numeric):
            block = above
        else:
            break
    return block


def joined(rows: list[Row]) -> list[str]:
    """A cell of an upper row also heads the blank ones to its right, up to the next above it."""
    width = max(len(row.entries) for row in rows)
    parts: list[dict[str, None]] = [{} for _ in range(width)]
    for level, row in enumerate(rows):
        spanning = ""
        for at in range(width):
            if at and any(
                upper.filled.get(at) not in (None, upper.filled.get(at - 1))
                for upper in rows[:level]
            ):
                spanning = ""
            spanning = row.filled.get(at, spanning)
            if at in row.filled or (spanning and any(at in r.filled for r in rows[level + 1 :])):
                parts[at][spanning] = None
    return [" ".join(part) for part in parts]


def _distinct(rows: list[Row], block: range, numeric: set[int]) -> int:
    names = joined(rows[block.start : block.stop])
    return len({names[at] for at in numeric if at < len(names)} - {""})


def _adds_below(rows: list[Row], block: range, numeric: set[int]) -> bool:
    row, grown = rows[block.stop], range(block.start, block.stop + 1)
    if not row.filled or (row.numbers and not heads_amounts(rows, block.stop)):
        return False
    unnamed = not any(at in rows[above].filled for above in block for at in row.filled)
    # pandas writes the name of the index on a row of its own.
    if unnamed and len(block) > 1 and not row.values:
        return True
    # Years that stand under the names and have no label of their own are no row of data.
    labels = rows[block.start].filled.keys() - numeric
    if row.numbers and labels and not row.words and numeric <= row.numbers:
        return True
    if _names_around(rows, block.stop, numeric):
        return True
    return _distinct(rows, grown, numeric) > _distinct(rows, block, numeric)


def _adds_above(rows: list[Row], block: range, numeric: set[int]) -> bool:
    row, grown = rows[block.start - 1], range(block.start - 1, block.stop)
    if not row.filled or not all(is_year(row.filled[at]) for at in row.numbers):
        return False
    if _distinct(rows, grown, numeric) > _distinct(rows, block, numeric):
        return True
    names = joined(rows[block.start : block.stop])
    # A bare year says little, and a column that is named only above shows a header of two rows.
    only_years = all(is_year(names[at]) for at in numeric if at < len(names))
    fills_a_gap = any(not name and at in row.filled for at, name in enumerate(names))
    spans = {row.filled[at] for at in numeric & row.filled.keys()}
    return (only_years or fills_a_gap) and len(spans) > 1
